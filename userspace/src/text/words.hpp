// SPDX-License-Identifier: MIT
// The pieces of a line that profiles, scripts and captures have in common.
#pragma once

#include "names.hpp"

#include <pipchip/control.hpp>
#include <pipchip/error.hpp>
#include <pipchip/text_reader.hpp>

namespace pipchip::text {

using names::quoted;
using names::trim;

std::string lower(std::string_view text);
/// Equal but for letter case.
bool same(std::string_view a, std::string_view b);
/// Removes `prefix`, in any letter case, and the blanks after it. False if it is not there.
bool take_prefix(std::string_view& text, std::string_view prefix);
/// Removes and returns all up to the first blank.
std::string_view take_word(std::string_view& text);

/// The line without its comment and outer blanks.
std::string_view strip_comment(std::string_view line);
/// `name = value` or `name: value`. The value may be in quotes.
std::optional<Assignment> split_line(std::string_view line);

/// Two hexadecimal digits with no prefix.
std::optional<std::uint8_t> parse_hex_byte(std::string_view text);
/// A finite number, with a decimal point or comma.
std::optional<double> parse_real(std::string_view text);

/// Fails unless this release reads that version of its own formats.
void check_version(const TextReader& reader, std::string_view version);

/// Gives a UsageError from `action` the file and line.
template <class Action>
auto at_line(const TextReader& reader, std::size_t line, Action action) {
    try {
        return action();
    } catch (const UsageError& error) {
        reader.fail_at(line, error.what());
    }
}

} // namespace pipchip::text
