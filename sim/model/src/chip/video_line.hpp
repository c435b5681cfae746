// SPDX-License-Identifier: MIT
#pragma once

#include "dsp/kernels.hpp"

namespace pipchip::model {

/// The widest inset: HYA at its largest.
inline constexpr int max_display_clocks = 504;

/// Y, U and V of one displayed line, a sample for each clock. They are BT.601 codes in fixed
/// point, with black and grey at 0.
using VideoLine = std::array<dsp::Line<max_display_clocks>, 3>;
using VideoColor = std::array<std::int16_t, 3>;
inline constexpr int video_shift = 5;
inline constexpr int video_code = 1 << video_shift;

inline void fill(const VideoColor& color, int begin, int count, VideoLine& line) {
    for (int plane = 0; plane < 3; ++plane)
        std::fill_n(line[plane].data() + begin, count, color[plane]);
}

} // namespace pipchip::model
