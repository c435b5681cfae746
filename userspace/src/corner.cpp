// SPDX-License-Identifier: MIT
#include "corner.hpp"

#include <pipchip/tables/access.h>
#include <pipchip/tables/geometry.h>

#include <algorithm>

namespace pipchip::corner {
namespace {

constexpr int right_bit = 1;
constexpr int bottom_bit = 2;
constexpr std::uint32_t horizontal = V4L2_CID_PIPCHIP_PIP_HORIZONTAL_POSITION;
constexpr std::uint32_t vertical = V4L2_CID_PIPCHIP_PIP_VERTICAL_POSITION;

int value_of(Chip& chip, std::uint32_t id) {
    return chip.get(find_control(chip.table(), id));
}

struct Extent {
    pipchip_size size;
    int length;
};

// Behind a closed gate the chip takes the length from the size.
Extent extent(Chip& chip, std::uint32_t size_id, std::uint32_t length_id) {
    const auto size = static_cast<pipchip_size>(value_of(chip, size_id));
    const pipchip_field& field = *pipchip_find_field(&chip.table(), length_id);
    const bool counts = !field.gate || value_of(chip, field.gate);
    return {size, counts ? value_of(chip, length_id) : field.reference[size]};
}

int main_rows(Chip& chip) {
    if (const int rows = chip.bus().info().main_rows)
        return rows;
    constexpr std::uint32_t pal_n = V4L2_CID_PIPCHIP_MAIN_IS_PAL_N;
    return pipchip_find_field(&chip.table(), pal_n) && value_of(chip, pal_n) ? 576 : 480;
}

struct Position {
    int hxa;
    int vxa;

    bool operator==(const Position&) const = default;
};

std::array<Position, 4> positions(Chip& chip) {
    const Extent x = extent(chip, V4L2_CID_PIPCHIP_PIP_HORIZONTAL_SIZE, V4L2_CID_PIPCHIP_PIP_WIDTH);
    const Extent y = extent(chip, V4L2_CID_PIPCHIP_PIP_VERTICAL_SIZE, V4L2_CID_PIPCHIP_PIP_HEIGHT);
    const int rows = main_rows(chip);
    std::array<Position, 4> all{};
    for (int corner = 0; corner < 4; ++corner)
        all[corner] = {
            std::min(pipchip_corner_hxa(corner & right_bit, x.size, x.length), 0xff),
            std::min(pipchip_corner_vxa(corner & bottom_bit, y.size, y.length, rows), 0xff)};
    return all;
}

} // namespace

Control control(const pipchip_chip& table) {
    Control corner;
    corner.kind = Control::Kind::corner;
    corner.name = name;
    corner.field = pipchip_find_field(&table, horizontal);
    corner.type = PIPCHIP_MENU;
    corner.max = right_bit | bottom_bit;
    corner.menu = {{0, "top-left"},
                   {right_bit, "top-right"},
                   {bottom_bit, "bottom-left"},
                   {right_bit | bottom_bit, "bottom-right"}};
    corner.description = "Sets both positions for the size in force";
    return corner;
}

std::optional<int> get(Chip& chip) {
    const auto all = positions(chip);
    const auto found =
        std::ranges::find(all, Position{value_of(chip, horizontal), value_of(chip, vertical)});
    if (found == all.end())
        return std::nullopt;
    return static_cast<int>(found - all.begin());
}

void set(Chip& chip, int corner) {
    const Position position = positions(chip).at(corner);
    chip.set(find_control(chip.table(), horizontal), position.hxa);
    chip.set(find_control(chip.table(), vertical), position.vxa);
}

} // namespace pipchip::corner
