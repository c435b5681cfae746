// SPDX-License-Identifier: MIT
#include "command.hpp"
#include "values.hpp"

namespace pipctl {
namespace {

int get(Session& session, const Arguments& arguments) {
    print_values(session, find_controls(session, arguments.values("NAME")));
    return 0;
}

int status(Session& session, const Arguments&) {
    std::vector<pipchip::Control> controls = pipchip::controls(session.table());
    std::erase_if(controls,
                  [](const auto& control) { return control.field->access != PIPCHIP_RO; });
    if (controls.empty())
        throw pipchip::UsageError("the " + pipchip::part_number(session.table()) +
                                  " is write-only and has no status; `dump` shows what is "
                                  "remembered");
    print_values(session, controls);
    return 0;
}

} // namespace

Command get_command() {
    return {"get",
            "Print the values of controls",
            {operand("NAME", "A control or a datasheet symbol", 1, Parameter::many)},
            get};
}

Command status_command() {
    return {"status", "Print the status bits: sync, lock, killer and slicer", {}, status};
}

} // namespace pipctl
