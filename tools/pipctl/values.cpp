// SPDX-License-Identifier: MIT
#include "values.hpp"
#include "json.hpp"

#include <pipchip/tables/field.h>

#include <fmt/core.h>

namespace pipctl {

using pipchip::Control;

std::string missing_value(const Control& control) {
    return control.kind == Control::Kind::corner ? "none" : "unknown";
}

std::string show_value(const Control& control, int value) {
    if (control.type == PIPCHIP_MENU)
        return fmt::format("{} ({})", value, pipchip::format_value(control, value));
    return std::to_string(value);
}

void print_values(Session& session, std::span<const Control> controls) {
    const bool remembered = session.table().write_only;
    Json object = Json::object();
    std::string lines;
    for (const Control& control : controls) {
        const auto value = session.chip().try_get(control);
        object.set(control.name, value);
        if (value)
            lines += fmt::format("{}: {}{}\n", control.name, show_value(control, *value),
                                 remembered ? " (remembered)" : "");
        else
            lines += fmt::format("{}: {}\n", control.name, missing_value(control));
    }
    if (remembered)
        object.set("source", "remembered");
    if (session.json())
        object.print();
    else
        fmt::print("{}", lines);
}

std::vector<Control> find_controls(Session& session, std::span<const std::string> names) {
    std::vector<Control> controls;
    for (std::string_view rest : names) {
        do {
            const std::string_view name = rest.substr(0, rest.find(','));
            controls.push_back(pipchip::find_control(session.table(), name));
            rest.remove_prefix(std::min(name.size() + 1, rest.size()));
        } while (!rest.empty());
    }
    return controls;
}

std::vector<std::optional<std::uint8_t>> fetch_registers(pipchip::Chip& chip) {
    const std::size_t count = pipchip_plain_registers(&chip.table());
    if (!chip.table().write_only) {
        const std::vector<std::uint8_t> bytes = chip.read(0, count);
        return {bytes.begin(), bytes.end()};
    }
    std::vector<std::optional<std::uint8_t>> bytes;
    for (std::size_t reg = 0; reg < count; ++reg)
        bytes.push_back(chip.recall(reg));
    return bytes;
}

void note_if_rebuilt(Session& session) {
    if (session.bus().info().controls_only)
        note("these bytes are put together from the driver's controls; test bits show their "
             "reference values");
}

} // namespace pipctl
