// SPDX-License-Identifier: MIT
#include "signal/resampler.hpp"

#include <pipchip/model/standard.hpp>

#include <span>

namespace pipchip::model {
namespace {

/// Enough that the ratio is as exact as the rates are.
constexpr int fraction_bits = 48;
constexpr std::uint64_t one = std::uint64_t{1} << fraction_bits;

template <int Taps>
void filter_run(const SincFilter& filter, const Sample* in, std::uint64_t position,
                std::uint64_t step, std::span<Sample> out) {
    for (Sample& sample : out) {
        const int phase = (position % one) >> (fraction_bits - SincFilter::phase_bits);
        sample = filter.at<Taps>(in + position / one, phase);
        position += step;
    }
}

} // namespace

Resampler::Resampler() {
    for (Wire& wire : wires_) {
        wire.in.resize(max_block_samples + SincFilter::max_taps);
        wire.out.resize(max_block_samples);
    }
    set_rates(timing(Standard::ntsc).clock_hz, timing(Standard::ntsc).clock_hz);
}

void Resampler::set_rates(double in_hz, double out_hz) {
    const double ratio = std::clamp(in_hz / out_hz, 0.25, 8.0);
    taps_ = ratio < 1.3 ? 16 : ratio < 2.6 ? 32 : 48;
    filter_.design(static_cast<int>(taps_), 0.5 / std::max(ratio, 1.0));
    step_ = static_cast<std::uint64_t>(ratio * one);
    position_ = 0;
    held_ = 0;
}

std::size_t Resampler::ready() const {
    const std::uint64_t end = held_ < taps_ ? 0 : (held_ - taps_ + 1) * one;
    return end > position_ ? (end - position_ + step_ - 1) / step_ : 0;
}

void Resampler::refill(const SignalBlock& block) {
    const std::size_t used = position_ / one;
    const std::size_t kept = held_ - used;
    const std::array inputs{block.video, block.u, block.v};
    for (std::size_t i = 0; i < wires_.size(); ++i) {
        Wire& wire = wires_[i];
        if (inputs[i]) {
            if (!wire.driven)
                std::fill_n(wire.in.begin(), kept, inputs[i][0]);
            else if (used > 0)
                std::copy_n(wire.in.begin() + used, kept, wire.in.begin());
            std::copy_n(inputs[i], block.size, wire.in.begin() + kept);
        }
        wire.driven = inputs[i] != nullptr;
    }
    position_ %= one;
    held_ = kept + block.size;
}

const Sample* Resampler::convert(Wire& wire, std::size_t count) const {
    if (!wire.driven)
        return nullptr;
    const auto run = taps_ == 16 ? filter_run<16> : taps_ == 32 ? filter_run<32> : filter_run<48>;
    run(filter_, wire.in.data(), position_, step_, {wire.out.data(), count});
    return wire.out.data();
}

SignalBlock Resampler::next(SignalSource& source, Socket socket) {
    while (ready() == 0)
        refill(source.next(socket));
    const std::size_t count = std::min(ready(), max_block_samples);
    const SignalBlock block{count, convert(wires_[0], count), convert(wires_[1], count),
                            convert(wires_[2], count)};
    position_ += count * step_;
    return block;
}

} // namespace pipchip::model
