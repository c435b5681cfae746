// SPDX-License-Identifier: MIT
#include "cable.hpp"
#include "tv_set.hpp"

#include <doctest/doctest.h>

#include <set>
#include <string>

using namespace pipchip::model;
using namespace pipchip::model::test;

namespace {

void check_color(const TvSet& tv, const Yuv& expected, double tolerance = 4) {
    const auto color = tv.color();
    for (int plane = 0; plane < 3; ++plane) {
        INFO("plane ", plane, " is ", color[plane], ", not ", expected[plane]);
        CHECK(std::abs(color[plane] - expected[plane]) <= tolerance);
    }
}

} // namespace

TEST_CASE("the reference settings are unity, from the first frame") {
    for (const pipchip_chip* chip : pip_chips) {
        for (const Yuv& color :
             {Yuv{162, 44, 142}, {65, 100, 212}, {235, 128, 128}, {16, 128, 128}}) {
            INFO(std::string(chip->name));
            TvSet tv(*chip);
            tv.show(Card::flat(color), 1);
            check_color(tv, color);
        }
    }
}

TEST_CASE("the M65665's three inputs agree") {
    for (int input : {0, 1, 2}) {
        TvSet tv(pipchip_m65665);
        tv.set(CID(SUB_INPUT), input);
        tv.show(red_card());
        check_color(tv, {100, 110, 180}, 2);
    }
}

TEST_CASE("fine luma makes false colour on composite; the comb and Y/C remove it") {
    const Card stripes([](int x, int) {
        return Yuv{126 + static_cast<int>(50 * std::sin(x * 2 * M_PI * 3.579545 / 13.5)), 128, 128};
    });
    const auto false_color = [&](const Values& settings) {
        TvSet tv(pipchip_m65665);
        tv.set(CID(MANUAL_ACC), 1);
        tv.set(settings);
        tv.show(stripes);
        return std::hypot(tv.at(1, 270, 120) - 128, tv.at(2, 270, 120) - 128);
    };
    CHECK(false_color({{CID(COMB_FILTER), 0}}) > 25);
    CHECK(false_color({{CID(COMB_FILTER), 1}}) < 3);
    CHECK(false_color({{CID(COMB_FILTER), 0}, {CID(SUB_INPUT), 1}}) < 3);
}

TEST_CASE("a ramp has 64 levels in 6 bits and 128 in 7") {
    for (const pipchip_chip* chip : pip_chips) {
        TvSet tv(*chip);
        std::set<int> levels;
        // A ramp down the picture, so that no interpolation adds levels; each frame has a part.
        for (int first = 10; first < 240; first += 60) {
            tv.show(Card(
                [&](int, int y) {
                    return Yuv{std::min(first + y / 6 - 8, 255), 128, 128};
                },
                6));
            for (int y = 56; y < 184; ++y)
                levels.insert(tv.at(0, 250, y));
        }
        INFO(std::string(chip->name));
        CHECK(levels.size() == (chip == &pipchip_m65665 ? 128 : 64));
    }
}

TEST_CASE("the M65617's tint turns by 50 degrees each way") {
    const auto turn = [](std::uint8_t tint) {
        TvSet tv(pipchip_m65617);
        tv.show(Card::flat({120, 128, 208}));
        const double before = tv.hue_degrees();
        tv.write({0x01, tint});
        tv.run(2);
        return tv.hue_degrees() - before;
    };
    CHECK(std::abs(turn(0x1f) + 50) < 3);
    CHECK(std::abs(turn(0x10) + 26) < 3);
    CHECK(std::abs(turn(0x20) - 51) < 3);
    CHECK(std::abs(turn(0x3f) - 1.6) < 3);
}

TEST_CASE("picture controls go the natural way, in proportion") {
    for (const pipchip_chip* chip : pip_chips) {
        INFO(std::string(chip->name));
        TvSet tv(*chip);
        tv.show(red_card());
        const double luma = tv.color()[0];
        const double saturation = tv.saturation();
        const double hue = tv.hue_degrees();

        tv.nudge(CID(BRIGHTNESS), -10);
        tv.nudge(CID(HUE), 10);
        tv.run(2);
        CHECK(std::abs(tv.color()[0] - (luma - 10)) <= 1);
        CHECK(std::abs(tv.hue_degrees() - hue - 16) < 3);

        tv.nudge(CID(BRIGHTNESS), 10);
        tv.nudge(CID(HUE), -10);
        tv.set(CID(CONTRAST), tv.get(CID(CONTRAST)) / 2);
        tv.set(CID(SATURATION), tv.get(CID(SATURATION)) / 2);
        tv.run(2);
        CHECK(std::abs(tv.color()[0] - 16 - (luma - 16) / 2) <= 1);
        CHECK(std::abs(tv.saturation() - saturation / 2) < 3);
    }
}

TEST_CASE("the M65617's largest contrast is 1.8 times the reference") {
    TvSet tv(pipchip_m65617);
    tv.show(red_card());
    const double before = tv.color()[0] - 16;
    tv.set(CID(CONTRAST), 0x7f);
    tv.run();
    CHECK(std::abs(tv.color()[0] - 16 - 1.8 * before) <= 1);
}

TEST_CASE("the M65617's luma bands are 3 dB down where the datasheet says") {
    const auto swing = [](int band, double mhz) {
        TvSet tv(pipchip_m65617);
        tv.set({{CID(LUMA_BANDWIDTH), band}, {CID(LUMA_EMPHASIS), 0}, {CID(PIP_SIZE), 1}});
        // At 1/16 a stored sample lasts a clock; many pixels to each keep its peaks.
        tv.format.width = 5760;
        tv.show(Card([&](int x, int) {
            return Yuv{126 + static_cast<int>(100 * std::sin(x * 2 * M_PI * mhz / 13.5)), 128, 128};
        }));
        int highest = 0;
        for (int x = 720; x < 1760; ++x)
            highest = std::max(highest, tv.at(0, x, 100));
        return (highest - 126) / 100.0;
    };
    int band = 0;
    for (const double mhz : {1.3, 1.6, 2.1, 2.3}) {
        INFO(mhz, " MHz");
        // The encoder's own interpolation loses up to 9% of it.
        CHECK(std::abs(swing(band++, mhz) - 0.67) < 0.06);
    }
}

TEST_CASE("in RGB mode the three gains act on red, green and blue") {
    for (const pipchip_chip* chip : {&pipchip_m65669, &pipchip_m65665}) {
        TvSet tv(*chip);
        tv.set(CID(OUTPUT_FORMAT), 1);
        tv.show(red_card());
        check_color(tv, {100, 110, 180});

        tv.format.model = ColorModel::rgb;
        tv.set({{CID(CONTRAST), 25}, {CID(V_GAIN), 75}});
        tv.show(Card::flat({126, 128, 128}));
        check_color(tv, {64, 128, 192});
    }
}

TEST_CASE("pedestals offset U and V, and the frame has its own colour") {
    TvSet tv(pipchip_m65665);
    tv.set({{CID(U_PEDESTAL), -8}, {CID(V_PEDESTAL), 7}, {CID(FRAME_LUMA), 4}, {CID(FRAME_V), 2}});
    tv.show(Card::flat({126, 128, 128}));
    check_color(tv, {126, 120, 135}, 1);
    CHECK(tv.at(0, 250, 52) == 71);
    CHECK(tv.at(2, 250, 52) == 128 + 64 + 7);
}

TEST_CASE("the inset takes the main picture's colour space") {
    TvSet tv(pipchip_m65665);
    const Card red = Card::flat({65, 100, 212}); // 75% red
    tv.format.matrix = Matrix::bt709;
    tv.show(red);
    check_color(tv, {51, 109, 212});
    tv.format.matrix = Matrix::bt601;
    tv.format.full_range = true;
    tv.run();
    check_color(tv, {57, 96, 224});
    tv.format.model = ColorModel::rgb;
    tv.run();
    check_color(tv, {191, 0, 0});
}

TEST_CASE("ACC restores the chroma of a weak signal, and luma stays weak") {
    TvSet tv(pipchip_m65665);
    const Cable cable(tv, scale_part(0.5));
    tv.show(red_card());
    check_color(tv, {49, 110, 180});
}

TEST_CASE("the M65617's chroma follows the main burst unless tracking is off") {
    TvSet tv(pipchip_m65617);
    tv.show(red_card());
    const double standard = tv.saturation();
    tv.inputs.main_burst = 0.7;
    tv.run();
    CHECK(tv.get(CID(MAIN_BURST_LEVEL)) == 45);
    CHECK(std::abs(tv.saturation() - standard) < 2);
    tv.set(CID(BURST_TRACKING), 0);
    tv.run();
    CHECK(std::abs(tv.saturation() - standard / 0.7) < 2);
}

TEST_CASE("with no main picture the M65617 has colour only on its own burst, untracked") {
    TvSet tv(pipchip_m65617);
    tv.inputs.main_present = false;
    tv.show(red_card());
    CHECK(tv.get(CID(MAIN_SYNC_LOST)) == 1);
    CHECK(tv.pin("monitor") == 3.3);
    CHECK(tv.pin("y_pip_sync") == 0);
    CHECK(tv.saturation() < 1);

    tv.set(CID(ADD_SYNC), 1);
    tv.run();
    CHECK(tv.pin("y_pip_sync") == doctest::Approx(0.286).epsilon(0.01));
    CHECK(tv.saturation() < 1);

    tv.set(CID(BURST_TRACKING), 0);
    tv.run();
    check_color(tv, {100, 110, 180});

    const double hue = tv.hue_degrees();
    tv.set({{CID(ADDED_BURST_U), -29}, {CID(ADDED_BURST_V), 28}});
    tv.run();
    CHECK(std::abs(tv.hue_degrees() - hue - 45) < 3);
}

TEST_CASE("the M65665 alone switches to the OSD") {
    const std::array<std::uint8_t, 8> rgba{0, 0, 255, 255, 255, 0, 0, 127};
    for (const pipchip_chip* chip : {&pipchip_m65665, &pipchip_m65669}) {
        TvSet tv(*chip);
        tv.inputs.osd = {rgba.data(), 2, 1, 8};
        tv.show(red_card());
        const bool switched = chip == &pipchip_m65665;
        CHECK(tv.at(1, 359, 400) == (switched ? 240 : TvSet::main_code));
        CHECK((tv.at(1, 250, 100) == 240) == switched);
        CHECK(tv.at(1, 360, 400) == TvSet::main_code);
    }
}
