// SPDX-License-Identifier: MIT
#pragma once

#include <pipchip/model/signal.hpp>

#include <algorithm>
#include <array>

namespace pipchip::model {

/// A low-pass filter that gives a signal's value between its samples.
class SincFilter {
public:
    static constexpr int phase_bits = 7;
    static constexpr int phases = 1 << phase_bits;
    static constexpr int max_taps = 48;

    /// `cutoff` is the -6 dB point as a part of the sample rate, at most 0.5.
    void design(int taps, double cutoff);

    /// The value at window[Taps / 2 - 1 + phase / phases]. `Taps` is as designed.
    template <int Taps>
    [[nodiscard]] Sample at(const Sample* window, int phase) const {
        const std::int16_t* weights = &weights_[phase * Taps];
        std::int32_t sum = unity / 2;
        // Unrolled early, the loop would not become multiply-add vector instructions.
#pragma GCC unroll 1
        for (int i = 0; i < Taps; ++i)
            sum += window[i] * weights[i];
        return static_cast<Sample>(std::clamp(sum >> weight_bits, -32768, 32767));
    }

private:
    static constexpr int weight_bits = 14;
    static constexpr int unity = 1 << weight_bits;

    std::array<std::int16_t, std::size_t{phases} * max_taps> weights_{};
};

} // namespace pipchip::model
