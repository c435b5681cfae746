// SPDX-License-Identifier: MIT
#pragma once

#include "signal/raw_samples.hpp"

#include <vector>

namespace pipchip::model {

inline constexpr double line_seconds = 286 / 4.5e6;

/// Evenly spaced sync pulses. Times are in samples, levels in the capture's own units.
struct LineRun {
    int lines = 0;
    double first = 0; ///< the middle of the first pulse
    double period = 0;
    double tip = 0;
    double blanking = 0;

    [[nodiscard]] double depth() const { return blanking - tip; }
    /// The time `us` after the middle of a line's pulse.
    [[nodiscard]] double at(int line, double us) const {
        return first + period * (line + us * 1e-6 / line_seconds);
    }
};

/// Finds line sync in a capture whose levels are unknown, by the pulses' shape alone.
class LineFinder {
public:
    /// The true rate may be half or twice `rate_hz`. It looks at no more than `max_samples`.
    LineFinder(double rate_hz, std::size_t max_samples);

    /// The longest run of lines, if there are five or more.
    std::optional<LineRun> find(RawSamples samples);

private:
    void average(RawSamples samples);
    [[nodiscard]] LineRun longest_run(float threshold) const;
    [[nodiscard]] double level(const LineRun& run, double from_us, double to_us) const;

    std::size_t cell_samples_; ///< two cycles of subcarrier, so that chroma cancels
    std::size_t max_samples_;
    std::vector<float> cells_;
    std::vector<float> smooth_;
};

} // namespace pipchip::model
