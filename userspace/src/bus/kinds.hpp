// SPDX-License-Identifier: MIT
#pragma once

#include <pipchip/bus.hpp>

namespace pipchip {

/// "/dev/i2c-3" for "3"; any other name is a path already.
std::string bus_path(const std::string& name);

std::unique_ptr<Bus> open_i2c_bus(const std::string& path, bool force);
std::unique_ptr<Bus> open_socket_bus(const std::string& path);
std::unique_ptr<Bus> open_subdev_bus(const std::string& path);

} // namespace pipchip
