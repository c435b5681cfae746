// SPDX-License-Identifier: MIT
#include "preamp_fixture.hpp"

#include <doctest/doctest.h>

#include <cmath>

using namespace pipchip::model;
using namespace pipchip::model::preamp_test;

namespace {

using Triple = std::array<double, 3>;

/// The format's samples for an R'G'B' colour, unrounded.
Triple encode(const FrameFormat& format, const Triple& rgb) {
    const double top = (1 << format.depth) - 1;
    if (format.model == ColorModel::rgb)
        return {rgb[0] * top, rgb[1] * top, rgb[2] * top};
    const auto index = static_cast<std::size_t>(format.matrix);
    const double kr = std::array{0.299, 0.2126, 0.2627}[index];
    const double kb = std::array{0.114, 0.0722, 0.0593}[index];
    const double y = kr * rgb[0] + (1 - kr - kb) * rgb[1] + kb * rgb[2];
    const double unit = 1 << (format.depth - 8);
    const double chroma = format.full_range ? top : 224 * unit;
    return {format.full_range ? y * top : (16 + 219 * y) * unit,
            128 * unit + chroma * (rgb[2] - y) / (2 - 2 * kb),
            128 * unit + chroma * (rgb[0] - y) / (2 - 2 * kr)};
}

void fill(Canvas& picture, const Triple& rgb) {
    const Triple samples = encode(picture.format, rgb);
    picture.paint([&](int c, int, int) { return std::lround(samples[c]); });
}

/// In 8-bit codes.
template <class Function>
double worst_error(const Canvas& picture, Function expected) {
    double worst = 0;
    for (int c = 0; c < picture.components(); ++c)
        for (int y = 0; y < picture.height(c); ++y)
            for (int x = 0; x < picture.width(c); ++x)
                worst = std::max(worst, std::abs(picture.at(c, x, y) - 1.0 * expected(c, x, y)));
    return worst / (1 << (picture.format.depth - 8));
}

double distance(const Canvas& picture, const Triple& rgb) {
    const Triple samples = encode(picture.format, rgb);
    return worst_error(picture, [&](int c, int, int) { return samples[c]; });
}

constexpr double white_volts = 5 * (192.0 / 255) * (192.0 / 255);

} // namespace

TEST_CASE("the pre-amp's reference settings leave any picture as it is") {
    std::mt19937 random(1);
    std::vector<Canvas> pictures = assorted_pictures();
    pictures.emplace_back(FrameFormat{});
    for (Canvas& picture : pictures) {
        picture.paint_noise(random);
        const Canvas before = picture;
        picture.amplify(reference_registers(), {}, pipchip_m61316);
        CHECK(picture.bytes == before.bytes);
    }
}

TEST_CASE("the pre-amp's reset values give a nearly black picture") {
    Registers registers{};
    pipchip_fill_image(&pipchip_m61311, PIPCHIP_POWER_ON, registers.data());
    for (Canvas& picture : assorted_pictures()) {
        fill(picture, {1, 0.9, 0.1});
        picture.amplify(registers);
        CHECK(distance(picture, {0, 0, 0}) <= 1);
    }
}

TEST_CASE("contrast, white balance, ABL and brightness act on R, G and B in every format") {
    Registers registers = reference_registers();
    registers[0] = 240;
    registers[1] = 255;
    registers[2] = 96;
    const double common = 240.0 / 192 * 4.5 / 5;
    const double lift = 0.2 / white_volts;
    for (Canvas& picture : assorted_pictures()) {
        const bool gray = picture.format.model == ColorModel::gray;
        const Triple in = gray ? Triple{0.8, 0.8, 0.8} : Triple{0.8, 0.5, 0.2};
        fill(picture, in);
        picture.amplify(registers, {.osd = {}, .brightness_volts = 2.2, .abl_volts = 4.5});
        CHECK(distance(picture, {1, in[1] * common / 2 + lift, in[2] * common + lift}) <= 1.5);
    }
}

TEST_CASE("the OSD replaces the picture where it is opaque, whatever the contrast") {
    const std::array<std::uint8_t, 12> rgba{255, 255, 255, 127, 128, 127, 255, 128, 0, 0, 0, 255};
    Registers registers = reference_registers();
    registers[0] = 96;
    registers[4] = 0x40;
    Canvas picture({96, 4});
    fill(picture, {0.2, 0.8, 0.4});
    const auto pins = picture.amplify(registers, {.osd = {rgba.data(), 3, 1, 12}});

    const double lit = 1.8 / white_volts;
    const std::array<Triple, 3> thirds{{{0.1, 0.4, 0.2}, {lit, 0, lit}, {0, 0, 0}}};
    CHECK(worst_error(picture, [&](int c, int x, int) {
              return encode(picture.format, thirds[x * 3 / picture.width(c)])[c];
          }) <= 1);
    CHECK(pin(pins, "red_peak") == doctest::Approx(3.8).epsilon(0.001));
}

TEST_CASE("sharpness softens or peaks an edge, and the M61316 is softer at high pixel rates") {
    const auto after_edge = [](int sharpness, const pipchip_chip& chip, int width, int height) {
        Canvas picture({width, height, ColorModel::gray});
        const auto row = picture.bytes[0].begin();
        std::fill(row, row + 32, 60);
        std::fill(row + 32, row + width, 188);
        Registers registers = reference_registers();
        registers[6] = sharpness;
        picture.amplify(registers, {}, chip);
        CHECK(picture.at(0, 0, 0) == 60);
        CHECK(picture.at(0, 33, 0) == 188);
        return picture.at(0, 32, 0) - 188;
    };
    CHECK(after_edge(0, pipchip_m61311, 720, 480) == -32);
    CHECK(after_edge(15, pipchip_m61311, 720, 480) == 28);
    CHECK(after_edge(8, pipchip_m61311, 1920, 1080) == 0);
    CHECK(after_edge(8, pipchip_m61311, 3840, 2160) == -4);
    CHECK(after_edge(8, pipchip_m61316, 3840, 2160) == -8);
}

TEST_CASE("the pre-amp's pins follow the picture, the inputs and the registers") {
    Registers registers = reference_registers();
    const auto pins_for = [&](const Triple& rgb, const BoardInputs& inputs = {}) {
        Canvas picture({40, 2});
        fill(picture, rgb);
        return picture.amplify(registers, inputs);
    };
    registers[5] = 0x0f;
    registers[7] = 0;
    registers[8] = 51;
    registers[9] = 102;
    registers[10] = 255;
    const auto pins = pins_for({1, 0.5, 0});
    const std::vector<std::pair<std::string_view, double>> expected{
        {"red_peak", 2 + white_volts},
        {"green_peak", 2 + white_volts / 2},
        {"blue_peak", 2},
        {"pedestal", 2},
        {"retrace_level", 1.9},
        {"sync_peak", 4.9},
        {"video_detector_peak", 4.2},
        {"dac1", 0},
        {"dac2", 1.04},
        {"dac3", 2.08},
        {"dac4", 5.2}};
    for (const auto& entry : expected)
        CHECK_MESSAGE(std::abs(pin(pins, entry.first) - entry.second) < 0.02, entry.first);

    CHECK(pin(pins_for({0, 0, 0.05 / 0.7}), "video_detector_peak") == 0.7);
    CHECK(pin(pins_for({0, 0, 0.2 / 0.7}), "video_detector_peak") == 4.2);
    CHECK(pin(pins_for({1, 1, 1}, {.main_present = false, .osd = {}}), "sync_peak") == 0.4);
    registers[6] = 0x18;
    CHECK(pin(pins_for({1, 1, 1}), "sync_peak") == 0.4);
    CHECK(pin(pins_for({1, 1, 1}), "video_detector_peak") == 4.2);
    registers[6] = 0x28;
    CHECK(pin(pins_for({1, 1, 1}), "sync_peak") == 4.9);
    CHECK(pin(pins_for({1, 1, 1}), "video_detector_peak") == 0.7);
}
