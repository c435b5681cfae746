// SPDX-License-Identifier: MIT
#include "value.hpp"

#include "text/words.hpp"

#include <pipchip/error.hpp>
#include <pipchip/tables/controls.h>

#include <fmt/core.h>

#include <algorithm>

namespace pipchip {
namespace {

// "PAL-M", "pal_m" and "palm" are the same item.
std::string squeeze(std::string_view text) {
    std::string folded = text::fold(text);
    const bool negative = folded.starts_with('_');
    std::erase(folded, '_');
    return negative ? "-" + folded : folded;
}

std::optional<int> parse_switch(std::string_view text) {
    const std::string word = text::fold(text);
    if (word == "on" || word == "true" || word == "yes")
        return 1;
    if (word == "off" || word == "false" || word == "no")
        return 0;
    return std::nullopt;
}

bool is_switch(const Control& control) {
    return control.type != PIPCHIP_MENU && control.min == 0 && control.max == 1;
}

[[noreturn]] void throw_bad_value(const Control& control, std::string_view text) {
    std::string takes;
    for (const MenuItem& item : control.menu)
        text::add_item(takes, fmt::format("{} ({})", item.text, item.value));
    if (takes.empty())
        takes = fmt::format("{} to {}{}", control.min, control.max,
                            is_switch(control) ? ", or on or off" : "");
    if (control.kind == Control::Kind::field && control.field->id)
        takes += fmt::format(" as raw bits; did you mean the control {}?",
                             text::fold(pipchip_find_control(control.field->id)->title));
    throw UsageError(
        fmt::format("{} cannot be {}; it takes {}", control.name, text::quoted(text), takes));
}

// Up to a comma, or to the blank before the name of the next assignment.
std::size_t item_length(std::string_view list) {
    const std::string_view item = list.substr(0, list.find(','));
    const std::size_t first = item.find('=');
    const std::size_t second = item.find('=', first + 1);
    if (second == std::string_view::npos)
        return item.size();
    const std::size_t blank = item.find_last_of(" \t", item.find_last_not_of(" \t", second - 1));
    return blank > first ? std::min(blank, item.size()) : item.size();
}

void check_writable(const Control& control) {
    if (!control.writable())
        throw UsageError(fmt::format("{} is read-only; it can be read with `get`", control.name));
}

} // namespace

int parse_value(const Control& control, std::string_view text) {
    for (const MenuItem& item : control.menu)
        if (squeeze(item.text) == squeeze(text) ||
            squeeze(fmt::format("{} ({})", item.value, item.text)) == squeeze(text))
            return item.value;
    std::optional<int> value = parse_integer(text);
    if (!value && is_switch(control))
        value = parse_switch(text);
    if (!value || !control.accepts(*value))
        throw_bad_value(control, text);
    return *value;
}

std::string format_value(const Control& control, int value) {
    const auto item = std::ranges::find(control.menu, value, &MenuItem::value);
    return item == control.menu.end() ? std::to_string(value) : std::string(item->text);
}

void check_setting(const Control& control, int value) {
    check_writable(control);
    if (!control.accepts(value))
        throw_bad_value(control, std::to_string(value));
}

std::vector<Assignment> split_assignments(std::string_view list) {
    std::vector<Assignment> assignments;
    for (std::string_view rest = list; !rest.empty();) {
        const std::size_t length = item_length(rest);
        const std::string_view item = text::trim(rest.substr(0, length));
        rest.remove_prefix(std::min(length + 1, rest.size()));
        if (item.empty())
            continue;
        const auto equals = item.find('=');
        if (equals == std::string_view::npos || equals == 0)
            throw UsageError(fmt::format("{} is not NAME=VALUE; write it as in pip_size=1/16",
                                         text::quoted(item)));
        assignments.push_back({std::string(text::trim(item.substr(0, equals))),
                               std::string(text::trim(item.substr(equals + 1)))});
    }
    if (assignments.empty())
        throw UsageError("nothing to set; give NAME=VALUE, as in pip_size=1/16");
    return assignments;
}

Setting parse_setting(const pipchip_chip& table, const Assignment& assignment) {
    Setting setting{find_control(table, assignment.name)};
    check_writable(setting.control);
    setting.value = parse_value(setting.control, assignment.value);
    return setting;
}

std::vector<Setting> parse_settings(const pipchip_chip& table, std::string_view list) {
    std::vector<Setting> settings;
    for (const Assignment& assignment : split_assignments(list))
        settings.push_back(parse_setting(table, assignment));
    return settings;
}

} // namespace pipchip
