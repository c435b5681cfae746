// SPDX-License-Identifier: MIT
#include "signal/line21.hpp"
#include "chip/data_slicer.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <random>
#include <vector>

using namespace pipchip::model;

namespace {

constexpr SlicerSettings reference{0x40, 0x82};
constexpr BytePair pair{0xc8, 0x6d};

std::array<std::int16_t, 910> digitised(BytePair bytes) {
    std::array<Sample, 910> line{};
    draw_line21(line, timing(Standard::ntsc).clock_hz, bytes);
    for (Sample& sample : line)
        sample = 64 + sample * 14 / (10 * units_per_ire);
    return line;
}

/// The middle of the one run of values that slice `pair` rightly.
int sweet_spot(int SlicerSettings::*setting) {
    std::vector<int> good;
    for (int value = 0; value < 256; ++value) {
        SlicerSettings settings = reference;
        settings.*setting = value;
        if (slice_line21(digitised(pair), settings) == pair)
            good.push_back(value);
    }
    REQUIRE(good.size() > 50);
    CHECK(good.back() - good.front() + 1 == static_cast<int>(good.size()));
    CHECK(good.front() > 0x10);
    CHECK(good.back() < 0xe0);
    return (good.front() + good.back()) / 2;
}

} // namespace

TEST_CASE("every byte survives line 21 in both places") {
    for (int value = 0; value < 256; ++value) {
        const BytePair bytes{static_cast<std::uint8_t>(value), static_cast<std::uint8_t>(~value)};
        CHECK(slice_line21(digitised(bytes), reference) == bytes);
    }
}

TEST_CASE("line 21 has the standard's timing and level") {
    const auto line = digitised({0, 0});
    const auto is_high = [](int code) { return code >= 64 + 35; };
    const auto rise_us = [&](int from) {
        return (std::find_if(line.begin() + from, line.end(), is_high) - line.begin()) / 14.318;
    };
    CHECK(std::abs(rise_us(0) - 10.5) < 0.08);
    CHECK(std::abs(rise_us(350) - 27.38) < 0.08);
    CHECK(std::ranges::max(line) == 64 + 70);
}

TEST_CASE("the slicer's reference settings lie in the middle of those that work") {
    CHECK(std::abs(sweet_spot(&SlicerSettings::start_delay) - reference.start_delay) <= 2);
    CHECK(std::abs(sweet_spot(&SlicerSettings::level) - reference.level) <= 2);
}

TEST_CASE("the slicer finds no data in a blank line or in noise") {
    std::array<std::int16_t, 910> line{};
    line.fill(64);
    CHECK(!slice_line21(line, reference));
    std::mt19937 random(1);
    for (int i = 0; i < 200; ++i) {
        std::ranges::generate(line, [&] { return random() % 256; });
        CHECK(!slice_line21(line, reference));
    }
}
