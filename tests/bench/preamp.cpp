// SPDX-License-Identifier: MIT
#include "../unit/model/preamp_fixture.hpp"

#include <benchmark/benchmark.h>

using namespace pipchip::model;
using namespace pipchip::model::preamp_test;

namespace {

/// A 720x480 4:2:0 frame under an OSD of the given size, half of whose pixels are opaque.
void preamp_frame(benchmark::State& state) {
    std::mt19937 random(1);
    Canvas picture(FrameFormat{});
    picture.paint_noise(random);
    const Frame frame = picture.frame();
    const auto osd_width = static_cast<int>(state.range(0));
    const int osd_height = osd_width * 2 / 3;
    const auto rgba = random_bytes(osd_width * osd_height * 4, random);
    const BoardInputs inputs{.osd = {rgba.data(), osd_width, osd_height, osd_width * 4}};
    const Registers registers{0xd0, 0xb0, 0xc0, 0xa0, 0x60, 0x08, 0x0c};

    Preamp preamp(pipchip_m61311, Standard::ntsc);
    for ([[maybe_unused]] auto iteration : state)
        preamp.process(frame, registers, inputs);
}

} // namespace

BENCHMARK(preamp_frame)
    ->ArgName("osd_width")
    ->Arg(0)
    ->Arg(360)
    ->Arg(720)
    ->Arg(1920)
    ->Unit(benchmark::kMillisecond);
