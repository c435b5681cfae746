// SPDX-License-Identifier: MIT
#include "chip/component_output.hpp"

#include "signal/levels.hpp"

namespace pipchip::model {

static_assert(video_shift == dsp::ColorMixer::shift);

void ComponentOutput::configure(const Settings& settings, const BoardInputs& /*inputs*/) {
    rgb_ = settings.on(V4L2_CID_PIPCHIP_OUTPUT_FORMAT);

    // Brightness and the pedestals count in steps of the 8-bit DACs, whose gains follow.
    const double sign = settings.on(V4L2_CID_PIPCHIP_INVERT_UV) ? -1 : 1;
    const ColorMap levels{{{{1, 0, 0}, {0, sign, 0}, {0, 0, sign}}},
                          {static_cast<double>(settings.steps(V4L2_CID_BRIGHTNESS)),
                           static_cast<double>(settings.get(V4L2_CID_PIPCHIP_U_PEDESTAL)),
                           static_cast<double>(settings.get(V4L2_CID_PIPCHIP_V_PEDESTAL))}};
    const ColorMap gains{{{{settings.gain(V4L2_CID_CONTRAST), 0, 0},
                           {0, settings.gain(V4L2_CID_PIPCHIP_U_GAIN), 0},
                           {0, 0, settings.gain(V4L2_CID_PIPCHIP_V_GAIN)}}}};
    const ColorMap to_codes{.offset = {black_code, 128, 128}};
    dacs_.configure(rgb_ ? levels.then(to_codes).then(from_rgb().inverse()).then(gains)
                         : levels.then(gains).then(to_codes));
}

} // namespace pipchip::model
