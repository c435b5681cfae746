// SPDX-License-Identifier: MIT
#pragma once

#include "chip/adc.hpp"
#include "chip/traits.hpp"

namespace pipchip::model {

/// One line of the field memory. A sample is the top Traits::bits of its byte: luma runs from
/// black at 0 to white at full scale, and chroma is a BT.601 code.
struct alignas(64) StoredLine {
    // The sizes leave room for the kernels' whole vectors.
    std::array<std::uint8_t, 256> y{};
    std::array<std::uint8_t, 64> u{};
    std::array<std::uint8_t, 64> v{};

    static constexpr StoredLine filled(const std::array<std::uint8_t, 3>& color) {
        StoredLine line;
        line.y.fill(color[0]);
        line.u.fill(color[1]);
        line.v.fill(color[2]);
        return line;
    }
};

inline constexpr StoredLine black_line = StoredLine::filled({0, 128, 128});

/// When a line's samples pass: the first at `start`, the rest evenly over `clocks`.
struct Sweep {
    Clock start = 0;
    int clocks = 1;
};

/// The memory for one field. Nothing keeps reads and writes apart, so the quick read overtakes
/// the slow write, and from there on shows the field before.
class FieldMemory {
public:
    static constexpr int max_lines = 69;
    static constexpr int lines(int divisor) { return divisor == 3 ? max_lines : 52; }

    explicit FieldMemory(const Traits& traits);

    /// Where the next line is put together. write() makes it line `index`.
    StoredLine& draft() { return slots_[draft_]; }
    void write(int index, Sweep sweep, bool second_field);

    /// With `whole_lines`, a line whose write has not ended is the old one throughout.
    /// The result lasts until the next call.
    const StoredLine& read(int index, Sweep sweep, bool whole_lines);

    /// Of the field that wrote the top line last.
    [[nodiscard]] bool holds_second_field() const { return second_field_; }

private:
    const Traits& traits_;
    std::array<StoredLine, max_lines + 2> slots_;
    std::array<int, max_lines> slot_of_line_{};
    int draft_ = max_lines;
    int overwritten_ = max_lines + 1; ///< the slot with what the last write replaced
    bool second_field_ = false;

    int writing_ = -1;
    Sweep write_sweep_;
    StoredLine crossed_;
};

} // namespace pipchip::model
