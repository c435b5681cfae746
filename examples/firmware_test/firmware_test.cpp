// SPDX-License-Identifier: MIT
// A unit test for a TV's firmware, with a simulated M65665 in place of the real one.
#include <pipchip/chip.hpp>
#include <pipchip/in_process_bus.hpp>
#include <pipchip/model/board.hpp>
#include <pipchip/model/encoder.hpp>

#include <algorithm>
#include <cstdlib>
#include <iostream>
#include <vector>

namespace model = pipchip::model;

namespace {

constexpr int width = 720;
constexpr int height = 480;

/// The code under test. It knows nothing but an I2C master's four operations.
template <class I2c>
bool firmware_move_inset(I2c& i2c, std::uint8_t position) {
    const bool acknowledged = i2c.start(0x12, false) && i2c.write(0x02) && i2c.write(position);
    i2c.stop();
    return acknowledged;
}

/// A light grey channel for the inset.
class Channel : public model::PictureSource {
public:
    const model::Picture* next_picture() override { return &picture_; }

private:
    std::vector<std::uint8_t> luma_ = std::vector<std::uint8_t>(width, 200);
    std::vector<std::uint8_t> chroma_ = std::vector<std::uint8_t>(width / 2, 128);
    model::Picture picture_{{luma_.data(), chroma_.data(), chroma_.data()}, {0, 0, 0}, 1, {}};
};

/// Shows some frames over a black main picture, and returns the inset's left edge.
int left_edge(model::Board& board) {
    std::vector<std::uint8_t> pixels;
    for (int frames = 0; frames < 6; ++frames) {
        pixels.assign(std::size_t{width} * height, 16);
        board.run_frame({{width, height, model::ColorModel::gray}, {{{pixels.data(), width, 1}}}});
    }
    const auto row = pixels.begin() + std::ptrdiff_t{120} * width;
    return static_cast<int>(std::find_if(row, row + width, [](int y) { return y > 128; }) - row);
}

void expect(bool holds, const char* what) {
    std::cout << (holds ? "ok: " : "FAILED: ") << what << '\n';
    if (!holds)
        std::exit(EXIT_FAILURE);
}

} // namespace

int main() {
    const pipchip_chip& m65665 = pipchip::find_chip("m65665");
    Channel channel;
    model::Encoder encoder(model::Standard::ntsc, channel);
    model::Board board({.chip = &m65665});
    board.connect(&encoder);

    pipchip::InProcessBus bus(board);
    pipchip::Chip chip(bus, m65665);
    chip.init();
    const int start = chip.get("pip_horizontal_position");
    const int before = left_edge(board);
    expect(before < width, "the inset shows");

    int violations = 0;
    board.on_violation([&](const model::Violation&) { ++violations; });
    expect(firmware_move_inset(board, start + 20), "the chip acknowledges the firmware");
    expect(chip.get("pip_horizontal_position") == start + 20, "the register holds the position");
    expect(std::abs(left_edge(board) - before - 75) <= 2, "20 steps move the inset by 75 pixels");
    expect(violations == 0, "the firmware keeps to the datasheet");
}
