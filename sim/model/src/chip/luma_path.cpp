// SPDX-License-Identifier: MIT
#include "chip/luma_path.hpp"

namespace pipchip::model {

void LumaPath::configure(const Settings& settings) {
    line_weight_ = dsp::q15(1.0 / settings.vertical_divisor());

    // 1-2-2-2-1 has a null at the subcarrier. A second stage, -a 0 1+2a 0 -a, moves the -3 dB
    // point to 1.3, 1.6, 2.1 or 2.3 MHz. The later chips get the third (inferred).
    constexpr std::array trap{0.125, 0.25, 0.25, 0.25, 0.125};
    constexpr std::array lifts{-0.075, 0.030, 0.180, 0.256};
    const double lift = lifts[settings.get(V4L2_CID_PIPCHIP_LUMA_BANDWIDTH, 2)];
    std::array<double, taps> weights{};
    for (std::size_t i = 0; i < trap.size(); ++i) {
        weights[i] -= lift * trap[i];
        weights[i + 2] += (1 + 2 * lift) * trap[i];
        weights[i + 4] -= lift * trap[i];
    }
    const int phases = traits_.luma_clocks;
    for (int tap = 0; tap < taps; ++tap)
        filter_[tap] = {phases_.data() + tap % phases * phase_stride + tap / phases,
                        dsp::q15(weights[tap])};
}

void LumaPath::add(const Code* samples, int index) {
    const dsp::Term line{samples - taps / 2, line_weight_};
    if (index == 0)
        dsp::mix({line}, {}, max_clocks, sum_.data());
    else
        dsp::mix({line, {sum_.data(), dsp::q15(1)}}, {}, max_clocks, sum_.data());
}

void LumaPath::finish(double black, double white, StoredLine& out) {
    const int count = traits_.luma_samples;
    dsp::split(sum_.data(), traits_.luma_clocks, count + 2, phases_.data(), phase_stride);
    const auto full_scale = static_cast<std::int16_t>((1 << traits_.bits) - 1);
    dsp::mix(filter_,
             {dsp::to_int16(-black), dsp::q15(full_scale / (white - black)), 0, full_scale,
              8 - traits_.bits},
             count, stored_.data());
    dsp::narrow(stored_.data(), 0, count, out.y.data());
}

} // namespace pipchip::model
