# SPDX-License-Identifier: MIT
# What connects the model to the world: video and signal files, devices and bus servers.
pkg_check_modules(LIBAV REQUIRED IMPORTED_TARGET GLOBAL libavformat libavcodec libswscale libavutil)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(pipchip_host STATIC ${sources})
target_include_directories(pipchip_host PUBLIC .)
target_link_libraries(pipchip_host PUBLIC pipchip::pipchip pipchip::model fmt::fmt Threads::Threads
                                          PkgConfig::LIBAV PkgConfig::V4L2)
