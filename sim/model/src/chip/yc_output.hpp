// SPDX-License-Identifier: MIT
#pragma once

#include "chip/output_stage.hpp"
#include "chip/phasor.hpp"

#include <optional>

namespace pipchip::model {

/// The encoder and the Y and C DACs of the M65617 and M65667, and the TV's NTSC decoder, which
/// goes by the burst on the C-PIP pin: the main picture's, or the one that the chip adds.
class YcOutput final : public OutputStage {
public:
    explicit YcOutput(Standard main_standard) : main_standard_(main_standard) {}

    void configure(const Settings& settings, const BoardInputs& inputs) override;
    void convert(const VideoLine& in, int clocks, VideoLine& out) override;
    [[nodiscard]] ColorMap to_rgb() const override { return from_rgb().inverse(); }
    void append_pins(std::vector<PinReading>& pins) const override;

private:
    using Wave = dsp::Line<max_display_clocks>;

    static void draw_carrier(Phasor amplitude, Wave& wave);

    Standard main_standard_;
    double contrast_ = 1;
    int brightness_ = 0;
    bool has_sync_ = false;
    Phasor burst_; ///< on C-PIP, as U + jV; -1 is standard
    std::optional<double> clamp_pulse_us_;

    std::array<Wave, 2> encoder_carriers_, decoder_carriers_;
    std::array<Wave, 2> products_;
    Wave chroma_;
};

} // namespace pipchip::model
