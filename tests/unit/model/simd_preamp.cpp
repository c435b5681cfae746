// SPDX-License-Identifier: MIT
#include "preamp_fixture.hpp"

#include <doctest/doctest.h>
#include <hwy/targets.h>

using namespace pipchip::model;
using namespace pipchip::model::preamp_test;

TEST_CASE("the pre-amp gives the same bytes and pins on every SIMD target") {
    const auto targets = hwy::SupportedAndGeneratedTargets();
    REQUIRE(targets.size() > 1);
    std::mt19937 random(2);
    for (Canvas& source : assorted_pictures()) {
        source.paint_noise(random);
        Registers registers{};
        std::ranges::copy(random_bytes(11, random), registers.begin());
        const int osd_width = std::array{0, 5, 77, source.format.width}[random() % 4];
        const auto rgba = random_bytes(osd_width * 4 * 3, random);
        const BoardInputs inputs{.osd = {rgba.data(), osd_width, 3, osd_width * 4},
                                 .brightness_volts = 1 + random() % 200 / 100.0};

        // The last target is the one without SIMD.
        hwy::SetSupportedTargetsForTest(targets.back());
        Canvas scalar = source;
        const auto scalar_pins = scalar.amplify(registers, inputs);
        for (const auto target : targets) {
            INFO(std::string_view(hwy::TargetName(target)));
            hwy::SetSupportedTargetsForTest(target);
            Canvas picture = source;
            CHECK(picture.amplify(registers, inputs) == scalar_pins);
            CHECK(picture.bytes == scalar.bytes);
        }
    }
    hwy::SetSupportedTargetsForTest(0);
}
