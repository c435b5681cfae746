// SPDX-License-Identifier: MIT
#pragma once

#include <cstdint>

namespace pipchip::model::dsp {

inline constexpr int demodulated_samples = 64;

/// Finds the subcarrier's amplitude in a line of four samples a cycle, at every third cycle: for
/// output j, on samples 12j and 12j + 1. The filter is a triangle of eleven half cycles, which
/// lets no flat or sloping luma through. Samples are 0 to 16383, and multiples of 64.
/// It reads samples -10 to 759, and the last two outputs mean nothing.
void demodulate(const std::int16_t* in, std::int16_t* first, std::int16_t* second);

} // namespace pipchip::model::dsp
