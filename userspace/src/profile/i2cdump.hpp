// SPDX-License-Identifier: MIT
#pragma once

#include <pipchip/profile.hpp>

namespace pipchip {

/// A row of registers, as `i2cdump` prints it.
bool is_i2cdump_row(std::string_view line);

/// Reads the rows from the reader's current line on, and passes over all other lines.
Profile parse_i2cdump(TextReader& reader, const pipchip_chip& table);

} // namespace pipchip
