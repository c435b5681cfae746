// SPDX-License-Identifier: MIT
#pragma once

#include "chip/front_end.hpp"

namespace pipchip::model {

/// The expansion port and the monitor pins.
void append_aux_pins(const Settings& settings, const FrontEnd& sub, bool main_present,
                     std::vector<PinReading>& pins);

} // namespace pipchip::model
