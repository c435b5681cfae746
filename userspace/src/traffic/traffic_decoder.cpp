// SPDX-License-Identifier: MIT
#include <pipchip/traffic_decoder.hpp>

#include "profile/vocabulary.hpp"

#include <pipchip/tables/field.h>

#include <algorithm>

namespace pipchip {
namespace {

// A field of two registers counts as seen when either is.
void widen_to_fields(const pipchip_chip& table, RegisterImage& seen) {
    for (const pipchip_field& field : pipchip_fields(table))
        if (pipchip_bytes(&field) == 2)
            seen[field.reg] = seen[field.reg + 1] = seen[field.reg] | seen[field.reg + 1];
}

// Test bits are news only when they leave their reference.
bool is_dull(const Change& change) {
    const pipchip_field& field = *change.control->field;
    return field.access == PIPCHIP_RO_TEST ||
           (field.access == PIPCHIP_TEST && !change.from && change.to == field.reference[0]);
}

} // namespace

TrafficDecoder::TrafficDecoder(std::span<const Device> devices, bool power_on) {
    for (const Device& device : devices)
        targets_.push_back(
            {device.address,
             power_on ? stock_profile(*device.table, PIPCHIP_POWER_ON) : Profile{device.table},
             writable_bits(*device.table), std::nullopt});
}

std::vector<DecodedMessage> TrafficDecoder::decode(const BusEvent& event) {
    std::vector<DecodedMessage> results;
    for (const Message& message : event.messages) {
        const bool refused = event.nak && event.nak->message <= results.size();
        DecodedMessage& result = results.emplace_back();
        result.message = &message;
        result.refused = refused;
        const auto target = std::ranges::find(targets_, message.address, &Target::address);
        if (target == targets_.end())
            continue;
        result.table = target->state.table;
        std::span<const std::uint8_t> taken = message.data;
        if (refused)
            taken = taken.first(std::min(taken.size(), event.nak->byte.value_or(0)));
        if (!message.read || !result.table->write_only)
            follow(*target, taken, result);
    }
    return results;
}

void TrafficDecoder::follow(Target& target, std::span<const std::uint8_t> bytes,
                            DecodedMessage& result) {
    const pipchip_chip& table = *target.state.table;
    const bool read = result.message->read;
    const Profile before = target.state;
    RegisterImage seen{};
    bool wants_sub_address = !read;
    bool increments = true;
    result.reg = read ? target.pointer : std::nullopt;
    for (const std::uint8_t byte : bytes) {
        if (std::exchange(wants_sub_address, false)) {
            increments = !table.increment || byte & table.increment;
            target.pointer = byte & ~table.increment;
            result.reg = target.pointer;
            continue;
        }
        if (!target.pointer)
            return;
        const std::uint8_t reg = *target.pointer;
        const std::uint8_t mask = reg >= seen.size() ? 0 : read ? 0xff : target.writable[reg];
        if (mask) {
            target.state.bytes[reg] = byte & mask;
            target.state.known[reg] = seen[reg] = mask;
        } else if (!read && !result.stray_write) {
            result.stray_write = reg;
        }
        if (increments)
            target.pointer = pipchip_next_register(reg);
    }
    if (before == target.state)
        return;
    widen_to_fields(table, seen);
    result.changes = compare_profiles(before.masked(seen), target.state.masked(seen));
    std::erase_if(result.changes, is_dull);
}

} // namespace pipchip
