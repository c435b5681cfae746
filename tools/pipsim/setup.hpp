// SPDX-License-Identifier: MIT
#pragma once

#include "options.hpp"

#include <pipchip/bus.hpp>

namespace pipsim {

/// Does over the bus what a set's controller would at power-on, and then applies --set.
void set_up_chips(pipchip::Bus& bus, const Options& options);

} // namespace pipsim
