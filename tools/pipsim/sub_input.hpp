// SPDX-License-Identifier: MIT
#pragma once

#include "options.hpp"

#include "signal/capture_source.hpp"
#include "signal/line21_inserter.hpp"
#include "video/sub_picture.hpp"

#include <pipchip/bus.hpp>

namespace pipsim {

/// All that lies between --sub and the chip's sub-picture socket.
class SubInput : private model::PictureSource {
public:
    /// The raster covers a frame of format `screen`. With `paced`, the run cannot wait for a pipe.
    SubInput(const Options& options, const host::VideoFormat& screen, pipchip::Bus& bus,
             bool paced);

    model::SignalSource& signal() { return impaired_ ? *impaired_ : *source_; }

    /// Whether the source keeps its own time, so that the run must too.
    [[nodiscard]] bool live() const { return pictures_ && pictures_->live(); }

    /// Whether the source has nothing more to give for now.
    [[nodiscard]] bool ran_out() const { return pictures_ ? pictures_->ended() : capture_->dry(); }

    /// Lets pictures run on through frames that the output drops. A capture waits, to keep lock.
    void skip(int frames);

private:
    const model::Picture* next_picture() override;

    std::unique_ptr<host::SubPicture> pictures_;
    host::Line21Inserter line21_;
    model::Picture picture_;
    std::unique_ptr<model::SignalSource> source_;
    const host::CaptureSource* capture_ = nullptr;
    std::optional<model::ImpairedSource> impaired_;
};

} // namespace pipsim
