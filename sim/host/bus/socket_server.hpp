// SPDX-License-Identifier: MIT
#pragma once

#include <pipchip/bus.hpp>

#include <memory>
#include <string>

namespace pipchip::host {

/// Serves a bus on a Unix socket, from a thread of its own, until it is destroyed; then it removes
/// the socket. The bus must outlive it.
class SocketServer {
public:
    /// One more takes the place of the client that has been quiet longest.
    static constexpr std::size_t max_clients = 128;

    /// Replaces a stale socket. Throws Error if a live one or any other file is at `path`.
    SocketServer(Bus& bus, const std::string& path);
    ~SocketServer();

private:
    class Impl;
    std::unique_ptr<Impl> impl_;
};

} // namespace pipchip::host
