// SPDX-License-Identifier: MIT
#include "signal/capture_source.hpp"

#include "signal/cvbs_reader.hpp"
#include "signal/tbc_reader.hpp"
#include "text/words.hpp"

#include <algorithm>
#include <utility>

namespace pipchip::host {
namespace {

CvbsSpec spec_of(std::string_view source) {
    return parse_cvbs_spec(source.substr(cvbs_prefix.size()));
}

} // namespace

bool is_capture(std::string_view source) {
    return source.starts_with(cvbs_prefix) || text::fold(source).ends_with(".tbc");
}

std::vector<std::string> capture_files(const std::string& source) {
    if (!is_capture(source))
        return {};
    if (source.starts_with(cvbs_prefix))
        return {spec_of(source).path};
    return {source, source + ".json", tbc_chroma_path(source)};
}

bool is_yc_capture(const std::string& source) {
    return is_capture(source) && !source.starts_with(cvbs_prefix) && tbc_has_chroma(source);
}

std::unique_ptr<CaptureReader> open_capture(const std::string& source,
                                            const CaptureOptions& options) {
    return source.starts_with(cvbs_prefix) ? open_cvbs(spec_of(source), options)
                                           : open_tbc(source, options);
}

CaptureSource::CaptureSource(std::unique_ptr<CaptureReader> reader, Inspector inspector)
    : reader_(std::move(reader)), inspector_(std::move(inspector)),
      leveller_(reader_->info().format, rate_hz()),
      sample_bytes_(model::sample_bytes(reader_->info().format)),
      measure_bytes_(sample_bytes_ * blocks_in_chunk(rate_hz()) * model::max_block_samples) {}

void CaptureSource::read_chunk() {
    chunk_ = reader_->read();
    sent_ = measured_ = 0;
    if (!inspector_ || chunk_.video.empty() || (started_ && !leveller_.has_sync()))
        return;
    if (inspector_(reader_->info(), chunk_) || started_)
        inspector_ = nullptr;
    started_ = true;
}

model::SignalBlock CaptureSource::next(model::Socket socket) {
    if (sent_ == chunk_.video.size())
        read_chunk();
    if (chunk_.video.empty())
        return {model::max_block_samples};
    if (sent_ == measured_) {
        const std::size_t left = chunk_.video.size() - measured_;
        measured_ += left < 2 * measure_bytes_ ? left : measure_bytes_;
        leveller_.measure(chunk_.video.subspan(sent_, measured_ - sent_));
    }
    const std::size_t size = std::min((measured_ - sent_) / sample_bytes_, video_.size());
    const std::size_t start = std::exchange(sent_, sent_ + size * sample_bytes_);

    const bool has_chroma = !chunk_.chroma.empty();
    if (socket != model::Socket::composite && !(socket == model::Socket::yc && has_chroma))
        return {size};
    leveller_.convert(&chunk_.video[start], {video_.data(), size});
    if (!has_chroma)
        return {size, video_.data()};
    leveller_.convert_chroma(&chunk_.chroma[start], {chroma_.data(), size});
    if (socket == model::Socket::yc)
        return {size, video_.data(), chroma_.data()};
    for (std::size_t i = 0; i < size; ++i)
        video_[i] = static_cast<model::Sample>(std::clamp(video_[i] + chroma_[i], -32768, 32767));
    return {size, video_.data()};
}

} // namespace pipchip::host
