// SPDX-License-Identifier: MIT
#include "checked_bus.hpp"

#include "output.hpp"

#include <pipchip/control.hpp>
#include <pipchip/parts.hpp>
#include <pipchip/tables/field.h>

#include <fmt/format.h>

#include <mutex>

namespace pipctl {
namespace {

using namespace pipchip;

class DryRunBus : public Bus {
public:
    DryRunBus(std::unique_ptr<Bus> inner, bool json) : inner_(std::move(inner)), json_(json) {}

    [[nodiscard]] BusInfo info() const override {
        return inner_ ? inner_->info() : BusInfo{"the dry run", true, {}, 0};
    }

    void transfer(std::span<Message> messages) override {
        for (const Message& message : messages) {
            if (message.read || message.data.empty())
                throw BusError(BusError::Kind::unsupported, "a dry run makes no raw transfer");
            print(message.address, message.data[0], std::span(message.data).subspan(1));
        }
    }

    void read(const Device& device, std::uint8_t reg, std::span<std::uint8_t> bytes) override {
        std::uint8_t reference[256] = {};
        pipchip_fill_image(device.table, PIPCHIP_SIZE_9, reference);
        if (inner_)
            inner_->read(device, reg, bytes);
        for (std::uint8_t& byte : bytes) {
            byte = Bus::recall(device, reg).value_or(inner_ ? byte : reference[reg]);
            ++reg;
        }
    }

    void write(const Device& device, std::uint8_t reg,
               std::span<const std::uint8_t> bytes) override {
        Bus::write(device, reg, bytes);
        for (std::size_t i = 0; i < bytes.size() && !device.table->write_only; ++i)
            remember(device, reg + i, bytes[i]);
    }

    std::optional<std::uint8_t> recall(const Device& device, std::uint8_t reg) override {
        const auto pretended = Bus::recall(device, reg);
        return pretended || !inner_ ? pretended : inner_->recall(device, reg);
    }

private:
    void print(std::uint8_t address, std::uint8_t reg, std::span<const std::uint8_t> bytes) const {
        if (!json_) {
            fmt::print("write 0x{:02x} 0x{:02x}\n", reg, fmt::join(bytes, " 0x"));
            return;
        }
        const Json list = Json::array_of(bytes);
        Json::object({{"address", address}, {"register", reg}, {"bytes", list}}).print();
    }

    std::unique_ptr<Bus> inner_;
    bool json_;
};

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
            reg = reg == 0x7f ? 0 : reg + 1;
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

std::unique_ptr<Bus> make_dry_run_bus(std::unique_ptr<Bus> inner, bool json) {
    return std::make_unique<DryRunBus>(std::move(inner), json);
}

std::unique_ptr<Bus> make_verifying_bus(std::unique_ptr<Bus> inner) {
    return std::make_unique<VerifyingBus>(std::move(inner));
}

} // namespace pipctl
