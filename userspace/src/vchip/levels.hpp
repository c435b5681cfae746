// SPDX-License-Identifier: MIT
#pragma once

#include <pipchip/vchip.hpp>

namespace pipchip::vchip {

struct Level {
    Rating::System system;
    int code;
    std::string_view name;
    int age;            ///< our own scale for comparing systems, or `unranked`
    unsigned flags = 0; ///< those that it can carry
};

inline constexpr int unranked = -1;

/// Null for a code that the standard leaves undefined.
const Level* find_level(const Rating& rating);

} // namespace pipchip::vchip
