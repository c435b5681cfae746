// SPDX-License-Identifier: MIT
#pragma once

#include "chip/chroma_path.hpp"
#include "chip/front_end.hpp"
#include "chip/luma_path.hpp"

namespace pipchip::model {

/// The write side: it makes one stored line of each three or four in the capture window.
class Capture {
public:
    explicit Capture(const Traits& traits) : traits_(traits), luma_(traits), chroma_(traits) {}

    void configure(const Settings& settings);

    /// Without `interlace`, both fields are captured from the same lines.
    void take_line(const FrontEnd& in, bool interlace, FieldMemory& memory);

private:
    void take_chroma(const FrontEnd& in, int index);
    void finish(const FrontEnd& in, StoredLine& out);

    const Traits& traits_;
    LumaPath luma_;
    ChromaPath chroma_;

    bool writing_ = false;
    bool invert_field_ = false;
    int start_ = 0;
    int first_line_ = 0;
    int divisor_ = 3;
    std::optional<StoredLine> forced_;

    int next_step_ = 0;
};

} // namespace pipchip::model
