// SPDX-License-Identifier: MIT
#pragma once

#include <chrono>
#include <csignal>

namespace pipctl {

/// Holds back the signals that end a run, so that a command that polls can end in order.
class StopSignals {
public:
    StopSignals() {
        sigemptyset(&signals_);
        for (const int number : {SIGINT, SIGTERM, SIGHUP, SIGPIPE})
            sigaddset(&signals_, number);
        sigprocmask(SIG_BLOCK, &signals_, nullptr);
    }

    /// Waits, and returns false at once if one of them has come.
    [[nodiscard]] bool sleep(std::chrono::milliseconds time) const {
        const timespec limit{static_cast<time_t>(time.count() / 1000),
                             static_cast<long>(time.count() % 1000 * 1'000'000)};
        return sigtimedwait(&signals_, nullptr, &limit) < 0;
    }

private:
    sigset_t signals_{};
};

} // namespace pipctl
