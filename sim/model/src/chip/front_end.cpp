// SPDX-License-Identifier: MIT
#include "chip/front_end.hpp"

namespace pipchip::model {
namespace {

/// Counted from the broad pulses.
constexpr int first_burst_line = 6;
/// Below the picture at 60 Hz, so that a change of crystal tears nothing there.
constexpr int judgement_line = 252;

} // namespace

void FrontEnd::configure(const Settings& settings) {
    separator_.configure(settings);
    afc_.configure(settings);
    pedestal_.configure(settings);
    burst_.configure(settings);
    selector_.configure(settings);
    socket_ = Socket(settings.get(V4L2_CID_PIPCHIP_SUB_INPUT));
    has_pal_n_ = settings.has(V4L2_CID_PIPCHIP_SUB_IS_PAL_N);
    in_reset_ = settings.on(V4L2_CID_PIPCHIP_DECODER_RESET);
    killer_ = settings.on(V4L2_CID_COLOR_KILLER);
    kill_on_loss_ = settings.on(V4L2_CID_PIPCHIP_KILLER_ON_SIGNAL_LOSS);
    apply_standard();
}

void FrontEnd::apply_standard() {
    const Timing& wanted = timing(selector_.standard());
    if (selector_.standard() != standard_) {
        standard_ = selector_.standard();
        afc_.restart(wanted.line_clocks());
        burst_.reset();
    }
    adc_.select(socket_, wanted.clock_hz);
    burst_.set_pal(selector_.pal());
}

void FrontEnd::next_line() {
    const auto [begin, end] = afc_.window();
    adc_.advance(begin - clocks_before,
                 std::max(end + SyncSeparator::reach, next_start() + clocks_after));
    const std::optional<SyncPulse> pulse = separator_.find(adc_, begin, end);
    const bool hit = afc_.step(pulse);
    adc_.advance(start() - clocks_before, start() + clocks_after);
    vertical_.step(adc_, separator_.level(), afc_);

    if (!afc_.locked())
        adc_.free_clamp();
    else if (pulse && hit)
        adc_.key_clamp(pulse->tip);

    const bool has_porch = pulse && hit && pulse->is_line;
    if (has_porch || (!afc_.locked() && sync_lost()))
        pedestal_.measure(samples(Adc::video), afc_.locked());
    separator_.set_depth(afc_.locked() ? pedestal_.sync_depth() : 0);

    if (in_reset_)
        burst_.reset();
    else if (has_porch ? vertical_.lines() >= first_burst_line : !afc_.locked() && sync_lost())
        burst_.measure(samples(chroma_wire()), start());
    else
        burst_.coast();

    if (vertical_.lines() == judgement_line && !sync_lost()) {
        selector_.judge(vertical_.fifty_hertz(), burst_.present() && !burst_.usable());
        apply_standard();
    }
}

Adc::Wire FrontEnd::chroma_wire() const {
    return socket_ == Socket::yc ? Adc::u : Adc::video;
}

int FrontEnd::line() const {
    return vertical_.lines() + (fifty_hertz() ? 1 : 4);
}

bool FrontEnd::killed() const {
    if (socket_ == Socket::yuv)
        return false;
    const bool loss = traits_.unlock_is_loss ? !burst_.locked() : sync_lost();
    return in_reset_ || (killer_ && !burst_.usable()) || (kill_on_loss_ && loss);
}

} // namespace pipchip::model
