// SPDX-License-Identifier: MIT
#include "command.hpp"
#include "json.hpp"
#include "stop_signals.hpp"

#include <pipchip/vchip.hpp>

#include <fmt/core.h>

#include <utility>

namespace pipctl {
namespace {

using namespace std::chrono_literals;
using pipchip::Rating;
using Time = pipchip::RatingDecoder::Time;

/// A pair lasts 33 ms; this leaves room for a slow bus and a late wake-up.
constexpr auto poll_interval = 5ms;
/// A set's own controller may rewrite the register.
constexpr Time mute_refresh = 250ms;

/// Mutes the inset, and puts back what it found.
class Mute {
public:
    explicit Mute(pipchip::Chip& chip) : chip_(chip) {}

    void set(bool on, Time now) {
        if (on && (!found_ || now - checked_ >= mute_refresh)) {
            const int muted = chip_.get("pip_mute");
            found_ = found_.value_or(muted);
            if (!muted)
                chip_.set("pip_mute", 1);
            checked_ = now;
        } else if (!on && found_) {
            chip_.set("pip_mute", *found_);
            found_.reset();
        }
    }

private:
    pipchip::Chip& chip_;
    std::optional<int> found_;
    Time checked_{};
};

std::optional<Rating> parse_limit(const Arguments& arguments) {
    if (!arguments.has("--block-above"))
        return std::nullopt;
    const Rating limit = pipchip::parse_rating(arguments.value("--block-above"));
    if (!is_ranked(limit))
        throw pipchip::UsageError(
            fmt::format("{} is neither above nor below any rating; give a limit such as TV-PG",
                        to_string(limit)));
    return limit;
}

void print_pair(bool json, int field, pipchip::BytePair pair) {
    if (json)
        Json::object({{"field", field}, {"first", pair[0]}, {"second", pair[1]}}).print();
    else
        fmt::print("field {}: {:02x} {:02x}\n", field, pair[0], pair[1]);
}

void print_rating(bool json, const std::optional<Rating>& rating, bool blocked) {
    const auto name = rating ? std::optional(to_string(*rating)) : std::nullopt;
    if (json)
        Json::object({{"rating", name}, {"blocked", blocked}}).print();
    else
        fmt::print("{}{}\n", name.value_or("no rating"), blocked ? " (blocked)" : "");
}

class Monitor {
public:
    Monitor(Session& session, const Arguments& arguments)
        : limit_(parse_limit(arguments)), raw_(arguments.has("--raw")), json_(session.json()),
          chip_(session.chip()), mute_(chip_) {}

    [[nodiscard]] bool has_rating() const { return rating_.has_value(); }

    void poll(Time now) {
        for (int field = raw_ ? 1 : 2; field <= 2; ++field) {
            const auto pair = pipchip::read_sliced_pair(chip_, field);
            if (pair && raw_)
                print_pair(json_, field, *pair);
            if (pair && field == 2)
                decoder_.feed(*pair, now);
        }
        const auto rating = decoder_.rating(now);
        const bool blocked = rating && limit_ && exceeds(*rating, *limit_);
        mute_.set(blocked, now);
        if (rating != rating_ && !raw_)
            print_rating(json_, rating, blocked);
        rating_ = rating;
        flush_output();
    }

    void unmute() { mute_.set(false, {}); }

    std::string why_no_rating() {
        return chip_.get("field2_data_present")
                   ? "the second field carries data, but no valid rating; --raw shows it"
                   : "the slicer finds no data in the second field; check the sub-picture's signal";
    }

private:
    std::optional<Rating> limit_;
    bool raw_;
    bool json_;
    pipchip::Chip& chip_;
    Mute mute_;
    pipchip::RatingDecoder decoder_;
    std::optional<Rating> rating_;
};

int run_vchip(Session& session, const Arguments& arguments) {
    const bool once = arguments.has("--once");
    Time timeout = Time::max();
    if (arguments.has("--timeout"))
        timeout = parse_seconds("--timeout", arguments.value("--timeout"));
    Monitor monitor(session, arguments);
    const StopSignals stop;
    const auto start = std::chrono::steady_clock::now();
    bool explained = arguments.has("--raw");

    for (Time now{}; now < timeout && stop.sleep(poll_interval);) {
        now = std::chrono::duration_cast<Time>(std::chrono::steady_clock::now() - start);
        try {
            monitor.poll(now);
        } catch (const pipchip::BusError&) {
            throw;
        } catch (const pipchip::Error&) {
            monitor.unmute();
            throw;
        }
        if (once && monitor.has_rating())
            return 0;
        explained |= monitor.has_rating();
        if (now > pipchip::RatingDecoder::lapse && now < timeout && !std::exchange(explained, true))
            note("still waiting: " + monitor.why_no_rating());
    }
    monitor.unmute();
    if (once)
        throw pipchip::Error("no rating came: " + monitor.why_no_rating());
    return 0;
}

} // namespace

Command vchip_command() {
    return {"vchip",
            "Print the sub-picture's V-chip rating each time it changes",
            {flag("--once", "Stop at the first rating"),
             flag("--raw", "Print line 21's byte pairs instead"),
             option("--block-above", "Mute the inset while the rating is above this one"),
             option("--timeout", "Stop after this many seconds")},
            run_vchip};
}

} // namespace pipctl
