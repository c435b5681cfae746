// SPDX-License-Identifier: MIT
// How a profile's bits are put into words.
#pragma once

#include <pipchip/profile.hpp>

namespace pipchip {

/// The names of one field.
struct FieldNames {
    const pipchip_field* field = nullptr;
    Control symbol;
    std::optional<Control> control;
    const pipchip_group* group = nullptr; ///< that the field is a member of
    std::optional<Control> group_control; ///< only on the member that the group is read from

    /// Setting the control to what `raw` reads as would give `raw` again.
    [[nodiscard]] bool control_expresses(int raw) const;
};

/// In order of address. The result lasts as long as the program.
const std::vector<FieldNames>& field_names(const pipchip_chip& table);

/// The fields and raw values that a setting stands for.
Profile expand(const pipchip_chip& table, const Control& control, int value);

/// The bits that can be written.
RegisterImage writable_bits(const pipchip_chip& table);

/// Every writable bit, with a size's reference or PIPCHIP_POWER_ON.
Profile stock_profile(const pipchip_chip& table, int size);

/// `base` with the bits of `top` put over it.
Profile overlay(Profile base, const Profile& top);

} // namespace pipchip
