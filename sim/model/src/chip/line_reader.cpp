// SPDX-License-Identifier: MIT
#include "chip/line_reader.hpp"

#include "chip/window.hpp"
#include "signal/levels.hpp"

namespace pipchip::model {
namespace {

// Clocks from a filter's middle tap to the others, and the taps. All inferred.
constexpr int luma_reach = 1;
constexpr int chroma_reach = 4;
constexpr double emphasis = -0.125;
constexpr double smoothing = 0.25;

/// From the scaler's Q7.
constexpr double to_video = video_code / 128.0;

} // namespace

LineReader::LineReader(const Traits& traits) : traits_(traits) {
    for (dsp::LineScaler& scaler : scalers_)
        scaler.reserve(max_display_clocks + 2 * chroma_reach);
}

double LineReader::luma_gain() const {
    return luma_codes / static_cast<double>(256 - (256 >> traits_.bits));
}

void LineReader::configure(const Settings& settings) {
    clocks_ = display_clocks(settings);
    const int divisor = settings.horizontal_divisor();
    const auto place = [&](int plane, int samples, int pitch, double offset, int reach) {
        const double first = read_start(settings, traits_.luma_clocks) - reach * divisor - offset;
        scalers_[plane].configure(
            {samples, first / pitch, static_cast<double>(divisor) / pitch, clocks_ + 2 * reach});
    };
    place(0, traits_.luma_samples, traits_.luma_clocks,
          divisor * settings.steps(V4L2_CID_PIPCHIP_LUMA_DELAY), luma_reach);
    for (int turn : {0, 1}) {
        if (traits_.half_chroma)
            place(1 + turn, (chroma_samples + 1 - turn) / 2, 2 * chroma_clocks,
                  0.5 + turn * chroma_clocks, chroma_reach);
        else
            place(1 + turn, chroma_samples, chroma_clocks, 0.5, chroma_reach);
    }

    const auto taps = [](double side, double gain) {
        return Taps{dsp::q15((1 - 2 * side) * gain), dsp::q15(side * gain)};
    };
    luma_taps_ =
        taps(settings.on(V4L2_CID_PIPCHIP_LUMA_EMPHASIS) ? emphasis : 0, luma_gain() * to_video);
    // The M65617's filter ahead of its encoder is taken to narrow with each step of bpfsel.
    const double chroma_side = settings.on(V4L2_CID_PIPCHIP_UV_FILTER)
                                   ? smoothing
                                   : settings.get(V4L2_CID_PIPCHIP_CHROMA_BANDPASS) / 9.0;
    chroma_taps_ = taps(chroma_side, to_video);
}

void LineReader::read(const StoredLine& stored, VideoLine& out) {
    // All three are scaled first: a filter that follows at once would wait for the stores.
    scalers_[0].run(stored.y.data(), scaled_[0].data());
    scalers_[1].run(stored.u.data(), scaled_[1].data());
    scalers_[2].run(stored.v.data(), scaled_[2].data());
    for (int plane = 0; plane < 3; ++plane) {
        const auto [middle, side] = plane == 0 ? luma_taps_ : chroma_taps_;
        const int reach = plane == 0 ? luma_reach : chroma_reach;
        const std::int16_t* in = scaled_[plane].data();
        const dsp::Level level{.offset =
                                   static_cast<std::int16_t>(plane == 0 ? 0 : -128 * video_code)};
        if (side == 0)
            dsp::mix({{in + reach, middle}}, level, clocks_, out[plane].data());
        else
            dsp::mix({{in, side}, {in + reach, middle}, {in + 2 * reach, side}}, level, clocks_,
                     out[plane].data());
    }
}

VideoColor LineReader::read(const FillColor& color) const {
    const auto level = [](double code) { return dsp::to_int16(code * video_code); };
    return {level(color[0] * luma_gain()), level(color[1] - 128), level(color[2] - 128)};
}

} // namespace pipchip::model
