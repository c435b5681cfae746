// SPDX-License-Identifier: MIT
#include "signal/quantity.hpp"

#include "names.hpp"

#include <charconv>
#include <cmath>

namespace pipchip::host {

std::optional<double> parse_quantity(std::string_view text, std::initializer_list<Unit> units) {
    if (text.starts_with('+'))
        text.remove_prefix(1);
    double value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error != std::errc() || !std::isfinite(value))
        return std::nullopt;
    const std::string suffix = names::fold(text.substr(end - text.data()));
    if (suffix.empty())
        return value;
    for (const Unit& unit : units)
        if (suffix == unit.suffix)
            return value * unit.factor;
    return std::nullopt;
}

} // namespace pipchip::host
