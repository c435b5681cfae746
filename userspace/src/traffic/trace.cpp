// SPDX-License-Identifier: MIT
// Writing a trace, which script.cpp reads back.
#include "text/words.hpp"

#include <pipchip/traffic.hpp>

#include <fmt/core.h>

namespace pipchip {

std::string format_trace_header(const pipchip_chip* chip, const pipchip_chip* preamp,
                                std::string_view standard) {
    return fmt::format("# A pipchip trace, for `pipctl decode` and `pipsim --script`.\n"
                       "version = 1\n"
                       "chip = {}\n"
                       "preamp = {}\n"
                       "standard = {}\n"
                       "start = power-on\n\n",
                       chip ? chip->name : "none", preamp ? preamp->name : "none",
                       text::lower(standard));
}

std::string format_trace_transfer(std::uint64_t frame, std::span<const Message> messages,
                                  const std::optional<Nak>& nak) {
    std::string lines;
    for (std::size_t m = 0; m < (nak ? nak->message + 1 : messages.size()); ++m) {
        const Message& message = messages[m];
        lines += fmt::format("{} {} 0x{:02x}", m ? "  restart" : fmt::format("{}f", frame),
                             message.read ? "read" : "write", message.address);
        const bool refused = nak && nak->message == m;
        const std::size_t sent = !refused ? message.data.size() : nak->byte ? *nak->byte + 1 : 0;
        for (const std::uint8_t byte : std::span(message.data).first(sent))
            lines += fmt::format(" 0x{:02x}", byte);
        lines += refused ? " nak\n" : "\n";
    }
    return lines;
}

} // namespace pipchip
