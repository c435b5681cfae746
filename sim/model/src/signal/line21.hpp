// SPDX-License-Identifier: MIT
#pragma once

#include <pipchip/model/encoder.hpp>

#include <span>

namespace pipchip::model {

/// CTA-608's bit rate: 32 times the line rate.
inline constexpr double line21_bit_hz = 32 * 4.5e6 / 286;

/// Adds the CTA-608 waveform of `pair` to a blank line whose sample 0 is the sync edge.
void draw_line21(std::span<Sample> line, double clock_hz, BytePair pair);

} // namespace pipchip::model
