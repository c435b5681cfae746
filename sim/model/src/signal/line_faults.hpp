// SPDX-License-Identifier: MIT
#pragma once

#include "signal/random.hpp"

#include <pipchip/model/signal.hpp>

#include <array>

namespace pipchip::model {

/// The samples of one instant: video, then the two chroma wires.
using WireSamples = std::array<int, 3>;

/// The last 256 values of a signal.
class History {
public:
    void push(int value) { values_[++newest_] = value; }
    [[nodiscard]] int ago(int samples) const {
        return values_[static_cast<std::uint8_t>(newest_ - samples)];
    }

private:
    std::array<int, 256> values_{};
    std::uint8_t newest_ = 0;
};

/// Follows the sync pulses of a signal at standard level and any offset.
class SyncFollower {
public:
    enum class Edge { none, pulse_start, line_pulse_end };

    explicit SyncFollower(double rate_hz);
    /// Edges are told about 0.3 us late.
    Edge step(int video);

private:
    History history_;
    int span_;
    int sum_ = 0;
    int per_us_;
    int tip_;
    int lowest_;
    int until_new_tip_ = 0;
    int low_for_ = 0;
};

/// Replaces the burst by blanking.
class BurstEraser {
public:
    explicit BurstEraser(double rate_hz);
    void step(SyncFollower::Edge edge, bool erase, Socket socket, WireSamples& wires);

private:
    int gate_samples_;
    int remaining_ = 0;
    int sum_ = 0;
    int blanking_ = 0;
};

/// Shifts each line's sync and luma by a random time. The whole signal comes out 1.3 us later.
class LineJitter {
public:
    LineJitter(double rate_hz, double rms_ns, Random random);
    void step(SyncFollower::Edge edge, WireSamples& wires);

private:
    Random random_;
    double rms_samples_;
    int half_cycle_;
    int max_shift_;
    int luma_delay_; ///< in 256ths of a sample
    std::array<History, 3> inputs_;
    History luma_;
    History chroma_;
};

} // namespace pipchip::model
