// SPDX-License-Identifier: MIT
#pragma once

#include "dsp/kernels.hpp"

#include <vector>

namespace pipchip::model::dsp {

/// How to interpolate a line of bytes onto another grid: linearly with 2 taps, or with 4 through
/// a quadratic spline, which is 3 dB down at a quarter of the source's rate.
///
/// A vector of outputs comes from one load. Its first table deals the load's 32-bit words to the
/// 16-byte blocks, its second picks each output's bytes within its block, and the rest weigh them.
class GatherPlan {
public:
    static constexpr int tables_per_vector(int taps) { return 2 + taps / 2; }

    /// Output i is taken at `first` + i x `step`, held within the source.
    struct Grid {
        int source_size;
        double first;
        double step;
        int count;
    };

    /// After this, configure() allocates nothing for up to `count` outputs.
    void reserve(int count);
    /// Reads will go no further than the source's size or its 64th byte, whichever is more.
    void configure(const Grid& grid, int taps);

    [[nodiscard]] int count() const { return static_cast<int>(outputs_.size()); }

    /// One output, without vectors: in Q6 from 2 taps, and in Q7 from 4.
    [[nodiscard]] int interpolate(const std::uint8_t* source, int index) const {
        const Output& output = outputs_[index];
        const std::uint8_t* first = source + output.first;
        const int sum = first[0] * output.weights[0] + first[1] * output.weights[1];
        return taps_ == 2 ? sum : sum + first[2] * output.weights[2] + first[3] * output.weights[3];
    }

    /// The size of vector that the tables are for; 0 if the outputs lie too far apart for any.
    [[nodiscard]] int vector_bytes() const { return vector_bytes_; }
    /// 2, or 4 if only every other lane of a vector has an output.
    [[nodiscard]] int lane_bytes() const { return lane_bytes_; }
    [[nodiscard]] int vectors() const { return static_cast<int>(loads_.size()); }
    [[nodiscard]] const std::int32_t* loads() const { return loads_.data(); }
    [[nodiscard]] const std::uint8_t* tables() const {
        return reinterpret_cast<const std::uint8_t*>(tables_.data());
    }

private:
    struct Output {
        std::int32_t first;
        std::array<std::uint8_t, 4> weights; ///< none over 127
    };

    struct alignas(64) Block {
        std::array<std::uint8_t, 64> bytes;
    };

    [[nodiscard]] Output weigh(double position, int source_size) const;
    bool lay_out(int source_size, int vector_bytes, int lane_bytes);

    int taps_ = 2;
    int vector_bytes_ = 0;
    int lane_bytes_ = 2;
    std::vector<Output> outputs_;
    std::vector<std::int32_t> loads_;
    std::vector<Block> tables_;
};

} // namespace pipchip::model::dsp
