// SPDX-License-Identifier: MIT
#include "profile/vocabulary.hpp"

#include <pipchip/tables/field.h>

#include <mutex>

namespace pipchip {
namespace {

std::vector<FieldNames> make_field_names(const pipchip_chip& table) {
    std::vector<FieldNames> all;
    for (const Control& symbol : fields(table)) {
        FieldNames& names = all.emplace_back();
        names.field = symbol.field;
        names.symbol = symbol;
        if (symbol.field->id)
            names.control = find_control(table, symbol.field->id);
    }
    for (const pipchip_group& group : std::span(table.groups, table.num_groups)) {
        for (const __u32* id = group.members; *id; ++id) {
            FieldNames& names = all[pipchip_find_field(&table, *id) - table.fields];
            names.group = &group;
            if (id == group.members)
                names.group_control = find_control(table, group.id);
        }
    }
    return all;
}

} // namespace

bool FieldNames::control_expresses(int raw) const {
    const bool many_to_one = field->encoding == PIPCHIP_CODED || field->encoding == PIPCHIP_TOP_SET;
    return control && (!many_to_one || pipchip_encode(field, pipchip_decode(field, raw)) == raw);
}

const std::vector<FieldNames>& field_names(const pipchip_chip& table) {
    static std::mutex mutex;
    static std::map<const pipchip_chip*, std::vector<FieldNames>> cache;
    const std::scoped_lock held(mutex);
    std::vector<FieldNames>& names = cache[&table];
    if (names.empty())
        names = make_field_names(table);
    return names;
}

Profile expand(const pipchip_chip& table, const Control& control, int value) {
    Profile bits{&table};
    if (const pipchip_group* group = pipchip_find_group(&table, control.id)) {
        for (const __u32* id = group->members; *id; ++id) {
            const pipchip_field& field = *pipchip_find_field(&table, *id);
            bits.set_raw(field,
                         group->by_size ? field.reference[value] : pipchip_encode(&field, value));
        }
    } else {
        bits.set_raw(*control.field, control.id ? pipchip_encode(control.field, value) : value);
    }
    return bits;
}

RegisterImage writable_bits(const pipchip_chip& table) {
    RegisterImage bits{};
    for (const pipchip_field& field : pipchip_fields(table))
        if (pipchip_writable(&field))
            bits[field.reg] |= pipchip_mask(&field);
    return bits;
}

Profile stock_profile(const pipchip_chip& table, int size) {
    Profile profile{&table, {}, writable_bits(table)};
    pipchip_fill_image(&table, size, profile.bytes.data());
    return profile;
}

Profile overlay(Profile base, const Profile& top) {
    for (std::size_t reg = 0; reg < base.bytes.size(); ++reg) {
        base.bytes[reg] = (base.bytes[reg] & ~top.known[reg]) | top.bytes[reg];
        base.known[reg] |= top.known[reg];
    }
    return base;
}

} // namespace pipchip
