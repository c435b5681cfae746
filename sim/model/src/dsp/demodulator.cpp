// SPDX-License-Identifier: MIT
#include "dsp/demodulator.hpp"
#include "dsp/simd.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/demodulator.cpp"
#include <hwy/foreach_target.h>

#include "dsp/vector-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pipchip::model::dsp::HWY_NAMESPACE {

// The triangle is -1 2 -1 on half cycles and then 1 2 3 2 1 on cycles. Samples give up 4 of their
// zero bits to make room for its sum of 36.
constexpr int room_bits = 4;
constexpr std::int16_t gain = q15((1 << room_bits) / 36.0);

#if HWY_TARGET == HWY_SCALAR
void demodulate(const std::int16_t* in, std::int16_t* first, std::int16_t* second) {
    for (int j = 0; j < demodulated_samples - 2; ++j) {
        for (int phase : {0, 1}) {
            int sum = 0;
            for (int tap = -5; tap <= 5; ++tap)
                sum += (tap % 2 == 0 ? 1 : -1) * (6 - std::abs(tap)) * in[12 * j + phase + 2 * tap];
            (phase == 0 ? first : second)[j] = scale_sample(sum >> room_bits, gain);
        }
    }
}
#else
/// Every third 32-bit word of three vectors, from word `phase`. A vector's size is no multiple
/// of 3, so the wanted words all lie in different lanes: two blends collect them, and one shuffle
/// sorts them.
template <int phase>
HWY_INLINE Vector every_third_word(const std::int16_t* in) {
    constexpr int size = lanes / 2;
    static constexpr auto tables = [] {
        std::array<std::array<std::int32_t, size>, 3> lanes_of{};
        for (int i = 0; i < size; ++i) {
            const int word = 3 * i + phase;
            lanes_of[0][i] = word % size;
            if (word >= size)
                lanes_of[word / size][word % size] = -1;
        }
        return lanes_of;
    }();
    auto words = hn::BitCast(d32, hn::Load(d, in));
    for (int k : {1, 2})
        words = hn::IfVecThenElse(hn::LoadU(d32, tables[k].data()),
                                  hn::BitCast(d32, hn::Load(d, in + k * lanes)), words);
    return hn::BitCast(d, hn::TableLookupLanes(words, hn::SetTableIndices(d32, tables[0].data())));
}

// The two phases go through together, as the halves of 32-bit lanes.
void demodulate(const std::int16_t* in, std::int16_t* first, std::int16_t* second) {
    constexpr int pairs = lanes / 2;
    constexpr int cycles = 3 * demodulated_samples;
    const auto words = [](const std::int16_t* from)
                           HWY_ATTR { return hn::BitCast(d32, hn::LoadU(d, from)); };
    const auto halves = [](auto vector) HWY_ATTR { return hn::BitCast(d, vector); };

    // Cycle m of this is the input's cycle m - 2.
    alignas(64) std::array<std::int16_t, 2 * cycles> band;
    for (std::ptrdiff_t m = 0; m < cycles; m += pairs) {
        const std::int16_t* from = in + 4 * m - 8;
        const auto low = words(from - 2);
        const auto high = words(from - 2 + lanes);
        const Vector before = halves(hn::ConcatEven(d32, high, low));
        const Vector middle = halves(hn::ConcatOdd(d32, high, low));
        const Vector after = halves(hn::ConcatOdd(d32, words(from + lanes), words(from)));
        hn::Store(
            hn::ShiftRight<room_bits>(hn::Add(hn::Sub(middle, before), hn::Sub(middle, after))), d,
            band.data() + 2 * m);
    }

    // Each three cycles add 1 2 3 to their own output, and 2 1 0 to the one before.
    alignas(64) std::array<std::int16_t, 2 * demodulated_samples> own;
    alignas(64) std::array<std::int16_t, 2 * demodulated_samples + 2> spill;
    spill[2 * demodulated_samples] = spill[2 * demodulated_samples + 1] = 0;
    for (std::ptrdiff_t j = 0; j < demodulated_samples; j += pairs) {
        const Vector a = every_third_word<0>(band.data() + 6 * j);
        const Vector b = every_third_word<1>(band.data() + 6 * j);
        const Vector c = every_third_word<2>(band.data() + 6 * j);
        const Vector two = hn::Add(a, b);
        const Vector three = hn::Add(two, c);
        hn::Store(hn::Sub(hn::Add(hn::Add(three, three), c), a), d, own.data() + 2 * j);
        hn::Store(hn::Add(two, a), d, spill.data() + 2 * j);
    }

    const auto result = [&](std::ptrdiff_t i) HWY_ATTR {
        return scale(hn::Add(hn::Load(d, own.data() + i), hn::LoadU(d, spill.data() + i + 2)),
                     hn::Set(d, gain));
    };
    for (std::ptrdiff_t j = 0; j < demodulated_samples; j += lanes) {
        const Vector low = result(2 * j);
        const Vector high = result(2 * j + lanes);
        hn::StoreU(hn::ConcatEven(d, high, low), d, first + j);
        hn::StoreU(hn::ConcatOdd(d, high, low), d, second + j);
    }
}
#endif

} // namespace pipchip::model::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pipchip::model::dsp {

HWY_EXPORT(demodulate);

void demodulate(const std::int16_t* in, std::int16_t* first, std::int16_t* second) {
    PIPCHIP_DISPATCH(demodulate)(in, first, second);
}

} // namespace pipchip::model::dsp
#endif
