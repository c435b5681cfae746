// SPDX-License-Identifier: MIT
#pragma once

#include "signal/capture_reader.hpp"

#include <functional>
#include <vector>

namespace pipchip::host {

/// Whether a SOURCE of the command line is a waveform: `cvbs:...` or a .tbc file.
bool is_capture(std::string_view source);

bool is_yc_capture(const std::string& source);

/// The files that a capture reads, or would if they existed; `-` is the standard input.
std::vector<std::string> capture_files(const std::string& source);

std::unique_ptr<CaptureReader> open_capture(const std::string& source,
                                            const CaptureOptions& options);

/// Plays a capture at standard levels, and then no signal. A Y/C capture drives the Y/C socket
/// and, summed, the composite one.
class CaptureSource final : public model::SignalSource {
public:
    /// Is shown the capture's start and, if it returns false, the first part that has sync.
    using Inspector = std::function<bool(const CaptureInfo&, const Chunk&)>;

    CaptureSource(std::unique_ptr<CaptureReader> reader, Inspector inspector);

    [[nodiscard]] double rate_hz() const override { return reader_->info().rate_hz; }
    model::SignalBlock next(model::Socket socket) override;

    /// Whether it is past its end, or in a stall.
    [[nodiscard]] bool dry() const { return chunk_.video.empty(); }

private:
    void read_chunk();

    std::unique_ptr<CaptureReader> reader_;
    Inspector inspector_;
    model::Leveller leveller_;
    std::size_t sample_bytes_;
    std::size_t measure_bytes_;
    Chunk chunk_;
    std::size_t sent_ = 0;     ///< bytes of chunk_
    std::size_t measured_ = 0; ///< bytes of chunk_
    bool started_ = false;
    alignas(64) std::array<model::Sample, model::max_block_samples> video_{};
    alignas(64) std::array<model::Sample, model::max_block_samples> chroma_{};
};

} // namespace pipchip::host
