// SPDX-License-Identifier: MIT
#include <pipchip/chip.hpp>
#include <pipchip/tables/field.h>
#include <pipchip/vchip.hpp>

namespace pipchip {

std::optional<BytePair> read_sliced_pair(Chip& chip, int field) {
    if (field != 1 && field != 2)
        throw UsageError("a field is 1 or 2");
    const auto ready =
        field == 1 ? V4L2_CID_PIPCHIP_FIELD1_DATA_READY : V4L2_CID_PIPCHIP_FIELD2_DATA_READY;
    const auto data = field == 1 ? V4L2_CID_PIPCHIP_FIELD1_DATA : V4L2_CID_PIPCHIP_FIELD2_DATA;
    if (!pipchip_find_field(&chip.table(), data))
        throw UsageError("the " + part_number(chip.table()) +
                         " has no line 21 slicer; the M65667, M65669 and M65665 have one");
    if (!chip.get(find_control(chip.table(), ready)))
        return std::nullopt;
    const int bits = chip.get(find_control(chip.table(), data));
    return BytePair{static_cast<std::uint8_t>(bits), static_cast<std::uint8_t>(bits >> 8)};
}

} // namespace pipchip
