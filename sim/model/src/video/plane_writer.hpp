// SPDX-License-Identifier: MIT
#pragma once

#include "dsp/kernels.hpp"

#include <pipchip/model/frame.hpp>

#include <cstring>

namespace pipchip::model {

/// Puts 8-bit codes in Q7 into one component of a frame, whatever its depth and packing.
class PlaneWriter {
public:
    static int planes(const FrameFormat& format) {
        return format.model == ColorModel::gray ? 1 : 3;
    }

    PlaneWriter(const Frame& frame, int index)
        : plane_(frame.planes[index]), depth_(frame.format.depth) {
        const FrameFormat& format = frame.format;
        const bool chroma = index != 0 && format.model == ColorModel::yuv;
        shift_x_ = chroma ? format.chroma_shift_x : 0;
        shift_y_ = chroma ? format.chroma_shift_y : 0;
        // Full range stretches to the largest code; limited range and chroma just gain bits.
        const bool stretch = !chroma && (format.full_range || format.model == ColorModel::rgb);
        white_ = stretch ? (1 << depth_) - 1 : 255 << (depth_ - 8);
    }

    [[nodiscard]] int shift_x() const { return shift_x_; }
    [[nodiscard]] int shift_y() const { return shift_y_; }

    /// `x` and `y` count this component's samples.
    void put(int x, int y, const std::int16_t* codes, int count) const {
        std::uint8_t* out = plane_.data + y * plane_.stride + std::ptrdiff_t{x} * plane_.step;
        if (depth_ == 8 && plane_.step == 1)
            return dsp::narrow(codes, 7, count, out);

        constexpr std::uint32_t full = 255 << 7;
        for (int i = 0; i < count; ++i, out += plane_.step) {
            const std::uint32_t code = std::clamp<int>(codes[i], 0, full);
            const auto value = static_cast<std::uint16_t>((code * white_ + full / 2) / full);
            if (depth_ == 8)
                *out = static_cast<std::uint8_t>(value);
            else
                std::memcpy(out, &value, sizeof value);
        }
    }

private:
    Plane plane_;
    int depth_;
    int shift_x_;
    int shift_y_;
    std::uint32_t white_;
};

} // namespace pipchip::model
