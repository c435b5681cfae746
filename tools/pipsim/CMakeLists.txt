# SPDX-License-Identifier: MIT
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(pipsim ${sources})
target_compile_definitions(pipsim PRIVATE PIPCHIP_VERSION="${PROJECT_VERSION}")
target_link_libraries(pipsim PRIVATE pipchip_host)
