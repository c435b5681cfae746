// SPDX-License-Identifier: MIT
#include "chip/vchip.hpp"

#include <pipchip/tables/field.h>

namespace pipchip::model {

void VChip::configure(const Settings& settings) {
    // The M65667 has no known set-up registers, and gets the M65669's reference (inferred).
    const auto get = [&](std::uint32_t id) {
        return settings.get(id, pipchip_find_field(&pipchip_m65669, id)->reference[0]);
    };
    fitted_ = settings.has(V4L2_CID_PIPCHIP_FIELD1_DATA);
    line_ = get(V4L2_CID_PIPCHIP_SLICER_LINE) + 4;
    slicer_ = {get(V4L2_CID_PIPCHIP_SLICER_START_DELAY), get(V4L2_CID_PIPCHIP_SLICER_LEVEL)};
}

void VChip::take_line(const FrontEnd& in) {
    if (in.sync_lost())
        fields_[0].present = fields_[1].present = false;
    if (!fitted_ || in.line() != line_)
        return;

    std::array<std::int16_t, 910> codes{};
    const Code* samples = in.samples(Adc::video);
    for (std::size_t i = 0; i < codes.size(); ++i)
        codes[i] = static_cast<std::int16_t>(samples[i] >> code_shift);
    Field& field = fields_[in.second_field() ? 1 : 0];
    const std::optional<BytePair> pair = slice_line21(codes, slicer_);
    field.present = pair.has_value();
    if (pair)
        field.fresh = pair;
}

void VChip::publish(RegisterFile& registers) {
    constexpr std::array<std::array<std::uint32_t, 3>, 2> ids{
        {{V4L2_CID_PIPCHIP_FIELD1_DATA_PRESENT, V4L2_CID_PIPCHIP_FIELD1_DATA_READY,
          V4L2_CID_PIPCHIP_FIELD1_DATA},
         {V4L2_CID_PIPCHIP_FIELD2_DATA_PRESENT, V4L2_CID_PIPCHIP_FIELD2_DATA_READY,
          V4L2_CID_PIPCHIP_FIELD2_DATA}}};
    for (int index : {0, 1}) {
        const auto [present, ready, data] = ids[index];
        Field& field = fields_[index];
        registers.set_status(present, field.present ? 1 : 0);
        if (field.fresh) {
            registers.set_status(data, (*field.fresh)[1] << 8 | (*field.fresh)[0]);
            registers.set_status(ready, 1);
            field.fresh.reset();
        }
    }
}

} // namespace pipchip::model
