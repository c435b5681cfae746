// SPDX-License-Identifier: MIT
#pragma once

#include <cstdint>
#include <numbers>

namespace pipchip::model {

/// sin(2 pi turns). A series, because libm's last bit differs between machines.
constexpr double sine_of_turns(double turns) {
    const double nearest = static_cast<std::int64_t>(turns + (turns < 0 ? -0.5 : 0.5));
    const double x = 2 * std::numbers::pi * (turns - nearest);
    double term = x;
    double sum = x;
    for (int n = 2; n < 26; n += 2) {
        term *= -x * x / (n * (n + 1));
        sum += term;
    }
    return sum;
}

constexpr double cosine_of_turns(double turns) {
    return sine_of_turns(turns + 0.25);
}

} // namespace pipchip::model
