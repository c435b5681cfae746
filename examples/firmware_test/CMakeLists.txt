# SPDX-License-Identifier: MIT
cmake_minimum_required(VERSION 3.25)
project(firmware_test CXX)

set(PIPCHIP_GIT_URL "" CACHE STRING "Build pipchip from this repository, not from an installation")
set(PIPCHIP_GIT_TAG main CACHE STRING "The commit to build")

if(PIPCHIP_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(pipchip GIT_REPOSITORY ${PIPCHIP_GIT_URL} GIT_TAG ${PIPCHIP_GIT_TAG})
  FetchContent_MakeAvailable(pipchip)
else()
  find_package(pipchip 1.0 REQUIRED COMPONENTS model)
endif()

add_executable(firmware_test firmware_test.cpp)
target_link_libraries(firmware_test PRIVATE pipchip::pipchip pipchip::model)
