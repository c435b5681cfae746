// SPDX-License-Identifier: MIT
// Which part of the sub-picture's line is captured, and which part of that is shown.
#pragma once

#include "chip/settings.hpp"

namespace pipchip::model {

/// Clocks from the sync edge to the first stored sample.
int capture_start(const Settings& settings);

/// Clocks of the sub-picture from the first stored sample to the first shown one. Stored samples
/// are `pitch` clocks apart.
int read_start(const Settings& settings, int pitch);

/// Clocks of the main picture that the inset lasts.
int display_clocks(const Settings& settings);

} // namespace pipchip::model
