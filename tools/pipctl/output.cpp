// SPDX-License-Identifier: MIT
#include "output.hpp"

#include <pipchip/error.hpp>

#include <cstdio>

namespace pipctl {

void note(std::string_view text) {
    std::fflush(stdout);
    std::fprintf(stderr, "pipctl: %.*s\n", static_cast<int>(text.size()), text.data());
}

void flush_output() {
    if (std::fflush(stdout) != 0 || std::ferror(stdout))
        pipchip::throw_errno("cannot write to standard output");
}

} // namespace pipctl
