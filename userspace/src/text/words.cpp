// SPDX-License-Identifier: MIT
#include "text/words.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

namespace pipchip::text {
namespace {

bool is_blank(char c) {
    return c == ' ' || c == '\t';
}

char fold(char c) {
    return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
}

} // namespace

std::string lower(std::string_view text) {
    std::string result(text);
    std::ranges::transform(result, result.begin(), fold);
    return result;
}

bool same(std::string_view a, std::string_view b) {
    return std::ranges::equal(a, b, {}, fold, fold);
}

bool take_prefix(std::string_view& text, std::string_view prefix) {
    if (!same(text.substr(0, prefix.size()), prefix))
        return false;
    text = trim(text.substr(prefix.size()));
    return true;
}

std::string_view take_word(std::string_view& text) {
    text = trim(text);
    const std::string_view word =
        text.substr(0, std::ranges::find_if(text, is_blank) - text.begin());
    text = trim(text.substr(word.size()));
    return word;
}

std::string_view strip_comment(std::string_view line) {
    line = trim(line.substr(0, std::min(line.find('#'), line.find("//"))));
    // In `a = 1; b = 2` the semicolon starts no comment: b must not be dropped without a word.
    const std::size_t semicolon = line.find(';');
    if (semicolon == 0 || line.find('=', semicolon) == std::string_view::npos)
        line = line.substr(0, semicolon);
    return trim(line);
}

std::optional<Assignment> split_line(std::string_view line) {
    const std::size_t sign = line.find_first_of("=:");
    if (sign == std::string_view::npos)
        return std::nullopt;
    std::string_view value = trim(line.substr(sign + 1));
    if (value.size() >= 2 && (value[0] == '"' || value[0] == '\'') && value.back() == value[0])
        value = trim(value.substr(1, value.size() - 2));
    Assignment pair{std::string(trim(line.substr(0, sign))), std::string(value)};
    std::ranges::replace(pair.value, '\t', ' ');
    return pair;
}

std::optional<std::uint8_t> parse_hex_byte(std::string_view text) {
    std::uint8_t byte = 0;
    const char* end = text.data() + text.size();
    if (text.size() != 2 || std::from_chars(text.data(), end, byte, 16).ptr != end)
        return std::nullopt;
    return byte;
}

std::optional<double> parse_real(std::string_view text) {
    std::string digits(text);
    std::ranges::replace(digits, ',', '.');
    double value = 0;
    const char* end = digits.data() + digits.size();
    const auto [stop, error] = std::from_chars(digits.data(), end, value);
    if (error != std::errc() || stop != end || !std::isfinite(value))
        return std::nullopt;
    return value;
}

void check_version(const TextReader& reader, std::string_view version) {
    const std::optional<double> number = parse_real(version);
    if (!number || *number < 1)
        reader.fail(quoted(version) + " is no format version; write `version = 1`");
    if (*number > 1)
        reader.fail("format version " + quoted(version) +
                    " is from a later release; this one reads version 1, so update pipchip");
}

} // namespace pipchip::text
