// SPDX-License-Identifier: MIT
#pragma once

#include <pipchip/model/signal.hpp>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <vector>

namespace waveforms {

/// Identical lines of sync, burst and one flat colour, worked out from the standards' figures.
struct Waveform {
    double rate_hz = 315e6 / 22;
    double line_hz = 4.5e6 / 286;
    double subcarrier_hz = 315e6 / 88;
    bool pal = false;
    double burst_ire = 20;
    double luma_ire = 70;
    double odd_line_shift_hz = 0; ///< as in SECAM

    [[nodiscard]] double ire(std::size_t sample) const {
        const double lines = sample / rate_hz * line_hz;
        const double us = (lines - std::floor(lines)) / line_hz * 1e6;
        const double swing = !pal ? 0 : static_cast<int>(lines) % 2 ? 0.125 : -0.125;
        const double shift = static_cast<int>(lines) % 2 * odd_line_shift_hz * us * 1e-6;
        const double carrier =
            std::sin(2 * std::numbers::pi * (sample / rate_hz * subcarrier_hz + swing + shift));
        if (us < 4.7)
            return -40;
        if (us > 5.3 && us < 7.8)
            return burst_ire * carrier;
        return us > 9.4 && us < 62 ? luma_ire + burst_ire * luma_ire / 70 * carrier : 0;
    }

    template <class T>
    [[nodiscard]] std::vector<T> lines(int count, double per_ire, double zero = 0) const {
        std::vector<T> samples(count * rate_hz / line_hz);
        for (std::size_t i = 0; i < samples.size(); ++i) {
            const double value = zero + per_ire * ire(i);
            samples[i] = std::is_integral_v<T> ? std::round(value) : value;
        }
        return samples;
    }
};

} // namespace waveforms
