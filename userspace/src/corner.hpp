// SPDX-License-Identifier: MIT
#pragma once

#include <pipchip/chip.hpp>

/// `corner`: the two positions that put an inset of the size in force in a corner.
namespace pipchip::corner {

inline constexpr std::string_view name = "corner";

Control control(const pipchip_chip& table);
std::optional<int> get(Chip& chip);
void set(Chip& chip, int corner);

} // namespace pipchip::corner
