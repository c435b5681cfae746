// SPDX-License-Identifier: MIT
#include "chip/data_slicer.hpp"

#include "signal/line21.hpp"
#include "signal/sine.hpp"

#include <numeric>

namespace pipchip::model {
namespace {

using Line = std::span<const std::int16_t>;

constexpr double bit_clocks = timing(Standard::ntsc).clock_hz / line21_bit_hz;
constexpr int search_origin = 292;
constexpr int reference_level = 0x82;

// Five cycles that lie inside the run-in at any legal timing.
constexpr int run_in_start = 168;
constexpr int run_in_clocks = 142;
constexpr double min_run_in_codes = 9; // peak; the weakest legal signal has 18

// Averaging over most of a bit is what lets the slicer work in noise.
constexpr int edge_clocks = 14;
constexpr int sample_clocks = 20;

constexpr auto run_in_carrier = [] {
    std::array<std::array<double, 2>, run_in_clocks> table{};
    for (int i = 0; i < run_in_clocks; ++i)
        table[i] = {cosine_of_turns(5.0 * i / run_in_clocks),
                    sine_of_turns(5.0 * i / run_in_clocks)};
    return table;
}();

/// The mean of `clocks` codes about `centre`; 0 past the end of the line.
double mean(Line line, int centre, int clocks) {
    const std::size_t first = centre - clocks / 2;
    if (first + clocks > line.size())
        return 0;
    const Line window = line.subspan(first, clocks);
    return static_cast<double>(std::accumulate(window.begin(), window.end(), 0)) / clocks;
}

/// Whether a tone at the bit rate is strong, and stands out of whatever else is there.
bool has_run_in(Line line, double middle) {
    double in_phase = 0;
    double quadrature = 0;
    double energy = 0;
    for (int i = 0; i < run_in_clocks; ++i) {
        const double swing = line[run_in_start + i] - middle;
        in_phase += swing * run_in_carrier[i][0];
        quadrature += swing * run_in_carrier[i][1];
        energy += swing * swing;
    }
    const double tone = 2 * (in_phase * in_phase + quadrature * quadrature) / run_in_clocks;
    return tone > min_run_in_codes * min_run_in_codes / 2 * run_in_clocks && tone > energy / 4;
}

std::optional<int> rising_edge(Line line, int from, double level) {
    bool was_low = false;
    for (int clock = from; clock < static_cast<int>(line.size()); ++clock) {
        if (mean(line, clock, edge_clocks) <= level)
            was_low = true;
        else if (was_low)
            return clock;
    }
    return std::nullopt;
}

} // namespace

std::optional<BytePair> slice_line21(Line line, SlicerSettings settings) {
    const double middle = mean(line, run_in_start + run_in_clocks / 2, run_in_clocks);
    if (!has_run_in(line, middle))
        return std::nullopt;
    const double level = middle + (settings.level - reference_level) / 2.0;
    const auto start = rising_edge(line, search_origin + settings.start_delay, level);
    if (!start)
        return std::nullopt;
    BytePair pair{};
    for (int bit = 0; bit < 16; ++bit) {
        const int centre = *start + static_cast<int>((bit + 1.5) * bit_clocks);
        if (mean(line, centre, sample_clocks) > level)
            pair[bit / 8] |= 1 << (bit % 8);
    }
    return pair;
}

} // namespace pipchip::model
