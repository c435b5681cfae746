# SPDX-License-Identifier: MIT
# What connects the model to the world: video and signal files, devices and bus servers.
pkg_check_modules(LIBAV REQUIRED IMPORTED_TARGET GLOBAL libswscale libavutil)
# These are not linked but loaded on first use (video/libav.hpp); a package must depend on them.
pkg_check_modules(LIBAV_LOADED REQUIRED libavformat libavcodec libswresample)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(pipchip_host STATIC ${sources})
target_include_directories(pipchip_host PUBLIC .)
target_include_directories(pipchip_host SYSTEM PUBLIC ${LIBAV_LOADED_INCLUDE_DIRS})
target_link_libraries(pipchip_host PUBLIC pipchip_internal pipchip::model Threads::Threads
                                          PkgConfig::LIBAV PkgConfig::V4L2 ${CMAKE_DL_LIBS})
