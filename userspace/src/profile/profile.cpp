// SPDX-License-Identifier: MIT
#include "profile/vocabulary.hpp"

#include <pipchip/tables/field.h>

namespace pipchip {
namespace {

// A group's name stands for a change only if the members that belong together moved together. A
// size's members in other registers may lag: firmware leaves those behind a closed gate alone.
bool follows_group(const FieldNames& lead, const Profile& profile) {
    const std::optional<int> raw = profile.raw(*lead.field);
    if (!raw)
        return true;
    const Profile implied =
        expand(*profile.table, *lead.group_control, pipchip_decode(lead.field, *raw));
    for (std::size_t reg = 0; reg < implied.bytes.size(); ++reg)
        if ((implied.bytes[reg] ^ profile.bytes[reg]) & implied.known[reg] & profile.known[reg])
            if (!lead.group->by_size || reg == lead.field->reg)
                return false;
    return true;
}

// What a profile would hold if its groups, as far as they are named in the changes, told it all.
struct Implied {
    Profile from;
    Profile to;
};

Implied implied_by_groups(const Profile& from, const Profile& to) {
    Implied implied{{from.table}, {to.table}};
    for (const FieldNames& names : field_names(*to.table)) {
        if (!names.group_control || from.raw(*names.field) == to.raw(*names.field) ||
            !follows_group(names, from) || !follows_group(names, to))
            continue;
        for (const auto& [source, sum] : {std::pair{&from, &implied.from}, {&to, &implied.to}})
            if (const auto raw = source->raw(*names.field))
                *sum = overlay(*sum, expand(*to.table, *names.group_control,
                                            pipchip_decode(names.field, *raw)));
    }
    return implied;
}

Change decoded_change(const Control& control, std::optional<int> from, std::optional<int> to) {
    const auto decoded = [&](std::optional<int> raw) {
        return raw ? std::optional(pipchip_decode(control.field, *raw)) : raw;
    };
    return {&control, decoded(from), decoded(to)};
}

} // namespace

std::optional<int> Profile::raw(const pipchip_field& field) const {
    if (pipchip_extract(&field, &known[field.reg]) != pipchip_raw_max(&field))
        return std::nullopt;
    return pipchip_extract(&field, &bytes[field.reg]);
}

void Profile::set_raw(const pipchip_field& field, int raw) {
    pipchip_insert(&field, bytes.data(), raw);
    pipchip_insert(&field, known.data(), pipchip_raw_max(&field));
}

bool Profile::complete() const {
    const RegisterImage writable = writable_bits(*table);
    return masked(writable).known == writable;
}

Profile Profile::masked(const RegisterImage& mask) const {
    Profile result = *this;
    for (std::size_t reg = 0; reg < mask.size(); ++reg) {
        result.bytes[reg] &= mask[reg];
        result.known[reg] &= mask[reg];
    }
    return result;
}

std::vector<Change> compare_profiles(const Profile& from, const Profile& to) {
    if (from.table != to.table)
        throw UsageError("profiles of the " + part_number(*from.table) + " and the " +
                         part_number(*to.table) + " cannot be compared");
    std::vector<Change> changes;
    if (from == to)
        return changes;
    const Implied implied = implied_by_groups(from, to);
    for (const FieldNames& names : field_names(*to.table)) {
        const pipchip_field& field = *names.field;
        const std::optional<int> before = from.raw(field);
        const std::optional<int> after = to.raw(field);
        if (before == after)
            continue;
        if (implied.from.raw(field) == before && implied.to.raw(field) == after) {
            if (names.group_control)
                changes.push_back(decoded_change(*names.group_control, before, after));
        } else if (names.control && (!before || names.control_expresses(*before)) &&
                   (!after || names.control_expresses(*after))) {
            changes.push_back(decoded_change(*names.control, before, after));
        } else {
            changes.push_back({&names.symbol, before, after});
        }
    }
    return changes;
}

} // namespace pipchip
