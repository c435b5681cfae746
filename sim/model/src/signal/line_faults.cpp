// SPDX-License-Identifier: MIT
#include "signal/line_faults.hpp"

#include <pipchip/model/standard.hpp>

#include <algorithm>
#include <cmath>

namespace pipchip::model {
namespace {

int samples_in(double us, double rate_hz) {
    return static_cast<int>(std::lround(us * 1e-6 * rate_hz));
}

constexpr double cycle_us = 4e6 / timing(Standard::ntsc).clock_hz;

} // namespace

SyncFollower::SyncFollower(double rate_hz)
    : span_(samples_in(2 * cycle_us, rate_hz)), per_us_(samples_in(1, rate_hz)),
      tip_(-40 * units_per_ire * span_), lowest_(tip_) {}

SyncFollower::Edge SyncFollower::step(int video) {
    history_.push(video);
    sum_ += video - history_.ago(span_);
    lowest_ = std::min(lowest_, sum_);
    if (--until_new_tip_ < 0) {
        tip_ = lowest_;
        lowest_ = sum_;
        until_new_tip_ = 100 * per_us_;
    }
    // The hysteresis keeps noise from splitting a pulse.
    const int slice_ire = low_for_ > 0 ? 24 : 18;
    if (sum_ < tip_ + slice_ire * units_per_ire * span_) {
        low_for_ = std::min(low_for_ + 1, 100 * per_us_);
        return low_for_ == 1 ? Edge::pulse_start : Edge::none;
    }
    const bool line_pulse = low_for_ > 7 * per_us_ / 2 && low_for_ < 7 * per_us_;
    low_for_ = 0;
    return line_pulse ? Edge::line_pulse_end : Edge::none;
}

BurstEraser::BurstEraser(double rate_hz) : gate_samples_(samples_in(3.6, rate_hz)) {}

void BurstEraser::step(SyncFollower::Edge edge, bool erase, Socket socket, WireSamples& wires) {
    if (edge == SyncFollower::Edge::line_pulse_end) {
        remaining_ = gate_samples_;
        sum_ = 0;
    }
    if (remaining_ == 0)
        return;
    sum_ += wires[0];
    if (erase && socket == Socket::composite)
        wires[0] = blanking_;
    else if (erase && socket == Socket::yc)
        wires[1] = 0;
    if (--remaining_ == 0)
        blanking_ = sum_ / gate_samples_;
}

LineJitter::LineJitter(double rate_hz, double rms_ns, Random random)
    : random_(random), rms_samples_(rms_ns * 1e-9 * rate_hz),
      half_cycle_(samples_in(cycle_us / 2, rate_hz)), max_shift_(samples_in(1, rate_hz)),
      luma_delay_(max_shift_ * 256) {}

void LineJitter::step(SyncFollower::Edge edge, WireSamples& wires) {
    // The output runs behind, so it is still in the front porch.
    if (edge == SyncFollower::Edge::pulse_start) {
        const double shift =
            std::clamp<double>(random_.normal() * rms_samples_, -max_shift_, max_shift_);
        luma_delay_ = static_cast<int>((max_shift_ + shift) * 256);
    }
    for (std::size_t i = 0; i < wires.size(); ++i) {
        inputs_[i].push(wires[i]);
        wires[i] = inputs_[i].ago(max_shift_ + 2 * half_cycle_);
    }
    const auto tap = [&](int half_cycles) { return inputs_[0].ago(half_cycles * half_cycle_); };
    const int chroma = (tap(0) + tap(4) + 2 * (tap(2) - tap(1) - tap(3))) / 8;
    chroma_.push(chroma);
    luma_.push(tap(2) - chroma);
    const int near = luma_.ago(luma_delay_ / 256);
    const int far = luma_.ago(luma_delay_ / 256 + 1);
    wires[0] = near + (far - near) * (luma_delay_ % 256) / 256 + chroma_.ago(max_shift_);
}

} // namespace pipchip::model
