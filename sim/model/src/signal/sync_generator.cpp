// SPDX-License-Identifier: MIT
#include "signal/sync_generator.hpp"

#include "dsp/kernels.hpp"
#include "signal/levels.hpp"

#include <numbers>

namespace pipchip::model {

Pulse pulse_at(const Timing& standard, int half_line) {
    // Each field opens with three equal runs: equalizing, broad and equalizing pulses. With 625
    // lines they are shorter, and line 1 starts at the second.
    const bool long_field = standard.frame_lines == 625;
    const int run = long_field ? 5 : 6;
    const int half = (half_line + (long_field ? run : 0)) % standard.frame_lines;
    if (half < 3 * run)
        return half / run == 1 ? Pulse::broad : Pulse::equalizing;
    return half_line % 2 == 0 ? Pulse::line : Pulse::none;
}

void draw_pulse(Pulse pulse, Sample* samples) {
    if (pulse == Pulse::none)
        return;
    constexpr std::array<int, 4> clocks{0, 67, 33, 388}; // 4.7, 2.3 and 27.1 us
    constexpr auto tip = static_cast<Sample>(sync_ire * units_per_ire);
    const int width = clocks[static_cast<int>(pulse)];
    std::fill_n(samples, width, tip);
    samples[0] = samples[width] = tip / 2;
}

void draw_burst(const Timing& standard, int phase, bool v_inverted, Sample* line) {
    constexpr int clocks = 36;
    const int start = standard.pal ? 80 : 76; // 5.6 and 5.3 us
    const double amplitude = burst_ire * units_per_ire / (standard.pal ? std::numbers::sqrt2 : 1);
    const double u = -amplitude;
    const double v = !standard.pal ? 0 : v_inverted ? -amplitude : amplitude;
    const std::array<double, 4> cycle{v, u, -v, -u};
    for (int i = -1; i <= clocks; ++i) {
        const double envelope = std::min({(i + 2) / 4.0, (clocks + 1 - i) / 4.0, 1.0});
        line[start + i] = dsp::to_int16(envelope * cycle[(phase + start + i) % 4]);
    }
}

int row_on_line(const Timing& standard, int line) {
    constexpr int first_line = 23;
    const int second_field = (standard.frame_lines + 1) / 2;
    const int field = line > second_field ? 1 : 0;
    const int row = 2 * (line - field * second_field - first_line) + field;
    return row >= 0 && row < standard.rows ? row : -1;
}

} // namespace pipchip::model
