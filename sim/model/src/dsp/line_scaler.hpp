// SPDX-License-Identifier: MIT
#pragma once

#include "dsp/gather_plan.hpp"

namespace pipchip::model::dsp {

/// Linear interpolation of a line of bytes onto another grid.
class LineScaler {
public:
    void reserve(int count) { plan_.reserve(count); }
    void configure(const GatherPlan::Grid& grid) { plan_.configure(grid, 2); }

    /// Results are in Q7. Writes up to `overrun` past the count.
    void run(const std::uint8_t* source, std::int16_t* out) const;

private:
    GatherPlan plan_;
};

} // namespace pipchip::model::dsp
