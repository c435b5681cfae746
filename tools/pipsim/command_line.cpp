// SPDX-License-Identifier: MIT
#include "options.hpp"

#include "bus_files.hpp"
#include "option_checks.hpp"
#include "option_values.hpp"
#include "signal/impair_option.hpp"
#include "video/pattern.hpp"

#include <pipchip/control.hpp>
#include <pipchip/error.hpp>
#include <pipchip/tables/chips.h>

#include <CLI/CLI.hpp>
#include <fmt/core.h>
#include <linux/pipchip-adapter.h>

namespace pipsim {
namespace {

using pipchip::UsageError;

constexpr std::int64_t max_frames = 1'000'000'000'000;

/// Adds options under one heading of the help.
class Section {
public:
    Section(CLI::App& app, std::string title) : app_(app), title_(std::move(title)) {}

    void flag(const std::string& name, bool& target, const std::string& help) {
        app_.add_flag(name, target, help)->group(title_);
    }

    /// If it is given twice, the last counts.
    CLI::Option* value(const std::string& name, const std::string& kind,
                       const std::function<void(const std::string&)>& take,
                       const std::string& help) {
        return app_.add_option_function<std::string>(name, take, help)
            ->type_name(kind)
            ->multi_option_policy(CLI::MultiOptionPolicy::TakeLast)
            ->group(title_);
    }

    CLI::Option* text(const std::string& name, const std::string& kind, std::string& target,
                      const std::string& help) {
        const auto take = [name, kind, &target](const std::string& given) {
            if (given.empty())
                throw UsageError(fmt::format("{} is empty; give it a {}", name, kind));
            target = given;
        };
        return value(name, kind, take, help);
    }

    /// It may be given many times.
    void list(const std::string& name, const std::string& kind, std::vector<std::string>& target,
              const std::string& help) {
        app_.add_option(name, target, help)
            ->type_name(kind)
            ->allow_extra_args(false)
            ->group(title_);
    }

    /// `target` gets the number times `unit`.
    void number(const std::string& name, const std::string& kind, double& target, double max,
                double unit, const std::string& help) {
        const auto take = [=, &target](const std::string& given) {
            target = parse_number(name, given, 0.0, max) * unit;
        };
        value(name, kind, take, fmt::format("{}, 0 to {} (default {})", help, max, target / unit));
    }

private:
    CLI::App& app_;
    std::string title_;
};

void add_video(Section section, Options& o) {
    section.text("--main", "SOURCE", o.main, "The main picture (default " + o.main + ")");
    section.text("--sub", "SOURCE", o.sub, "The inset's picture (default " + o.sub + ")");
    section.value(
        "--out", "SINK", [&](auto& text) { o.out = text; }, "Where the result goes (default null)");
    section.value(
        "--size", "WxH", [&](auto& text) { o.size = parse_size(text); },
        "Size of the output (default: the main picture's)");
    section.value(
        "--frames", "N",
        [&](auto& text) { o.frames = parse_number<std::int64_t>("--frames", text, 1, max_frames); },
        "Stop after N frames");
    section.flag("--loop", o.loop, "Start each file again when it ends");
    section.flag("--realtime", o.realtime, "Keep to the frame rate, as for a device");
}

void add_signal(Section section, Options& o, std::vector<std::string>& impairments) {
    section.list("--impair", "NAME=VALUE,...", impairments,
                 "A weak channel: noise=DB, level=FACTOR, offset=HZ, jitter=NS, dropouts=N and "
                 "burst-dropouts=N a second, no-signal= and no-burst=FIELD-FIELD, seed=N");
    section.value(
        "--sub-rating", "RATING", [&](auto& text) { o.sub_rating = pipchip::parse_rating(text); },
        "Send a V-chip rating, such as TV-14-LV or PG-13");
    section.text("--sub-captions", "FILE.scc", o.sub_captions, "Send captions on line 21");
}

void add_board(Section section, Options& o) {
    section.value(
        "--chip", "CHIP", [&](auto& text) { o.board.chip = parse_part(text, PIPCHIP_PIP); },
        "m65617, m65667, m65669, m65665 (default) or none");
    section.value(
        "--preamp", "CHIP", [&](auto& text) { o.board.preamp = parse_part(text, PIPCHIP_PREAMP); },
        "Add an m61311 or m61316 after the PIP switch");
    section.value(
        "--standard", "NAME", [&](auto& text) { o.board.standard = parse_standard(text); },
        "ntsc (default), pal-m or pal-n");
    section.value(
        "--sub-standard", "NAME", [&](auto& text) { o.sub_standard = parse_standard(text); },
        "The sub-picture's, if it differs");
    section.text("--osd", "IMAGE", o.osd, "On-screen display: a picture with transparency");
    section.number("--main-burst", "PERCENT", o.inputs.main_burst, 400, 0.01,
                   "The main picture's burst");
    section.number("--brightness-pin", "VOLTS", o.inputs.brightness_volts, 5, 1,
                   "The pre-amp's BRIGHT pin");
    section.number("--abl-pin", "VOLTS", o.inputs.abl_volts, 5, 1, "The pre-amp's ABL pin");
    section.flag("--pins", o.pins, "Print the output pins at the end");
}

void add_bus(Section section, Options& o) {
    section.list("--set", "NAME=VALUE,...", o.settings, "Set controls; `pipctl list` names them");
    section.list("--profile", "FILE", o.profile_names, "Load a profile or an i2cdump listing");
    section.text("--script", "FILE", o.script_name, "Play a script, a trace or an I2C capture");
    section.value(
        "--addresses", "7|8",
        [&](auto& text) { o.capture.address_bits = parse_number("--addresses", text, 7, 8); },
        "Width of the capture's addresses (default: find out)");
    section.value(
        "--sample-rate", "HZ",
        [&](auto& text) { o.capture.sample_rate = pipchip::parse_sample_rate(text); },
        "Turns a sigrok capture's sample numbers into times");
    section.text("--trace", "FILE", o.trace, "Record the bus, for --script or `pipctl decode`");
    section.flag("--power-on", o.power_on, "Start from the reset values, not the reference ones");
    section.text("--socket", "PATH", o.socket, "Serve the bus for `pipctl -b PATH`");
    const auto take_bus = [&](const std::string& text) {
        if (!text.empty())
            o.i2c_number = parse_number("--i2c", text, 0, PIPCHIP_ADAPTER_MAX_BUS);
    };
    section.value("--i2c", "[=N]", take_bus, "Serve the bus as /dev/i2c-N (default: a free N)")
        ->expected(0, 1);
    section.flag("--bind", o.bind, "As --i2c, and bind the kernel drivers, for v4l2-ctl");
    section.flag("--strict", o.strict, "Report what silicon might not forgive, and then exit 1");
}

std::string footer() {
    return fmt::format(
        "SOURCE: a video or picture file, /dev/videoN, - (Y4M), color:RRGGBB, none, or\n"
        "        pattern:NAME with one of {}\n"
        "        For --sub also FILE.tbc or cvbs:FILE[,rate=HZ][,format=u8|s8|u16|s16|f32]\n"
        "SINK:   a .y4m, .mp4, .mkv or .png file, /dev/videoN (v4l2loopback), - (Y4M) or null\n"
        "\n"
        "Examples:\n"
        "  pipsim --main film.mp4 --sub news.mkv --set corner=top-right --out both.mp4\n"
        "  pipsim --main /dev/video0 --out /dev/video10 --socket /tmp/pip.sock",
        host::pattern_names());
}

std::string explain_stray(const CLI::App& app, const std::string& word) {
    if (!word.starts_with('-'))
        return fmt::format("'{}' belongs to no option; {}", word,
                           word.find('=') == std::string::npos
                               ? "put --main, --sub or --out before a file"
                               : "join settings with commas, as in --set hue=3,contrast=60");
    std::vector<std::string> names;
    for (const CLI::Option* option : app.get_options())
        names.push_back(option->get_name());
    const std::string name = word.substr(0, word.find('='));
    const std::string near = pipchip::nearest_name(name, names);
    return fmt::format("unknown option {}; {}", name,
                       near.empty() ? "see pipsim --help" : "did you mean " + near + "?");
}

} // namespace

std::optional<Options> parse_command_line(int argc, const char* const* argv) {
    Options options;
    options.board.chip = &pipchip_m65665;

    CLI::App app("Puts one video inside another through a simulated Mitsubishi PIP chip.",
                 "pipsim");
    app.set_version_flag("--version", "pipsim " PIPCHIP_VERSION);
    app.footer(footer());
    add_video({app, "Video"}, options);
    std::vector<std::string> impairments;
    add_signal({app, "Sub-picture signal"}, options, impairments);
    add_board({app, "Board"}, options);
    add_bus({app, "Bus"}, options);
    try {
        app.parse(argc, argv);
    } catch (const CLI::Success& request) {
        app.exit(request);
        return std::nullopt;
    } catch (const CLI::ParseError& error) {
        if (!app.remaining().empty())
            throw UsageError(explain_stray(app, app.remaining().front()));
        throw UsageError(fmt::format("{}; see pipsim --help", error.what()));
    }

    check_files(options);
    read_bus_files(options, {.chip = app.count("--chip") > 0,
                             .preamp = app.count("--preamp") > 0,
                             .standard = app.count("--standard") > 0});
    if (app.count("--sub-standard") == 0)
        options.sub_standard = options.board.standard;
    if (!impairments.empty())
        options.impairments = host::parse_impairments(impairments);
    options.i2c = options.bind || app.count("--i2c") > 0;
    check_board(options, app.count("--brightness-pin") + app.count("--abl-pin") > 0);
    check_signal(options);
    return options;
}

} // namespace pipsim
