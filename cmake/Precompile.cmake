# SPDX-License-Identifier: MIT
# Parsing the standard library is most of the work for a small file, so it is done once.
set(standard_headers <algorithm> <array> <charconv> <chrono> <cmath> <cstring> <filesystem>
    <functional> <map> <memory> <mutex> <optional> <span> <sstream> <string> <vector>)

if(PIPCHIP_PRECOMPILE)
  file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/generated/empty.cpp CONTENT "\n")
  add_library(pipchip_precompiled OBJECT ${PROJECT_BINARY_DIR}/generated/empty.cpp)
  target_precompile_headers(pipchip_precompiled PRIVATE ${standard_headers})
endif()

# Gives those of the targets that exist the headers that the target `from` precompiles.
function(use_precompiled from)
  foreach(target IN LISTS ARGN)
    if(PIPCHIP_PRECOMPILE AND TARGET ${target})
      target_precompile_headers(${target} REUSE_FROM ${from})
    endif()
  endforeach()
endfunction()
