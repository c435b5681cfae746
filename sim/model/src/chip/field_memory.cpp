// SPDX-License-Identifier: MIT
#include "chip/field_memory.hpp"

namespace pipchip::model {

FieldMemory::FieldMemory(const Traits& traits) : traits_(traits) {
    lines_.fill(black_line);
}

void FieldMemory::write(int index, const StoredLine& line, Sweep sweep, bool second_field) {
    overwritten_ = lines_[index];
    lines_[index] = line;
    writing_ = index;
    write_sweep_ = sweep;
    if (index == 0)
        second_field_ = second_field;
}

const StoredLine& FieldMemory::read(int index, Sweep sweep, bool whole_lines) {
    const Clock lead = sweep.start - write_sweep_.start;
    const int closing = write_sweep_.clocks - sweep.clocks;
    if (index != writing_ || lead >= closing)
        return lines_[index];
    if (whole_lines || lead <= 0)
        return overwritten_;

    crossed_ = overwritten_;
    const int chroma = traits_.half_chroma ? (chroma_samples + 1) / 2 : chroma_samples;
    std::copy_n(lines_[index].y.begin(), traits_.luma_samples * lead / closing, crossed_.y.begin());
    std::copy_n(lines_[index].u.begin(), chroma * lead / closing, crossed_.u.begin());
    std::copy_n(lines_[index].v.begin(), chroma * lead / closing, crossed_.v.begin());
    return crossed_;
}

} // namespace pipchip::model
