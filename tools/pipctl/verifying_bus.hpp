// SPDX-License-Identifier: MIT
#pragma once

#include <pipchip/bus.hpp>

namespace pipctl {

/// Reads back after each write, and throws BusError if the chip holds something else.
std::unique_ptr<pipchip::Bus> make_verifying_bus(std::unique_ptr<pipchip::Bus> inner);

} // namespace pipctl
