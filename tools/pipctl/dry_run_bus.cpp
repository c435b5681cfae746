// SPDX-License-Identifier: MIT
#include "dry_run_bus.hpp"

#include "json.hpp"

#include <pipchip/error.hpp>
#include <pipchip/tables/field.h>

#include <fmt/format.h>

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

} // namespace

std::unique_ptr<Bus> make_dry_run_bus(std::unique_ptr<Bus> inner, bool json) {
    return std::make_unique<DryRunBus>(std::move(inner), json);
}

} // namespace pipctl
