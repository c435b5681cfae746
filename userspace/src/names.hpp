// SPDX-License-Identifier: MIT
#pragma once

#include <string>
#include <string_view>

namespace pipchip::names {

/// Without the blanks round it.
std::string_view trim(std::string_view text);

/// Trimmed and in lower case, with each blank and `-` as `_`: the form that names are compared in.
std::string fold(std::string_view text);

/// A user's text in quotes, made short and printable for a one-line message.
std::string quoted(std::string_view text);

} // namespace pipchip::names
