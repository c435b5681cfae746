// SPDX-License-Identifier: MIT
#pragma once

#include "video/audio_track.hpp"
#include "video/demuxer.hpp"
#include "video/source.hpp"

#include <vector>

namespace pipchip::host {

/// Adds all audio streams of the main source to a muxer, in step with the video. It reads the
/// file for itself, so the two never wait for each other.
class Dubber {
public:
    /// `muxer` must not have started.
    Dubber(Muxer& muxer, const Soundtrack& soundtrack);

    /// Writes the sound up to `end_us`. When `lap_start_us` changes, it starts again there.
    void advance(std::int64_t end_us, std::int64_t lap_start_us);
    void finish();

private:
    void start_lap();
    void write_until(std::int64_t end_us);

    InputFile file_;
    std::int64_t first_picture_us_;
    std::int64_t lap_start_us_ = 0;
    std::unique_ptr<Demuxer> demuxer_;
    std::vector<std::unique_ptr<AudioTrack>> tracks_; ///< by the file's stream index
    AVPacket* packet_ = nullptr;                      ///< the next to write
};

} // namespace pipchip::host
