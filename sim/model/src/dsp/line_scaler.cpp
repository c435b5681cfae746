// SPDX-License-Identifier: MIT
#include "dsp/line_scaler.hpp"
#include "dsp/kernels.hpp"
#include "dsp/simd.hpp"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/line_scaler.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace pipchip::model::dsp::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

int vector_bytes() {
    return HWY_TARGET == HWY_SCALAR ? 0 : hn::Lanes(hn::ScalableTag<std::uint8_t>());
}

#if HWY_TARGET != HWY_SCALAR
using Bytes = hn::Vec<hn::ScalableTag<std::uint8_t>>;
using Samples = hn::Vec<hn::ScalableTag<std::int16_t>>;

/// Multiplies bytes and adds each two products. Highway 1.0 has no name for x86's instruction.
HWY_INLINE Samples weigh_pairs(Bytes pairs, Bytes weights) {
#if HWY_TARGET <= HWY_AVX3
    return Samples{_mm512_maddubs_epi16(pairs.raw, weights.raw)};
#elif HWY_TARGET == HWY_AVX2
    return Samples{_mm256_maddubs_epi16(pairs.raw, weights.raw)};
#else
    const hn::ScalableTag<std::uint16_t> du;
    const auto a = hn::BitCast(du, pairs);
    const auto b = hn::BitCast(du, weights);
    const auto low = hn::Set(du, 0xff);
    return hn::BitCast(hn::ScalableTag<std::int16_t>(),
                       hn::Add(hn::Mul(hn::And(a, low), hn::And(b, low)),
                               hn::Mul(hn::ShiftRight<8>(a), hn::ShiftRight<8>(b))));
#endif
}

template <int lane_bytes>
HWY_INLINE void gather(const LineScaler::Plan& plan, const std::uint8_t* source,
                       std::int16_t* out) {
    const hn::ScalableTag<std::uint8_t> d8;
    const hn::ScalableTag<std::int16_t> d;
    const hn::ScalableTag<std::int32_t> d32;
    constexpr std::size_t size = hn::MaxLanes(d8);

    const auto* words = reinterpret_cast<const std::uint8_t*>(plan.words.data());
    const auto* bytes = reinterpret_cast<const std::uint8_t*>(plan.bytes.data());
    const auto* weights = reinterpret_cast<const std::uint8_t*>(plan.weights.data());
    std::size_t at = 0;
    for (const std::int32_t load : plan.loads) {
        const auto order = hn::IndicesFromVec(d32, hn::BitCast(d32, hn::Load(d8, words + at)));
        const auto blocks =
            hn::TableLookupLanes(hn::BitCast(d32, hn::LoadU(d8, source + load)), order);
        const auto pairs = hn::TableLookupBytes(hn::BitCast(d8, blocks), hn::Load(d8, bytes + at));
        const Samples result = hn::ShiftLeft<1>(weigh_pairs(pairs, hn::Load(d8, weights + at)));
        if constexpr (lane_bytes == 2) {
            hn::StoreU(result, d, out);
        } else {
            const hn::Half<decltype(d)> half;
            hn::StoreU(hn::DemoteTo(half, hn::BitCast(d32, result)), half, out);
        }
        at += size;
        out += size / lane_bytes;
    }
}
#endif

void scale_line(const LineScaler::Plan& plan, const std::uint8_t* source, std::int16_t* out) {
#if HWY_TARGET != HWY_SCALAR
    if (plan.vector_bytes == vector_bytes())
        return plan.lane_bytes == 2 ? gather<2>(plan, source, out) : gather<4>(plan, source, out);
#endif
    for (int i = 0; i < plan.count; ++i) {
        const int position = plan.positions[i];
        const int left = source[position / 64];
        const int right = source[(position + 63) / 64];
        out[i] = static_cast<std::int16_t>(2 * (left * 64 + (right - left) * (position % 64)));
    }
}

} // namespace pipchip::model::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pipchip::model::dsp {

HWY_EXPORT(vector_bytes);
HWY_EXPORT(scale_line);

void LineScaler::reserve(int count) {
    const std::size_t lanes = count + overrun;
    plan_.positions.reserve(lanes);
    plan_.loads.reserve(lanes / 4);
    for (auto* table : {&plan_.words, &plan_.bytes, &plan_.weights})
        table->reserve(4 * lanes / sizeof(Plan::Block) + 1);
}

void LineScaler::configure(int source_size, double first, double step, int count) {
    plan_.count = count;
    plan_.source_size = source_size;
    plan_.positions.resize(count);
    for (int i = 0; i < count; ++i) {
        const double position = std::clamp(first + i * step, 0.0, source_size - 1.0);
        plan_.positions[i] = static_cast<int>(position * 128 + 1) / 2;
    }
    const int size = HWY_DYNAMIC_DISPATCH(vector_bytes)();
    plan_.vector_bytes = size != 0 && (plan_gather(size, 2) || plan_gather(size, 4)) ? size : 0;
}

bool LineScaler::plan_gather(int vector_bytes, int lane_bytes) {
    constexpr int block_bytes = 16;
    const int per_vector = vector_bytes / lane_bytes;
    const int vectors = (plan_.count + per_vector - 1) / per_vector;
    plan_.lane_bytes = lane_bytes;
    plan_.loads.resize(vectors);
    for (auto* table : {&plan_.words, &plan_.bytes, &plan_.weights})
        table->assign(static_cast<std::size_t>(vectors) * vector_bytes / sizeof(Plan::Block) + 1, {});
    const auto put = [](std::vector<Plan::Block>& table, std::size_t byte, int value) {
        table[byte / sizeof(Plan::Block)].bytes[byte % sizeof(Plan::Block)] =
            static_cast<std::uint8_t>(value);
    };

    int load = 0;
    int word = 0;
    for (int lane = 0; lane < vectors * per_vector; ++lane) {
        const int position = plan_.positions[std::min(lane, plan_.count - 1)];
        const int left = position / 64;
        const int right = (position + 63) / 64;
        const int byte = lane * lane_bytes;
        if (byte % vector_bytes == 0) {
            load = std::min(left, std::max(plan_.source_size - vector_bytes, 0));
            plan_.loads[byte / vector_bytes] = load;
        }
        if (byte % block_bytes == 0) {
            word = (left - load) / 4;
            for (int k = 0; k < 4; ++k)
                put(plan_.words, byte + 4 * k, std::min(word + k, vector_bytes / 4 - 1));
        }
        const int block = load + 4 * word;
        if (right - load >= vector_bytes || right - block >= block_bytes)
            return false;
        put(plan_.bytes, byte, left - block);
        put(plan_.bytes, byte + 1, right - block);
        put(plan_.weights, byte, 64 - position % 64);
        put(plan_.weights, byte + 1, position % 64);
    }
    return true;
}

void LineScaler::run(const std::uint8_t* source, std::int16_t* out) const {
    HWY_DYNAMIC_DISPATCH(scale_line)(plan_, source, out);
}

} // namespace pipchip::model::dsp
#endif
