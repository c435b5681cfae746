// SPDX-License-Identifier: MIT
#pragma once

#include "chip/settings.hpp"

namespace pipchip::model {

/// Picks the crystal and the decoder's mode. How the M65669 does so by itself is inferred: 50 Hz
/// is PAL-N, and at 60 Hz it tries NTSC and PAL-M in turn while a burst will not lock.
class StandardSelector {
public:
    void configure(const Settings& settings) {
        automatic_ = settings.on(V4L2_CID_PIPCHIP_AUTO_STANDARD);
        force_pal_ = settings.on(V4L2_CID_PIPCHIP_FORCE_PAL_DECODER);
        if (!automatic_)
            standard_ = Standard(settings.get(V4L2_CID_PIPCHIP_SUB_STANDARD));
    }

    /// Call once for each field that has sync.
    void judge(bool fifty_hertz, bool foreign_burst) {
        if (!automatic_)
            return;
        failed_fields_ = foreign_burst ? failed_fields_ + 1 : 0;
        if (fifty_hertz) {
            standard_ = Standard::pal_n;
        } else if (standard_ == Standard::pal_n || failed_fields_ >= 2) {
            standard_ = standard_ == Standard::ntsc ? Standard::pal_m : Standard::ntsc;
            failed_fields_ = 0;
        }
    }

    [[nodiscard]] Standard standard() const { return standard_; }
    [[nodiscard]] bool pal() const { return force_pal_ || timing(standard_).pal; }

private:
    bool automatic_ = false;
    bool force_pal_ = false;
    Standard standard_ = Standard::ntsc;
    int failed_fields_ = 0;
};

} // namespace pipchip::model
