// SPDX-License-Identifier: MIT
// libpipchip's end of the socket, with any bytes for the server's replies.
#include "bus/listener.hpp"

#include <pipchip/chip.hpp>
#include <pipchip/tables/chips.h>

#include <poll.h>
#include <sys/socket.h>

#include <array>
#include <filesystem>
#include <thread>

using namespace pipchip;

namespace {

/// Sends all the replies at once, and takes requests until the client hangs up.
void serve(int listener, std::span<const std::uint8_t> replies) {
    pollfd watch{listener, POLLIN, 0};
    while (poll(&watch, 1, -1) < 0) {
    }
    const UniqueFd client(accept(listener, nullptr, nullptr));
    send(client.get(), replies.data(), replies.size(), MSG_NOSIGNAL);
    shutdown(client.get(), SHUT_WR);
    for (std::array<char, 4096> requests{}; read(client.get(), requests.data(), 4096) > 0;) {
    }
}

void talk(Bus& bus) {
    for (const Device& device : bus.info().devices) {
        Chip chip(bus, *device.table, device.address);
        chip.set("contrast", chip.get("contrast"));
    }
    std::array<Message, 1> messages{{{PIPCHIP_PIP_ADDRESS, true, {0, 0}}}};
    bus.transfer(messages);
    Chip(bus, pipchip_m65665).apply("corner=top-left");
}

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    static const std::string path =
        std::filesystem::temp_directory_path() / ("pipchip-fuzz-" + std::to_string(getpid()));
    static const host::Listener listener(path);
    const std::jthread server(serve, listener.fd(), std::span(data, size));
    try {
        talk(*open_bus(path));
    } catch (const UsageError&) {
        return 0;
    } catch (const Error&) {
        return 0;
    }
    return 0;
}
