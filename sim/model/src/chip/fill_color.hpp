// SPDX-License-Identifier: MIT
#pragma once

#include "chip/settings.hpp"

namespace pipchip::model {

/// Y, U and V as the field memory holds them. The fields are those samples' top bits.
using FillColor = std::array<std::uint8_t, 3>;

inline FillColor fill_color(const Settings& settings, std::uint32_t y, std::uint32_t u,
                            std::uint32_t v) {
    const auto chroma = [&](std::uint32_t id) {
        return static_cast<std::uint8_t>(128 + 32 * settings.get(id));
    };
    return {static_cast<std::uint8_t>(16 * settings.from_minimum(y)), chroma(u), chroma(v)};
}

inline FillColor background_color(const Settings& settings) {
    return fill_color(settings, V4L2_CID_PIPCHIP_BACKGROUND_LUMA, V4L2_CID_PIPCHIP_BACKGROUND_U,
                      V4L2_CID_PIPCHIP_BACKGROUND_V);
}

inline FillColor frame_color(const Settings& settings) {
    if (settings.on(V4L2_CID_PIPCHIP_FRAME_OWN_COLOR))
        return fill_color(settings, V4L2_CID_PIPCHIP_FRAME_LUMA, V4L2_CID_PIPCHIP_FRAME_U,
                          V4L2_CID_PIPCHIP_FRAME_V);
    // The M65617 shares only its luma between frame and background.
    const FillColor background = background_color(settings);
    return settings.has(V4L2_CID_PIPCHIP_FRAME_OWN_COLOR) ? background
                                                          : FillColor{background[0], 128, 128};
}

} // namespace pipchip::model
