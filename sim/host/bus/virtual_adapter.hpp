// SPDX-License-Identifier: MIT
#pragma once

#include "bus/service_thread.hpp"
#include "bus/shared_bus.hpp"

namespace pipchip::host {

/// Carries out a request of <linux/pipchip-adapter.h>, and returns the reply; or nothing if the
/// request is malformed.
std::vector<std::uint8_t> answer_transfer(SharedBus& bus, std::span<const std::uint8_t> request);

/// Serves a bus as a real /dev/i2c-N until it is destroyed. The bus must outlive it.
class VirtualAdapter {
public:
    /// With no `number` the kernel picks one. Throws Error.
    VirtualAdapter(SharedBus& bus, std::optional<int> number);

    [[nodiscard]] std::string path() const;

    /// Binds the chip's kernel driver, which writes nothing. Returns the paths of its V4L2 nodes,
    /// the sub-device's first. Throws Error.
    std::vector<std::string> bind(const Device& device);

private:
    void serve(int stop);

    SharedBus& bus_;
    UniqueFd device_;
    int number_;
    ServiceThread thread_;
};

} // namespace pipchip::host
