// SPDX-License-Identifier: MIT
#include "bus/socket_server.hpp"

#include "bus/listener.hpp"
#include "bus/requests.hpp"
#include "bus/service_thread.hpp"

#include <pipchip/protocol.hpp>

#include <fmt/core.h>
#include <poll.h>
#include <sys/socket.h>

#include <algorithm>
#include <cerrno>

namespace pipchip::host {
namespace {

// A client has at most one line in and one reply out, so one that floods or never reads takes no
// more memory, and gets one request a turn like the others.
class Client {
public:
    explicit Client(UniqueFd socket, std::uint64_t turn)
        : socket_(std::move(socket)), last_turn_(turn) {}

    [[nodiscard]] bool closed() const { return !socket_; }
    [[nodiscard]] std::uint64_t last_turn() const { return last_turn_; }
    [[nodiscard]] bool has_request() const {
        return output_.empty() && input_.find('\n') != std::string::npos;
    }
    [[nodiscard]] pollfd wait_for() const {
        return {socket_.get(), static_cast<short>(output_.empty() ? POLLIN : POLLOUT), 0};
    }

    void serve(Bus& bus, std::uint64_t turn) {
        if (output_.empty() && !has_request())
            receive();
        if (has_request()) {
            const auto length = input_.find('\n');
            output_ = answer_request(bus, std::string_view(input_).substr(0, length));
            input_.erase(0, length + 1);
            last_turn_ = turn;
        } else if (output_.empty() && input_.size() == protocol::max_line) {
            output_ = error_reply(protocol::usage_error,
                                  fmt::format("a line takes at most {} bytes", protocol::max_line));
            send();
            socket_.reset();
            return;
        }
        if (!output_.empty())
            send();
    }

private:
    void receive() {
        char chunk[protocol::max_line];
        const ssize_t got = ::recv(socket_.get(), chunk, sizeof chunk - input_.size(), 0);
        if (got > 0)
            input_.append(chunk, got);
        else if (got == 0 || errno != EAGAIN)
            socket_.reset();
    }

    // A client may send requests and leave without their replies; they still count.
    void send() {
        const ssize_t sent = ::send(socket_.get(), output_.data(), output_.size(), MSG_NOSIGNAL);
        if (sent >= 0)
            output_.erase(0, sent);
        else if (errno != EAGAIN)
            output_.clear();
    }

    UniqueFd socket_;
    std::string input_;
    std::string output_;
    std::uint64_t last_turn_;
};

bool is_owner_or_root(int socket) {
    ucred peer{};
    socklen_t size = sizeof peer;
    return ::getsockopt(socket, SOL_SOCKET, SO_PEERCRED, &peer, &size) == 0 &&
           (peer.uid == ::geteuid() || peer.uid == 0);
}

} // namespace

class SocketServer::Impl {
public:
    Impl(Bus& bus, const std::string& path)
        : bus_(bus), listener_(path), thread_([this](int stop) {
              while (take_turn(stop))
                  ++turn_;
          }) {}

private:
    bool take_turn(int stop) {
        constexpr std::size_t first_client = 2;
        waits_.assign({{stop, POLLIN, 0}, {listener_.fd(), POLLIN, 0}});
        for (const Client& client : clients_)
            waits_.push_back(client.wait_for());
        const bool pending = std::ranges::any_of(clients_, &Client::has_request);
        if (::poll(waits_.data(), waits_.size(), pending ? 0 : -1) < 0)
            return true;
        if (waits_[0].revents)
            return false;

        for (std::size_t i = 0; i < clients_.size(); ++i)
            if (waits_[first_client + i].revents || clients_[i].has_request())
                clients_[i].serve(bus_, turn_);
        std::erase_if(clients_, [](const Client& client) { return client.closed(); });
        if (waits_[1].revents)
            accept();
        return true;
    }

    // Stuck clients must not use up the places, so the quietest gives way to a new one.
    void accept() {
        UniqueFd socket(::accept4(listener_.fd(), nullptr, nullptr, SOCK_CLOEXEC | SOCK_NONBLOCK));
        if (!socket) {
            if (errno == EMFILE && !clients_.empty())
                drop_quietest();
            else if (errno != EAGAIN && errno != ECONNABORTED)
                ::usleep(10'000);
            return;
        }
        if (!is_owner_or_root(socket.get()))
            return;
        if (clients_.size() == max_clients)
            drop_quietest();
        clients_.emplace_back(std::move(socket), turn_);
    }

    void drop_quietest() {
        clients_.erase(std::ranges::min_element(clients_, {}, &Client::last_turn));
    }

    Bus& bus_;
    Listener listener_;
    std::vector<Client> clients_;
    std::vector<pollfd> waits_;
    std::uint64_t turn_ = 0;
    ServiceThread thread_;
};

SocketServer::SocketServer(Bus& bus, const std::string& path)
    : impl_(std::make_unique<Impl>(bus, path)) {}

SocketServer::~SocketServer() = default;

} // namespace pipchip::host
