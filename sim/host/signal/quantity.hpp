// SPDX-License-Identifier: MIT
#pragma once

#include <initializer_list>
#include <optional>
#include <string_view>

namespace pipchip::host {

struct Unit {
    std::string_view suffix; ///< in lower case
    double factor;
};

/// A finite number, bare or with one of `units` in any letter case.
std::optional<double> parse_quantity(std::string_view text, std::initializer_list<Unit> units = {});

} // namespace pipchip::host
