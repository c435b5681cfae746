// SPDX-License-Identifier: MIT
#include "chip/capture.hpp"

#include "chip/fill_color.hpp"
#include "chip/window.hpp"

namespace pipchip::model {
namespace {

/// The memory is too short for a 50 Hz field, so the window moves to its middle (inferred).
constexpr int fifty_hertz_lines = 24;

} // namespace

void Capture::configure(const Settings& settings) {
    luma_.configure(settings);
    chroma_.configure(settings);
    writing_ =
        !settings.on(V4L2_CID_PIPCHIP_PIP_FREEZE) && !settings.on(V4L2_CID_PIPCHIP_MEMORY_STANDBY);
    invert_field_ = settings.on(V4L2_CID_PIPCHIP_INVERT_SUB_FIELD);
    start_ = capture_start(settings);
    first_line_ = settings.get(V4L2_CID_PIPCHIP_CAPTURE_FIRST_LINE);
    divisor_ = settings.vertical_divisor();
    forced_.reset();
    if (traits_.mute_writes && settings.on(V4L2_CID_PIPCHIP_PIP_MUTE))
        forced_ = StoredLine::filled(background_color(settings));
    next_step_ = 0;
}

void Capture::take_line(const FrontEnd& in, bool interlace, FieldMemory& memory) {
    // The second field starts a line later, which with its own half line puts its stored lines
    // between the first field's.
    const bool second_field = in.second_field() != invert_field_;
    const int line = in.line() - first_line_ - (second_field && interlace ? 1 : 0) -
                     (in.fifty_hertz() ? fifty_hertz_lines : 0);
    if (!writing_ || line < 0 || line >= FieldMemory::lines(divisor_) * divisor_)
        return;
    const int step = line % divisor_;
    if (step != 0 && step != next_step_)
        return;
    next_step_ = step + 1;

    luma_.add(in.samples(Adc::video) + start_, step);
    if (step >= 1 && step <= chroma_.lines(in.burst().pal()))
        take_chroma(in, step - 1);
    if (next_step_ == divisor_) {
        finish(in, memory.draft());
        memory.write(line / divisor_,
                     {in.start() + start_, traits_.luma_samples * traits_.luma_clocks},
                     second_field);
    }
}

void Capture::take_chroma(const FrontEnd& in, int index) {
    if (in.socket() == Socket::yuv)
        chroma_.take_components(index, in.samples(Adc::u) + start_, in.samples(Adc::v) + start_);
    else
        chroma_.demodulate(index, in.samples(in.chroma_wire()) + start_, in.start() + start_,
                           in.burst(), composite_scale(timing(in.standard())));
}

void Capture::finish(const FrontEnd& in, StoredLine& out) {
    if (forced_) {
        out = *forced_;
        return;
    }
    constexpr double ire = codes_per_ire * one_code;
    const double blanking = in.pedestal().level();
    luma_.finish(blanking + timing(in.standard()).setup_ire * ire, blanking + 100 * ire, out);
    chroma_.finish(in.killed(), out);
}

} // namespace pipchip::model
