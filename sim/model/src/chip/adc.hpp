// SPDX-License-Identifier: MIT
#pragma once

#include "dsp/kernels.hpp"
#include "signal/resampler.hpp"

#include <pipchip/model/signal.hpp>

#include <bit>
#include <cstring>

namespace pipchip::model {

/// A count of ADC clocks since power-on.
using Clock = std::int64_t;

/// An 8-bit ADC code, shifted up so that filters have bits to work with.
using Code = std::int16_t;
inline constexpr int code_shift = 6;
inline constexpr int one_code = 1 << code_shift;

inline constexpr double codes_per_ire = 358.0 / 256;
inline constexpr int sync_tip_code = 8;
inline constexpr int blanking_code = 64;
inline constexpr int chroma_zero_code = 128;

/// The sums of every fourth sample in `cycles` subcarrier cycles, in whole codes.
template <int cycles>
std::array<std::uint16_t, 4> cycle_sums(const Code* samples) {
    // Four at a time in one word: no code has low bits to lose, and no sum carries.
    static_assert(cycles * 255 <= UINT16_MAX);
    std::uint64_t sums = 0;
    for (int cycle = 0; cycle < cycles; ++cycle) {
        std::uint64_t four = 0;
        std::memcpy(&four, samples + 4 * cycle, sizeof four);
        sums += four >> code_shift;
    }
    return std::bit_cast<std::array<std::uint16_t, 4>>(sums);
}

/// The mean of whole cycles, in which the subcarrier cancels, as a Code.
template <int clocks>
int mean_level(const Code* samples) {
    static_assert(clocks % 4 == 0 && clocks * 255 <= UINT16_MAX);
    const auto sums = std::bit_cast<std::uint64_t>(cycle_sums<clocks / 4>(samples));
    return static_cast<int>((sums * 0x0001000100010001 >> 48) * one_code / clocks);
}

/// The sync-tip clamp and the converters, with the last few lines of their output.
class Adc {
public:
    enum Wire { video, u, v };

    /// The most that advance() can keep.
    static constexpr int max_span = 2560;

    void connect(SignalSource* source);
    void select(Socket socket, double clock_hz);

    /// Converts up to `end`, and may forget what lies before `begin`.
    void advance(Clock begin, Clock end) {
        if (end > end_)
            convert_until(begin, end);
    }

    [[nodiscard]] const Code* at(Wire wire, Clock clock) const {
        return codes_[wire].data() + (clock - first_);
    }

    /// With a locked line the clamp is keyed, and steers this measured sync tip to its place.
    void key_clamp(int tip);
    /// Without one it follows the signal's lowest level, as a diode does.
    void free_clamp() { keyed_ = false; }

private:
    static constexpr int capacity = 3 * max_span;

    void convert_until(Clock begin, Clock end);
    void restart_source();
    void fetch();
    void follow_lowest(const Sample* samples, int count);
    void convert(Wire wire, const Sample* samples, int count);

    SignalSource* source_ = nullptr;
    Socket socket_ = Socket::composite;
    double clock_hz_ = 0;
    bool resampling_ = false;
    Resampler resampler_;
    SignalBlock block_;
    std::size_t used_ = 0; ///< of block_

    bool keyed_ = false;
    int tip_ = -40 * units_per_ire; ///< the input level that becomes sync_tip_code

    Clock first_ = -max_span / 2;
    Clock end_ = 0;
    std::array<dsp::Line<capacity>, 3> codes_;
};

} // namespace pipchip::model
