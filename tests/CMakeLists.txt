# SPDX-License-Identifier: MIT
set(model_sources ${PROJECT_SOURCE_DIR}/sim/model/src)

if(PIPCHIP_TESTS)
  find_package(benchmark REQUIRED)
  add_library(doctest_main OBJECT unit/main.cpp)

  # One program for each folder of unit/, so that the model's tests cross-build by themselves.
  function(add_unit_tests folder)
    file(GLOB sources CONFIGURE_DEPENDS unit/${folder}/*.cpp)
    add_executable(test_${folder} ${sources})
    target_compile_options(test_${folder} PRIVATE -O0)
    target_include_directories(test_${folder} PRIVATE ${model_sources})
    target_link_libraries(test_${folder} PRIVATE doctest_main ${ARGN})
  endfunction()
  add_unit_tests(userspace pipchip::pipchip pipchip::model)
  add_unit_tests(model pipchip::pipchip pipchip::model hwy zvbi)
  add_unit_tests(host pipchip_host zvbi)

  file(GLOB sources CONFIGURE_DEPENDS bench/*.cpp)
  if(sources)
    add_executable(pipbench ${sources})
    target_include_directories(pipbench PRIVATE ${model_sources})
    target_link_libraries(pipbench PRIVATE pipchip_host benchmark::benchmark_main)
  endif()
endif()

# Without PIPCHIP_FUZZ the targets are only compiled, which keeps them in the linters' sight.
file(GLOB fuzzers CONFIGURE_DEPENDS fuzz/*.cpp)
foreach(source IN LISTS fuzzers)
  get_filename_component(name ${source} NAME_WE)
  if(PIPCHIP_FUZZ)
    add_executable(fuzz_${name} ${source})
    target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
  else()
    add_library(fuzz_${name} OBJECT EXCLUDE_FROM_ALL ${source})
  endif()
  target_link_libraries(fuzz_${name} PRIVATE pipchip_host)
endforeach()
