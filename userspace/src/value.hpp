// SPDX-License-Identifier: MIT
#pragma once

#include <pipchip/control.hpp>

namespace pipchip {

/// Throws UsageError unless the control can be set to the value.
void check_setting(const Control& control, int value);

} // namespace pipchip
