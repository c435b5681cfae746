// SPDX-License-Identifier: MIT
#pragma once

#include "session.hpp"

namespace pipctl {

/// As v4l2-ctl shows it: `32`, or `1 (1/16)` for a menu.
std::string show_value(const pipchip::Control& control, int value);

/// Reads the controls, and prints a `name: value` line for each, or one JSON object.
void print_values(Session& session, std::span<const pipchip::Control> controls);

/// The chip's controls of these names.
std::vector<pipchip::Control> find_controls(Session& session, std::span<const std::string> names);

/// The registers below the sliced data, which reading would take from its real reader.
std::size_t quiet_registers(const pipchip_chip& table);

} // namespace pipctl
