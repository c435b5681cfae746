// SPDX-License-Identifier: MIT
// Turns an OsdImage into the levels of the four OSD pins. Highway includes it once for each target.
#if defined(PIPCHIP_PREAMP_OSD_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PIPCHIP_PREAMP_OSD_INL
#undef PIPCHIP_PREAMP_OSD_INL
#else
#define PIPCHIP_PREAMP_OSD_INL
#endif

#include "preamp/amplifier.hpp"
#include "preamp/rows-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pipchip::model::HWY_NAMESPACE::preamp {

/// A byte a pixel: bits 0 to 2 are R, G and B, and the byte is 0 unless blanking is raised.
class OsdPins {
public:
    OsdPins(const OsdImage& image, const FrameFormat& format, Amplifier::Scratch& scratch)
        : image_(image), format_(format), scratch_(scratch),
          present_(image.rgba && image.width > 0 && image.height > 0) {
        if (!present_)
            return;
        scratch.osd_source.assign(whole_blocks(image.width), 0);
        scratch.osd_row.assign(whole_blocks(format.width), 0);
        scratch.osd_columns.resize(format.width);
        for (int x = 0; x < format.width; ++x)
            scratch.osd_columns[x] = nearest(x, format.width, image.width);
    }

    /// Whole blocks for a row of the frame, or null if the OSD leaves that row alone.
    const std::uint8_t* row(int y) {
        if (!present_)
            return nullptr;
        const int source_y = nearest(y, format_.height, image_.height);
        if (source_y != source_y_) {
            source_y_ = source_y;
            row_ = slice(image_.rgba + source_y * image_.stride) ? stretched() : nullptr;
        }
        return row_;
    }

private:
    static int nearest(int index, int count, int source_count) {
        return static_cast<int>((2 * std::int64_t{index} + 1) * source_count / (2 * count));
    }

    /// Returns whether any pixel is blanked.
    template <class Tag>
    static bool slice(Tag tag, const std::uint8_t* rgba, int count, std::uint8_t* pins) {
        const int step = static_cast<int>(hn::Lanes(tag));
        auto any = hn::Zero(tag);
        for (int x = 0; x < count; x += step) {
            const int at = std::min(x, count - step);
            hn::Vec<Tag> r, g, b, a;
            hn::LoadInterleaved4(tag, rgba + 4 * at, r, g, b, a);
            const auto high = hn::Set(tag, 0x80);
            auto bits = hn::Set(tag, 8);
            bits = hn::Or(bits, hn::IfThenElseZero(hn::TestBit(r, high), hn::Set(tag, 1)));
            bits = hn::Or(bits, hn::IfThenElseZero(hn::TestBit(g, high), hn::Set(tag, 2)));
            bits = hn::Or(bits, hn::IfThenElseZero(hn::TestBit(b, high), hn::Set(tag, 4)));
            bits = hn::IfThenElseZero(hn::TestBit(a, high), bits);
            hn::StoreU(bits, tag, pins + at);
            any = hn::Or(any, bits);
        }
        return !hn::AllTrue(tag, hn::Eq(any, hn::Zero(tag)));
    }

    bool slice(const std::uint8_t* rgba) {
        std::uint8_t* pins = scratch_.osd_source.data();
        if (image_.width >= block)
            return slice(hn::CappedTag<std::uint8_t, block>(), rgba, image_.width, pins);
        return slice(hn::CappedTag<std::uint8_t, 1>(), rgba, image_.width, pins);
    }

    const std::uint8_t* stretched() {
        const std::uint8_t* from = scratch_.osd_source.data();
        if (image_.width == format_.width)
            return from;
        std::uint8_t* to = scratch_.osd_row.data();
        for (const int column : scratch_.osd_columns)
            *to++ = from[column];
        return scratch_.osd_row.data();
    }

    const OsdImage& image_;
    const FrameFormat& format_;
    Amplifier::Scratch& scratch_;
    bool present_;
    int source_y_ = -1;
    const std::uint8_t* row_ = nullptr;
};

} // namespace pipchip::model::HWY_NAMESPACE::preamp
HWY_AFTER_NAMESPACE();

#endif
