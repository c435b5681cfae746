// SPDX-License-Identifier: MIT
#pragma once

#include "chip/phasor.hpp"

namespace pipchip::model {

/// Finds a steady phase error between a PAL signal's burst and its chroma. Neighbouring lines
/// mirror each other about the U axis, so their product's angle is twice the error.
///
/// The M65669 is not known to do this. A correct signal has no such error, but software encoders
/// that shift the burst by whole samples are 45 degrees out at 4 fsc.
class ChromaLock {
public:
    /// `product` is the mean over two lines, in IRE squared.
    void take(Phasor product) { mean_ += (product + noise_floor - mean_) / 4.0; }
    void reset() { mean_ = {}; }

    /// What undoes the error.
    [[nodiscard]] Phasor correction() const {
        constexpr double grey = 1; // with less chroma than this, the burst is believed
        const Phasor twice = mean_ + grey;
        const Phasor half = twice + magnitude(twice);
        return half.real() > grey ? std::conj(half) / magnitude(half) : 1;
    }

private:
    Phasor mean_;
};

} // namespace pipchip::model
