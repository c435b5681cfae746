# SPDX-License-Identifier: MIT
# The model and its SIMD tests alone, for a cross compiler that has no library but Highway.
cmake_minimum_required(VERSION 3.25)
project(pipchip_neon CXX)

set(root ${PROJECT_SOURCE_DIR}/../..)
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
add_compile_options(-O2 -Wall -Wextra -Werror -Wno-psabi -ffp-contract=off)
# NEON is the baseline here, so Highway would leave out the scalar code that the tests compare with.
add_compile_definitions(HWY_COMPILE_ALL_ATTAINABLE)
set(PIPCHIP_QUICK_BUILD ON)
include(${root}/cmake/QuickBuild.cmake)

file(GLOB_RECURSE model CONFIGURE_DEPENDS ${root}/sim/model/src/*.cpp)
file(GLOB tests CONFIGURE_DEPENDS ${root}/tests/unit/model/simd*.cpp)
add_library(doctest_main OBJECT ${root}/tests/unit/main.cpp)
target_compile_options(doctest_main PRIVATE -O0)
add_executable(test_simd ${model} ${tests})
target_include_directories(test_simd PRIVATE ${root}/sim/model/include ${root}/sim/model/src
                           ${root}/driver/include ${root}/driver/include/uapi)
target_link_libraries(test_simd PRIVATE doctest_main hwy)
build_quickly(pipchip_precompiled test_simd)
