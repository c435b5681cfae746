// SPDX-License-Identifier: MIT
#include "profile_files.hpp"
#include "json.hpp"
#include "output.hpp"

#include <pipchip/tables/chips.h>

#include <fmt/core.h>

namespace pipctl {
namespace {

using namespace pipchip;

// The PIP chips share an address and have no id, so a file alone must not change which is assumed.
std::vector<const pipchip_chip*> possible_chips(Session& session) {
    if (session.named_table())
        return {session.named_table()};
    if (!session.has_bus())
        return {};
    if (!session.options().address.empty())
        return {&session.table()};
    std::vector<const pipchip_chip*> chips;
    for (const BusInfo info = session.bus().info(); const Device& device : info.devices)
        chips.push_back(device.table);
    if (chips.empty())
        return {&pipchip_m65665, &pipchip_m61311, &pipchip_m61316};
    return chips;
}

std::string value_text(const Control& control, std::optional<int> value, std::string_view absent) {
    if (!value)
        return std::string(absent);
    if (control.kind == Control::Kind::field || control.field->access == PIPCHIP_RO_DATA)
        return fmt::format("0x{:02x}", *value);
    return format_value(control, *value);
}

} // namespace

TextReader open_profile(const std::string& path) {
    return TextReader(path, Profile::max_file_bytes);
}

Profile parse_for_named_chip(const Session& session, TextReader& reader) {
    const pipchip_chip* named = session.named_table();
    return parse_profile(reader, std::span(&named, named ? 1 : 0));
}

Profile read_for_bus(Session& session, const std::string& path) {
    TextReader reader = open_profile(path);
    const Profile profile = parse_profile(reader, possible_chips(session));
    session.suggest(*profile.table);
    return profile;
}

std::string change_text(const Change& change, std::string_view absent) {
    const std::string from = value_text(*change.control, change.from, absent);
    return fmt::format("{}: {}{}{}", change.control->name, from, from.empty() ? "" : " -> ",
                       value_text(*change.control, change.to, absent));
}

Json changes_json(std::span<const Change> changes) {
    Json list = Json::array();
    for (const Change& change : changes)
        list.push(Json::object(
            {{"name", change.control->name}, {"from", change.from}, {"to", change.to}}));
    return list;
}

} // namespace pipctl
