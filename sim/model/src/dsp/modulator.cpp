// SPDX-License-Identifier: MIT
#include "dsp/modulator.hpp"
#include "dsp/simd.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/modulator.cpp"
#include <hwy/foreach_target.h>

#include "dsp/vector-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pipchip::model::dsp::HWY_NAMESPACE {

constexpr std::int16_t grey = 128 << 7;

#if HWY_TARGET != HWY_SCALAR
HWY_INLINE void modulate_vectors(const Modulator::Plans& plans, const Modulator::Row& row,
                                 std::int16_t* out) {
    const Gather<2> luma(plans.luma);
    const Gather<4> even(plans.chroma[0]);
    const Gather<4> odd(plans.chroma[1]);
    const std::uint8_t* luma_row = row.luma;
    const std::uint8_t* even_row = row.chroma[0];
    const std::uint8_t* odd_row = row.chroma[1];
    const Vector luma_gain = hn::Set(d, row.luma_gain);
    const Vector luma_offset = hn::Set(d, row.luma_offset);
    const auto alternating = [](std::int16_t gain) HWY_ATTR {
        return hn::OddEven(hn::Neg(hn::Set(d, gain)), hn::Set(d, gain));
    };
    const Vector even_gain = alternating(row.chroma_gains[0]);
    const Vector odd_gain = alternating(row.chroma_gains[1]);

    // Interleaving works within 16-byte blocks, so each block gets four samples of the first
    // half of a vector and four of the second.
    static constexpr auto order = [] {
        std::array<std::int32_t, lanes / 2> words{};
        for (int i = 0; i < lanes / 2; ++i)
            words[i] = i / 4 * 2 + i % 2 + i / 2 % 2 * (lanes / 4);
        return words;
    }();
    const auto halves = hn::SetTableIndices(d32, order.data());
    const auto carrier = [&](Vector chroma, Vector gain) HWY_ATTR {
        const Vector signal = scale(hn::Sub(chroma, hn::Set(d, grey)), gain);
        return hn::BitCast(d, hn::TableLookupLanes(hn::BitCast(d32, signal), halves));
    };
    const auto put = [&](std::ptrdiff_t i, Vector chroma) HWY_ATTR {
        const Vector level = scale(luma(luma_row, i), luma_gain);
        hn::StoreU(hn::Add(hn::Add(level, luma_offset), chroma), d, out + i * lanes);
    };

    const std::ptrdiff_t vectors = plans.chroma[0].vectors();
    for (std::ptrdiff_t i = 0; i < vectors; ++i) {
        const Vector first = carrier(even(even_row, i), even_gain);
        const Vector second = carrier(odd(odd_row, i), odd_gain);
        put(2 * i, hn::InterleaveLower(d, first, second));
        put(2 * i + 1, hn::InterleaveUpper(d, first, second));
    }
}
#endif

void modulate(const Modulator::Plans& plans, const Modulator::Row& row, std::int16_t* out) {
#if HWY_TARGET != HWY_SCALAR
    const auto dense = [](const GatherPlan& plan) {
        return plan.vector_bytes() == 2 * lanes && plan.lane_bytes() == 2;
    };
    if (dense(plans.luma) && dense(plans.chroma[0]) && dense(plans.chroma[1]))
        return modulate_vectors(plans, row, out);
#endif
    for (int i = 0; i < plans.luma.count(); ++i) {
        const int chroma = plans.chroma[i % 2].interpolate(row.chroma[i % 2], i / 2) - grey;
        const int gain = i % 4 < 2 ? row.chroma_gains[i % 2] : -row.chroma_gains[i % 2];
        out[i] = static_cast<std::int16_t>(
            scale_sample(plans.luma.interpolate(row.luma, i), row.luma_gain) + row.luma_offset +
            scale_sample(chroma, gain));
    }
}

} // namespace pipchip::model::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pipchip::model::dsp {

HWY_EXPORT(modulate);

Modulator::Modulator(const GatherPlan::Grid& luma) {
    plans_.luma.configure(luma, 2);
    for (int odd : {0, 1})
        plans_.chroma[odd].configure(
            {luma.source_size / 2, (luma.first + odd * luma.step) / 2, luma.step, luma.count / 2},
            4);
}

void Modulator::run(const Row& row, std::int16_t* out) const {
    PIPCHIP_DISPATCH(modulate)(plans_, row, out);
}

} // namespace pipchip::model::dsp
#endif
