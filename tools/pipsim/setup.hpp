// SPDX-License-Identifier: MIT
#pragma once

#include "options.hpp"

#include "bus/shared_bus.hpp"

namespace pipsim {

/// Does over the bus what a set's controller would at power-on, and then applies --profile
/// and --set.
void set_up_chips(host::SharedBus& bus, const Options& options);

} // namespace pipsim
