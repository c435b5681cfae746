// SPDX-License-Identifier: MIT
#include <pipchip/control.hpp>

#include "corner.hpp"
#include "text/words.hpp"

#include <pipchip/error.hpp>
#include <pipchip/parts.hpp>
#include <pipchip/tables/chips.h>
#include <pipchip/tables/controls.h>
#include <pipchip/tables/field.h>

#include <fmt/core.h>

#include <algorithm>

namespace pipchip {
namespace {

Control make_control(const pipchip_chip& table, const pipchip_control& info,
                     const pipchip_field& field) {
    const pipchip_range range = pipchip_field_range(&field);
    const pipchip_group* group = pipchip_find_group(&table, info.id);
    Control control;
    control.name = text::fold(info.title);
    control.id = info.id;
    control.field = &field;
    control.type = static_cast<pipchip_type>(info.type);
    control.min = range.min;
    control.max = range.max;
    control.default_value = range.def;
    control.description = group ? group->description : field.description;
    for (int item = 0; info.menu && info.menu[item]; ++item)
        if (pipchip_menu_has(&field, item))
            control.menu.push_back({item, info.menu[item]});
    return control;
}

Control make_field(const pipchip_field& field) {
    Control control;
    control.kind = Control::Kind::field;
    control.name = field.symbol;
    control.field = &field;
    control.max = pipchip_raw_max(&field);
    control.default_value = field.reference[PIPCHIP_SIZE_9];
    control.description = field.description;
    return control;
}

std::string unknown_name_hint(const pipchip_chip& table, std::string_view name) {
    // `size` is a symbol of the older chips, but pip_size is far more likely meant.
    if (const auto control = try_find_control(table, "pip_" + std::string(name)))
        return fmt::format("did you mean {}?", control->name);

    std::string owners;
    for (const pipchip_chip* other : pipchip_chips)
        if (try_find_control(*other, name))
            text::add_item(owners, part_number(*other));
    if (!owners.empty())
        return fmt::format("only the {} can take it (see --chip)", owners);

    std::vector<std::string> candidates;
    for (const auto& list : {controls(table), fields(table)})
        for (const Control& control : list)
            candidates.push_back(control.name);
    if (table.kind == PIPCHIP_PIP)
        candidates.emplace_back(corner::name);
    const std::string near = nearest_name(name, candidates);
    if (near.empty())
        return fmt::format("`pipctl --chip {} list` shows the names", table.name);
    return fmt::format("did you mean {}?", near);
}

} // namespace

bool Control::writable() const {
    return pipchip_writable(field);
}

bool Control::accepts(int value) const {
    if (type == PIPCHIP_MENU)
        return std::ranges::find(menu, value, &MenuItem::value) != menu.end();
    return value >= min && value <= max;
}

std::vector<Control> controls(const pipchip_chip& table) {
    std::vector<Control> list;
    for (const pipchip_control& info : pipchip_controls)
        if (const pipchip_field* field = pipchip_find_field(&table, info.id))
            list.push_back(make_control(table, info, *field));
    return list;
}

std::vector<Control> fields(const pipchip_chip& table) {
    std::vector<Control> list;
    for (const pipchip_field& field : pipchip_fields(table))
        list.push_back(make_field(field));
    return list;
}

std::optional<Control> try_find_control(const pipchip_chip& table, std::string_view name) {
    const std::string folded = text::fold(name);
    const auto is_named = [&](std::string_view text) {
        return text.size() == folded.size() && text::fold(text) == folded;
    };
    for (const pipchip_control& info : pipchip_controls)
        if (is_named(info.title) && pipchip_find_field(&table, info.id))
            return find_control(table, info.id);
    if (table.kind == PIPCHIP_PIP && folded == corner::name)
        return corner::control(table);
    for (const pipchip_field& field : pipchip_fields(table))
        if (is_named(field.symbol))
            return make_field(field);
    return std::nullopt;
}

Control find_control(const pipchip_chip& table, std::string_view name) {
    if (auto control = try_find_control(table, name))
        return std::move(*control);
    throw UsageError(fmt::format("the {} has no control {}; {}", part_number(table),
                                 text::quoted(name), unknown_name_hint(table, name)));
}

Control find_control(const pipchip_chip& table, std::uint32_t id) {
    const pipchip_control* info = pipchip_find_control(id);
    const pipchip_field* field = pipchip_find_field(&table, id);
    if (!info || !field)
        throw UsageError(fmt::format("the {} has no control 0x{:08x}", part_number(table), id));
    return make_control(table, *info, *field);
}

} // namespace pipchip
