// SPDX-License-Identifier: MIT
#pragma once

#include "chip/field_memory.hpp"
#include "chip/fill_color.hpp"
#include "chip/video_line.hpp"
#include "dsp/line_scaler.hpp"

namespace pipchip::model {

/// The read side: a stored line at the display's clock, with Y delay, output filters and frame.
class LineReader {
public:
    explicit LineReader(const Traits& traits);

    void configure(const Settings& settings);

    void read(const StoredLine& stored, VideoLine& out);
    /// A stored colour as read() would give it.
    [[nodiscard]] VideoColor read(const FillColor& color) const;

private:
    using Taps = std::array<std::int16_t, 2>; ///< the middle one, and each of its neighbours

    [[nodiscard]] double luma_gain() const;

    const Traits& traits_;
    int clocks_ = 0;
    std::array<dsp::LineScaler, 3> scalers_;
    Taps luma_taps_{};
    Taps chroma_taps_{};
    VideoLine scaled_;
};

} // namespace pipchip::model
