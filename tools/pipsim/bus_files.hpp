// SPDX-License-Identifier: MIT
#pragma once

#include "options.hpp"

namespace pipsim {

/// Which parts of the board the command line names.
struct NamedParts {
    bool chip = false;
    bool preamp = false;
    bool standard = false;
};

/// Reads and checks --script and each --profile. What they say of the board goes into `options`,
/// and must agree with what the command line says. Throws UsageError with the file and line.
void read_bus_files(Options& options, NamedParts named);

} // namespace pipsim
