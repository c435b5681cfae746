// SPDX-License-Identifier: MIT
#pragma once

#include "dsp/kernels.hpp"

namespace pipchip::model {

/// The widest inset: HYA at its largest.
inline constexpr int max_display_clocks = 504;

/// Y, U and V of one displayed line, a sample for each clock. They are BT.601 codes in fixed
/// point, with black and grey at 0.
using VideoLine = std::array<dsp::Line<max_display_clocks>, 3>;
inline constexpr int video_shift = 5;
inline constexpr int video_code = 1 << video_shift;

} // namespace pipchip::model
