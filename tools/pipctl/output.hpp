// SPDX-License-Identifier: MIT
#pragma once

#include <string_view>

namespace pipctl {

/// A line on stderr, after the program's name.
void note(std::string_view text);

/// Sends stdout on its way. Throws pipchip::Error if it cannot be written.
void flush_output();

} // namespace pipctl
