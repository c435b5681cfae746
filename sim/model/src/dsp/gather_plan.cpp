// SPDX-License-Identifier: MIT
#include "dsp/gather_plan.hpp"

namespace pipchip::model::dsp {

void GatherPlan::reserve(int count) {
    const std::size_t lanes = count + overrun;
    outputs_.reserve(lanes);
    loads_.reserve(lanes / 4);
    tables_.reserve(4 * lanes * tables_per_vector(4) / sizeof(Block) + 1);
}

void GatherPlan::configure(const Grid& grid, int taps) {
    taps_ = taps;
    outputs_.resize(grid.count);
    for (int i = 0; i < grid.count; ++i)
        outputs_[i] = weigh(grid.first + i * grid.step, grid.source_size);
    const int size = dsp::vector_bytes();
    const bool fits =
        size != 0 && (lay_out(grid.source_size, size, 2) || lay_out(grid.source_size, size, 4));
    vector_bytes_ = fits ? size : 0;
}

GatherPlan::Output GatherPlan::weigh(double position, int source_size) const {
    const int fixed = static_cast<int>(std::clamp(position, 0.0, source_size - 1.0) * 128 + 1) / 2;
    const int left = fixed / 64;
    Output output{std::clamp(left - (taps_ / 2 - 1), 0, std::max(source_size - taps_, 0)), {}};
    const auto add = [&](int sample, int weight) {
        output.weights[std::clamp(sample, 0, source_size - 1) - output.first] += weight;
    };
    if (taps_ == 2) {
        add(left, 64 - fixed % 64);
        add(left + 1, fixed % 64);
        return output;
    }

    const int nearest = (fixed + 32) / 64;
    const int past = (fixed + 32) % 64;
    const int before = ((64 - past) * (64 - past) + 32) / 64;
    const int after = (past * past + 32) / 64;
    add(nearest - 1, before);
    add(nearest, 128 - before - after);
    add(nearest + 1, after);
    return output;
}

bool GatherPlan::lay_out(int source_size, int vector_bytes, int lane_bytes) {
    constexpr int block_bytes = 16;
    const int per_vector = vector_bytes / lane_bytes;
    const std::size_t table_bytes = tables_per_vector(taps_) * vector_bytes;
    lane_bytes_ = lane_bytes;
    loads_.resize((count() + per_vector - 1) / per_vector);
    tables_.assign(loads_.size() * table_bytes / sizeof(Block) + 1, {});

    int word = 0;
    for (int lane = 0; lane < vectors() * per_vector; ++lane) {
        const Output& output = outputs_[std::min(lane, count() - 1)];
        const int vector = lane / per_vector;
        const int byte = lane % per_vector * lane_bytes;
        std::uint8_t* table =
            reinterpret_cast<std::uint8_t*>(tables_.data()) + vector * table_bytes + byte;
        if (byte == 0)
            loads_[vector] = std::min(output.first, std::max(source_size - vector_bytes, 0));
        const int first = output.first - loads_[vector];
        if (byte % block_bytes == 0) {
            word = first / 4;
            for (int k = 0; k < 4; ++k)
                table[4 * k] = std::min(word + k, vector_bytes / 4 - 1);
        }
        if (first + taps_ > std::min(vector_bytes, 4 * word + block_bytes))
            return false;
        for (int k : {0, 1})
            table[vector_bytes + k] = first - 4 * word + k;
        for (int tap = 0; tap < taps_; ++tap)
            table[(2 + tap / 2) * vector_bytes + tap % 2] = output.weights[tap];
    }
    return true;
}

} // namespace pipchip::model::dsp
