// SPDX-License-Identifier: MIT
#include "bus/register_io.hpp"

#include <pipchip/parts.hpp>

#include <fmt/core.h>

namespace pipchip {

void read_or_recall(Bus& bus, const Device& device, std::uint8_t reg,
                    std::span<std::uint8_t> bytes) {
    if (!device.table->write_only) {
        bus.read(device, reg, bytes);
        return;
    }
    for (std::uint8_t& byte : bytes) {
        const auto value = bus.recall(device, reg);
        if (!value)
            throw Error(fmt::format("the {} cannot be read, and no write to register 0x{:02x} is "
                                    "remembered; set it first",
                                    part_number(*device.table), reg));
        byte = *value;
        ++reg;
    }
}

int RegisterIo::fail() {
    if (!error_)
        error_ = std::current_exception();
    return -EIO;
}

int RegisterIo::read(void* context, __u8 reg, __u8* bytes, unsigned count) {
    auto& self = *static_cast<RegisterIo*>(context);
    try {
        read_or_recall(self.bus_, self.device_, reg, {bytes, count});
        return 0;
    } catch (...) {
        return self.fail();
    }
}

int RegisterIo::update(void* context, __u8 reg, __u8 mask, __u8 bits) {
    auto& self = *static_cast<RegisterIo*>(context);
    try {
        self.bus_.update(self.device_, reg, mask, bits);
        return 0;
    } catch (...) {
        return self.fail();
    }
}

void RegisterIo::check(int result) const {
    if (error_)
        std::rethrow_exception(error_);
    if (result)
        throw UsageError(fmt::format("the {} has no such control, or it does not take that value",
                                     part_number(*device_.table)));
}

} // namespace pipchip
