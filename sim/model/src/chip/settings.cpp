// SPDX-License-Identifier: MIT
#include "chip/settings.hpp"

#include <pipchip/tables/field.h>

namespace pipchip::model {

bool Settings::has(std::uint32_t id) const {
    return pipchip_find_field(&chip_, id) != nullptr;
}

int Settings::get(std::uint32_t id, int absent) const {
    const pipchip_field* field = pipchip_find_field(&chip_, id);
    if (field == nullptr)
        return absent;
    if (field->gate != 0 && !on(field->gate))
        return reference(id, get(id == V4L2_CID_PIPCHIP_PIP_WIDTH
                                     ? V4L2_CID_PIPCHIP_PIP_HORIZONTAL_SIZE
                                     : V4L2_CID_PIPCHIP_PIP_VERTICAL_SIZE));
    return pipchip_decode(field, pipchip_extract(field, &image_[field->reg]));
}

int Settings::reference(std::uint32_t id, int size) const {
    const pipchip_field* field = pipchip_find_field(&chip_, id);
    return field != nullptr ? pipchip_decode(field, field->reference[size]) : 0;
}

double Settings::gain(std::uint32_t id) const {
    return has(id) ? static_cast<double>(get(id)) / reference(id) : 1;
}

int Settings::from_minimum(std::uint32_t id) const {
    const pipchip_field* field = pipchip_find_field(&chip_, id);
    return field != nullptr ? get(id) - pipchip_field_range(field).min : 0;
}

int Settings::horizontal_divisor() const {
    return 3 + get(V4L2_CID_PIPCHIP_PIP_HORIZONTAL_SIZE);
}

int Settings::vertical_divisor() const {
    return 3 + get(V4L2_CID_PIPCHIP_PIP_VERTICAL_SIZE);
}

} // namespace pipchip::model
