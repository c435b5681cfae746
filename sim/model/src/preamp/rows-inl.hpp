// SPDX-License-Identifier: MIT
// Moves rows between a Frame's planes and 12-bit codes. Highway includes it once for each target.
#if defined(PIPCHIP_PREAMP_ROWS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PIPCHIP_PREAMP_ROWS_INL
#undef PIPCHIP_PREAMP_ROWS_INL
#else
#define PIPCHIP_PREAMP_ROWS_INL
#endif

#include <pipchip/model/frame.hpp>

#include <hwy/highway.h>

#include <algorithm>
#include <cstdint>
#include <cstring>

HWY_BEFORE_NAMESPACE();
namespace pipchip::model::HWY_NAMESPACE::preamp {

namespace hn = hwy::HWY_NAMESPACE;

/// Every target works through whole blocks, so that all of them see the same padding.
inline constexpr int block = 32;
inline constexpr int code_bits = 12;

using Words = hn::CappedTag<std::int16_t, block>;
using Bytes = hn::Rebind<std::uint8_t, Words>;
using Row = std::int16_t*;

constexpr int whole_blocks(int count) {
    return (count + block - 1) / block * block;
}

inline int lanes() {
    return static_cast<int>(hn::Lanes(Words()));
}

inline bool is_byte_row(const Plane& plane, int depth, int count) {
    return depth == 8 && plane.step == 1 && count >= lanes();
}

inline int load_sample(const std::uint8_t* at, int depth) {
    if (depth == 8)
        return *at;
    std::uint16_t sample = 0;
    std::memcpy(&sample, at, sizeof sample);
    return sample & ((1 << depth) - 1);
}

inline void store_sample(std::uint8_t* at, int depth, int value) {
    const auto sample = static_cast<std::uint16_t>(std::clamp(value, 0, (1 << depth) - 1));
    if (depth == 8)
        *at = static_cast<std::uint8_t>(sample);
    else
        std::memcpy(at, &sample, sizeof sample);
}

/// Fills whole blocks, repeating the last sample.
inline void read_row(const Plane& plane, int y, int depth, int count, Row codes) {
    const std::uint8_t* samples = plane.data + y * plane.stride;
    const int step = plane.step;
    if (is_byte_row(plane, depth, count)) {
        for (int x = 0; x < count; x += lanes()) {
            const int at = std::min(x, count - lanes());
            const auto wide = hn::PromoteTo(Words(), hn::LoadU(Bytes(), samples + at));
            hn::StoreU(hn::ShiftLeft<code_bits - 8>(wide), Words(), codes + at);
        }
    } else {
        for (int x = 0; x < count; ++x)
            codes[x] = (load_sample(samples + x * step, depth) << code_bits) >> depth;
    }
    std::fill(codes + count, codes + whole_blocks(count), codes[count - 1]);
}

/// Adds `change` to the row that `codes` were read from. Deeper samples keep their low bits.
inline void change_row(const Plane& plane, int y, int depth, int count, const std::int16_t* codes,
                       const std::int16_t* change) {
    std::uint8_t* samples = plane.data + y * plane.stride;
    const int step = plane.step;
    if (is_byte_row(plane, depth, count)) {
        const auto half = hn::Set(Words(), 1 << (code_bits - 9));
        for (int x = 0; x < count; x += lanes()) {
            const int at = std::min(x, count - lanes());
            const auto sum =
                hn::Add(hn::LoadU(Words(), codes + at), hn::LoadU(Words(), change + at));
            const auto rounded = hn::ShiftRight<code_bits - 8>(hn::Add(sum, half));
            hn::StoreU(hn::DemoteTo(Bytes(), rounded), Bytes(), samples + at);
        }
        return;
    }
    for (int x = 0; x < count; ++x) {
        std::uint8_t* at = samples + x * step;
        const int scaled = (change[x] * (1 << depth) + (1 << (code_bits - 1))) >> code_bits;
        store_sample(at, depth, load_sample(at, depth) + scaled);
    }
}

/// Writes each of `count` values twice.
inline void stretch_row(const std::int16_t* from, int count, Row to) {
    for (int x = 0; x < count; x += lanes()) {
        const auto value = hn::LoadU(Words(), from + x);
        hn::StoreInterleaved2(value, value, Words(), to + 2 * x);
    }
}

/// Leaves the sums of `count` pairs at the start of the row.
inline void add_pairs(Row row, int count) {
    for (int x = 0; x < count; x += lanes()) {
        hn::Vec<Words> even;
        hn::Vec<Words> odd;
        hn::LoadInterleaved2(Words(), row + 2 * x, even, odd);
        hn::StoreU(hn::Add(even, odd), Words(), row + x);
    }
}

} // namespace pipchip::model::HWY_NAMESPACE::preamp
HWY_AFTER_NAMESPACE();

#endif
