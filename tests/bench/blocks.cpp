// SPDX-License-Identifier: MIT
// Each block of the M65665's signal path, for as many lines as a frame gives it.
#include "../unit/model/tv_set.hpp"

#include "chip/capture.hpp"
#include "chip/data_slicer.hpp"
#include "chip/display.hpp"
#include "signal/line21.hpp"
#include "video/pip_switch.hpp"

#include <benchmark/benchmark.h>

using namespace pipchip::model;
using namespace pipchip::model::test;

namespace {

constexpr int frame_lines = 525;
constexpr int stored_lines = 2 * FieldMemory::max_lines;
constexpr int capture_clock = 167;
const Traits& traits = chip_traits.back();

Settings reference_settings() {
    RegisterImage image{};
    pipchip_fill_image(traits.table, PIPCHIP_SIZE_9, image.data());
    return {*traits.table, image};
}

/// A front end that has locked, and stands on a line of the picture.
struct Locked {
    Locked() {
        player.cards = moving_cards();
        front_end.connect(&encoder);
        front_end.configure(settings);
        for (int line = 0; line < frame_lines + 100; ++line)
            front_end.next_line();
    }

    Settings settings = reference_settings();
    Player player;
    Encoder encoder{Standard::ntsc, player};
    FrontEnd front_end{traits};
};

/// Four fields of the encoder's signal, over and over.
class Recording : public SignalSource {
public:
    explicit Recording(SignalSource& source, double rate_hz = timing(Standard::ntsc).clock_hz)
        : rate_hz_(rate_hz) {
        while (samples_.size() < std::size_t{2} * frame_lines * 910) {
            const SignalBlock block = source.next(Socket::composite);
            samples_.insert(samples_.end(), block.video, block.video + block.size);
        }
    }

    [[nodiscard]] double rate_hz() const override { return rate_hz_; }
    SignalBlock next(Socket /*socket*/) override {
        at_ = (at_ + 910) % samples_.size();
        return {910, &samples_[at_]};
    }

private:
    double rate_hz_;
    std::vector<Sample> samples_;
    std::size_t at_ = 0;
};

template <typename Work>
void repeat(benchmark::State& state, int times, Work work) {
    for ([[maybe_unused]] auto iteration : state) {
        for (int i = 0; i < times; ++i)
            work(i);
        benchmark::ClobberMemory();
    }
}

void block_encoder(benchmark::State& state) {
    Locked locked;
    repeat(state, 1, [&](int) {
        for (std::size_t clocks = 0; clocks < std::size_t{frame_lines} * 910;)
            clocks += locked.encoder.next(Socket::composite).size;
    });
}

void block_adc(benchmark::State& state) {
    Locked locked;
    Recording recording(locked.encoder, state.range(0) * timing(Standard::ntsc).clock_hz / 4);
    Adc adc;
    adc.connect(&recording);
    adc.select(Socket::composite, timing(Standard::ntsc).clock_hz);
    adc.key_clamp(sync_tip_code * one_code);
    Clock clock = 0;
    repeat(state, frame_lines, [&](int) {
        adc.advance(clock, clock + 910);
        clock += 910;
    });
}

/// The ADC, sync separator, line AFC, vertical sync, clamps and burst lock together.
void block_front_end(benchmark::State& state) {
    Locked locked;
    Recording recording(locked.encoder);
    locked.front_end.connect(&recording);
    repeat(state, frame_lines, [&](int) { locked.front_end.next_line(); });
}

void block_sync_separator(benchmark::State& state) {
    Locked locked;
    Adc adc;
    adc.connect(&locked.encoder);
    adc.select(Socket::composite, locked.encoder.rate_hz());
    adc.advance(0, 2000);
    SyncSeparator separator;
    separator.configure(locked.settings);
    repeat(state, frame_lines,
           [&](int) { benchmark::DoNotOptimize(separator.find(adc, 687, 942)); });
}

void block_burst_lock(benchmark::State& state) {
    const Locked locked;
    BurstLock burst = locked.front_end.burst();
    const FrontEnd& in = locked.front_end;
    repeat(state, frame_lines, [&](int) { burst.measure(in.samples(Adc::video), in.start()); });
}

void block_luma_path(benchmark::State& state) {
    const Locked locked;
    LumaPath luma(traits);
    luma.configure(locked.settings);
    StoredLine line;
    repeat(state, stored_lines, [&](int) {
        for (int index = 0; index < 3; ++index)
            luma.add(locked.front_end.samples(Adc::video) + capture_clock, index);
        luma.finish(74 * one_code, 204 * one_code, line);
    });
}

void block_chroma_path(benchmark::State& state) {
    const Locked locked;
    const FrontEnd& in = locked.front_end;
    ChromaPath chroma(traits);
    chroma.configure(locked.settings);
    StoredLine line;
    repeat(state, stored_lines, [&](int) {
        for (int index = 0; index < chroma.lines(false); ++index)
            chroma.demodulate(index, in.samples(Adc::video) + capture_clock, in.start(), in.burst(),
                              composite_scale(timing(Standard::ntsc)));
        chroma.finish(false, line);
    });
}

void block_data_slicer(benchmark::State& state) {
    std::array<Sample, 910> line{};
    draw_line21(line, timing(Standard::ntsc).clock_hz, {0xc1, 0xc2});
    for (Sample& sample : line)
        sample = dsp::to_int16(blanking_code + sample * codes_per_ire / units_per_ire);
    repeat(state, 2, [&](int) { benchmark::DoNotOptimize(slice_line21(line, {0x40, 0x82})); });
}

struct Shown {
    Shown() {
        display.configure(reference_settings(), {});
        display.begin_frame({});
    }

    FieldMemory memory{traits};
    Display display{traits, Standard::ntsc};
};

/// Field memory, line reader and output stage.
void block_display(benchmark::State& state) {
    Shown shown;
    const int lines = shown.display.lines();
    repeat(state, 2 * lines,
           [&](int i) { shown.display.show_line(i / lines, i % lines, 0, true, shown.memory); });
}

void block_switch(benchmark::State& state) {
    const Shown shown;
    TvSet tv(*traits.table);
    tv.format = {};
    tv.run();
    PipSwitch video_switch(Standard::ntsc);
    repeat(state, 1, [&](int) { video_switch.apply(shown.display.inset(), tv.frame()); });
}

BENCHMARK(block_encoder)->Unit(benchmark::kMicrosecond);
BENCHMARK(block_adc)->ArgName("input_fsc")->Arg(4)->Arg(8)->Unit(benchmark::kMicrosecond);
BENCHMARK(block_front_end)->Unit(benchmark::kMicrosecond);
BENCHMARK(block_sync_separator)->Unit(benchmark::kMicrosecond);
BENCHMARK(block_burst_lock)->Unit(benchmark::kMicrosecond);
BENCHMARK(block_luma_path)->Unit(benchmark::kMicrosecond);
BENCHMARK(block_chroma_path)->Unit(benchmark::kMicrosecond);
BENCHMARK(block_data_slicer)->Unit(benchmark::kMicrosecond);
BENCHMARK(block_display)->Unit(benchmark::kMicrosecond);
BENCHMARK(block_switch)->Unit(benchmark::kMicrosecond);

} // namespace
