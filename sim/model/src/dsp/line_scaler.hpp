// SPDX-License-Identifier: MIT
#pragma once

#include <array>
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

    /// A vector of output comes from one load: `words` deals its 32-bit words to the 16-byte
    /// blocks, `bytes` picks each output's two neighbours within its block, and `weights` has
    /// theirs. These three hold one vector after another.
    struct Plan {
        struct alignas(64) Block {
            std::array<std::uint8_t, 64> bytes;
        };

        int count = 0;
        int source_size = 0;
        int vector_bytes = 0; ///< that the gather tables are for; 0 if they can't serve
        int lane_bytes = 2;   ///< 4 when outputs lie too far apart for 2
        std::vector<std::int32_t> positions; ///< of each output in the source, in Q6
        std::vector<std::int32_t> loads;
        std::vector<Block> words, bytes, weights;
    };

private:
    bool plan_gather(int vector_bytes, int lane_bytes);

    Plan plan_;
};

} // namespace pipchip::model::dsp
