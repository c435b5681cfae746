// SPDX-License-Identifier: MIT
#include "video/main_picture.hpp"

namespace pipchip::host {

// Pages of the two images that are never written are never resident.
MainPicture::MainPicture(const VideoFormat& format)
    : converter_(format, format), canvas_(allocate_image(format)),
      converted_(allocate_image(format)) {}

const Image& MainPicture::canvas(const Shot& shot) {
    if (shot.fresh)
        has_converted_ = false;
    if (!shot.image) {
        fill_black(canvas_);
    } else if (converter_.passes(shot.image->format)) {
        if (shot.disposable)
            return *shot.image;
        copy_image(*shot.image, canvas_);
    } else if (shot.fresh) {
        converter_.convert(*shot.image, canvas_);
    } else {
        if (!has_converted_)
            converter_.convert(*shot.image, converted_);
        has_converted_ = true;
        copy_image(converted_, canvas_);
    }
    return canvas_;
}

} // namespace pipchip::host
