// SPDX-License-Identifier: MIT
#pragma once

#include "chip/data_slicer.hpp"
#include "chip/front_end.hpp"

namespace pipchip::model {

/// Picks the slicer's line in each field, and hands its pairs to the registers.
class VChip {
public:
    void configure(const Settings& settings);
    void take_line(const FrontEnd& in);
    /// A pair that has not been read is overwritten.
    void publish(RegisterFile& registers);

private:
    struct Field {
        bool present = false;
        std::optional<BytePair> fresh;
    };

    bool fitted_ = false;
    int line_ = 0;
    SlicerSettings slicer_{};
    std::array<Field, 2> fields_;
};

} // namespace pipchip::model
