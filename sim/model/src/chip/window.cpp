// SPDX-License-Identifier: MIT
#include "chip/window.hpp"

#include <pipchip/tables/geometry.h>

#include <algorithm>

namespace pipchip::model {
namespace {

constexpr std::uint32_t coarse = V4L2_CID_PIPCHIP_CAPTURE_ADVANCE;
constexpr std::uint32_t fine = V4L2_CID_PIPCHIP_CAPTURE_FINE_ADVANCE;

int horizontal_size(const Settings& settings) {
    return settings.get(V4L2_CID_PIPCHIP_PIP_HORIZONTAL_SIZE);
}

/// The M65617's formula, counted from the end of the sync pulse (inferred).
int reference_start(const Settings& settings) {
    constexpr int sync_clocks = 67;
    constexpr int lead_clocks = 36; // 2.5 us
    return sync_clocks + 4 - settings.reference(fine) + 4 * (0x3f - settings.reference(coarse)) -
           lead_clocks;
}

int width_clocks(int hya) {
    return std::max(hya - 1, 0) * PIPCHIP_STEP_CLOCKS;
}

} // namespace

// By the formula the M65617's 1/16 reference would run off the line, so each size's reference
// is taken to start where that of 1/9 does (inferred).
int capture_start(const Settings& settings) {
    const int size = horizontal_size(settings);
    return reference_start(settings) -
           4 * (settings.get(coarse) - settings.reference(coarse, size)) -
           (settings.get(fine) - settings.reference(fine, size));
}

// The reference settings show the middle of the picture (inferred).
int read_start(const Settings& settings, int pitch) {
    constexpr int picture_middle = 511;
    const int divisor = settings.horizontal_divisor();
    const int shown = divisor * width_clocks(settings.reference(V4L2_CID_PIPCHIP_PIP_WIDTH,
                                                                horizontal_size(settings)));
    const int skipped = std::max(picture_middle - shown / 2 - reference_start(settings), 0);
    return (skipped + pitch - 1) / pitch * pitch -
           divisor * settings.steps(V4L2_CID_PIPCHIP_READ_TIMING);
}

int display_clocks(const Settings& settings) {
    return width_clocks(settings.get(V4L2_CID_PIPCHIP_PIP_WIDTH));
}

} // namespace pipchip::model
