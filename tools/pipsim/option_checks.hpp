// SPDX-License-Identifier: MIT
// Options that do not go together. Each function throws UsageError.
#pragma once

#include "options.hpp"

namespace pipsim {

/// Comes before any of the files is read.
void check_files(const Options& options);
/// Comes after the profiles and the script have had their say about the board.
void check_board(const Options& options, bool sets_preamp_pins);
void check_signal(const Options& options);

} // namespace pipsim
