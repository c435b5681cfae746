// SPDX-License-Identifier: MIT
#pragma once

#include <cstdint>
#include <vector>

namespace pipchip::model::dsp {

/// Linear interpolation of a line of bytes onto another grid.
class LineScaler {
public:
    /// After this, configure() allocates nothing for up to `count` outputs.
    void reserve(int count);

    /// Output i is taken at `first` + i x `step`, held within the source.
    void configure(int source_size, double first, double step, int count);

    /// Results are in Q7. Writes up to `overrun` past the count, and reads no further than the
    /// source's size or its 64th byte, whichever is more.
    void run(const std::uint8_t* source, std::int16_t* out) const;

    /// A vector of output is gathered from one load: `words` deals its 32-bit words to the
    /// 16-byte blocks, and `bytes` picks each output's two neighbours within its block.
    struct Plan {
        int count = 0;
        int source_size = 0;
        int vector_bytes = 0;             ///< that the gather tables are for; 0 if they can't serve
        int lane_bytes = 2;               ///< 4 when outputs lie too far apart for 2
        std::vector<std::int32_t> left;   ///< the source sample to the left of each output
        std::vector<std::int16_t> weight; ///< of the sample to its right, in Q7
        std::vector<std::int32_t> loads;
        std::vector<std::int32_t> words;
        std::vector<std::uint8_t> bytes;
        std::vector<std::int16_t> lane_weights;
    };

private:
    bool plan_gather(int vector_bytes, int lane_bytes);

    Plan plan_;
};

} // namespace pipchip::model::dsp
