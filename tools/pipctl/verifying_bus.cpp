// SPDX-License-Identifier: MIT
#include "verifying_bus.hpp"

#include <pipchip/error.hpp>
#include <pipchip/parts.hpp>
#include <pipchip/tables/field.h>

#include <fmt/core.h>

#include <mutex>

namespace pipctl {
namespace {

using namespace pipchip;

// Controls are set as register updates, so that each byte of a group is checked.
class VerifyingBus : public Bus {
public:
    explicit VerifyingBus(std::unique_ptr<Bus> inner) : inner_(std::move(inner)) {}

    [[nodiscard]] BusInfo info() const override { return inner_->info(); }
    void transfer(std::span<Message> messages) override { inner_->transfer(messages); }
    void lock() override { inner_->lock(); }
    void unlock() override { inner_->unlock(); }
    int get(const Device& device, std::uint32_t id) override { return inner_->get(device, id); }

    void read(const Device& device, std::uint8_t reg, std::span<std::uint8_t> bytes) override {
        inner_->read(device, reg, bytes);
    }

    std::optional<std::uint8_t> recall(const Device& device, std::uint8_t reg) override {
        return inner_->recall(device, reg);
    }

    void write(const Device& device, std::uint8_t reg,
               std::span<const std::uint8_t> bytes) override {
        require_readable(device);
        const std::scoped_lock held(*this);
        inner_->write(device, reg, bytes);
        for (const std::uint8_t byte : bytes) {
            verify(device, reg, 0xff, byte);
            reg = pipchip_next_register(reg);
        }
    }

    void update(const Device& device, std::uint8_t reg, std::uint8_t mask,
                std::uint8_t bits) override {
        require_readable(device);
        const std::scoped_lock held(*this);
        inner_->update(device, reg, mask, bits);
        verify(device, reg, mask, bits);
    }

private:
    static void require_readable(const Device& device) {
        if (device.table->write_only)
            throw UsageError(fmt::format("the {} is write-only, so nothing can be verified; leave "
                                         "out --verify",
                                         part_number(*device.table)));
    }

    void verify(const Device& device, std::uint8_t reg, std::uint8_t mask, std::uint8_t bits) {
        std::uint8_t found = 0;
        inner_->read(device, reg, {&found, 1});
        if ((found ^ bits) & mask)
            throw BusError(BusError::Kind::mismatch,
                           fmt::format("register 0x{:02x} reads back 0x{:02x}, not 0x{:02x}; {}",
                                       reg, found, (found & ~mask) | (bits & mask),
                                       pipchip_writable_mask(device.table, reg)
                                           ? "`pipctl watch` shows whether another master writes it"
                                           : "it is not a writable register"));
    }

    std::unique_ptr<Bus> inner_;
};

} // namespace

std::unique_ptr<Bus> make_verifying_bus(std::unique_ptr<Bus> inner) {
    return std::make_unique<VerifyingBus>(std::move(inner));
}

} // namespace pipctl
