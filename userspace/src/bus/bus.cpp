// SPDX-License-Identifier: MIT
#include <pipchip/bus.hpp>

#include "bus/register_io.hpp"

#include <pipchip/in_process_bus.hpp>
#include <pipchip/tables/chips.h>

#include <fmt/core.h>

#include <algorithm>
#include <mutex>

namespace pipchip {
namespace {

std::uint8_t power_on_value(const pipchip_chip& table, std::uint8_t reg) {
    std::uint8_t image[PIPCHIP_REGISTERS];
    pipchip_fill_image(&table, PIPCHIP_POWER_ON, image);
    return reg < PIPCHIP_REGISTERS ? image[reg] : 0;
}

} // namespace

void throw_nak(std::span<const Message> messages, const Nak& nak) {
    const unsigned address = messages[nak.message].address;
    if (nak.byte)
        throw BusError(BusError::Kind::data_nak,
                       fmt::format("the chip at 0x{:02x} refused byte {} of a write; check that it "
                                   "is the chip you named",
                                   address, *nak.byte + 1));
    std::string hint = "check the bus, the address and the chip's power";
    if (address >> 1 == PIPCHIP_PIP_ADDRESS)
        hint = fmt::format("that is the datasheet's 8-bit address, so use 0x{:02x}", address >> 1);
    else if (address == 12 || address == 44) // as i2cdetect prints the two addresses
        hint = fmt::format("{0} is taken as decimal, so use 0x{0}", address);
    else if (address == PIPCHIP_PREAMP_ADDRESS && messages[nak.message].read)
        hint = "a pre-amp is write-only";
    throw BusError(BusError::Kind::address_nak,
                   fmt::format("nothing answers at 0x{:02x}; {}", address, hint));
}

void Bus::read(const Device& device, std::uint8_t reg, std::span<std::uint8_t> bytes) {
    Message select{device.address, false, {reg}};
    Message fetch{device.address, true, std::vector<std::uint8_t>(bytes.size())};
    const std::scoped_lock held(*this);
    transfer({&select, 1});
    transfer({&fetch, 1});
    std::ranges::copy(fetch.data, bytes.begin());
}

void Bus::write(const Device& device, std::uint8_t reg, std::span<const std::uint8_t> bytes) {
    const pipchip_chip& table = *device.table;
    Message message{device.address, false, std::vector<std::uint8_t>(1 + bytes.size())};
    message.data[0] = bytes.size() > 1 ? reg | table.increment : reg;
    std::ranges::copy(bytes, message.data.begin() + 1);
    const unsigned first = reg & ~table.increment;
    const std::size_t kept = table.write_only ? bytes.size() : 0;

    // A write that fails half-way leaves the registers unknown.
    const std::scoped_lock held(*this);
    for (std::size_t i = 0; i < kept; ++i)
        remember(device, first + i, std::nullopt);
    transfer({&message, 1});
    for (std::size_t i = 0; i < kept; ++i)
        remember(device, first + i, bytes[i]);
}

void Bus::update(const Device& device, std::uint8_t reg, std::uint8_t mask, std::uint8_t bits) {
    const std::scoped_lock held(*this);
    std::uint8_t byte = 0;
    if (mask != 0xff && device.table->write_only)
        byte = recall(device, reg).value_or(power_on_value(*device.table, reg));
    else if (mask != 0xff)
        read(device, reg, {&byte, 1});
    byte = (byte & ~mask) | (bits & mask);
    write(device, reg, {&byte, 1});
}

std::optional<std::uint8_t> Bus::recall(const Device& device, std::uint8_t reg) {
    const auto found = written_.find({device.address, reg});
    return found == written_.end() ? std::nullopt : std::optional(found->second);
}

void Bus::remember(const Device& device, std::uint8_t reg, std::optional<std::uint8_t> value) {
    if (value)
        written_[{device.address, reg}] = *value;
    else
        written_.erase({device.address, reg});
}

int Bus::get(const Device& device, std::uint32_t id) {
    RegisterIo registers(*this, device);
    int value = 0;
    registers.check(pipchip_get(device.table, registers.io(), id, &value));
    return value;
}

void Bus::set(const Device& device, std::uint32_t id, int value) {
    RegisterIo registers(*this, device);
    registers.check(pipchip_set(device.table, registers.io(), id, value));
}

} // namespace pipchip
