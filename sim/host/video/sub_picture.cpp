// SPDX-License-Identifier: MIT
#include "video/sub_picture.hpp"

namespace pipchip::host {

SubPicture::SubPicture(const std::string& name, model::Standard standard, const VideoFormat& screen,
                       bool loop)
    : raster_(allocate_image({.size = {model::raster_width, model::timing(standard).rows}})),
      converter_(raster_.format, screen) {
    const model::Timing& timing = model::timing(standard);
    const double sample_aspect = screen.display_aspect() / raster_.format.display_aspect();
    source_ = open_source(name, {.rate = {timing.frame_rate_num, timing.frame_rate_den},
                                 .size = raster_.format.size,
                                 .sample_aspect = av_d2q(sample_aspect, 1 << 20),
                                 .loop = loop});
}

const model::Picture* SubPicture::next_picture() {
    const Shot shot = source_->shot(tick_++);
    captions_ = shot.captions;
    ended_ = shot.ended;
    if (shot.lap_start_us != lap_start_us_) {
        lap_start_us_ = shot.lap_start_us;
        lap_tick_ = tick_ - 1;
    }
    if (!shot.image)
        return nullptr;

    const bool as_it_is = converter_.passes(shot.image->format);
    if (!as_it_is && (shot.fresh || !has_converted_))
        converter_.convert(*shot.image, raster_);
    has_converted_ = !as_it_is;

    const Image& image = as_it_is ? *shot.image : raster_;
    for (std::size_t i = 0; i < picture_.planes.size(); ++i) {
        picture_.planes[i] = image.planes[i];
        picture_.strides[i] = image.strides[i];
    }
    return &picture_;
}

} // namespace pipchip::host
