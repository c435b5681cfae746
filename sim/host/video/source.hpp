// SPDX-License-Identifier: MIT
#pragma once

#include "video/image.hpp"

#include <optional>
#include <span>
#include <string>

namespace pipchip::host {

/// Where a sink finds the audio that goes with a source.
struct Soundtrack {
    std::string path;
    std::int64_t start_us = 0; ///< the file's time stamp of its first picture
};

struct SourceInfo {
    VideoFormat format;           ///< of the first picture; later ones may differ
    bool endless = false;         ///< a pattern, a still, a camera or a looped file
    bool live = false;            ///< it keeps its own time
    std::int64_t duration_us = 0; ///< 0 if unknown
    std::optional<Soundtrack> soundtrack{};
};

/// What a source shows during one frame. It lasts until the source's next shot.
struct Shot {
    const Image* image = nullptr; ///< null is no signal
    bool ended = false;
    bool fresh = true;       ///< not the previous shot's image
    bool disposable = false; ///< packed, and will not be shown again: the caller may draw on it
    std::int64_t lap_start_us = 0; ///< when a looped file last began
    /// A/53 cc_data triplets of all pictures since the previous shot, skipped ones included.
    std::span<const std::uint8_t> captions{};
};

struct SourceRequest {
    AVRational rate{30000, 1001}; ///< shots a second
    Size size{720, 480};          ///< of a pattern
    AVRational sample_aspect{0, 1};
    bool size_camera = false; ///< ask a camera for `size` too
    bool loop = false;
};

class Source {
public:
    virtual ~Source() = default;

    [[nodiscard]] const SourceInfo& info() const { return info_; }

    /// `tick` counts frames of the requested rate from 0, and rises from call to call.
    virtual Shot shot(std::int64_t tick) = 0;

protected:
    SourceInfo info_;
};

/// Opens a SOURCE of the command line that gives pictures.
std::unique_ptr<Source> open_source(const std::string& name, const SourceRequest& request);

/// The first picture of a file, as 8-bit RGBA.
Image load_rgba(const std::string& path);

} // namespace pipchip::host
