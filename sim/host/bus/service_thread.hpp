// SPDX-License-Identifier: MIT
#pragma once

#include <pipchip/error.hpp>
#include <pipchip/unique_fd.hpp>

#include <sys/eventfd.h>

#include <csignal>
#include <functional>
#include <thread>

namespace pipchip::host {

/// Runs `serve` on a thread. It is given a descriptor to poll, and must return once that is
/// readable, which the destructor brings about.
class ServiceThread {
public:
    explicit ServiceThread(const std::function<void(int stop)>& serve)
        : stop_(::eventfd(0, EFD_CLOEXEC)) {
        if (!stop_)
            throw_errno("cannot start a thread for the bus");
        thread_ = std::thread([serve, stop = stop_.get()] {
            // The program's own thread gets its signals, so that they interrupt its waits.
            sigset_t all;
            sigfillset(&all);
            pthread_sigmask(SIG_BLOCK, &all, nullptr);
            serve(stop);
        });
    }

    ~ServiceThread() {
        ::eventfd_write(stop_.get(), 1);
        thread_.join();
    }

private:
    UniqueFd stop_;
    std::thread thread_;
};

} // namespace pipchip::host
