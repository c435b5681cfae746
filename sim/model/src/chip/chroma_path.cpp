// SPDX-License-Identifier: MIT
#include "chip/chroma_path.hpp"

#include <numbers>

namespace pipchip::model {
namespace {

constexpr double radians_per_degree = std::numbers::pi / 180;
constexpr double tint_degrees = 50.0 / 31; // a step; the later chips' is inferred
constexpr double hue_offset_degrees = 5;   // a step (inferred)
constexpr double max_acc_gain = 6;         // inferred

/// Chroma is summed in quarter codes, which leaves its factors room for ACC.
constexpr double fine_per_code = 4;

} // namespace

void ChromaPath::configure(const Settings& settings) {
    lines_ = settings.on(V4L2_CID_PIPCHIP_COMB_FILTER) ||
                     settings.on(V4L2_CID_PIPCHIP_CHROMA_LINE_AVERAGE)
                 ? 2
                 : 1;

    double gain = settings.on(V4L2_CID_PIPCHIP_DOUBLE_CHROMA_GAIN) ? 2 : 1;
    component_gain_ = gain * (1 + settings.get(V4L2_CID_PIPCHIP_YUV_INPUT_COLOR) / 16.0);
    gain *= settings.gain(V4L2_CID_PIPCHIP_ACC_LEVEL);
    // The chips with a Y/C output set saturation here; the others, at their U and V outputs.
    if (traits_.yc_output)
        gain *=
            settings.gain(V4L2_CID_SATURATION) * settings.gain(V4L2_CID_PIPCHIP_SATURATION_TRIM);
    const double degrees = settings.get(V4L2_CID_HUE) * tint_degrees +
                           settings.steps(V4L2_CID_PIPCHIP_HUE_OFFSET) * hue_offset_degrees;
    tint_and_gain_ = rotation(degrees * radians_per_degree) * gain;
}

void ChromaPath::demodulate(int index, const Code* samples, Clock clock, const BurstLock& burst,
                            const CodeScale& scale) {
    Axes& axes = axes_[index];
    dsp::demodulate(samples, axes.imag.data(), axes.real.data());

    // The axes are those of the first sample, which may be any of a cycle's four.
    constexpr std::array<Phasor, 4> quarter_turns{{{1, 0}, {0, 1}, {-1, 0}, {0, -1}}};
    const double acc = 1 / std::max(burst.level(), 1 / max_acc_gain);
    axes.to_ire = std::conj(times(burst.u_axis(), quarter_turns[clock & 3])) *
                  (acc / (codes_per_ire * one_code));
    Phasor to_uv = times(axes.to_ire, tint_and_gain_);
    if (burst.pal())
        to_uv = times(to_uv, chroma_lock_.correction());
    const double v = burst.v_inverted() ? -1 / scale.v : 1 / scale.v;
    axes.to_u = {to_uv.real() / scale.u, -to_uv.imag() / scale.u};
    axes.to_v = {to_uv.imag() * v, to_uv.real() * v};
    if (burst.pal() && index == 1)
        lock_to_chroma(burst);
}

void ChromaPath::lock_to_chroma(const BurstLock& burst) {
    if (!burst.locked())
        return chroma_lock_.reset();
    const auto at = [this](int line, int i) {
        return Phasor(axes_[line].real[i], axes_[line].imag[i]);
    };
    Phasor sum;
    for (int i = 0; i < chroma_samples; ++i)
        sum += times(at(0, i), at(1, i));
    chroma_lock_.take(times(sum, times(axes_[0].to_ire, axes_[1].to_ire)) / double{chroma_samples});
}

void ChromaPath::take_components(int index, const Code* u, const Code* v) {
    Axes& axes = axes_[index];
    for (int i = 0; i < chroma_samples; ++i) {
        const auto mean = [i](const Code* wire) {
            return static_cast<std::int16_t>(
                mean_level<chroma_clocks>(wire + chroma_clocks * i - (chroma_clocks / 2 - 1)) -
                chroma_zero_code * one_code);
        };
        axes.real[i] = mean(u);
        axes.imag[i] = mean(v);
    }
    const double gain = component_gain_ / (codes_per_ire * one_code * component_ire);
    axes.to_u = {gain, 0};
    axes.to_v = {0, gain};
}

void ChromaPath::finish(bool killed, StoredLine& out) {
    if (killed) {
        out.u = black_line.u;
        out.v = black_line.v;
        return;
    }
    store(&Axes::to_u, 0, out.u.data());
    store(&Axes::to_v, 1, out.v.data());
}

/// Where U and V take turns, `first` is this one's.
void ChromaPath::store(const std::array<double, 2> Axes::*weights, int first, std::uint8_t* out) {
    std::array<dsp::Term, 4> terms{};
    for (int line = 0; line < lines_; ++line) {
        const Axes& axes = axes_[line];
        const double share = fine_per_code / lines_;
        terms[2 * line] = {axes.real.data(), dsp::q15((axes.*weights)[0] * share)};
        terms[2 * line + 1] = {axes.imag.data(), dsp::q15((axes.*weights)[1] * share)};
    }
    const std::span<const dsp::Term> sum(terms.data(), 2 * lines_);
    const int shift = 8 - traits_.bits;
    const dsp::Level quantizer{dsp::to_int16(128 * fine_per_code),
                               dsp::q15(1 / (fine_per_code * (1 << shift))), 0,
                               static_cast<std::int16_t>(255 >> shift), shift};
    if (!traits_.half_chroma) {
        dsp::mix(sum, quantizer, chroma_samples, stored_.data());
        dsp::narrow(stored_.data(), 0, chroma_samples, out);
        return;
    }

    dsp::mix(sum, {}, chroma_samples, fine_.data());
    fine_[-1] = fine_[0];
    fine_[chroma_samples] = fine_[chroma_samples - 1];
    dsp::mix({{fine_.data() - 1, dsp::q15(0.25)},
              {fine_.data(), dsp::q15(0.5)},
              {fine_.data() + 1, dsp::q15(0.25)}},
             quantizer, chroma_samples, stored_.data());
    for (int i = first; i < chroma_samples; i += 2)
        out[i / 2] = static_cast<std::uint8_t>(stored_[i]);
}

} // namespace pipchip::model
