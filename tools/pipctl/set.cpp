// SPDX-License-Identifier: MIT
#include "command.hpp"

#include <pipchip/tables/field.h>

#include <fmt/format.h>

#include <algorithm>

namespace pipctl {
namespace {

using pipchip::Setting;

// A write-only chip takes whole bytes, so the rest of an unknown one has to be assumed.
std::vector<std::string> assumed_fields(pipchip::Chip& chip, std::span<const Setting> settings) {
    std::vector<std::string> names;
    if (!chip.table().write_only)
        return names;
    for (const pipchip::Control& control : pipchip::controls(chip.table())) {
        const auto is_it = [&](const Setting& s) { return s.control.field == control.field; };
        const auto shares = [&](const Setting& s) {
            return s.control.field->reg == control.field->reg;
        };
        if (std::ranges::any_of(settings, shares) && std::ranges::none_of(settings, is_it) &&
            !chip.recall(control.field->reg))
            names.push_back(control.name);
    }
    return names;
}

int run_set(Session& session, const Arguments& arguments) {
    const std::vector<Setting> settings = pipchip::parse_settings(
        session.table(), fmt::format("{}", fmt::join(arguments.values("SETTING"), ",")));
    for (const auto& [control, value] : settings)
        if (control.field->access == PIPCHIP_TEST)
            session.guard_write(control.field->reg, value << control.field->shift,
                                pipchip_mask(control.field));

    pipchip::Chip& chip = session.chip();
    const std::vector<std::string> assumed = assumed_fields(chip, settings);
    chip.apply(settings);
    if (!assumed.empty())
        note(fmt::format("nothing was remembered of {} in the same register, which took the "
                         "power-on value",
                         fmt::join(assumed, " and ")));
    for (const std::string& line : chip.gate_notes(settings))
        note(line);
    return 0;
}

} // namespace

Command set_command() {
    return {"set",
            "Set controls; all are checked before any is written",
            {operand("SETTING",
                     "NAME=VALUE, where VALUE is a number, on, off or a menu item; or "
                     "corner=top-left and so on",
                     1, Parameter::many)},
            run_set};
}

} // namespace pipctl
