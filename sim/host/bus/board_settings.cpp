// SPDX-License-Identifier: MIT
#include "bus/board_settings.hpp"

#include <pipchip/error.hpp>
#include <pipchip/parts.hpp>

#include <fmt/core.h>
#include <strings.h>

namespace pipchip::host {

void BoardSettings::add(Assignment assignment, const model::BoardConfig& board) {
    constexpr std::string_view preamp_prefix = "preamp.";
    const std::string typed = assignment.name;
    const bool named = strncasecmp(typed.c_str(), preamp_prefix.data(), preamp_prefix.size()) == 0;
    if (named)
        assignment.name.erase(0, preamp_prefix.size());
    const auto has = [&](const pipchip_chip* table) {
        return table && try_find_control(*table, assignment.name);
    };

    const pipchip_chip* any_preamp = &find_chip("m61311");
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
