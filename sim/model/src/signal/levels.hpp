// SPDX-License-Identifier: MIT
// How BT.601's pixels and 8-bit codes relate to a composite signal.
#pragma once

#include <pipchip/model/standard.hpp>

namespace pipchip::model {

inline constexpr double sync_ire = -40;
inline constexpr double burst_ire = 20; ///< amplitude, half of peak to peak

inline constexpr double bt601_pixel_hz = 13.5e6;

inline constexpr int black_code = 16;
inline constexpr int luma_codes = 219;
inline constexpr int chroma_codes = 224;

/// IRE for each code.
struct CodeScale {
    double y;
    double u;
    double v;
};

constexpr CodeScale composite_scale(const Timing& standard) {
    const double span = 100 - standard.setup_ire;
    return {span / luma_codes, span * 0.872 / chroma_codes, span * 1.230 / chroma_codes};
}

/// IRE for each code of Pb and Pr.
inline constexpr double component_ire = 100.0 / chroma_codes;

} // namespace pipchip::model
