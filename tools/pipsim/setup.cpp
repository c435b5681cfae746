// SPDX-License-Identifier: MIT
#include "setup.hpp"

#include "video/console.hpp"

#include <pipchip/chip.hpp>

#include <fmt/core.h>
#include <strings.h>

namespace pipsim {
namespace {

using pipchip::Chip;
using pipchip::Setting;
using pipchip::UsageError;

constexpr std::string_view preamp_prefix = "preamp.";

struct Settings {
    std::vector<Setting> chip;
    std::vector<Setting> preamp;
};

void route(pipchip::Assignment assignment, const model::BoardConfig& board, Settings& settings) {
    const std::string typed = assignment.name;
    const bool named = strncasecmp(typed.c_str(), preamp_prefix.data(), preamp_prefix.size()) == 0;
    if (named)
        assignment.name.erase(0, preamp_prefix.size());
    const auto has = [&](const pipchip_chip* table) {
        return table && pipchip::try_find_control(*table, assignment.name);
    };

    const pipchip_chip* any_preamp = &pipchip::find_chip("m61311");
    if (!named && board.chip && (has(board.chip) || !has(any_preamp)))
        settings.chip.push_back(pipchip::parse_setting(*board.chip, assignment));
    else if (board.preamp)
        settings.preamp.push_back(pipchip::parse_setting(*board.preamp, assignment));
    else if (named || has(any_preamp))
        throw UsageError(fmt::format("{} is for the pre-amp; add --preamp m61311", typed));
    else
        throw UsageError(fmt::format("there is no chip to take {}; leave out --chip none", typed));
}

void apply_and_explain(Chip& chip, const std::vector<Setting>& settings) {
    chip.apply(settings);
    for (const std::string& line : chip.gate_notes(settings))
        host::note(line);
}

void choose_standard(Chip& chip, const Options& options) {
    const auto control = pipchip::try_find_control(chip.table(), "sub_standard");
    if (control) {
        if (!options.power_on && options.sub_standard != model::Standard::ntsc)
            chip.set(*control, static_cast<int>(options.sub_standard));
        return;
    }
    const model::Standard foreign = options.sub_standard != model::Standard::ntsc
                                        ? options.sub_standard
                                        : options.board.standard;
    if (foreign != model::Standard::ntsc)
        host::note(fmt::format("the {} knows only NTSC, and will not show {} properly; use --chip "
                               "m65669",
                               pipchip::part_number(chip.table()), model::timing(foreign).name));
}

} // namespace

void set_up_chips(pipchip::Bus& bus, const Options& options) {
    Settings settings;
    for (const std::string& list : options.settings)
        for (const pipchip::Assignment& assignment : pipchip::split_assignments(list))
            route(assignment, options.board, settings);

    if (options.board.chip) {
        Chip chip(bus, *options.board.chip);
        if (!options.power_on)
            chip.init();
        choose_standard(chip, options);
        if (!options.power_on && host::is_yc_capture(options.sub) &&
            pipchip::try_find_control(chip.table(), "sub_input"))
            chip.apply("sub_input=Y/C");
        apply_and_explain(chip, settings.chip);
    }
    if (options.board.preamp) {
        Chip preamp(bus, *options.board.preamp);
        if (!options.power_on)
            preamp.init();
        apply_and_explain(preamp, settings.preamp);
    }
}

} // namespace pipsim
