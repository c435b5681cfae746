// SPDX-License-Identifier: MIT
// Test pictures, and a source that shows them.
#pragma once

#include <pipchip/model/encoder.hpp>

#include <algorithm>
#include <array>
#include <vector>

namespace pipchip::model::test {

using Yuv = std::array<int, 3>;

/// A 4:2:2 picture of 576 rows, of which the 525-line standards use the first 480.
struct Card {
    static constexpr int rows = 576;

    /// `paint(x, y)` gives a Yuv. It is asked once for each `row_step` rows.
    template <typename Paint>
    explicit Card(Paint paint, int row_step = rows) {
        for (int y = 0; y < rows; ++y) {
            if (y % row_step != 0) {
                for (int plane = 0; plane < 3; ++plane)
                    std::copy_n(row(plane, y - 1), raster_width, row(plane, y));
                continue;
            }
            for (int x = 0; x < raster_width; ++x) {
                const Yuv color = paint(x, y);
                row(0, y)[x] = color[0];
                row(1, y)[x / 2] = color[1];
                row(2, y)[x / 2] = color[2];
            }
        }
    }

    static Card flat(Yuv color) {
        return Card([&](int, int) { return color; });
    }

    std::uint8_t* row(int plane, int y) { return &bytes[(plane * rows + y) * raster_width]; }

    std::vector<std::uint8_t> bytes = std::vector<std::uint8_t>(3 * rows * raster_width);
};

/// Fine detail and colour everywhere; each `seed` gives another.
inline Card busy_card(int seed) {
    return Card(
        [seed](int x, int y) {
            const int cell = x / 46 * 7 + y / 39 * 13 + seed * 5;
            return Yuv{60 + cell * 37 % 110 + x / 3 % 2 * 20 + y / 3 % 2 * 20, 88 + cell * 29 % 80,
                       88 + cell * 53 % 80};
        },
        3);
}

inline const Card& red_card() {
    static const Card card = Card::flat({100, 110, 180});
    return card;
}

inline const std::vector<Card>& moving_cards() {
    static const std::vector<Card> cards{busy_card(0), busy_card(1), busy_card(2)};
    return cards;
}

/// Shows its cards in turn.
class Player : public PictureSource {
public:
    const Picture* next_picture() override {
        if (cards.empty())
            return nullptr;
        const std::uint8_t* bytes = cards[count_++ % cards.size()].bytes.data();
        for (int plane = 0; plane < 3; ++plane)
            picture_.planes[plane] = bytes + plane * Card::rows * raster_width;
        picture_.line21 = line21;
        return &picture_;
    }

    std::vector<Card> cards;
    std::array<std::optional<BytePair>, 2> line21;

private:
    Picture picture_{
        .strides = {raster_width, raster_width, raster_width}, .chroma_shift_y = 0, .line21 = {}};
    std::size_t count_ = 0;
};

} // namespace pipchip::model::test
