// SPDX-License-Identifier: MIT
#pragma once

#include <pipchip/tables/chips.h>

#include <array>

namespace pipchip::model {

/// What differs between the PIP chips beyond their register tables.
struct Traits {
    const pipchip_chip* table;
    int luma_samples;         ///< in a stored line
    int luma_clocks;          ///< from one to the next
    int bits;                 ///< of a stored sample
    bool half_chroma = false; ///< U and V take turns in the chroma samples of a line
    bool yc_output = false;   ///< encodes Y/C for its own switch; else drives YUV or RGB, and SWM
    bool mute_writes = false; ///< mute replaces what is written to memory, not what is read
    bool osd_switch = false;
    bool unlock_is_loss = false; ///< to the killer, loss is an unlocked burst loop, not lost sync
    bool reset_each_source = false; ///< the decoder needs a reset after a change of source too
};

constexpr Traits like_m65617(const pipchip_chip& table) {
    return {.table = &table,
            .luma_samples = 171,
            .luma_clocks = 4,
            .bits = 6,
            .half_chroma = true,
            .yc_output = true,
            .mute_writes = true,
            .reset_each_source = true};
}

inline constexpr std::array<Traits, 4> chip_traits{{
    like_m65617(pipchip_m65617),
    like_m65617(pipchip_m65667),
    {.table = &pipchip_m65669, .luma_samples = 229, .luma_clocks = 3, .bits = 6},
    {.table = &pipchip_m65665,
     .luma_samples = 229,
     .luma_clocks = 3,
     .bits = 7,
     .osd_switch = true,
     .unlock_is_loss = true},
}};

inline constexpr int max_luma_samples = 229;
inline constexpr int chroma_samples = 57;
inline constexpr int chroma_clocks = 12; ///< from one chroma sample to the next

} // namespace pipchip::model
