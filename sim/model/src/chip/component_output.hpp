// SPDX-License-Identifier: MIT
#pragma once

#include "chip/output_stage.hpp"
#include "dsp/color_mixer.hpp"

namespace pipchip::model {

/// The three DACs of the M65669 and M65665. The TV is taken to be wired for the mode in use.
class ComponentOutput final : public OutputStage {
public:
    void configure(const Settings& settings, const BoardInputs& inputs) override;
    void convert(const VideoLine& in, int clocks, VideoLine& out) override {
        dacs_.run(in, clocks, out);
    }
    [[nodiscard]] ColorMap to_rgb() const override {
        return rgb_ ? ColorMap{} : from_rgb().inverse();
    }

private:
    bool rgb_ = false;
    dsp::ColorMixer dacs_;
};

} // namespace pipchip::model
