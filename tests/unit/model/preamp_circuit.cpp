// SPDX-License-Identifier: MIT
#include "preamp/circuit.hpp"
#include "preamp_fixture.hpp"

#include <doctest/doctest.h>

#include <cmath>
#include <functional>

using namespace pipchip::model;
using preamp_test::Registers;

namespace {

using Circuit = const PreampCircuit&;

/// The registers of the datasheet's test conditions.
Registers conditions(std::uint8_t osd_level = 0, std::uint8_t retrace = 0,
                     std::uint8_t dac = 0xff) {
    return {0xff, 0xff, 0xff, 0xff, osd_level, retrace, 0x08, dac, dac, dac, dac};
}

/// The lowest input, in steps of 1 mV, at which the response differs from that to 0 V.
double threshold(const std::function<double(double)>& response) {
    int millivolts = 0;
    while (millivolts < 6000 && response(millivolts / 1000.0) == response(0))
        ++millivolts;
    return millivolts / 1000.0;
}

double osd(Circuit c, int n) {
    return c.output(n, {.osd = 5, .osd_blank = 5}) - c.output(n, {});
}
double osd_ratio(Circuit c, int n) {
    return osd(c, n) / osd(c, (n + 1) % 3);
}
double osd_difference(Circuit c, int n) {
    return osd(c, n) - osd(c, (n + 1) % 3);
}
double osd_threshold(Circuit c, int n) {
    return threshold([&](double volts) { return c.output(n, {.osd = volts}); });
}
double blank(Circuit c, int n) {
    return c.output(n, {}) - c.output(n, {.osd_blank = 5});
}
double blank_difference(Circuit c, int n) {
    return blank(c, n) - blank(c, (n + 1) % 3);
}
double blank_threshold(Circuit c, int n) {
    return threshold([&](double volts) { return c.output(n, {.video = 0.7, .osd_blank = volts}); });
}
double retrace(Circuit c, int n) {
    return c.output(n, {.retrace_blank = 5});
}
double retrace_threshold(Circuit c, int n) {
    return threshold([&](double volts) { return c.output(n, {.retrace_blank = volts}); });
}
double sync_threshold(Circuit c, int) {
    return threshold([&](double volts) { return c.sync_output(volts); });
}
double detector_threshold(Circuit c, int) {
    return threshold([&](double volts) { return c.video_detector_output(volts); });
}
double dac(Circuit c, int n) {
    return c.dac_output(n);
}

struct Row {
    const char* symbol;
    Registers registers;
    double (*measure)(Circuit, int output);
    double min, max;
    int outputs = 3;
};

} // namespace

TEST_CASE("the pre-amp meets the datasheet's electrical characteristics") {
    const std::vector<Row> rows{
        {"40 Oadj1", conditions(0x7f), osd, 3.3, 4.9},
        {"41 dOadj1", conditions(0x7f), osd_ratio, 0.8, 1.2},
        {"42 Oadj2", conditions(0x40), osd, 1.2, 2.4},
        {"43 dOadj2", conditions(0x40), osd_ratio, 0.8, 1.2},
        {"44 Oadj3", conditions(), osd, -0.5, 0.3},
        {"45 dOadj3", conditions(), osd_difference, -0.2, 0.2},
        {"46 VthOSD", conditions(), osd_threshold, 1.7, 3.3},
        {"47 OBLK", conditions(), blank, -0.5, 0.3},
        {"48 dOBLK", conditions(), blank_difference, -0.2, 0.2},
        {"50 VthBLK", conditions(), blank_threshold, 1.7, 3.3},
        {"51 HBLK1", conditions(0, 0x0f), retrace, 1.6, 2.2},
        {"52 HBLK2", conditions(0, 0x08), retrace, 1.0, 1.6},
        {"53 HBLK3", conditions(), retrace, 0.3, 0.9},
        {"54 VthHBLK", conditions(), retrace_threshold, 0.7, 2.3},
        {"55 SS-NV, 56 SS-SV", conditions(), sync_threshold, 0.021, 0.2, 1},
        {"57 VSH", conditions(), [](Circuit c, int) { return c.sync_output(0.3); }, 4.5, 5.0, 1},
        {"58 VSL", conditions(), [](Circuit c, int) { return c.sync_output(0); }, 0, 0.7, 1},
        {"61 VD-NV, 62 VD-SV", conditions(), detector_threshold, 0.051, 0.2, 1},
        {"63 VVDH", conditions(), [](Circuit c, int) { return c.video_detector_output(0.7); }, 3.8,
         5.0, 1},
        {"64 VVDL", conditions(), [](Circuit c, int) { return c.video_detector_output(0); }, 0, 1.1,
         1},
        {"67 VDH", conditions(), dac, 4.7, 5.7, 4},
        {"68 VDL", conditions(0, 0, 0), dac, 0, 0.5, 4},
    };
    for (const pipchip_chip* chip : {&pipchip_m61311, &pipchip_m61316})
        for (const Row& row : rows)
            for (int output = 0; output < row.outputs; ++output) {
                const double measured = row.measure({*chip, row.registers, 2, 5}, output);
                INFO(std::string_view(chip->name), " row ", std::string_view(row.symbol));
                CHECK(measured >= row.min);
                CHECK(measured <= row.max);
            }
}

TEST_CASE("each step of the pre-amp's D/A outputs is within 1 LSB (row 72)") {
    const auto volts = [](int code, int index) {
        return dac({pipchip_m61311, conditions(0, 0, code), 2, 5}, index);
    };
    for (int index = 0; index < PreampCircuit::dacs; ++index) {
        const double lsb = (volts(255, index) - volts(0, index)) / 255;
        double worst = 0;
        for (int code = 1; code < 256; ++code)
            worst = std::max(worst, std::abs(volts(code, index) - volts(code - 1, index) - lsb));
        CHECK(worst < lsb);
    }
}

TEST_CASE("the pre-amp gives 5 V for 0.7 V, less under ABL, on the BRIGHT pin's pedestal") {
    const auto white = [](double brightness, double abl) {
        return PreampCircuit(pipchip_m61311, conditions(), brightness, abl)
            .output(1, {.video = 0.7});
    };
    CHECK(white(2, 5) == doctest::Approx(7));
    CHECK(white(1, 5) == doctest::Approx(6));
    CHECK(white(3, 5) == doctest::Approx(7));
    CHECK(white(2, 2.5) == doctest::Approx(4.5));
    CHECK(white(2, 0) == doctest::Approx(2));
    CHECK(white(2, NAN) == doctest::Approx(2));
}
