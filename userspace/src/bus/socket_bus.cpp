// SPDX-License-Identifier: MIT
#include "bus/kinds.hpp"

#include <pipchip/control.hpp>
#include <pipchip/parts.hpp>
#include <pipchip/protocol.hpp>
#include <pipchip/unique_fd.hpp>

#include <fmt/format.h>
#include <sys/socket.h>

#include <algorithm>
#include <cerrno>

namespace pipchip {
namespace {

constexpr timeval patience{10, 0};

class SocketBus : public Bus {
public:
    explicit SocketBus(const std::string& path) : info_{path, true, {}, 0} {
        connect();
        greet();
    }

    [[nodiscard]] BusInfo info() const override { return info_; }

    void transfer(std::span<Message> messages) override {
        std::string request = "transfer";
        std::size_t wanted = 0;
        for (const Message& message : messages) {
            request += fmt::format(" {}{}@{}", message.read ? 'r' : 'w', message.data.size(),
                                   message.address);
            if (message.read)
                wanted += message.data.size();
            else
                request += fmt::format(" {}", fmt::join(message.data, " "));
        }
        const std::vector<int> bytes = ask(request, wanted);
        auto next = bytes.begin();
        for (Message& message : messages)
            if (message.read)
                for (std::uint8_t& byte : message.data)
                    byte = *next++;
    }

    void read(const Device& device, std::uint8_t reg, std::span<std::uint8_t> bytes) override {
        const auto request = fmt::format("read {} {} {}", device.address, reg, bytes.size());
        std::ranges::copy(ask(request, bytes.size()), bytes.begin());
    }

    void write(const Device& device, std::uint8_t reg,
               std::span<const std::uint8_t> bytes) override {
        ask(fmt::format("write {} {} {}", device.address, reg, fmt::join(bytes, " ")), 0);
    }

    void update(const Device& device, std::uint8_t reg, std::uint8_t mask,
                std::uint8_t bits) override {
        ask(fmt::format("update {} {} {} {}", device.address, reg, mask, bits), 0);
    }

    std::optional<std::uint8_t> recall(const Device& device, std::uint8_t reg) override {
        const int value = ask(fmt::format("recall {} {}", device.address, reg), 1)[0];
        return value < 0 ? std::nullopt : std::optional<std::uint8_t>(value);
    }

    void set(const Device& device, std::uint32_t id, int value) override {
        if (std::ranges::find(info_.devices, device) == info_.devices.end())
            Bus::set(device, id, value);
        else
            ask(fmt::format("set {} {} {}", device.address, id, value), 0);
    }

private:
    void connect() {
        const sockaddr_un address = protocol::socket_address(info_.name);
        socket_.reset(::socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0));
        if (!socket_)
            throw_errno("cannot make a socket");
        for (const int option : {SO_RCVTIMEO, SO_SNDTIMEO})
            ::setsockopt(socket_.get(), SOL_SOCKET, option, &patience, sizeof patience);
        if (!::connect(socket_.get(), reinterpret_cast<const sockaddr*>(&address), sizeof address))
            return;
        if (errno == ECONNREFUSED)
            throw Error(fmt::format("no simulator listens on {0} any more; start "
                                    "`pipsim --socket {0}`",
                                    info_.name));
        if (errno == EACCES)
            throw Error(fmt::format(
                "{} is for the user who started the simulator; run as that user", info_.name));
        throw_errno("cannot connect to " + info_.name);
    }

    void greet() {
        const std::string reply = exchange(fmt::format("hello {}", protocol::version));
        const auto words = protocol::split_words(reply);
        if (words.size() < 2 || parse_integer(words[0]) != protocol::version)
            fail_garbled();
        info_.main_rows = parse_integer(words[1]).value_or(0);
        for (const std::string_view word : std::span(words).subspan(2)) {
            const auto at = word.find('@');
            const pipchip_chip* table = try_find_chip(word.substr(0, at));
            const auto address = parse_integer(word.substr(at + 1));
            if (table && address)
                info_.devices.push_back({table, static_cast<std::uint8_t>(*address)});
        }
    }

    std::vector<int> ask(const std::string& request, std::size_t count) {
        const std::string reply = exchange(request);
        std::vector<int> numbers;
        for (const std::string_view word : protocol::split_words(reply)) {
            const auto number = parse_integer(word);
            if (!number)
                fail_garbled();
            numbers.push_back(*number);
        }
        if (numbers.size() != count)
            fail_garbled();
        return numbers;
    }

    // Returns what follows `ok`.
    std::string exchange(const std::string& request) {
        if (request.size() >= protocol::max_line)
            throw UsageError(
                fmt::format("a transfer takes at most {} bytes; split it", protocol::max_bytes));
        send_all(request + '\n');
        const std::string reply = receive_line();
        const auto words = protocol::split_words(reply);
        if (!words.empty() && words[0] == "ok")
            return reply.substr(reply.find("ok") + 2);
        if (words.size() < 3 || words[0] != "error")
            fail_garbled();
        const std::string message = reply.substr(words[2].data() - reply.data());
        if (words[1] == protocol::usage_error)
            throw UsageError(message);
        const auto* known = std::ranges::find(protocol::bus_errors, words[1]);
        throw BusError(known == protocol::bus_errors.end()
                           ? BusError::Kind::io
                           : static_cast<BusError::Kind>(known - protocol::bus_errors.begin()),
                       message);
    }

    void send_all(std::string_view text) {
        while (!text.empty()) {
            const ssize_t sent = ::send(socket_.get(), text.data(), text.size(), MSG_NOSIGNAL);
            if (sent >= 0)
                text.remove_prefix(sent);
            else if (errno == EPIPE)
                return; // The server may have said why before it hung up.
            else if (errno != EINTR)
                fail_connection(errno);
        }
    }

    std::string receive_line() {
        std::string line;
        while (!line.ends_with('\n')) {
            char chunk[1024];
            const ssize_t got = ::recv(socket_.get(), chunk, sizeof chunk, 0);
            if (got > 0)
                line.append(chunk, got);
            else if (got == 0 || errno != EINTR)
                fail_connection(got == 0 ? 0 : errno);
            if (line.size() > protocol::max_line)
                fail_garbled();
        }
        line.pop_back();
        if (line.find('\n') != std::string::npos)
            fail_garbled();
        return line;
    }

    // Both close the socket, so that a late reply is never taken for the next request's.
    [[noreturn]] void fail_connection(int code) {
        socket_.reset();
        if (code == EAGAIN)
            throw BusError(BusError::Kind::timeout,
                           fmt::format("{} gave no answer in {} s; is the simulator stopped?",
                                       info_.name, patience.tv_sec));
        throw BusError(BusError::Kind::io,
                       fmt::format("the simulator on {} has gone; start it again", info_.name));
    }

    [[noreturn]] void fail_garbled() {
        socket_.reset();
        throw BusError(BusError::Kind::io,
                       fmt::format("{} does not answer as a simulator does; give the path of "
                                   "`pipsim --socket`",
                                   info_.name));
    }

    BusInfo info_;
    UniqueFd socket_;
};

} // namespace

std::unique_ptr<Bus> open_socket_bus(const std::string& path) {
    return std::make_unique<SocketBus>(path);
}

} // namespace pipchip
