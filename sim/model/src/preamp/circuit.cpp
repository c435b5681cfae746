// SPDX-License-Identifier: MIT
#include "preamp/circuit.hpp"

#include <pipchip/tables/field.h>

#include <algorithm>
#include <array>
#include <numbers>
#include <string_view>

namespace pipchip::model {
namespace {

/// The datasheet's typical output at a field's lowest, middle and highest code.
struct Curve {
    int top_code;
    double low, middle, high;

    [[nodiscard]] double at(int code) const {
        const int middle_code = (top_code + 1) / 2;
        if (code <= middle_code)
            return low + (middle - low) * code / middle_code;
        return middle + (high - middle) * (code - middle_code) / (top_code - middle_code);
    }
};

constexpr Curve osd_amplitude{0x7f, -0.1, 1.8, 4.0};
constexpr Curve retrace_level{0x0f, 0.6, 1.3, 1.9};
constexpr double osd_blank_amplitude = -0.1;
constexpr double full_amplitude = 5;
constexpr double dac_full_scale = 5.2;

// Midway between the input that must be ignored and the one that must be seen.
constexpr double sync_threshold = (0.02 + 0.2) / 2;
constexpr double video_threshold = (0.05 + 0.2) / 2;
constexpr double sync_high = 4.9;
constexpr double detector_low = 0.7;
constexpr double detector_high = 4.2;

constexpr int flat_sharpness = 8;
constexpr double widest_spread = 0.25;

double bandwidth_hz(const pipchip_chip& chip) {
    return std::string_view(chip.name) == "m61316" ? 150e6 : 200e6;
}

double within_supply(double volts) {
    return volts > 0 ? std::min(volts, PreampCircuit::supply) : 0; // NaN too
}

} // namespace

PreampCircuit::PreampCircuit(const pipchip_chip& chip,
                             std::span<const std::uint8_t, PIPCHIP_REGISTERS> registers,
                             double brightness, double abl)
    : chip_(chip), registers_(registers), brightness_(within_supply(brightness)),
      abl_(within_supply(abl)) {}

int PreampCircuit::value(std::uint32_t id) const {
    const pipchip_field* field = pipchip_find_field(&chip_, id);
    return pipchip_decode(field, pipchip_extract(field, &registers_[field->reg]));
}

double PreampCircuit::output(int channel, const Drive& drive) const {
    if (drive.retrace_blank > retrace_threshold)
        return retrace_level.at(value(V4L2_CID_PIPCHIP_RETRACE_BLANKING_LEVEL));
    double amplitude = gain(channel) * drive.video;
    if (drive.osd > osd_threshold)
        amplitude = osd_amplitude.at(value(V4L2_CID_PIPCHIP_OSD_LEVEL));
    else if (drive.osd_blank > osd_threshold)
        amplitude = osd_blank_amplitude;
    return std::clamp(pedestal() + amplitude, 0.0, highest_output);
}

double PreampCircuit::gain(int channel) const {
    constexpr std::array<std::uint32_t, 3> sub_contrast{
        V4L2_CID_RED_BALANCE, V4L2_CID_PIPCHIP_GREEN_BALANCE, V4L2_CID_BLUE_BALANCE};
    return full_amplitude / white_input * (value(V4L2_CID_CONTRAST) / 255.0) *
           (value(sub_contrast.at(channel)) / 255.0) * (abl_ / supply);
}

double PreampCircuit::spread(double pixel_hz) const {
    // Three taps with the low-frequency droop of one pole at the part's bandwidth.
    const double time_constant_pixels = pixel_hz / (2 * std::numbers::pi * bandwidth_hz(chip_));
    const double droop = time_constant_pixels * time_constant_pixels / 2;
    const double peaking =
        widest_spread * (value(V4L2_CID_SHARPNESS) - flat_sharpness) / flat_sharpness;
    return std::min(std::min(droop, widest_spread) - peaking, widest_spread);
}

double PreampCircuit::sync_output(double amplitude) const {
    return value(V4L2_CID_PIPCHIP_SYNC_SEPARATOR) && amplitude > sync_threshold ? sync_high
                                                                                : sync_low;
}

double PreampCircuit::video_detector_output(double amplitude) const {
    return value(V4L2_CID_PIPCHIP_VIDEO_DETECTOR) && amplitude > video_threshold ? detector_high
                                                                                 : detector_low;
}

double PreampCircuit::dac_output(int index) const {
    constexpr std::array<std::uint32_t, dacs> ids{V4L2_CID_PIPCHIP_DAC1, V4L2_CID_PIPCHIP_DAC2,
                                                  V4L2_CID_PIPCHIP_DAC3, V4L2_CID_PIPCHIP_DAC4};
    return dac_full_scale * value(ids.at(index)) / 255;
}

} // namespace pipchip::model
