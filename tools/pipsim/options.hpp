// SPDX-License-Identifier: MIT
#pragma once

#include "signal/capture_source.hpp"
#include "video/image.hpp"

#include <pipchip/model/board.hpp>
#include <pipchip/model/impair.hpp>
#include <pipchip/profile.hpp>
#include <pipchip/traffic.hpp>
#include <pipchip/vchip.hpp>

#include <optional>
#include <string>
#include <vector>

namespace pipchip::host {
class ScriptPlayer;
}

namespace pipsim {

namespace host = pipchip::host;
namespace model = pipchip::model;

struct Options {
    model::BoardConfig board;
    model::BoardInputs inputs;
    model::Standard sub_standard = model::Standard::ntsc;

    std::string main = "pattern:sunset";
    std::string sub = "pattern:ball";
    std::string osd;
    std::optional<std::string> out;
    std::optional<host::Size> size;
    std::optional<std::int64_t> frames;
    bool loop = false;
    bool realtime = false;

    std::optional<model::Impairments> impairments;
    std::optional<pipchip::Rating> sub_rating;
    std::string sub_captions;

    bool power_on = false;
    std::vector<std::string> settings; ///< each NAME=VALUE[,...]
    std::string socket;
    bool i2c = false;
    std::optional<int> i2c_number;
    bool bind = false;

    std::vector<std::string> profile_names;
    std::vector<pipchip::Profile> profiles;
    std::string script_name;
    pipchip::TrafficOptions capture;
    std::shared_ptr<host::ScriptPlayer> script; ///< null without --script
    bool script_starts_chips = false;           ///< it begins at power-on
    std::string trace;

    bool strict = false;
    bool pins = false;

    /// Whether other programs can reach the bus during the run.
    [[nodiscard]] bool serves_bus() const { return !socket.empty() || i2c; }

    [[nodiscard]] bool writes_stdout() const {
        return out == "-" || out == "/dev/stdout" || trace == "-";
    }

    /// All that the run reads, which no output may replace.
    [[nodiscard]] std::vector<std::string> input_names() const {
        std::vector<std::string> names = host::capture_files(sub);
        names.insert(names.end(), {main, sub, osd, sub_captions, script_name});
        names.insert(names.end(), profile_names.begin(), profile_names.end());
        return names;
    }
};

/// None if the call was for help or the version, which have been printed. Throws UsageError.
std::optional<Options> parse_command_line(int argc, const char* const* argv);

} // namespace pipsim
