// SPDX-License-Identifier: MIT
#include "bus/shared_bus.hpp"
#include "bus/socket_server.hpp"

#include <pipchip/chip.hpp>
#include <pipchip/model/encoder.hpp>
#include <pipchip/tables/chips.h>

#include <benchmark/benchmark.h>

#include <algorithm>
#include <chrono>
#include <unistd.h>

namespace {

using namespace pipchip;

void render_until_stopped(const std::stop_token& stop, host::SharedBus& bus) {
    struct Grey : model::PictureSource {
        std::vector<std::uint8_t> plane = std::vector<std::uint8_t>(720 * 480, 128);
        model::Picture picture{{plane.data(), plane.data(), plane.data()}, {720, 360, 360}, 1, {}};
        const model::Picture* next_picture() override { return &picture; }
    } grey;
    model::Encoder encoder(model::Standard::ntsc, grey);
    bus.board().connect(&encoder);
    std::vector<std::uint8_t> pixels(720 * 480);
    const model::Frame frame{{.model = model::ColorModel::gray}, {{{pixels.data(), 720, 1}}}};
    while (!stop.stop_requested())
        bus.run_frame(frame);
    bus.board().connect(nullptr);
}

// One control set over the socket, while another thread renders frames without a pause.
void socket_set_while_rendering(benchmark::State& state) {
    host::SharedBus bus({&pipchip_m65665});
    Chip(bus, pipchip_m65665).init();
    const std::string path = "/tmp/pipbench-" + std::to_string(::getpid());
    const host::SocketServer server(bus, path);
    const std::jthread renderer(
        [&](const std::stop_token& stop) { render_until_stopped(stop, bus); });

    const auto client = open_bus(path);
    Chip chip(*client, pipchip_m65665);
    const Control hue = find_control(pipchip_m65665, "hue");
    std::vector<double> times;
    for ([[maybe_unused]] auto step : state) {
        const auto start = std::chrono::steady_clock::now();
        chip.set(hue, static_cast<int>(times.size() % 32));
        const auto took = std::chrono::steady_clock::now() - start;
        times.push_back(std::chrono::duration<double, std::micro>(took).count());
    }
    std::ranges::sort(times);
    state.counters["median_us"] = times[times.size() / 2];
    state.counters["p99_us"] = times[times.size() * 99 / 100];
}
BENCHMARK(socket_set_while_rendering)->UseRealTime()->Unit(benchmark::kMicrosecond);

} // namespace
