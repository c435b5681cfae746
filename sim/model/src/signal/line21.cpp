// SPDX-License-Identifier: MIT
#include "signal/line21.hpp"

#include "signal/sine.hpp"

namespace pipchip::model {
namespace {

constexpr int high = 50 * units_per_ire;
constexpr int bit = 1 << 20;  // the unit of time below
constexpr int edge = bit / 5; // from foot to top: 240 ns between 10% and 90%
constexpr int run_in_end = 7 * bit;
// The run-in's first edge is half way up a quarter of a bit after its foot.
constexpr double run_in_foot_s = 10.5e-6 - 0.25 / line21_bit_hz;
constexpr int start_bit_foot = bit / 4 + 17 * bit / 2 - edge / 2;
constexpr int data_end = start_bit_foot + 18 * bit;

/// One cycle of a raised cosine, from 0 up to `high` and back.
constexpr int cycle_steps = 256;
constexpr auto cycle = [] {
    std::array<Sample, cycle_steps> table{};
    for (int i = 0; i < cycle_steps; ++i)
        table[i] = static_cast<Sample>(high * (1 - cosine_of_turns((i + 0.5) / cycle_steps)) / 2);
    return table;
}();

/// `bits` holds the level before the start bit in bit 0, the start bit in bit 1, then the data.
int data_level(unsigned bits, unsigned time) {
    const unsigned before = (bits >> (time / bit)) & 1;
    const unsigned after = (bits >> (time / bit + 1)) & 1;
    if (before == after || time % bit >= edge)
        return after ? high : 0;
    return cycle[(time % bit) * (cycle_steps / 2) / edge + before * (cycle_steps / 2)];
}

} // namespace

void draw_line21(std::span<Sample> line, double clock_hz, BytePair pair) {
    const unsigned bits = 2U | pair[0] << 2 | pair[1] << 10;
    const double step = line21_bit_hz / clock_hz * bit;
    const double foot = run_in_foot_s * clock_hz;
    std::size_t i = static_cast<std::size_t>(foot) + 1;
    for (int time = (i - foot) * step; time < data_end && i < line.size(); ++i) {
        if (time < run_in_end)
            line[i] += cycle[time % bit / (bit / cycle_steps)];
        else if (time >= start_bit_foot)
            line[i] += data_level(bits, time - start_bit_foot);
        time += static_cast<int>(step);
    }
}

} // namespace pipchip::model
