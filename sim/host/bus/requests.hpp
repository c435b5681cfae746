// SPDX-License-Identifier: MIT
#pragma once

#include <pipchip/bus.hpp>

#include <string_view>

namespace pipchip::host {

/// Carries out one line of the socket protocol, and returns the reply with its line feed.
/// Whatever the line holds, a failure is a reply and not an exception.
std::string answer_request(Bus& bus, std::string_view line);

/// The reply that turns a request or a client down.
std::string error_reply(std::string_view kind, std::string_view message);

} // namespace pipchip::host
