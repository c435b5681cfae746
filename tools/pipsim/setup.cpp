// SPDX-License-Identifier: MIT
#include "setup.hpp"

#include "bus/script_player.hpp"
#include "io/console.hpp"

#include <pipchip/chip.hpp>

#include <fmt/core.h>

namespace pipsim {
namespace {

using pipchip::Chip;
using pipchip::Setting;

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

void load_profiles(Chip& chip, const Options& options) {
    for (const pipchip::Profile& profile : options.profiles)
        if (profile.table == &chip.table())
            for (const std::string& line : pipchip::load_profile(chip, profile))
                host::note(line);
}

} // namespace

void set_up_chips(host::SharedBus& bus, const Options& options) {
    host::BoardSettings settings;
    for (const std::string& list : options.settings)
        for (const pipchip::Assignment& assignment : pipchip::split_assignments(list))
            settings.add(assignment, options.board);

    // A trace's own start-up comes first, or it would undo the profiles and settings.
    if (options.script_starts_chips)
        options.script->play(bus);

    if (options.board.chip) {
        Chip chip(bus, *options.board.chip);
        if (const auto caveat = pipchip::chip_caveat(chip.table()))
            host::note(*caveat);
        if ((options.sub_rating || !options.sub_captions.empty()) &&
            !pipchip::try_find_control(chip.table(), "field1_data"))
            host::note(fmt::format("the {} has no slicer to read line 21; use --chip m65665",
                                   pipchip::part_number(chip.table())));
        if (!options.power_on)
            chip.init();
        choose_standard(chip, options);
        if (!options.power_on && host::is_yc_capture(options.sub) &&
            pipchip::try_find_control(chip.table(), "sub_input"))
            chip.apply("sub_input=Y/C");
        load_profiles(chip, options);
        apply_and_explain(chip, settings.chip);
    }
    if (options.board.preamp) {
        Chip preamp(bus, *options.board.preamp);
        if (!options.power_on)
            preamp.init();
        load_profiles(preamp, options);
        apply_and_explain(preamp, settings.preamp);
    }
}

} // namespace pipsim
