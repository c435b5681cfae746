// SPDX-License-Identifier: MIT
#include "command.hpp"
#include "json.hpp"
#include "values.hpp"

#include <pipchip/tables/field.h>

#include <fmt/format.h>

namespace pipctl {
namespace {

using pipchip::Control;

constexpr const char* type_names[] = {"int", "bool", "menu"};

// As the drivers set them.
std::vector<std::string> flags(const pipchip_chip& table, const Control& control) {
    std::vector<std::string> list;
    if (!control.writable())
        list.emplace_back("read-only");
    if (control.field->access == PIPCHIP_TEST || control.field->access == PIPCHIP_RO_TEST)
        list.emplace_back("test");
    if (control.kind != Control::Kind::control)
        return list;
    if (control.id >= V4L2_CID_BRIGHTNESS && control.id <= V4L2_CID_SHARPNESS)
        list.emplace_back("slider");
    if (!table.write_only)
        list.emplace_back("volatile");
    if (control.writable())
        list.emplace_back("execute-on-write");
    return list;
}

std::string bits(const pipchip_field& field) {
    const int high = field.shift + field.width - 1;
    if (field.width == 1)
        return fmt::format("{:02X}h[{}]", field.reg, high);
    return fmt::format("{:02X}h[{}:{}]", field.reg, high, field.shift);
}

std::string gate_name(const pipchip_chip& table, const Control& control) {
    return pipchip::find_control(table, control.field->gate).name;
}

std::string as_text(const pipchip_chip& table, const Control& control, std::optional<int> value) {
    const bool raw = control.kind == Control::Kind::field;
    std::string line = fmt::format("{:>31} {:<10} {:<9}:", control.name,
                                   raw ? bits(*control.field) : fmt::format("{:#010x}", control.id),
                                   fmt::format("({})", raw ? "field" : type_names[control.type]));
    if (control.type != PIPCHIP_BOOLEAN)
        line += fmt::format(" min={} max={}", control.min, control.max);
    if (control.type == PIPCHIP_INTEGER)
        line += " step=1";
    line += fmt::format(" default={}", control.default_value);
    if (value)
        line += " value=" + show_value(control, *value);
    if (const auto list = flags(table, control); !list.empty())
        line += fmt::format(" flags={}", fmt::join(list, ", "));
    if (raw && control.field->gate)
        line += " gate=" + gate_name(table, control);
    if (raw)
        line += fmt::format("\n\t\t\t\t{}", control.description);
    for (const pipchip::MenuItem& item : control.menu)
        line += fmt::format("\n\t\t\t\t{}: {}", item.value, item.text);
    return line + "\n";
}

Json as_json(const pipchip_chip& table, const Control& control, std::optional<int> value) {
    const bool raw = control.kind == Control::Kind::field;
    Json menu = Json::object();
    for (const pipchip::MenuItem& item : control.menu)
        menu.set(std::to_string(item.value), item.text);
    return Json::object({{"name", control.name},
                         {"id", raw ? Json() : Json(control.id)},
                         {"type", raw ? "field" : type_names[control.type]},
                         {"min", control.min},
                         {"max", control.max},
                         {"default", control.default_value},
                         {"value", value},
                         {"menu", menu},
                         {"flags", Json::array_of(flags(table, control))},
                         {"symbol", control.field->symbol},
                         {"register", control.field->reg},
                         {"shift", control.field->shift},
                         {"width", control.field->width},
                         {"gate", control.field->gate ? Json(gate_name(table, control)) : Json()},
                         {"description", control.description}});
}

int run_list(Session& session, const Arguments& arguments) {
    const pipchip_chip& table = session.table();
    Json list = Json::array();
    std::string text;
    const auto add = [&](std::string_view heading, const std::vector<Control>& controls) {
        text += fmt::format("\n{}\n\n", heading);
        for (const Control& control : controls) {
            const bool readable = session.has_bus() && control.field->access != PIPCHIP_RO_DATA;
            const auto value = readable ? session.chip().try_get(control) : std::nullopt;
            list.push(as_json(table, control, value));
            text += as_text(table, control, value);
        }
    };
    add("User Controls", pipchip::controls(table));
    if (arguments.has("--all"))
        add("Datasheet Fields", pipchip::fields(table));

    if (session.json())
        list.print();
    else
        fmt::print("{}", text);
    if (session.has_bus() && table.write_only)
        note("the chip is write-only, so these values are remembered and not read");
    return 0;
}

} // namespace

Command list_command() {
    return {"list",
            "List the controls as v4l2-ctl -L does; needs no bus",
            {flag("--all", "Also every datasheet field, test bits included")},
            run_list};
}

} // namespace pipctl
