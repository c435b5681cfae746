// SPDX-License-Identifier: MIT
#include "chip/adc.hpp"

#include <cmath>
#include <numeric>

namespace pipchip::model {
namespace {

constexpr double units_per_code = units_per_ire / codes_per_ire;

/// The most that is converted at once.
constexpr int block_clocks = 928;

} // namespace

void Adc::connect(SignalSource* source) {
    source_ = source;
    block_ = {};
    used_ = 0;
    restart_source();
}

void Adc::select(Socket socket, double clock_hz) {
    socket_ = socket;
    if (clock_hz != clock_hz_) {
        clock_hz_ = clock_hz;
        restart_source();
    }
}

void Adc::restart_source() {
    if (source_ == nullptr || clock_hz_ == 0)
        return;
    // The resampler's last block does not outlive a change of its rates.
    if (resampling_)
        used_ = block_.size;
    // A rate typed to the nearest hertz is the crystal's own.
    resampling_ = std::abs(source_->rate_hz() - clock_hz_) > 1;
    if (resampling_)
        resampler_.set_rates(source_->rate_hz(), clock_hz_);
}

void Adc::fetch() {
    if (source_ == nullptr)
        block_ = {max_block_samples};
    else
        block_ = resampling_ ? resampler_.next(*source_, socket_) : source_->next(socket_);
    used_ = 0;
}

void Adc::convert_until(Clock begin, Clock end) {
    const int wires = 1 + static_cast<int>(socket_);
    if (std::max(end, end_ + block_clocks) - first_ > capacity) {
        for (int wire = 0; wire < wires; ++wire)
            std::memmove(codes_[wire].data(), at(Wire(wire), begin), (end_ - begin) * sizeof(Code));
        first_ = begin;
    }

    while (end_ < end) {
        if (used_ == block_.size)
            fetch();
        const int count = std::min<Clock>(block_.size - used_,
                                          std::min<Clock>(block_clocks, first_ + capacity - end_));
        const std::array inputs{block_.video, block_.u, block_.v};
        for (int wire = 0; wire < wires; ++wire)
            convert(Wire(wire), inputs[wire] != nullptr ? inputs[wire] + used_ : nullptr, count);
        used_ += count;
        end_ += count;
    }
}

void Adc::convert(Wire wire, const Sample* samples, int count) {
    Code* out = codes_[wire].data() + (end_ - first_);
    if (samples == nullptr) {
        std::fill_n(out, count, (wire == video ? sync_tip_code : chroma_zero_code) * one_code);
        return;
    }
    if (wire == video && !keyed_)
        follow_lowest(samples, count);

    const double offset =
        wire == video ? sync_tip_code * units_per_code - tip_ : chroma_zero_code * units_per_code;
    dsp::convert(samples, {dsp::to_int16(offset), dsp::q15(1 / units_per_code), 0, 255, code_shift},
                 count, out);
}

void Adc::follow_lowest(const Sample* samples, int count) {
    constexpr int window = 16; // averages noise and the subcarrier away
    constexpr int droop = 8;   // for each window: 3.5 IRE a line
    tip_ = std::min<int>(tip_ + droop * (count / window), INT16_MAX);
    for (int i = 0; i + window <= count; i += window)
        tip_ = std::min(tip_, std::accumulate(samples + i, samples + i + window, 0) / window);
}

void Adc::key_clamp(int tip) {
    keyed_ = true;
    // Within a code the clamp rests, so that a steady signal gives steady codes.
    const int error = tip - sync_tip_code * one_code;
    if (std::abs(error) >= one_code)
        tip_ = dsp::to_int16(tip_ + error * units_per_code / one_code / 8);
}

} // namespace pipchip::model
