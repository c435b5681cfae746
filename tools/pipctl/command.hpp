// SPDX-License-Identifier: MIT
#pragma once

#include "session.hpp"

#include <chrono>
#include <limits>

namespace pipctl {

struct Parameter {
    static constexpr int many = std::numeric_limits<int>::max();

    std::string name; ///< `--name` for a flag or an option, `NAME` for an operand, which has no `=`
    std::string help;
    int min = 0; ///< how many values it takes; a flag takes none
    int max = 0;
};

inline Parameter flag(std::string name, std::string help) {
    return {std::move(name), std::move(help), 0, 0};
}

inline Parameter option(std::string name, std::string help) {
    return {std::move(name), std::move(help), 0, 1};
}

inline Parameter operand(std::string name, std::string help, int min = 1, int max = 1) {
    return {std::move(name), std::move(help), min, max};
}

/// What the user gave, under the parameters' names.
struct Arguments {
    std::map<std::string, std::vector<std::string>> given;

    [[nodiscard]] bool has(const std::string& name) const { return given.contains(name); }
    [[nodiscard]] const std::vector<std::string>& values(const std::string& name) const {
        return given.at(name);
    }
    [[nodiscard]] const std::string& value(const std::string& name) const {
        return values(name).front();
    }
    [[nodiscard]] std::string value_or(const std::string& name, const std::string& other) const {
        return has(name) ? value(name) : other;
    }
};

struct Command {
    std::string name;
    std::string help;
    std::vector<Parameter> parameters;
    /// Returns the exit status. What it throws becomes a line on stderr and exit_status().
    int (*run)(Session& session, const Arguments& arguments);
};

/// In the order of --help.
std::vector<Command> commands();

/// An integer from `min` to `max`. Throws UsageError, which names `what`.
int parse_number(const std::string& what, const std::string& text, int min, int max);
/// A time in seconds, which may have a fraction. Throws likewise.
std::chrono::milliseconds parse_seconds(const std::string& what, const std::string& text);

} // namespace pipctl
