// SPDX-License-Identifier: MIT
#pragma once

#include <array>

namespace pipchip::model {

/// How much of an error a loop that tracks phase and rate adds to each.
struct LoopGains {
    double phase;
    double rate;
};

inline constexpr int max_loop_memory = 32;

/// By the steps that the loop has seen. The gains start high, which locks at once, and fall as a
/// least-squares fit's do.
inline constexpr auto loop_gains = [] {
    std::array<LoopGains, max_loop_memory + 1> gains{};
    for (int n = 1; n <= max_loop_memory; ++n)
        gains[n] = {2.0 * (2 * n - 1) / (n * (n + 1)), 6.0 / (n * (n + 1))};
    return gains;
}();

} // namespace pipchip::model
