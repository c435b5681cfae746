// SPDX-License-Identifier: MIT
#include "bus/board_settings.hpp"
#include "text/words.hpp"

#include <pipchip/error.hpp>
#include <pipchip/parts.hpp>
#include <pipchip/tables/chips.h>

#include <fmt/core.h>

namespace pipchip::host {

void BoardSettings::add(Assignment assignment, const model::BoardConfig& board) {
    const std::string typed = assignment.name;
    std::string_view name = typed;
    const bool named = text::take_prefix(name, "preamp.");
    assignment.name = name;
    const auto has = [&](const pipchip_chip* table) {
        return table && try_find_control(*table, assignment.name);
    };

    const pipchip_chip* any_preamp = &pipchip_m61311;
    if (!named && board.chip && (has(board.chip) || !has(any_preamp)))
        chip.push_back(parse_setting(*board.chip, assignment));
    else if (board.preamp)
        preamp.push_back(parse_setting(*board.preamp, assignment));
    else if (named || has(any_preamp))
        throw UsageError(fmt::format("{} is for the pre-amp; add --preamp m61311", typed));
    else
        throw UsageError(fmt::format("there is no chip to take {}; leave out --chip none", typed));
}

} // namespace pipchip::host
