// SPDX-License-Identifier: MIT
#pragma once

#include <pipchip/model/frame.hpp>

#include <array>
#include <cstdint>
#include <vector>

namespace pipchip::model {

/// Takes a frame through three R, G, B channels. Levels are 0 for black and 1 for white.
///
/// A channel saturates at black and white, or at its input where that already lies beyond them,
/// so that colours outside the R'G'B' cube survive a gain of 1.
class Amplifier {
public:
    struct Transfer {
        std::array<double, 3> gain; ///< 0 to 2
        double black;
        double spread;  ///< weight of a pixel's left and of its right neighbour
        double osd_on;  ///< under the OSD, where the channel is lit
        double osd_off; ///< and where it is not
    };

    struct Peaks {
        double input;                 ///< of any channel
        std::array<double, 3> output; ///< before saturation
    };

    /// Memory that is kept from frame to frame.
    struct Scratch {
        std::vector<std::int16_t> rows;
        std::vector<int> osd_columns;
        std::vector<std::uint8_t> osd_source;
        std::vector<std::uint8_t> osd_row;
    };

    Peaks run(const Frame& frame, const Transfer& transfer, const OsdImage& osd);

private:
    Scratch scratch_;
};

} // namespace pipchip::model
