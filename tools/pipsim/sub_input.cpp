// SPDX-License-Identifier: MIT
#include "sub_input.hpp"

#include "io/console.hpp"
#include "signal/diagnosis.hpp"

#include <pipchip/chip.hpp>

#include <fmt/core.h>

#include <utility>

namespace pipsim {
namespace {

host::Receiver receiver_on(pipchip::Bus& bus, const pipchip_chip& table) {
    if (!pipchip::try_find_control(table, "sub_standard"))
        return {&table};
    pipchip::Chip chip(bus, table);
    return {&table, static_cast<model::Standard>(chip.get("sub_standard") % model::timings.size()),
            chip.get("auto_standard") != 0};
}

std::unique_ptr<host::CaptureSource> open_capture(const Options& options, pipchip::Bus& bus,
                                                  bool paced) {
    const auto explain = [&, said = std::vector<std::string>()](const host::CaptureInfo& capture,
                                                                const host::Chunk& chunk) mutable {
        const auto diagnosis =
            host::diagnose(capture, chunk, receiver_on(bus, *options.board.chip));
        if (diagnosis.notes != std::exchange(said, diagnosis.notes))
            for (const std::string& line : said)
                host::note(line);
        return diagnosis.has_sync;
    };
    return std::make_unique<host::CaptureSource>(
        host::open_capture(options.sub, {options.loop, paced}), explain);
}

std::optional<host::Captions> load_captions(const std::string& path, bool repeat) {
    if (path.empty())
        return std::nullopt;
    pipchip::TextReader text(path, host::max_scc_bytes);
    host::Captions captions = host::read_scc(text);
    captions.repeat = repeat;
    if (captions.first_hour > 0)
        host::note(
            fmt::format("{} starts in hour {}, so {:02}:00:00:00 is taken as the first frame", path,
                        captions.first_hour, captions.first_hour));
    return captions;
}

} // namespace

SubInput::SubInput(const Options& options, const host::VideoFormat& screen, pipchip::Bus& bus,
                   bool paced) {
    if (host::is_capture(options.sub)) {
        auto capture = open_capture(options, bus, paced);
        capture_ = capture.get();
        source_ = std::move(capture);
    } else {
        pictures_ = std::make_unique<host::SubPicture>(options.sub, options.sub_standard, screen,
                                                       options.loop);
        // Captions start again with their video, or by themselves if it has no end.
        line21_ = host::Line21Inserter(
            options.sub_rating,
            load_captions(options.sub_captions, options.loop && !pictures_->has_length()));
        PictureSource& pictures = *this;
        source_ = std::make_unique<model::Encoder>(options.sub_standard, pictures);
    }
    if (options.impairments)
        impaired_.emplace(*source_, *options.impairments, options.board.standard);
}

void SubInput::skip(int frames) {
    if (pictures_)
        pictures_->skip(frames);
}

const model::Picture* SubInput::next_picture() {
    const model::Picture* picture = pictures_->next_picture();
    if (!picture)
        return nullptr;
    picture_ = *picture;
    picture_.line21 = line21_.next(pictures_->frame_in_lap(), pictures_->captions());
    return &picture_;
}

} // namespace pipsim
