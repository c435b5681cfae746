// SPDX-License-Identifier: MIT
// A TV with one PIP chip and a picture generator, for the tests of the chip model.
#pragma once

#include "cards.hpp"

#include <pipchip/model/board.hpp>
#include <pipchip/model/encoder.hpp>
#include <pipchip/tables/access.h>
#include <pipchip/tables/chips.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>
#include <stdexcept>
#include <vector>

#define CID(name) V4L2_CID_PIPCHIP_##name

namespace pipchip::model::test {

inline constexpr std::array pip_chips{&pipchip_m65617, &pipchip_m65667, &pipchip_m65669,
                                      &pipchip_m65665};

using Values = std::vector<std::pair<std::uint32_t, int>>;

struct Box {
    int x = 0;
    int y = 0;
    int width = 0;
    int height = 0;
};

/// The main picture is 4:4:4, and all `main_code`, which no chip setting here gives.
class TvSet {
public:
    static constexpr std::uint8_t main_code = 3;

    explicit TvSet(const pipchip_chip& table, Standard main = Standard::ntsc,
                   std::optional<Standard> sub = {}, bool initialised = true)
        : chip(table), board({&table, nullptr, main}), encoder(sub.value_or(main), player) {
        format.height = timing(main).rows;
        format.chroma_shift_x = format.chroma_shift_y = 0;
        board.connect(&encoder);
        if (initialised)
            initialise();
    }

    void initialise() { pipchip_init(&chip, &io_, PIPCHIP_SIZE_9, true); }

    void write(std::initializer_list<std::uint8_t> bytes) {
        board.start(chip.address, false);
        for (const std::uint8_t byte : bytes)
            board.write(byte);
        board.stop();
    }

    std::vector<std::uint8_t> read(std::uint8_t reg, int count = 1) {
        write({reg});
        board.start(chip.address, true);
        std::vector<std::uint8_t> bytes(count);
        for (std::uint8_t& byte : bytes)
            byte = board.read();
        board.stop();
        return bytes;
    }

    [[nodiscard]] bool has(std::uint32_t id) const {
        return pipchip_find_field(&chip, id) != nullptr;
    }

    void set(std::uint32_t id, int value) {
        if (pipchip_set(&chip, &io_, id, value) != 0)
            throw std::invalid_argument("no such control or value");
    }

    /// Leaves out what the chip lacks.
    void set(const Values& values) {
        for (const auto& [id, value] : values)
            if (has(id))
                set(id, value);
    }

    int get(std::uint32_t id) {
        int value = 0;
        if (pipchip_get(&chip, &io_, id, &value) != 0)
            throw std::invalid_argument("no such control");
        return value;
    }

    void nudge(std::uint32_t id, int steps) { set(id, get(id) + steps); }

    /// A view of `pixels`, which has room for three planes of the full size.
    Frame frame() {
        const int bytes = format.depth > 8 ? 2 : 1;
        const std::ptrdiff_t stride = format.width * bytes;
        const std::ptrdiff_t size = stride * format.height;
        pixels.resize(3 * size);
        std::uint8_t* data = pixels.data();
        return {format,
                {{{data, stride, bytes},
                  {data + size, stride, bytes},
                  {data + 2 * size, stride, bytes}}}};
    }

    void run(int frames = 1) {
        for (int i = 0; i < frames; ++i) {
            const Frame main = frame();
            std::memset(pixels.data(), main_code, pixels.size());
            board.run_frame(main, inputs);
        }
    }

    void show(const Card& card, int frames = 2) {
        player.cards = {card};
        run(frames);
    }

    [[nodiscard]] int at(int plane, int x, int y) const {
        return pixels[(plane * format.height + y) * format.width + x];
    }

    [[nodiscard]] Box inset() const {
        const std::uint8_t* luma = pixels.data();
        int first = 0;
        int last = format.width * format.height - 1;
        while (first <= last && luma[first] == main_code)
            ++first;
        while (last >= first && luma[last] == main_code)
            --last;
        if (first > last)
            return {};
        const int x = first % format.width;
        const int y = first / format.width;
        return {x, y, last % format.width - x + 1, last / format.width - y + 1};
    }

    /// The mean of a patch in the middle of the inset.
    [[nodiscard]] std::array<double, 3> color() const {
        const Box box = inset();
        std::array<double, 3> mean{};
        for (int plane = 0; plane < 3; ++plane)
            for (int i = 0; i < 256; ++i)
                mean[plane] +=
                    at(plane, box.x + box.width / 2 + i % 16, box.y + box.height / 2 + i / 16) /
                    256.0;
        return mean;
    }

    [[nodiscard]] double saturation() const {
        const auto [y, u, v] = color();
        return std::hypot(u - 128, v - 128);
    }

    /// On a vectorscope, whose axes are U and V.
    [[nodiscard]] double hue_degrees() const {
        const auto [y, u, v] = color();
        return std::atan2((v - 128) * 1.230, (u - 128) * 0.872) * 180 / M_PI;
    }

    /// NaN if the chip does not drive it.
    [[nodiscard]] double pin(std::string_view name) const {
        for (const PinReading& reading : board.pins())
            if (reading.name == name)
                return reading.value;
        return NAN;
    }

    const pipchip_chip& chip;
    Board board;
    Player player;
    Encoder encoder;
    BoardInputs inputs;
    FrameFormat format;
    std::vector<std::uint8_t> pixels;

private:
    pipchip_io io_{
        this,
        [](void* tv, __u8 reg, __u8* bytes, unsigned count) {
            std::copy_n(static_cast<TvSet*>(tv)->read(reg, count).data(), count, bytes);
            return 0;
        },
        [](void* context, __u8 reg, __u8 mask, __u8 bits) {
            auto& tv = *static_cast<TvSet*>(context);
            tv.write({reg, static_cast<__u8>((tv.read(reg)[0] & ~mask) | (bits & mask))});
            return 0;
        }};
};

} // namespace pipchip::model::test
