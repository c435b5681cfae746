// SPDX-License-Identifier: MIT
#pragma once

#include "video/source.hpp"

namespace pipchip::host {

enum class SinkKind { null, stream, y4m, movie, png, device };

/// What a SINK of the command line is. Throws UsageError if it is none.
SinkKind sink_kind(const std::string& name);

struct SinkRequest {
    VideoFormat format; ///< of the main picture
    AVRational rate;
    std::optional<Soundtrack> soundtrack;
};

/// This one drops its frames. A sink that is destroyed before finish() leaves nothing half-written.
class Sink {
public:
    explicit Sink(const VideoFormat& format) : format_(format) {}
    virtual ~Sink() = default;

    /// As near to the request as the sink allows, and drawable.
    [[nodiscard]] const VideoFormat& format() const { return format_; }

    /// Takes a packed image of format(). The soundtrack starts again at `lap_start_us`.
    virtual void write(const Image& /*image*/, std::int64_t /*lap_start_us*/) {}

    /// Completes the output. Call it once, after at least one frame.
    virtual void finish() {}

protected:
    VideoFormat format_;
};

std::unique_ptr<Sink> open_sink(const std::string& name, const SinkRequest& request);

std::unique_ptr<Sink> open_y4m_sink(const std::string& path, const SinkRequest& request);
std::unique_ptr<Sink> open_png_sink(const std::string& path, const SinkRequest& request);
std::unique_ptr<Sink> open_movie_sink(const std::string& path, const SinkRequest& request);
std::unique_ptr<Sink> open_loopback_sink(const std::string& path, const SinkRequest& request);

} // namespace pipchip::host
