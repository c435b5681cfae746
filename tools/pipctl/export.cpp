// SPDX-License-Identifier: MIT
#include "command.hpp"
#include "profile_files.hpp"
#include "text/words.hpp"

#include <fmt/core.h>

namespace pipctl {
namespace {

using namespace pipchip;

ExportFormat parse_format(const std::string& name) {
    for (const auto& [known, format] : {std::pair{"i2cset", ExportFormat::i2cset},
                                        {"c", ExportFormat::c},
                                        {"arduino", ExportFormat::arduino}})
        if (text::same(name, known))
            return format;
    throw UsageError("give --format i2cset, --format c or --format arduino");
}

std::optional<unsigned> default_bus(const Session& session) {
    if (!session.has_bus())
        return std::nullopt;
    constexpr std::string_view node = "/dev/i2c-";
    const std::string_view name = session.options().bus;
    const std::optional<int> number =
        parse_integer(name.substr(name.starts_with(node) ? node.size() : 0));
    if (number && *number >= 0)
        return *number;
    note("-b names no /dev/i2c-N, so the program takes its bus as an argument");
    return std::nullopt;
}

int run_export(Session& session, const Arguments& arguments) {
    const ExportFormat format = parse_format(arguments.value_or("--format", ""));
    TextReader reader = open_profile(arguments.value("FILE"));
    const Profile profile = parse_for_named_chip(session, reader);
    const pipchip_chip& table = *profile.table;
    for (std::size_t reg = 0; reg < profile.known.size(); ++reg)
        if (profile.known[reg])
            if (const auto hazard =
                    write_hazard(table, reg, profile.bytes[reg], profile.known[reg]))
                note(*hazard + "; the program writes it as the file has it");
    if (!profile.complete() && table.kind == PIPCHIP_PIP)
        note("the file has only some of the settings; the others get their 1/9 reference values");
    fmt::print("{}", export_profile(profile, format, session.address().value_or(table.address),
                                    default_bus(session)));
    return 0;
}

} // namespace

Command export_command() {
    return {"export",
            "Print a profile as a shell script, C source or an Arduino sketch",
            {option("--format", "i2cset, c or arduino"),
             operand("FILE", "A profile or an i2cdump listing")},
            run_export};
}

} // namespace pipctl
