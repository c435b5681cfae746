// SPDX-License-Identifier: MIT
#include "profile/vocabulary.hpp"
#include "text/words.hpp"

#include <pipchip/tables/field.h>

#include <fmt/core.h>

#include <utility>

namespace pipchip {
namespace {

std::string values_taken(const Control& control) {
    if (control.type == PIPCHIP_INTEGER)
        return fmt::format("{} to {}", control.min, control.max);
    std::string items;
    for (const MenuItem& item : control.menu)
        text::add_item(items, item.text);
    return items.empty() ? "0 or 1" : items;
}

std::string line(std::string_view name, std::string_view value, std::string_view comment) {
    return fmt::format("{:<35} # {}\n", fmt::format("{} = {}", name, value), comment);
}

std::string control_line(const Control& control, int raw, std::string_view stands_for) {
    return line(control.name, format_value(control, pipchip_decode(control.field, raw)),
                fmt::format("{}; {}", values_taken(control), stands_for));
}

std::string field_line(const FieldNames& names, std::optional<int> raw) {
    const pipchip_field& field = *names.field;
    if (!raw)
        return fmt::format("# {} is not known\n",
                           (names.control ? *names.control : names.symbol).name);
    if (names.control && names.control_expresses(*raw))
        return control_line(*names.control, *raw, field.symbol);
    return line(field.symbol, fmt::format("0x{:02x}", *raw),
                names.control
                    ? fmt::format("raw bits that {} cannot express", names.control->name)
                    : fmt::format("test only; the reference is 0x{:02x}", field.reference[0]));
}

// The bits that can be written as groups, such as pip_size, in place of their members.
Profile whole_groups(const Profile& profile) {
    Profile covered{profile.table};
    for (const FieldNames& names : field_names(*profile.table)) {
        const std::optional<int> raw = profile.raw(*names.field);
        if (!names.group_control || !raw)
            continue;
        const Profile implied =
            expand(*profile.table, *names.group_control, pipchip_decode(names.field, *raw));
        if (profile.masked(implied.known) == implied)
            covered = overlay(covered, implied);
    }
    return covered;
}

} // namespace

std::string format_profile(const Profile& profile) {
    std::string text =
        fmt::format("# A pipchip profile, for `pipctl load` and `pipsim --profile`.\n"
                    "version = 1\n"
                    "chip = {}\n",
                    profile.table->name);
    const Profile grouped = whole_groups(profile);
    int last_reg = -1;
    for (const FieldNames& names : field_names(*profile.table)) {
        const pipchip_field& field = *names.field;
        const std::optional<int> in_group = grouped.raw(field);
        if (!pipchip_writable(&field) || (in_group && !names.group_control))
            continue;
        if (std::exchange(last_reg, field.reg) != field.reg)
            text += fmt::format("\n# {:02X}h\n", field.reg);
        text += in_group && names.group_control
                    ? control_line(*names.group_control, *in_group, names.group->description)
                    : field_line(names, profile.raw(field));
    }
    return text;
}

} // namespace pipchip
