// SPDX-License-Identifier: MIT
#include "command.hpp"
#include "profile_files.hpp"

#include <fmt/core.h>

namespace pipctl {
namespace {

using namespace pipchip;

Profile parse_as(TextReader& reader, const pipchip_chip* table) {
    reader.rewind();
    return parse_profile(reader, {&table, 1});
}

// A dump names no chip, so it goes by the other file's.
std::vector<Change> compare_files(const Session& session, const std::string& first_path,
                                  const std::string& second_path) {
    TextReader first = open_profile(first_path);
    TextReader second = open_profile(second_path);
    const Profile from = parse_for_named_chip(session, first);
    const Profile to = parse_for_named_chip(session, second);
    if (from.table == to.table)
        return compare_profiles(from, to);
    try {
        return compare_profiles(parse_as(first, to.table), to);
    } catch (const UsageError&) {
        return compare_profiles(from, parse_as(second, from.table));
    }
}

std::vector<Change> compare_with_chip(Session& session, const std::string& path) {
    const Profile profile = read_for_bus(session, path);
    const Profile found = read_profile(session.chip());
    if (found.table->write_only)
        note("the " + part_number(*found.table) +
             " is write-only; its values are the remembered ones");
    return compare_profiles(profile, found.masked(profile.known));
}

int run_diff(Session& session, const Arguments& arguments) {
    const bool two_files = arguments.has("B");
    const std::vector<Change> changes =
        two_files ? compare_files(session, arguments.value("A"), arguments.value("B"))
                  : compare_with_chip(session, arguments.value("A"));
    if (session.json())
        changes_json(changes).print();
    else
        for (const Change& change : changes)
            fmt::print("{}\n", change_text(change, two_files ? "(not set)" : "(unknown)"));
    return arguments.has("--exit-code") && !changes.empty() ? 1 : 0;
}

} // namespace

Command diff_command() {
    return {"diff",
            "Show what differs between two profiles, or a profile and the chip",
            {operand("A", "A profile or an i2cdump listing"),
             operand("B", "Another; without it, the chip", 0),
             flag("--exit-code", "Exit 1 if they differ")},
            run_diff};
}

} // namespace pipctl
