// SPDX-License-Identifier: MIT
#include "player.hpp"

#include "bus/script_player.hpp"
#include "io/console.hpp"
#include "io/output_file.hpp"
#include "io/stop.hpp"
#include "video/pacer.hpp"

#include <cmath>
#include <thread>

namespace pipsim {
namespace {

using host::SinkKind;

/// Enough for every loop of the decoder to settle.
constexpr std::int64_t snapshot_frames = 30;

SinkKind checked_sink(const Options& options) {
    const std::string name = options.out.value_or("null");
    const SinkKind kind = host::sink_kind(name);
    if (kind != SinkKind::null)
        host::refuse_overwrite(name, options.input_names());
    return kind;
}

AVRational rate_of(model::Standard standard) {
    return {model::timing(standard).frame_rate_num, model::timing(standard).frame_rate_den};
}

host::SourceRequest main_request(const Options& options) {
    const host::Size raster{model::raster_width, model::timing(options.board.standard).rows};
    return {.rate = rate_of(options.board.standard),
            .size = options.size.value_or(raster),
            .size_camera = options.size.has_value(),
            .loop = options.loop};
}

host::SinkRequest sink_request(const Options& options, const host::SourceInfo& main) {
    host::VideoFormat format = main.format;
    if (options.size && *options.size != format.size) {
        format.size = *options.size;
        format.sample_aspect = {1, 1};
        format.interlace = 'p';
    }
    return {format, rate_of(options.board.standard), main.soundtrack};
}

} // namespace

Player::Player(const Options& options, host::SharedBus& bus)
    : options_(options), bus_(bus), sink_kind_(checked_sink(options)),
      rate_(rate_of(options.board.standard)),
      osd_(options.osd.empty() ? host::Image{} : host::load_rgba(options.osd)),
      main_(host::open_source(options.main, main_request(options))),
      sink_(host::open_sink(options.out.value_or("null"), sink_request(options, main_->info()))),
      sub_(options, sink_->format(), bus, has_deadlines()), main_picture_(sink_->format()) {
    plan();
    bus_.board().connect(&sub_.signal());
}

Player::~Player() {
    bus_.board().connect(nullptr);
}

bool Player::has_deadlines() const {
    return options_.realtime || sink_kind_ == SinkKind::device || main_->info().live;
}

void Player::plan() {
    limit_ = options_.frames;
    paced_ = has_deadlines() || sub_.live();
    if (limit_ || !main_->info().endless || options_.realtime)
        return;

    // Flat out and with no end, a run would fill the disk or never show its picture.
    if (options_.script && sink_kind_ != SinkKind::device && !options_.serves_bus()) {
        limit_ = static_cast<std::int64_t>(options_.script->last_frame()) + snapshot_frames;
    } else if (sink_kind_ == SinkKind::png && !options_.serves_bus()) {
        limit_ = snapshot_frames;
    } else if (!options_.out) {
        paced_ = true;
        host::note("there is no --out, so the frames are dropped; Ctrl-C ends the run");
    } else if (sink_kind_ == SinkKind::y4m || sink_kind_ == SinkKind::movie ||
               sink_kind_ == SinkKind::png) {
        paced_ = true;
        host::note("the main picture has no end, so this records in real time until Ctrl-C; "
                   "--frames N renders flat out");
    }
}

std::int64_t Player::expected_frames() const {
    const host::SourceInfo& main = main_->info();
    const std::int64_t in_main =
        main.endless ? 0 : std::llround(main.duration_us * 1e-6 * av_q2d(rate_));
    return in_main > 0 ? std::min(in_main, limit_.value_or(in_main)) : limit_.value_or(0);
}

void Player::play_frames(host::TraceRecorder* trace) {
    model::BoardInputs inputs = options_.inputs;
    inputs.osd = {osd_.planes[0], osd_.format.size.width, osd_.format.size.height, osd_.strides[0]};
    host::Pacer pacer(rate_, sink_kind_ == SinkKind::device);
    host::ProgressBar progress(expected_frames());

    for (std::int64_t tick = 0; written_ != limit_ && !host::stop_requested(); ++tick) {
        // Waiting first lets a bus write, or a camera's picture, into the very next frame out.
        if (paced_) {
            const host::Pacer::Slot slot = pacer.next(host::Pacer::Clock::now());
            std::this_thread::sleep_until(slot.due);
            tick += slot.dropped;
            sub_.skip(slot.dropped);
        }
        const host::Shot shot = main_->shot(tick);
        if (shot.ended)
            break;
        const host::Image& canvas = main_picture_.canvas(shot);
        inputs.main_present = shot.image != nullptr;
        if (options_.script)
            options_.script->play(bus_);
        // Asked first, because the sub-picture is read ahead of the frame that shows it.
        sub_missed_frame_ = written_ > 0 && sub_.ran_out();
        bus_.run_frame(host::frame_of(canvas), inputs);
        sink_->write(canvas, shot.lap_start_us);
        ++written_;
        if (trace)
            trace->commit();
        if (sink_kind_ != SinkKind::device)
            progress.show(written_);
    }
}

void Player::play(host::TraceRecorder* trace) {
    std::exception_ptr failure;
    try {
        play_frames(trace);
    } catch (const std::exception&) {
        failure = std::current_exception();
    }
    if (written_ > 0)
        sink_->finish();
    if (failure)
        std::rethrow_exception(failure);
    if (sink_kind_ == SinkKind::png && options_.board.chip && sub_missed_frame_)
        host::note("the sub-picture ran out before the frame that was saved; add --loop, or give "
                   "fewer --frames");
}

} // namespace pipsim
