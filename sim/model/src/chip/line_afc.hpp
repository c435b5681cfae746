// SPDX-License-Identifier: MIT
#pragma once

#include "chip/sync_separator.hpp"

namespace pipchip::model {

/// The line flywheel: it follows the sync pulses, and runs on without them.
class LineAfc {
public:
    struct Window {
        Clock begin;
        Clock end;
    };

    void configure(const Settings& settings);

    /// Drops lock, and expects lines of about `line_clocks`.
    void restart(double line_clocks);

    /// Where to look for the next line's pulse.
    [[nodiscard]] Window window() const;

    /// Moves on by a line, given the first pulse in the window. True if that was the line's own.
    bool step(const std::optional<SyncPulse>& pulse);

    /// The sync edge of the current line.
    [[nodiscard]] Clock start() const { return start_; }
    /// When the next line is due.
    [[nodiscard]] Clock next_start() const { return start_ + whole_period_; }
    [[nodiscard]] double period() const { return period_; }
    [[nodiscard]] bool locked() const { return hits_ >= 4; }

private:
    bool follow(const std::optional<SyncPulse>& pulse);

    int mask_clocks_ = 0;
    int memory_lines_ = 0;
    bool enabled_ = true;

    double nominal_ = 910;
    double period_ = 910;
    int whole_period_ = 910;
    double edge_ = -910;
    Clock start_ = -910;
    int hits_ = 0; ///< pulses followed since the search, up to memory_lines_
    int misses_ = 0;
};

} // namespace pipchip::model
