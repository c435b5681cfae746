// SPDX-License-Identifier: MIT
#include "chip/field_memory.hpp"

#include <numeric>
#include <utility>

namespace pipchip::model {

FieldMemory::FieldMemory(const Traits& traits) : traits_(traits) {
    slots_.fill(black_line);
    std::iota(slot_of_line_.begin(), slot_of_line_.end(), 0);
}

void FieldMemory::write(int index, Sweep sweep, bool second_field) {
    draft_ = std::exchange(overwritten_, std::exchange(slot_of_line_[index], draft_));
    writing_ = index;
    write_sweep_ = sweep;
    if (index == 0)
        second_field_ = second_field;
}

const StoredLine& FieldMemory::read(int index, Sweep sweep, bool whole_lines) {
    const StoredLine& line = slots_[slot_of_line_[index]];
    const Clock lead = sweep.start - write_sweep_.start;
    const int closing = write_sweep_.clocks - sweep.clocks;
    if (index != writing_ || lead >= closing)
        return line;
    if (whole_lines || lead <= 0)
        return slots_[overwritten_];

    crossed_ = slots_[overwritten_];
    const int chroma = traits_.half_chroma ? (chroma_samples + 1) / 2 : chroma_samples;
    std::copy_n(line.y.begin(), traits_.luma_samples * lead / closing, crossed_.y.begin());
    std::copy_n(line.u.begin(), chroma * lead / closing, crossed_.u.begin());
    std::copy_n(line.v.begin(), chroma * lead / closing, crossed_.v.begin());
    return crossed_;
}

} // namespace pipchip::model
