// SPDX-License-Identifier: MIT
#pragma once

#include <pipchip/model/encoder.hpp>

#include <cstdint>
#include <optional>
#include <span>

namespace pipchip::model {

/// The datasheets name these two parameters and give their reference values; the rest is inferred.
struct SlicerSettings {
    /// STB_DLY: the first rising edge from 292 + this many clocks after sync is the start bit.
    /// 40h lies midway between the run-in's last rising edge and the start bit's.
    int start_delay;
    /// L_LEVEL: the slice level, in half ADC codes. 82h is the mean of the run-in.
    int level;
};

/// Slices one line: at least 900 ADC codes from the sync edge. Empty if it has no run-in or no
/// start bit. Parity is the reader's to check.
std::optional<BytePair> slice_line21(std::span<const std::int16_t> line, SlicerSettings settings);

} // namespace pipchip::model
