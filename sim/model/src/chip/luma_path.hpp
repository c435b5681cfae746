// SPDX-License-Identifier: MIT
#pragma once

#include "chip/field_memory.hpp"
#include "chip/settings.hpp"

namespace pipchip::model {

/// Vertical filter, subcarrier trap and low-pass filter, and decimation of the luma.
class LumaPath {
public:
    explicit LumaPath(const Traits& traits) : traits_(traits) {}

    void configure(const Settings& settings);

    /// Takes in line `index` of those that make one stored line, from its first captured sample.
    void add(const Code* samples, int index);

    /// `black` and `white` are Codes.
    void finish(double black, double white, StoredLine& out);

private:
    static constexpr int taps = 9;
    static constexpr int max_clocks = 704;
    static constexpr int phase_stride = 256;

    const Traits& traits_;
    std::int16_t line_weight_ = 0;
    std::array<dsp::Term, taps> filter_{};
    dsp::Line<max_clocks> sum_;
    dsp::Line<4 * phase_stride> phases_;
    dsp::Line<max_luma_samples> stored_;
};

} // namespace pipchip::model
