// SPDX-License-Identifier: MIT
#include "player.hpp"
#include "setup.hpp"
#include "violations.hpp"

#include "bus/script_player.hpp"
#include "bus/socket_server.hpp"
#include "bus/virtual_adapter.hpp"
#include "io/console.hpp"
#include "io/stop.hpp"

#include <fmt/core.h>

extern "C" {
#include <libavutil/log.h>
}

namespace pipsim {
namespace {

void print_pins(const model::Board& board, std::FILE* stream) {
    for (const model::PinReading& pin : board.pins())
        fmt::print(stream, "{}: {:.3f}{}{}\n", pin.name, pin.value, pin.unit.empty() ? "" : " ",
                   pin.unit);
    if (std::fflush(stream) != 0)
        pipchip::throw_errno("cannot print the pins");
}

std::FILE* results(const Options& options) {
    return options.writes_stdout() ? stderr : stdout;
}

/// Binds the drivers if asked to, and prints the nodes once all of them exist.
void offer_nodes(host::VirtualAdapter& adapter, const pipchip::Bus& bus, const Options& options) {
    std::string text = fmt::format("bus: {}\n", adapter.path());
    if (options.bind)
        for (const pipchip::Device& device : bus.info().devices)
            for (const std::string& node : adapter.bind(device))
                text += fmt::format("{}: {}\n", device.table->name, node);
    if (std::fputs(text.c_str(), results(options)) < 0 || std::fflush(results(options)) != 0)
        pipchip::throw_errno("cannot print the device nodes");
}

std::unique_ptr<host::TraceRecorder> start_trace(const Options& options, host::SharedBus& bus) {
    if (options.trace.empty())
        return nullptr;
    host::refuse_overwrite(options.trace, options.input_names());
    auto recorder = std::make_unique<host::TraceRecorder>(bus, options.board, options.trace);
    if (options.out && options.out != "null" && options.trace != "-")
        host::refuse_overwrite(*options.out, {&options.trace, 1});
    return recorder;
}

void run(const Options& options, ViolationLog& violations) {
    host::SharedBus bus(options.board);
    if (options.strict)
        bus.board().on_violation([&](const auto& violation) { violations.report(violation); });
    const auto trace = start_trace(options, bus);
    set_up_chips(bus, options);

    // The servers come before the sources, since opening a pipe waits for the other end.
    std::optional<host::SocketServer> socket;
    if (!options.socket.empty())
        socket.emplace(bus, options.socket);
    std::optional<host::VirtualAdapter> adapter;
    if (options.i2c)
        offer_nodes(adapter.emplace(bus, options.i2c_number), bus, options);

    Player player(options, bus);
    player.play(trace.get());
    if (trace)
        trace->finish();
    if (options.script && options.script->next_line())
        host::note(fmt::format("the run ended before line {} of {}", options.script->next_line(),
                               options.script_name));
    if (options.pins)
        print_pins(bus.board(), results(options));
}

} // namespace
} // namespace pipsim

int main(int argc, char** argv) {
    pipsim::ViolationLog violations;
    try {
        av_log_set_level(AV_LOG_QUIET); // each failure gets one line of ours instead
        // Until its files are read the run has nothing to lose, and Ctrl-C may simply end it.
        const auto options = pipsim::parse_command_line(argc, argv);
        pipchip::host::catch_stop_signals();
        if (options)
            pipsim::run(*options, violations);
    } catch (const pipchip::host::Interrupted&) {
        // Ctrl-C is an ordinary end, however early it comes.
    } catch (const std::exception& error) {
        pipchip::host::note(error.what());
        return pipchip::exit_status(error);
    }
    return violations.empty() ? 0 : 1;
}
