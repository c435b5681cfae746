// SPDX-License-Identifier: MIT
#pragma once

#include <pipchip/profile.hpp>

namespace pipchip {

struct RegisterWrite {
    std::uint8_t reg = 0;
    std::uint8_t value = 0;
};

/// The writes that give the registers which `profile` touches their values in `image`. Gates are
/// open while what they guard is written. A PIP chip's complete profile is written as a start-up:
/// with the inset off, and with a reset of the colour decoder.
std::vector<RegisterWrite> plan_writes(const Profile& profile, const RegisterImage& image);

} // namespace pipchip
