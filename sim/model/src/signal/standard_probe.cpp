// SPDX-License-Identifier: MIT
#include "signal/line_finder.hpp"

#include <pipchip/model/standard.hpp>

#include <complex>
#include <numbers>

namespace pipchip::model {
namespace {

using Color = SignalGuess::Color;
using Phasor = std::complex<double>;

constexpr double tau = 2 * std::numbers::pi;
constexpr double line_525_hz = 1 / line_seconds;
constexpr double line_625_hz = 15625;
constexpr double subcarrier_443_hz = 4433618.75;
constexpr double line_rate_tolerance = 0.015;
constexpr double subcarrier_tolerance_hz = 500;

/// One tone's part in the samples between two times of each line, scaled to IRE.
std::vector<Phasor> tone(RawSamples samples, const LineRun& run, double from_us, double to_us,
                         double cycles_per_sample) {
    std::vector<Phasor> lines;
    for (int line = 1; line < run.lines - 1; ++line) {
        const auto from = static_cast<std::size_t>(run.at(line, from_us));
        const auto count = 2 * static_cast<std::size_t>((run.at(line, to_us) - from) / 2 + 1);
        double mean = 0;
        for (std::size_t i = from; i < from + count; ++i)
            mean += samples[i] / count;
        Phasor sum;
        for (std::size_t i = from; i < from + count; ++i)
            sum += (samples[i] - mean) * std::polar(1.0, -tau * cycles_per_sample * i);
        lines.push_back(sum * (2 * 40 / run.depth() / count));
    }
    return lines;
}

/// The mean turn over two lines, which PAL's swing leaves alone. Noise cancels out of its size.
Phasor two_line_turn(const std::vector<Phasor>& lines) {
    Phasor sum;
    for (std::size_t i = 2; i < lines.size(); ++i)
        sum += lines[i] * std::conj(lines[i - 2]);
    return sum / static_cast<double>(lines.size() - 2);
}

double amplitude(const std::vector<Phasor>& lines) {
    return std::sqrt(std::abs(two_line_turn(lines)));
}

bool swings(const std::vector<Phasor>& lines) {
    Phasor sum;
    for (std::size_t i = 2; i < lines.size(); ++i)
        sum += lines[i] * lines[i - 2] * std::conj(lines[i - 1] * lines[i - 1]);
    return sum.real() < 0;
}

/// Wide samples read as bytes can show sync too, but their high and low bytes take turns.
bool alternates(RawSamples video, const LineRun& run) {
    constexpr double limit_ire = 12;
    return amplitude(tone(video, run, -1.3, 1.3, 0.5)) > limit_ire ||
           amplitude(tone(video, run, 5.6, 6.4, 0.5)) > limit_ire;
}

/// Samples read with the wrong sign wrap round, and some other part of the line can pass for sync.
bool wraps(RawSamples video, const LineRun& run) {
    const double leap = 0.8 * (1 << 8 * std::min<std::size_t>(sample_bytes(video.format), 2));
    const auto end = static_cast<std::size_t>(run.at(run.lines - 1, 0));
    int leaps = 0;
    for (auto i = static_cast<std::size_t>(run.first); i < end; ++i)
        leaps += std::abs(video[i + 1] - video[i]) > leap;
    return video.format != SampleFormat::f32 && leaps > run.lines;
}

std::optional<LineRun> find_lines(RawSamples video, double rate_hz) {
    std::optional<LineRun> best;
    for (const double assumed_hz : {rate_hz, 16e6, 40e6}) {
        const auto run = LineFinder(assumed_hz, video.size()).find(video);
        const double implied_hz = run ? run->period * line_525_hz : 0;
        if (implied_hz > 13e6 && implied_hz < 55e6 && (!best || run->lines > best->lines) &&
            !alternates(video, *run) && !wraps(video, *run))
            best = run;
    }
    return best;
}

class BurstProbe {
public:
    BurstProbe(RawSamples samples, const LineRun& run) : samples_(samples), run_(run) {}

    [[nodiscard]] Color color(bool is_625) const {
        constexpr double min_burst_ire = 3;
        const auto low = bursts(228 / run_.period);
        const auto high = bursts(283 / run_.period);
        if (std::max(amplitude(low), amplitude(high)) < min_burst_ire)
            return Color::none;
        if (amplitude(high) > amplitude(low)) {
            if (changes_frequency(277 / run_.period))
                return Color::secam;
            return swings(high) ? Color::pal_443 : Color::ntsc_443;
        }
        if (!swings(low))
            return Color::ntsc;
        return is_625 ? Color::pal_n : Color::pal_m;
    }

    /// The frequency nearest `cycles_per_sample` that fits; they are half the line rate apart.
    [[nodiscard]] double frequency_near(double cycles_per_sample) const {
        return cycles_per_sample +
               std::arg(two_line_turn(bursts(cycles_per_sample))) / (2 * tau * run_.period);
    }

private:
    /// SECAM's two frequencies take turns, and part by 53 degrees from one half of a burst to the
    /// other. Its phases are no guide: they can pass for PAL's.
    [[nodiscard]] bool changes_frequency(double cycles_per_sample) const {
        const auto early = tone(samples_, run_, 3.3, 4.25, cycles_per_sample);
        const auto late = tone(samples_, run_, 4.25, 5.2, cycles_per_sample);
        const auto drift = [&](std::size_t line) { return late[line] * std::conj(early[line]); };
        Phasor sum;
        for (std::size_t i = 1; i < early.size(); i += 2)
            sum += drift(i) * std::conj(drift(i - 1));
        return std::abs(std::arg(sum)) > tau * 25 / 360;
    }

    [[nodiscard]] std::vector<Phasor> bursts(double cycles_per_sample) const {
        return tone(samples_, run_, 3.3, 5.2, cycles_per_sample);
    }

    RawSamples samples_;
    LineRun run_;
};

double subcarrier_hz(Color color) {
    if (color == Color::pal_443 || color == Color::ntsc_443)
        return subcarrier_443_hz;
    const Standard standard = color == Color::pal_m   ? Standard::pal_m
                              : color == Color::pal_n ? Standard::pal_n
                                                      : Standard::ntsc;
    return timing(standard).clock_hz / 4;
}

} // namespace

std::optional<SignalGuess> probe_signal(SampleFormat format, double rate_hz,
                                        std::span<const std::byte> video,
                                        std::span<const std::byte> chroma) {
    const auto run = find_lines({format, video}, rate_hz);
    if (!run)
        return std::nullopt;
    const auto error = [&](double line_hz) {
        return std::abs(run->period * line_hz / rate_hz - 1);
    };
    const bool rate_fits = std::min(error(line_525_hz), error(line_625_hz)) < line_rate_tolerance;
    bool is_625 = rate_fits && error(line_625_hz) < error(line_525_hz);

    const BurstProbe burst({format, chroma.size() >= video.size() ? chroma : video}, *run);
    const Color color = burst.color(is_625);
    const bool mostly_625 = color == Color::pal_443 || color == Color::secam;
    is_625 = mostly_625 ? is_625 || !rate_fits : is_625 && color != Color::ntsc;
    SignalGuess guess{color, is_625 ? 625 : 525, run->period, std::nullopt};

    const double by_lines_hz = run->period * (is_625 ? line_625_hz : line_525_hz);
    if (color == Color::none || color == Color::secam) {
        if (!rate_fits)
            guess.better_rate_hz = by_lines_hz;
        return guess;
    }
    const double standard_hz = subcarrier_hz(color);
    const double measured_hz = rate_hz * burst.frequency_near(standard_hz / rate_hz);
    // Consoles keep the subcarrier exact and bend the line rate by up to 0.25%.
    if (std::abs(by_lines_hz / rate_hz - 1) > 0.003 ||
        std::abs(measured_hz - standard_hz) > subcarrier_tolerance_hz)
        guess.better_rate_hz = standard_hz / burst.frequency_near(standard_hz / by_lines_hz);
    return guess;
}

} // namespace pipchip::model
