// SPDX-License-Identifier: MIT
#pragma once

#include "options.hpp"

#include "video/sub_picture.hpp"

namespace pipsim {

/// All that lies between --sub and the chip's sub-picture socket.
class SubInput {
public:
    /// The raster covers a frame of format `screen`.
    SubInput(const Options& options, const host::VideoFormat& screen);

    model::SignalSource& signal() { return encoder_; }

    /// Whether the source keeps its own time, so that the run must too.
    [[nodiscard]] bool live() const { return pictures_.live(); }

    /// Lets the source run on through frames that the output drops.
    void skip(int frames) { pictures_.skip(frames); }

private:
    host::SubPicture pictures_;
    model::Encoder encoder_;
};

} // namespace pipsim
