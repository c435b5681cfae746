// SPDX-License-Identifier: MIT
#include "signal/raw_samples.hpp"

#include <doctest/doctest.h>
#include <hwy/targets.h>

#include <random>
#include <vector>

using namespace pipchip::model;

TEST_CASE("captures are scaled to the same samples on every SIMD target") {
    constexpr std::size_t count = 4099;
    std::mt19937 random(3);
    std::vector<std::byte> raw(4 * count);
    for (std::byte& byte : raw)
        byte = static_cast<std::byte>(random());
    const auto targets = hwy::SupportedAndGeneratedTargets();
    REQUIRE(targets.size() > 1);
    for (int format = 0; format < 5; ++format)
        for (const float gain : {0.5F, 1.37F, 211.3F}) {
            const auto scaled = [&](auto target) {
                std::vector<Sample> out(count);
                hwy::SetSupportedTargetsForTest(target);
                scale_samples(SampleFormat(format), raw.data(), 17, gain, out);
                return out;
            };
            for (const auto target : targets)
                CHECK(scaled(target) == scaled(targets.back()));
        }
    hwy::SetSupportedTargetsForTest(0);
}
