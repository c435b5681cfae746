// SPDX-License-Identifier: MIT
#include "video/dubber.hpp"

#include "video/console.hpp"

#include <fmt/core.h>

namespace pipchip::host {
namespace {

// A decoder needs the packets just before the first picture to start cleanly.
constexpr std::int64_t lead_in_us = 50'000;

} // namespace

Dubber::Dubber(Muxer& muxer, const Soundtrack& soundtrack)
    : file_(soundtrack.path), first_picture_us_(soundtrack.start_us),
      demuxer_(std::make_unique<Demuxer>(file_)) {
    const AVFormatContext& container = demuxer_->container();
    tracks_.resize(container.nb_streams);
    for (const AVStream* stream : std::span(container.streams, container.nb_streams)) {
        if (stream->codecpar->codec_type != AVMEDIA_TYPE_AUDIO)
            continue;
        tracks_[stream->index] = add_audio_track(muxer, *stream);
        if (!tracks_[stream->index])
            note(fmt::format("the {} audio of {} cannot be decoded, and is left out",
                             AV(avcodec_get_name)(stream->codecpar->codec_id), file_.name()));
    }
    start_lap();
}

void Dubber::start_lap() {
    const AVFormatContext& container = demuxer_->container();
    for (unsigned i = 0; i < container.nb_streams; ++i)
        if (i >= tracks_.size() || !tracks_[i])
            container.streams[i]->discard = AVDISCARD_ALL;
    packet_ = demuxer_->next();
}

void Dubber::write_until(std::int64_t end_us) {
    for (; packet_; packet_ = demuxer_->next()) {
        const auto index = static_cast<std::size_t>(packet_->stream_index);
        if (index >= tracks_.size() || packet_->pts == AV_NOPTS_VALUE)
            continue;
        const AVRational unit = demuxer_->container().streams[index]->time_base;
        const std::int64_t shift_us = lap_start_us_ - first_picture_us_;
        const std::int64_t time_us =
            av_sat_add64(av_rescale_q(packet_->pts, unit, microseconds), shift_us);
        if (time_us >= end_us)
            return;
        if (time_us < (lap_start_us_ == 0 ? -lead_in_us : lap_start_us_))
            continue;
        packet_->dts = packet_->pts += av_rescale_q(shift_us, microseconds, unit);
        tracks_[index]->write(*packet_);
    }
}

void Dubber::advance(std::int64_t end_us, std::int64_t lap_start_us) {
    if (lap_start_us != lap_start_us_) {
        write_until(lap_start_us);
        lap_start_us_ = lap_start_us;
        demuxer_ = std::make_unique<Demuxer>(file_);
        start_lap();
    }
    write_until(end_us);
}

void Dubber::finish() {
    for (const auto& track : tracks_)
        if (track)
            track->finish();
}

} // namespace pipchip::host
