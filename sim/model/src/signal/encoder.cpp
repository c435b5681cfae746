// SPDX-License-Identifier: MIT
#include <pipchip/model/encoder.hpp>

#include "dsp/kernels.hpp"
#include "dsp/line_scaler.hpp"
#include "signal/levels.hpp"
#include "signal/line21.hpp"
#include "signal/sync_generator.hpp"

#include <hwy/cache_control.h>

namespace pipchip::model {
namespace {

constexpr int max_line_clocks = 918;
constexpr int picture_clocks = 764;
constexpr double pixel_hz = 13.5e6;

/// Sync and burst lie within this many clocks of a line's start.
constexpr int porch_clocks = 128;
using Porch = std::array<Sample, porch_clocks>;

} // namespace

class Encoder::Impl {
public:
    Impl(Standard standard, PictureSource& pictures);

    [[nodiscard]] double rate_hz() const { return timing_.clock_hz; }
    SignalBlock next_line(Socket socket);

private:
    void draw_blanking(Socket socket, bool has_picture);
    void draw_picture(Socket socket, int row);
    void prefetch_row(int row) const;
    [[nodiscard]] const std::uint8_t* picture_row(int plane, int row) const;

    const Timing& timing_;
    PictureSource& pictures_;
    const CodeScale scale_;
    const int picture_start_;
    dsp::LineScaler luma_scaler_;
    dsp::LineScaler component_scaler_;
    std::array<dsp::LineScaler, 2> chroma_scalers_; ///< to the even and to the odd samples
    std::array<std::array<Porch, 4>, 2> bursts_{};  ///< by V inversion and subcarrier phase

    const Picture* picture_ = nullptr;
    int line_ = 0; ///< of the frame, from 0
    int clocks_ = 0;
    int phase_ = 0;
    bool v_inverted_ = false;

    dsp::Line<max_line_clocks> video_, u_, v_;
    dsp::Line<picture_clocks> luma_;
    std::array<dsp::Line<picture_clocks>, 2> chroma_;
};

Encoder::Impl::Impl(Standard standard, PictureSource& pictures)
    : timing_(timing(standard)), pictures_(pictures), scale_(composite_scale(timing_)),
      picture_start_(static_cast<int>(timing_.picture_us * 1e-6 * timing_.clock_hz) + 1) {
    const double step = pixel_hz / timing_.clock_hz;
    const double first = picture_start_ * step - timing_.picture_us * 1e-6 * pixel_hz;
    luma_scaler_.configure(raster_width, first, step, picture_clocks);
    component_scaler_.configure(raster_width / 2, first / 2, step / 2, picture_clocks);
    for (int odd : {0, 1})
        chroma_scalers_[odd].configure(raster_width / 2, (first + odd * step) / 2, step,
                                       picture_clocks / 2 + 1);
    for (int inverted : {0, 1})
        for (int phase = 0; phase < 4; ++phase)
            draw_burst(timing_, phase, inverted != 0, bursts_[inverted][phase].data());
}

SignalBlock Encoder::Impl::next_line(Socket socket) {
    if (line_ == 0)
        picture_ = pictures_.next_picture();
    const auto start_of = [this](int line) {
        return line * timing_.frame_clocks / timing_.frame_lines;
    };
    clocks_ = start_of(line_ + 1) - start_of(line_);

    SignalBlock block{static_cast<std::size_t>(clocks_)};
    if (picture_ != nullptr) {
        const int row = row_on_line(timing_, line_ + 1);
        const bool has_picture = row >= 0 && pulse_at(timing_, 2 * line_ + 1) == Pulse::none;
        if (has_picture)
            draw_picture(socket, row);
        draw_blanking(socket, has_picture);
        block.video = video_.data();
        block.u = socket != Socket::composite ? u_.data() : nullptr;
        block.v = socket == Socket::yuv ? v_.data() : nullptr;
    }

    phase_ = (phase_ + clocks_) % 4;
    v_inverted_ = timing_.pal && !v_inverted_;
    line_ = line_ + 1 < timing_.frame_lines ? line_ + 1 : 0;
    return block;
}

void Encoder::Impl::draw_blanking(Socket socket, bool has_picture) {
    const auto blank = [&](Sample* wire) {
        const int end = picture_start_ + (has_picture ? picture_clocks : 0);
        std::fill_n(wire, picture_start_, 0);
        std::fill(wire + end, wire + clocks_, 0);
    };
    blank(video_.data());
    if (socket != Socket::composite) {
        blank(u_.data());
        blank(v_.data());
    }

    const Pulse pulse = pulse_at(timing_, 2 * line_);
    if (pulse == Pulse::line && socket != Socket::yuv)
        std::ranges::copy(bursts_[v_inverted_ ? 1 : 0][phase_],
                          socket == Socket::yc ? u_.data() : video_.data());
    draw_pulse(pulse, video_.data());
    if (has_picture)
        return;

    draw_pulse(pulse_at(timing_, 2 * line_ + 1), video_.data() + clocks_ / 2);
    for (int field : {0, 1}) {
        const std::optional<BytePair>& pair = picture_->line21[field];
        if (pair && timing_.frame_lines == 525 && line_ + 1 == 21 + 263 * field)
            draw_line21({video_.data(), static_cast<std::size_t>(clocks_)}, timing_.clock_hz,
                        *pair);
    }
}

const std::uint8_t* Encoder::Impl::picture_row(int plane, int row) const {
    return picture_->planes[plane] +
           picture_->strides[plane] * (plane == 0 ? row : row >> picture_->chroma_shift_y);
}

/// A field takes every other row, which the CPU does not foresee.
void Encoder::Impl::prefetch_row(int row) const {
    for (int plane = 0; plane < 3; ++plane) {
        const std::uint8_t* bytes = picture_row(plane, row);
        for (int x = 0; x < (plane == 0 ? raster_width : raster_width / 2); x += 64)
            hwy::Prefetch(bytes + x);
    }
}

void Encoder::Impl::draw_picture(Socket socket, int row) {
    // Codes in Q7 times IRE for each code are samples.
    static_assert(units_per_ire == 128);
    const CodeScale& scale = scale_;
    prefetch_row(std::min(row + 2, timing_.rows - 1));
    luma_scaler_.run(picture_row(0, row), luma_.data());
    dsp::Modulation line{luma_.data(),
                         chroma_[0].data(),
                         chroma_[1].data(),
                         dsp::q15(scale.y),
                         dsp::to_int16((timing_.setup_ire - black_code * scale.y) * units_per_ire),
                         0,
                         0};
    if (socket != Socket::composite) {
        dsp::modulate(line, picture_clocks, video_.data() + picture_start_);
        line.luma_gain = line.luma_offset = 0;
    }

    if (socket == Socket::yuv) {
        for (int plane : {1, 2}) {
            component_scaler_.run(picture_row(plane, row), luma_.data());
            dsp::mix({{luma_.data(), dsp::q15(component_ire)}},
                     {.offset = dsp::to_int16(-128 * component_ire * units_per_ire)},
                     picture_clocks, (plane == 1 ? u_ : v_).data() + picture_start_);
        }
        return;
    }

    const double v = v_inverted_ ? -scale.v : scale.v;
    const std::array<double, 4> cycle{v, scale.u, -v, -scale.u};
    for (int odd : {0, 1}) {
        const int phase = (phase_ + picture_start_ + odd) % 4;
        chroma_scalers_[odd].run(picture_row(phase % 2 == 0 ? 2 : 1, row), chroma_[odd].data());
        chroma_[odd][-1] = 128 << 7;
        (odd != 0 ? line.odd_gain : line.even_gain) = dsp::q15(cycle[phase]);
    }
    dsp::modulate(line, picture_clocks,
                  (socket == Socket::yc ? u_ : video_).data() + picture_start_);
}

Encoder::Encoder(Standard standard, PictureSource& pictures)
    : impl_(std::make_unique<Impl>(standard, pictures)) {}

Encoder::~Encoder() = default;

double Encoder::rate_hz() const {
    return impl_->rate_hz();
}

SignalBlock Encoder::next(Socket socket) {
    return impl_->next_line(socket);
}

} // namespace pipchip::model
