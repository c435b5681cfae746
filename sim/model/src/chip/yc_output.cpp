// SPDX-License-Identifier: MIT
#include "chip/yc_output.hpp"

#include "signal/levels.hpp"

namespace pipchip::model {
namespace {

/// The reference burst, bstby and dstry less 80h, is taken as standard (inferred).
constexpr double burst_dac_codes = 41;
constexpr double dac_codes_per_ire = burst_dac_codes / burst_ire;
constexpr double volts_per_ire = 1.0 / 140;

// The TV's own killer and ACC.
constexpr double tv_killer_burst = 0.1;
constexpr double tv_max_acc_gain = 4;

/// Carriers are this much too small, so that they fit Q15.
constexpr double encoder_headroom = 4;
constexpr double decoder_headroom = 8;

constexpr int wide_shift = 7; ///< of the C DAC's codes

/// 40h gives 1 V and 7Fh 1.8 V.
double contrast_gain(double linear) {
    return linear <= 1 ? linear : 1 + (linear - 1) * 0.8 * 64 / 63;
}

} // namespace

/// `amplitude` is U + jV: clocks 0 and 1 of each four carry V and U.
void YcOutput::draw_carrier(Phasor amplitude, Wave& wave) {
    const std::array cycle{dsp::q15(amplitude.imag()), dsp::q15(amplitude.real()),
                           dsp::q15(-amplitude.imag()), dsp::q15(-amplitude.real())};
    for (int i = 0; i < max_display_clocks; ++i)
        wave[i] = cycle[i % 4];
}

void YcOutput::configure(const Settings& settings, const BoardInputs& inputs) {
    contrast_ = contrast_gain(settings.gain(V4L2_CID_CONTRAST));
    brightness_ = settings.steps(V4L2_CID_BRIGHTNESS);

    const double main_burst = inputs.main_present ? inputs.main_burst : 0;
    const bool added = settings.on(V4L2_CID_PIPCHIP_ADD_SYNC);
    has_sync_ = inputs.main_present || added || settings.on(V4L2_CID_PIPCHIP_ADD_SYNC_ON_LOSS);
    burst_ = added ? Phasor(settings.get(V4L2_CID_PIPCHIP_ADDED_BURST_U),
                            settings.get(V4L2_CID_PIPCHIP_ADDED_BURST_V)) /
                         burst_dac_codes
                   : Phasor(-main_burst, 0);
    clamp_pulse_us_.reset();
    if (settings.on(V4L2_CID_PIPCHIP_ADDED_CLAMP_PULSE))
        clamp_pulse_us_ = 5.6 + settings.get(V4L2_CID_PIPCHIP_CLAMP_PULSE_POSITION) / 15.0;

    const CodeScale scale = composite_scale(timing(Standard::ntsc));
    const double tracking = settings.on(V4L2_CID_PIPCHIP_BURST_TRACKING) ? main_burst : 1;
    const double gain = settings.gain(V4L2_CID_PIPCHIP_CHROMA_OUTPUT_LEVEL) * tracking *
                        dac_codes_per_ire / encoder_headroom;
    draw_carrier({gain * scale.u, 0}, encoder_carriers_[0]);
    draw_carrier({0, gain * scale.v}, encoder_carriers_[1]);

    // A PAL set finds no colour in the chip's NTSC.
    const double level = magnitude(burst_);
    Phasor u_axis;
    if (level >= tv_killer_burst && main_standard_ == Standard::ntsc)
        u_axis = -burst_ / (level * std::max(level, 1 / tv_max_acc_gain) * dac_codes_per_ire *
                            decoder_headroom);
    draw_carrier(u_axis / scale.u, decoder_carriers_[0]);
    draw_carrier(u_axis * Phasor(0, 1) / scale.v, decoder_carriers_[1]);
}

void YcOutput::convert(const VideoLine& in, int clocks, VideoLine& out) {
    constexpr double half_code = video_code / 2.0;
    dsp::mix({{in[0].data(), dsp::q15(contrast_ / 2)}},
             {dsp::to_int16((black_code + brightness_ * contrast_) * half_code),
              dsp::q15(1 / half_code), 0, 255, video_shift},
             clocks, out[0].data());

    for (int axis : {0, 1})
        dsp::multiply(in[1 + axis].data(), encoder_carriers_[axis].data(), clocks,
                      products_[axis].data());
    dsp::mix({{products_[0].data(), dsp::q15(1)}, {products_[1].data(), dsp::q15(1)}},
             {0, dsp::q15(encoder_headroom / video_code), -128, 127, wide_shift}, clocks,
             chroma_.data());

    // 1-2-1 removes the product's half at twice the subcarrier, and leaves half the amplitude.
    constexpr double fine = (1 << wide_shift) / (2 * decoder_headroom);
    for (int axis : {0, 1}) {
        std::int16_t* product = products_[axis].data();
        dsp::multiply(chroma_.data(), decoder_carriers_[axis].data(), clocks, product);
        product[-1] = product[1];
        product[clocks] = product[clocks - 2];
        dsp::mix({{product - 1, dsp::q15(0.25)},
                  {product, dsp::q15(0.5)},
                  {product + 1, dsp::q15(0.25)}},
                 {dsp::to_int16(128 * fine), dsp::q15(1 / fine), 0, 255, video_shift}, clocks,
                 out[1 + axis].data());
    }
}

void YcOutput::append_pins(std::vector<PinReading>& pins) const {
    constexpr double burst_volts = 2 * burst_ire * volts_per_ire;
    pins.push_back({"y_pip_sync", has_sync_ ? -sync_ire * volts_per_ire : 0, "V"});
    pins.push_back({"c_pip_burst_u", burst_.real() * burst_volts, "Vpp"});
    pins.push_back({"c_pip_burst_v", burst_.imag() * burst_volts, "Vpp"});
    if (clamp_pulse_us_)
        pins.push_back({"y_pip_clamp_start", *clamp_pulse_us_, "us"});
}

} // namespace pipchip::model
