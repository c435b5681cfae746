// SPDX-License-Identifier: MIT
#pragma once

#include <pipchip/control.hpp>
#include <pipchip/model/board.hpp>

namespace pipchip::host {

/// Settings, sorted by the chip of a board that takes them.
struct BoardSettings {
    std::vector<Setting> chip;
    std::vector<Setting> preamp;

    /// A name that both chips have is the PIP chip's, unless it starts with `preamp.`.
    /// Throws UsageError.
    void add(Assignment assignment, const model::BoardConfig& board);
};

} // namespace pipchip::host
