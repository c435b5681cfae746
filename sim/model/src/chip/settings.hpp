// SPDX-License-Identifier: MIT
#pragma once

#include "bus/register_file.hpp"

namespace pipchip::model {

/// The registers in force, read by control id, so that a block need not know a chip's bit
/// positions and polarities. A field behind a closed gate has its reference value.
class Settings {
public:
    Settings(const pipchip_chip& chip, const RegisterImage& image) : chip_(chip), image_(image) {}

    [[nodiscard]] bool has(std::uint32_t id) const;
    /// `absent` is what a chip without the control behaves as.
    [[nodiscard]] int get(std::uint32_t id, int absent = 0) const;
    [[nodiscard]] bool on(std::uint32_t id) const { return get(id) != 0; }

    [[nodiscard]] int reference(std::uint32_t id, int size = PIPCHIP_SIZE_9) const;
    /// Steps above the reference, which the model takes as neutral.
    [[nodiscard]] int steps(std::uint32_t id) const { return get(id) - reference(id); }
    /// A gain that is 1 at the reference.
    [[nodiscard]] double gain(std::uint32_t id) const;
    /// Steps above the control's minimum.
    [[nodiscard]] int from_minimum(std::uint32_t id) const;

    /// 3 or 4: by how much the picture shrinks.
    [[nodiscard]] int horizontal_divisor() const;
    [[nodiscard]] int vertical_divisor() const;

private:
    const pipchip_chip& chip_;
    RegisterImage image_;
};

} // namespace pipchip::model
