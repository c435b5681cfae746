// SPDX-License-Identifier: MIT
#pragma once

#include "sub_input.hpp"

#include "bus/shared_bus.hpp"
#include "bus/trace_recorder.hpp"
#include "video/main_picture.hpp"
#include "video/sink.hpp"

namespace pipsim {

/// Moves frames from the sources, through the board, to the sink.
class Player {
public:
    /// Opens the sources and the sink.
    Player(const Options& options, host::SharedBus& bus);
    ~Player();
    Player(const Player&) = delete;
    Player& operator=(const Player&) = delete;

    /// Runs to the end, or to a stop request. If a source fails, what was written stays playable.
    /// `trace` may be null.
    void play(host::TraceRecorder* trace);

private:
    [[nodiscard]] bool has_deadlines() const;
    void plan();
    void play_frames(host::TraceRecorder* trace);
    [[nodiscard]] std::int64_t expected_frames() const;

    const Options& options_;
    host::SharedBus& bus_;
    host::SinkKind sink_kind_;
    AVRational rate_;
    host::Image osd_;
    std::unique_ptr<host::Source> main_;
    std::unique_ptr<host::Sink> sink_;
    SubInput sub_;
    host::MainPicture main_picture_;
    std::optional<std::int64_t> limit_;
    bool paced_ = false;
    bool sub_missed_frame_ = false;
    std::int64_t written_ = 0;
};

} // namespace pipsim
