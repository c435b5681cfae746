// SPDX-License-Identifier: MIT
#include "command.hpp"
#include "json.hpp"
#include "stop_signals.hpp"
#include "values.hpp"

#include <pipchip/tables/field.h>

#include <fmt/core.h>

namespace pipctl {
namespace {

using pipchip::Control;
using Values = std::vector<std::optional<int>>;

// Every control, and the test bits, which a set's controller may write too.
std::vector<Control> everything(const pipchip_chip& table) {
    std::vector<Control> all = pipchip::controls(table);
    std::erase_if(all, [](const Control& c) { return c.field->access == PIPCHIP_RO_DATA; });
    for (const Control& field : pipchip::fields(table))
        if (field.field->access == PIPCHIP_TEST)
            all.push_back(field);
    return all;
}

// The slicer's two requests change with each field once something reads the data.
bool is_restless(const Control& control) {
    return control.id == V4L2_CID_PIPCHIP_FIELD1_DATA_READY ||
           control.id == V4L2_CID_PIPCHIP_FIELD2_DATA_READY;
}

std::vector<Control> choose_controls(Session& session, const Arguments& arguments) {
    if (!arguments.has("NAME")) {
        std::vector<Control> all = everything(session.table());
        std::erase_if(all, is_restless);
        return all;
    }
    std::vector<Control> named = find_controls(session, arguments.values("NAME"));
    for (const Control& control : named)
        if (control.field->access == PIPCHIP_RO_DATA)
            throw pipchip::UsageError("reading " + control.name +
                                      " takes the data from the chip; use `pipctl vchip --raw`");
    return named;
}

// One read of the registers serves all of them.
Values sample(pipchip::Chip& chip, std::span<const Control> controls) {
    const auto bytes = fetch_registers(chip);
    Values values;
    for (const Control& control : controls) {
        std::optional<int> value;
        if (control.kind == Control::Kind::corner)
            value = chip.try_get(control);
        else if (const auto byte = bytes[control.field->reg])
            value = pipchip_extract_byte(control.field, *byte);
        if (value && control.kind == Control::Kind::control)
            value = pipchip_decode(control.field, *value);
        values.push_back(value);
    }
    return values;
}

void print_change(Session& session, double seconds, const Control& control, std::optional<int> from,
                  std::optional<int> to) {
    const auto show = [&](std::optional<int> value) {
        return value ? pipchip::format_value(control, *value) : missing_value(control);
    };
    if (session.json())
        Json::object({{"time", seconds}, {"name", control.name}, {"from", from}, {"to", to}})
            .print();
    else
        fmt::print("{:9.3f} {}: {} -> {}\n", seconds, control.name, show(from), show(to));
}

int run_watch(Session& session, const Arguments& arguments) {
    using namespace std::chrono;
    const milliseconds interval(
        parse_number("--interval", arguments.value_or("--interval", "100"), 1, 3'600'000));
    std::optional<int> left;
    if (arguments.has("--count"))
        left = parse_number("--count", arguments.value("--count"), 1, Parameter::many);
    const std::vector<Control> controls = choose_controls(session, arguments);

    const StopSignals stop;
    const auto start = steady_clock::now();
    Values before = sample(session.chip(), controls);
    note(fmt::format("watching {} the {}; Ctrl-C stops",
                     session.table().write_only ? "the remembered values of" : "for changes to",
                     pipchip::part_number(session.table())));
    while (left != 0 && stop.sleep(interval)) {
        Values now = sample(session.chip(), controls);
        const auto elapsed = duration_cast<milliseconds>(steady_clock::now() - start);
        for (std::size_t i = 0; i < controls.size() && left != 0; ++i) {
            if (now[i] == before[i])
                continue;
            print_change(session, duration<double>(elapsed).count(), controls[i], before[i],
                         now[i]);
            if (left)
                --*left;
        }
        flush_output();
        before = std::move(now);
    }
    return 0;
}

} // namespace

Command watch_command() {
    return {"watch",
            "Print each change of a control or status bit, until Ctrl-C",
            {operand("NAME", "Only these controls", 0, Parameter::many),
             option("--interval", "Milliseconds between reads; 100 by default"),
             option("--count", "Stop after this many changes")},
            run_watch};
}

} // namespace pipctl
