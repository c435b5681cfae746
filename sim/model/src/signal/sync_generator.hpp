// SPDX-License-Identifier: MIT
#pragma once

#include <pipchip/model/signal.hpp>
#include <pipchip/model/standard.hpp>

#include <span>

namespace pipchip::model {

enum class Pulse { none, line, equalizing, broad };

/// The pulse that opens a half line; half 0 is the start of line 1.
Pulse pulse_at(const Timing& standard, int half_line);

/// Draws `pulse` on blanking level, with the middle of its falling edge at sample 0.
void draw_pulse(Pulse pulse, Sample* samples);

/// Draws a burst on a line. `phase` is sample 0's place in the subcarrier's four-sample cycle,
/// which carries V, U, -V, -U.
void draw_burst(const Timing& standard, int phase, bool v_inverted, Sample* line);

/// The picture row on a line of the frame (from 1), or -1.
int row_on_line(const Timing& standard, int line);

} // namespace pipchip::model
