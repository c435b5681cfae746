// SPDX-License-Identifier: MIT
#pragma once

#include "video/converter.hpp"
#include "video/source.hpp"

namespace pipchip::host {

/// Gives each shot of the main source as an image in the sink's format that may be drawn on.
class MainPicture {
public:
    explicit MainPicture(const VideoFormat& format);

    /// A packed image, which lasts as long as the shot. No signal is black.
    const Image& canvas(const Shot& shot);

private:
    Converter converter_;
    Image canvas_;
    Image converted_; ///< kept clean for a shot that shows again
    bool has_converted_ = false;
};

} // namespace pipchip::host
