// SPDX-License-Identifier: MIT
#pragma once

#include <pipchip/bus.hpp>

namespace pipctl {

/// Prints each write instead of making it; later reads see it. With a null `inner`, reads give the
/// reference settings.
std::unique_ptr<pipchip::Bus> make_dry_run_bus(std::unique_ptr<pipchip::Bus> inner, bool json);

} // namespace pipctl
