// SPDX-License-Identifier: MIT
#include "command.hpp"
#include "json.hpp"
#include "profile_files.hpp"
#include "text/words.hpp"

#include <pipchip/tables/chips.h>
#include <pipchip/traffic_decoder.hpp>

#include <fmt/format.h>

#include <cstdio>

namespace pipctl {
namespace {

using namespace pipchip;

constexpr std::size_t bytes_shown = 8;

// One PIP chip and one pre-amp: those that the options name, else the file's, else the usual ones.
std::vector<Device> choose_devices(Session& session, const TextReader& text,
                                   const TrafficHeader& header) {
    std::vector<Device> devices;
    const pipchip_chip* named = session.named_table();
    const pipchip_kind addressed = named ? pipchip_kind(named->kind) : PIPCHIP_PIP;
    for (const auto& [given, usual] :
         {std::pair{header.chip, &pipchip_m65665}, {header.preamp, &pipchip_m61311}}) {
        const pipchip_chip* table = given.line ? given.value : usual;
        if (named && named->kind == usual->kind) {
            if (given.line && table != named)
                text.fail_at(given.line,
                             fmt::format("this is not a trace of the {}; leave out --chip",
                                         part_number(*named)));
            table = named;
        }
        if (table)
            devices.push_back({table, table->kind == addressed
                                          ? session.address().value_or(table->address)
                                          : table->address});
    }
    return devices;
}

std::string bytes_text(std::span<const std::uint8_t> bytes) {
    std::string text;
    for (const std::uint8_t byte : bytes.first(std::min(bytes.size(), bytes_shown)))
        text += fmt::format(" {:02x}", byte);
    return bytes.size() > bytes_shown ? fmt::format("{} ... ({} bytes)", text, bytes.size()) : text;
}

// What there is to say of a message beside its changes; empty if they tell it all.
std::string remark(const DecodedMessage& decoded) {
    const Message& message = *decoded.message;
    if (!decoded.changes.empty() && !decoded.refused && !decoded.stray_write)
        return {};
    std::string raw = (message.read ? "read" : "write") + bytes_text(message.data);
    if (decoded.refused)
        return raw + " (not acknowledged)";
    if (decoded.stray_write)
        return fmt::format("{} ({:02X}h is not a writable register)", raw, *decoded.stray_write);
    if (!decoded.table)
        return raw;
    if (message.data.empty())
        return "probe";
    if (!decoded.reg)
        return raw + " (from an unknown register)";
    if (!message.read && message.data.size() == 1)
        return fmt::format("select {:02X}h", *decoded.reg);
    return fmt::format("{} {:02X}h:{} (no change)", message.read ? "read" : "write", *decoded.reg,
                       bytes_text(std::span(message.data).subspan(message.read ? 0 : 1)));
}

void print_text(const BusEvent& event, const DecodedMessage& decoded) {
    const std::string start = fmt::format(
        "{:>12}  {:<6}",
        event.seconds ? fmt::format("{:.6f}", *event.seconds) : fmt::format("line {}", event.line),
        decoded.table ? decoded.table->name : fmt::format("0x{:02x}", decoded.message->address));
    for (const Change& change : decoded.changes)
        fmt::print("{}  {}{}\n", start, change_text(change, ""),
                   decoded.message->read ? " (read)" : "");
    if (const std::string text = remark(decoded); !text.empty())
        fmt::print("{}  {}\n", start, text);
}

void print_json(const BusEvent& event, const DecodedMessage& decoded) {
    Json bytes = Json::array();
    for (const std::uint8_t byte : decoded.message->data)
        bytes.push(byte);
    Json::object({{"time", event.seconds},
                  {"line", event.line},
                  {"address", decoded.message->address},
                  {"chip", decoded.table ? Json(decoded.table->name) : Json()},
                  {"read", decoded.message->read},
                  {"acknowledged", !decoded.refused},
                  {"bytes", bytes},
                  {"changes", changes_json(decoded.changes)}})
        .print();
}

struct Count {
    std::uint64_t writes = 0;
    std::uint64_t reads = 0;
    const pipchip_chip* table = nullptr;
};

void summarise(const std::map<std::uint8_t, Count>& counts, const Session& session,
               const TrafficHeader& header) {
    std::string others;
    bool ours = false;
    for (const auto& [address, count] : counts) {
        ours = ours || count.table;
        const pipchip_chip* named = session.named_table();
        if (!count.table)
            text::add_item(others, fmt::format("0x{:02x} (writes {}, reads {})", address,
                                               count.writes, count.reads));
        else if (count.table != named && count.table != header.chip.value &&
                 count.table != header.preamp.value)
            note(fmt::format("took 0x{:02x} for an {}; name the chip with --chip", address,
                             part_number(*count.table)));
    }
    if (!others.empty())
        note((ours ? "other devices: " : "no PIP chip or pre-amp is addressed, only ") + others);
}

TrafficOptions capture_options(const Arguments& arguments) {
    TrafficOptions options;
    options.note = note;
    if (arguments.has("--addresses"))
        options.address_bits = parse_number("--addresses", arguments.value("--addresses"), 7, 8);
    if (arguments.has("--sample-rate"))
        options.sample_rate = parse_sample_rate(arguments.value("--sample-rate"));
    return options;
}

int run_decode(Session& session, const Arguments& arguments) {
    const TrafficOptions options = capture_options(arguments);
    const bool only_changes = arguments.has("--changes");
    TextReader text(arguments.value("FILE"));
    TrafficReader capture(text, options);
    TrafficDecoder decoder(choose_devices(session, text, capture.header()),
                           capture.header().power_on.value);
    std::map<std::uint8_t, Count> counts;
    while (const std::optional<BusEvent> event = capture.next()) {
        if (!event->assignments.empty())
            text.fail_at(event->line, "this is a script, not a capture; record its traffic with "
                                      "`pipsim --script FILE --trace TRACE`");
        for (const DecodedMessage& decoded : decoder.decode(*event)) {
            Count& count = counts[decoded.message->address];
            ++(decoded.message->read ? count.reads : count.writes);
            count.table = decoded.table;
            if (!only_changes || !decoded.changes.empty())
                (session.json() ? print_json : print_text)(*event, decoded);
        }
        if (std::ferror(stdout))
            flush_output();
    }
    summarise(counts, session, capture.header());
    return 0;
}

} // namespace

Command decode_command() {
    return {
        "decode",
        "Show an I2C capture as timed, named changes",
        {operand("FILE", "sigrok annotations, a Saleae CSV file or a trace; - for standard input"),
         flag("--changes", "Hide repeats and other devices' traffic"),
         option("--addresses", "7 or 8: the width of the file's addresses (default: find out)"),
         option("--sample-rate", "Turns sigrok's sample numbers into times, such as 1MHz")},
        run_decode};
}

} // namespace pipctl
