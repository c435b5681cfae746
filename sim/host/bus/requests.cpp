// SPDX-License-Identifier: MIT
#include "bus/requests.hpp"

#include <pipchip/chip.hpp>
#include <pipchip/protocol.hpp>
#include <pipchip/tables/chips.h>

#include <fmt/core.h>

#include <limits>

namespace pipchip::host {
namespace {

constexpr int max_address = 0x7f;
constexpr int max_int = std::numeric_limits<int>::max();

int to_number(std::string_view word, std::string_view what, int min, int max) {
    const auto value = parse_integer(word);
    if (!value || *value < min || *value > max)
        throw UsageError(fmt::format("expected {} from {} to {}", what, min, max));
    return *value;
}

class Words {
public:
    explicit Words(std::string_view line) : words_(protocol::split_words(line)) {}

    [[nodiscard]] bool done() const { return next_ == words_.size(); }
    std::string_view word() { return done() ? "" : words_[next_++]; }
    int number(std::string_view what, int min, int max) {
        return to_number(word(), what, min, max);
    }
    std::uint8_t byte(std::string_view what) { return number(what, 0, 0xff); }

    void finish() const {
        if (!done())
            throw UsageError("the request has too many words");
    }

private:
    std::vector<std::string_view> words_;
    std::size_t next_ = 0;
};

void append_bytes(std::string& reply, std::span<const std::uint8_t> bytes) {
    for (const std::uint8_t byte : bytes)
        reply += fmt::format(" 0x{:02x}", byte);
}

// An address with no chip still goes on the bus, to get its NAK there.
Chip chip_at(Bus& bus, Words& words) {
    const std::uint8_t address = words.number("a 7-bit address", 0, max_address);
    for (const Device& device : bus.info().devices)
        if (device.address == address)
            return {bus, *device.table, address};
    return {bus, pipchip_m65665, address};
}

std::string hello(Bus& bus, Words& words) {
    if (words.number("a version", 0, max_int) != protocol::version)
        throw BusError(BusError::Kind::unsupported,
                       fmt::format("this simulator speaks version {} of the protocol; use a client "
                                   "of the same release",
                                   protocol::version));
    const BusInfo info = bus.info();
    std::string reply = fmt::format(" {} {}", protocol::version, info.main_rows);
    for (const Device& device : info.devices)
        reply += fmt::format(" {}@0x{:02x}", device.table->name, device.address);
    return reply;
}

Message parse_message(Words& words, std::size_t room) {
    const std::string_view head = words.word();
    const auto at = head.find('@');
    if (at == std::string_view::npos || (head[0] != 'r' && head[0] != 'w'))
        throw UsageError("expected a message, such as w2@0x12 0x02 0x50 or r1@0x12");
    Message message;
    message.read = head[0] == 'r';
    message.address = to_number(head.substr(at + 1), "a 7-bit address", 0, max_address);
    const std::size_t length = to_number(head.substr(1, at - 1), "a length", 0, max_int);
    if (length > room)
        throw UsageError(
            fmt::format("a transfer takes at most {} bytes; split it", protocol::max_bytes));
    message.data.resize(length);
    if (!message.read)
        for (std::uint8_t& byte : message.data)
            byte = words.byte("a byte");
    return message;
}

std::string transfer(Bus& bus, Words& words) {
    std::vector<Message> messages;
    std::size_t room = protocol::max_bytes;
    do {
        if (messages.size() == protocol::max_messages)
            throw UsageError(fmt::format("a transfer takes at most {} messages; split it",
                                         protocol::max_messages));
        messages.push_back(parse_message(words, room));
        room -= messages.back().data.size();
    } while (!words.done());
    bus.transfer(messages);
    std::string reply;
    for (const Message& message : messages)
        if (message.read)
            append_bytes(reply, message.data);
    return reply;
}

std::string read(Bus& bus, Words& words) {
    Chip chip = chip_at(bus, words);
    const std::uint8_t reg = words.byte("a register");
    const int count = words.number("a count", 0, max_int);
    words.finish();
    std::string reply;
    append_bytes(reply, chip.read(reg, count));
    return reply;
}

std::string write(Bus& bus, Words& words) {
    Chip chip = chip_at(bus, words);
    const std::uint8_t reg = words.byte("a register");
    std::vector<std::uint8_t> bytes;
    while (!words.done())
        bytes.push_back(words.byte("a byte"));
    chip.write(reg, bytes);
    return {};
}

std::string update(Bus& bus, Words& words) {
    Chip chip = chip_at(bus, words);
    const std::uint8_t reg = words.byte("a register");
    const std::uint8_t mask = words.byte("a mask");
    const std::uint8_t bits = words.byte("a byte");
    words.finish();
    chip.update(reg, mask, bits);
    return {};
}

std::string recall(Bus& bus, Words& words) {
    Chip chip = chip_at(bus, words);
    const std::uint8_t reg = words.byte("a register");
    words.finish();
    const auto value = chip.recall(reg);
    return value ? fmt::format(" 0x{:02x}", *value) : " -1";
}

std::string set(Bus& bus, Words& words) {
    Chip chip = chip_at(bus, words);
    const std::uint32_t id = words.number("a control id", 0, max_int);
    const int value = words.number("a value", -max_int, max_int);
    words.finish();
    chip.set(find_control(chip.table(), id), value);
    return {};
}

constexpr std::pair<std::string_view, std::string (*)(Bus&, Words&)> requests[] = {
    {"hello", hello},   {"transfer", transfer}, {"read", read}, {"write", write},
    {"update", update}, {"recall", recall},     {"set", set},
};

} // namespace

std::string error_reply(std::string_view kind, std::string_view message) {
    return fmt::format("error {} {}\n", kind, message);
}

std::string answer_request(Bus& bus, std::string_view line) {
    const auto kind_name = [](BusError::Kind kind) {
        return protocol::bus_errors[static_cast<std::size_t>(kind)];
    };
    try {
        Words words(line);
        const std::string_view verb = words.word();
        for (const auto& [name, run] : requests)
            if (verb == name)
                return "ok" + run(bus, words) + "\n";
        throw UsageError("expected hello, transfer, read, write, update, recall or set");
    } catch (const UsageError& error) {
        return error_reply(protocol::usage_error, error.what());
    } catch (const BusError& error) {
        return error_reply(kind_name(error.kind()), error.what());
    } catch (const std::exception& error) {
        return error_reply(kind_name(BusError::Kind::io), error.what());
    }
}

} // namespace pipchip::host
