// SPDX-License-Identifier: MIT
#pragma once

#include "preamp/preamp.hpp"

#include <pipchip/tables/chips.h>
#include <pipchip/tables/field.h>

#include <algorithm>
#include <cstring>
#include <random>
#include <stdexcept>

namespace pipchip::model::preamp_test {

using Registers = std::array<std::uint8_t, PIPCHIP_REGISTERS>;

inline Registers reference_registers() {
    Registers registers{};
    pipchip_fill_image(&pipchip_m61311, PIPCHIP_SIZE_9, registers.data());
    return registers;
}

inline std::vector<std::uint8_t> random_bytes(std::size_t count, std::mt19937& random) {
    std::vector<std::uint8_t> bytes(count);
    for (auto& byte : bytes)
        byte = static_cast<std::uint8_t>(random());
    return bytes;
}

/// Planes with no padding, so that a sanitizer sees any overrun. `gap` spaces the samples out as
/// a packed format does.
struct Canvas {
    explicit Canvas(const FrameFormat& frame_format, int gap = 1)
        : format(frame_format), step(gap * (format.depth > 8 ? 2 : 1)) {
        for (int c = 0; c < components(); ++c)
            bytes[c].resize(static_cast<std::size_t>(width(c)) * height(c) * step);
    }

    [[nodiscard]] int components() const { return format.model == ColorModel::gray ? 1 : 3; }
    [[nodiscard]] int shift_x(int c) const { return subsampled(c) ? format.chroma_shift_x : 0; }
    [[nodiscard]] int shift_y(int c) const { return subsampled(c) ? format.chroma_shift_y : 0; }
    [[nodiscard]] int width(int c) const { return ((format.width - 1) >> shift_x(c)) + 1; }
    [[nodiscard]] int height(int c) const { return ((format.height - 1) >> shift_y(c)) + 1; }
    [[nodiscard]] bool subsampled(int c) const { return c > 0 && format.model == ColorModel::yuv; }

    [[nodiscard]] int at(int c, int x, int y) const {
        std::uint16_t sample = 0;
        std::memcpy(&sample, &bytes[c][(y * width(c) + x) * step], format.depth > 8 ? 2 : 1);
        return sample;
    }

    template <class Function>
    void paint(Function value) {
        for (int c = 0; c < components(); ++c)
            for (int y = 0; y < height(c); ++y)
                for (int x = 0; x < width(c); ++x) {
                    const auto sample = static_cast<std::uint16_t>(value(c, x, y));
                    std::memcpy(&bytes[c][(y * width(c) + x) * step], &sample,
                                format.depth > 8 ? 2 : 1);
                }
    }

    void paint_noise(std::mt19937& random) {
        paint([&](int, int, int) { return random() % (1 << format.depth); });
    }

    Frame frame() {
        Frame view{format, {}};
        for (int c = 0; c < components(); ++c)
            view.planes[c] = {bytes[c].data(), width(c) * step, step};
        return view;
    }

    /// Returns the pins.
    std::vector<PinReading> amplify(const Registers& registers, const BoardInputs& inputs = {},
                                    const pipchip_chip& chip = pipchip_m61311) {
        Preamp preamp(chip, Standard::ntsc);
        preamp.process(frame(), registers, inputs);
        std::vector<PinReading> pins;
        preamp.append_pins(pins);
        return pins;
    }

    FrameFormat format;
    int step;
    std::array<std::vector<std::uint8_t>, 3> bytes;
};

/// Every model, range and subsampling, at sizes that leave part of a vector and of a chroma sample.
inline std::vector<Canvas> assorted_pictures() {
    std::vector<Canvas> pictures;
    int turn = 0;
    for (const int depth : {8, 10, 16})
        for (const int width : {1, 7, 64, 131}) {
            const auto add = [&](ColorModel model, int shift_x, int shift_y) {
                ++turn;
                pictures.emplace_back(FrameFormat{width, 7, model, static_cast<Matrix>(turn % 3),
                                                  turn % 2 == 0, depth, shift_x, shift_y},
                                      turn % 5 == 0 ? 3 : 1);
            };
            add(ColorModel::rgb, 0, 0);
            add(ColorModel::gray, 0, 0);
            for (int shifts = 0; shifts < 9; ++shifts)
                add(ColorModel::yuv, shifts % 3, shifts / 3);
        }
    return pictures;
}

inline double pin(const std::vector<PinReading>& pins, std::string_view name) {
    const auto found = std::ranges::find(pins, name, &PinReading::name);
    if (found == pins.end())
        throw std::out_of_range("no such pin");
    return found->value;
}

} // namespace pipchip::model::preamp_test
