// SPDX-License-Identifier: MIT
#pragma once

#include <pipchip/tables/chips.h>

#include <array>

namespace pipchip::model {

/// What differs between the PIP chips beyond their register tables.
struct Traits {
    const pipchip_chip* table;
    int luma_samples; ///< in a stored line
    int luma_clocks;  ///< from one to the next
    bool half_chroma; ///< U and V take turns in the chroma samples of a line
    int bits;         ///< of a stored sample
    bool yc_output;   ///< encodes Y/C for its own switch; else drives YUV or RGB, and SWM
    bool mute_writes; ///< mute replaces what is written to memory, not what is read
    bool osd_switch;
    bool unlock_is_loss;    ///< for the killer, a loss is an unlocked burst loop, not lost sync
    bool reset_each_source; ///< the decoder needs a reset after a change of source too
};

inline constexpr std::array<Traits, 4> chip_traits{{
    {&pipchip_m65617, 171, 4, true, 6, true, true, false, false, true},
    {&pipchip_m65667, 171, 4, true, 6, true, true, false, false, true},
    {&pipchip_m65669, 229, 3, false, 6, false, false, false, false, false},
    {&pipchip_m65665, 229, 3, false, 7, false, false, true, true, false},
}};

inline constexpr int max_luma_samples = 229;
inline constexpr int chroma_samples = 57;
inline constexpr int chroma_clocks = 12; ///< from one chroma sample to the next

} // namespace pipchip::model
