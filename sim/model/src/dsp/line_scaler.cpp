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
template <int lane_bytes>
HWY_INLINE void gather(const LineScaler::Plan& plan, const std::uint8_t* source,
                       std::int16_t* out) {
    const hn::ScalableTag<std::uint8_t> d8;
    const hn::ScalableTag<std::uint16_t> d16;
    const hn::ScalableTag<std::int16_t> d;
    const hn::ScalableTag<std::int32_t> d32;
    constexpr std::size_t size = hn::MaxLanes(d8);

    const std::int32_t* words = plan.words.data();
    const std::uint8_t* bytes = plan.bytes.data();
    const std::int16_t* weights = plan.lane_weights.data();
    for (const std::int32_t load : plan.loads) {
        const auto blocks = hn::TableLookupLanes(hn::BitCast(d32, hn::LoadU(d8, source + load)),
                                                 hn::SetTableIndices(d32, words));
        const auto pairs =
            hn::BitCast(d16, hn::TableLookupBytes(hn::BitCast(d8, blocks), hn::LoadU(d8, bytes)));
        const auto left = hn::BitCast(d, hn::And(pairs, hn::Set(d16, 0xff)));
        const auto right = hn::BitCast(d, hn::ShiftRight<8>(pairs));
        const auto result =
            hn::Add(hn::ShiftLeft<7>(left), hn::Mul(hn::Sub(right, left), hn::LoadU(d, weights)));
        if constexpr (lane_bytes == 2) {
            hn::StoreU(result, d, out);
        } else {
            const hn::Half<decltype(d)> half;
            hn::StoreU(hn::LowerHalf(half, hn::ConcatEven(d, result, result)), half, out);
        }
        words += size / 4;
        bytes += size;
        weights += size / 2;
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
        const int left = source[plan.left[i]];
        const int right = source[std::min(plan.left[i] + 1, plan.source_size - 1)];
        out[i] = static_cast<std::int16_t>(left * 128 + (right - left) * plan.weight[i]);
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
    plan_.left.reserve(lanes);
    plan_.weight.reserve(lanes);
    plan_.loads.reserve(lanes / 4);
    plan_.words.reserve(lanes);
    plan_.bytes.reserve(4 * lanes);
    plan_.lane_weights.reserve(2 * lanes);
}

void LineScaler::configure(int source_size, double first, double step, int count) {
    plan_.count = count;
    plan_.source_size = source_size;
    plan_.left.resize(count);
    plan_.weight.resize(count);
    for (int i = 0; i < count; ++i) {
        const double position = std::clamp(first + i * step, 0.0, source_size - 1.0);
        const int fixed = static_cast<int>(position * 256 + 1) / 2;
        plan_.left[i] = fixed >> 7;
        plan_.weight[i] = static_cast<std::int16_t>(fixed & 127);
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
    plan_.words.resize(vectors * vector_bytes / 4);
    plan_.bytes.assign(vectors * vector_bytes, 0);
    plan_.lane_weights.assign(vectors * vector_bytes / 2, 0);

    int load = 0;
    int word = 0;
    for (int lane = 0; lane < vectors * per_vector; ++lane) {
        const int output = std::min(lane, plan_.count - 1);
        const int left = plan_.left[output];
        const int right = std::min(left + 1, plan_.source_size - 1);
        const int byte = lane * lane_bytes;
        if (byte % vector_bytes == 0) {
            load = std::min(left, std::max(plan_.source_size - vector_bytes, 0));
            plan_.loads[byte / vector_bytes] = load;
        }
        if (byte % block_bytes == 0) {
            word = (left - load) / 4;
            for (int k = 0; k < 4; ++k)
                plan_.words[byte / 4 + k] = std::min(word + k, vector_bytes / 4 - 1);
        }
        const int block = load + 4 * word;
        if (right - load >= vector_bytes || right - block >= block_bytes)
            return false;
        plan_.bytes[byte] = static_cast<std::uint8_t>(left - block);
        plan_.bytes[byte + 1] = static_cast<std::uint8_t>(right - block);
        plan_.lane_weights[byte / 2] = plan_.weight[output];
    }
    return true;
}

void LineScaler::run(const std::uint8_t* source, std::int16_t* out) const {
    HWY_DYNAMIC_DISPATCH(scale_line)(plan_, source, out);
}

} // namespace pipchip::model::dsp
#endif
