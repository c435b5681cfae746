// SPDX-License-Identifier: MIT
#pragma once

#include "chip/burst_lock.hpp"
#include "chip/chroma_lock.hpp"
#include "chip/field_memory.hpp"
#include "dsp/demodulator.hpp"
#include "signal/levels.hpp"

namespace pipchip::model {

/// Band-pass filter, demodulation with tint and ACC, the 2-line comb, and decimation of the
/// chroma. There is no vertical filter: a stored line takes one line, or two through the comb.
class ChromaPath {
public:
    explicit ChromaPath(const Traits& traits) : traits_(traits) {}

    void configure(const Settings& settings);

    /// How many lines it needs for a stored one.
    [[nodiscard]] int lines(bool pal) const { return pal ? 2 : lines_; }

    /// Takes in line `index` of lines(), from its first captured sample, which is at `clock`.
    void demodulate(int index, const Code* samples, Clock clock, const BurstLock& burst,
                    const CodeScale& scale);
    /// The same for the YUV input, which needs no demodulation.
    void take_components(int index, const Code* u, const Code* v);

    void finish(bool killed, StoredLine& out);

private:
    using Samples = dsp::Line<dsp::demodulated_samples>;

    /// A line's two axes at the stored rate, and what each adds to U and to V.
    struct Axes {
        Samples real, imag;
        Phasor to_ire; ///< turns them to U + jV by the burst alone
        std::array<double, 2> to_u{}, to_v{};
    };

    void lock_to_chroma(const BurstLock& burst);
    void store(const std::array<double, 2> Axes::*weights, int first, std::uint8_t* out);

    const Traits& traits_;
    int lines_ = 1;
    Phasor tint_and_gain_;
    double component_gain_ = 1;

    ChromaLock chroma_lock_;
    std::array<Axes, 2> axes_;
    Samples fine_, stored_;
};

} // namespace pipchip::model
