# SPDX-License-Identifier: MIT
pkg_check_modules(V4L2 REQUIRED IMPORTED_TARGET GLOBAL libv4l2)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)
add_library(pipchip ${sources})
add_library(pipchip::pipchip ALIAS pipchip)
target_include_directories(pipchip PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
                                   PRIVATE src)
target_link_libraries(pipchip PUBLIC pipchip::tables PRIVATE fmt::fmt PkgConfig::V4L2 i2c)

# The library's own helpers, for pipctl and pipsim. These headers are not installed and may change.
add_library(pipchip_internal INTERFACE)
target_include_directories(pipchip_internal INTERFACE src)
target_link_libraries(pipchip_internal INTERFACE pipchip::pipchip fmt::fmt)
