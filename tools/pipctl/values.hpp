// SPDX-License-Identifier: MIT
#pragma once

#include "session.hpp"

namespace pipctl {

/// As v4l2-ctl shows it: `32`, or `1 (1/16)` for a menu.
std::string show_value(const pipchip::Control& control, int value);

/// The word for an empty Chip::try_get().
std::string missing_value(const pipchip::Control& control);

/// Reads the controls, and prints a `name: value` line for each, or one JSON object.
void print_values(Session& session, std::span<const pipchip::Control> controls);

/// The chip's controls of these names.
std::vector<pipchip::Control> find_controls(Session& session, std::span<const std::string> names);

/// The registers, read or remembered, up to the sliced data: reading that would take it from its
/// real reader.
std::vector<std::optional<std::uint8_t>> fetch_registers(pipchip::Chip& chip);

/// Says on stderr if the registers came from a sub-device's controls.
void note_if_rebuilt(Session& session);

} // namespace pipctl
