// SPDX-License-Identifier: MIT
#include "bus/requests.hpp"
#include "bus/shared_bus.hpp"

#include <pipchip/chip.hpp>
#include <pipchip/protocol.hpp>
#include <pipchip/tables/chips.h>

#include <algorithm>
#include <cstdlib>

using namespace pipchip;

// Each line is tried as a request, and as the NAME=VALUE list of `pipctl set`.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    static host::SharedBus bus({&pipchip_m65665, &pipchip_m61311});
    std::string_view text(reinterpret_cast<const char*>(data), size);
    while (!text.empty()) {
        const std::string_view line = text.substr(0, text.find('\n'));
        text.remove_prefix(std::min(line.size() + 1, text.size()));

        const std::string reply = host::answer_request(bus, line);
        if (reply.find('\n') != reply.size() - 1 || reply.size() > protocol::max_line ||
            reply.starts_with("error io"))
            std::abort();
        try {
            Chip(bus, pipchip_m65665).apply(line);
        } catch (const UsageError& error) {
            if (std::string_view(error.what()).find('\n') != std::string_view::npos)
                std::abort();
        }
    }
    return 0;
}
