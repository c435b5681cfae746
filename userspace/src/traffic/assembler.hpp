// SPDX-License-Identifier: MIT
#pragma once

#include <pipchip/traffic.hpp>

#include <deque>

namespace pipchip {

/// Builds events from the addresses, bytes and conditions that a capture lists one by one.
class Assembler {
public:
    static constexpr std::size_t max_message_bytes = 1 << 17;
    /// Linux's limit. A longer chain of repeated STARTs goes on as a new transfer.
    static constexpr std::size_t max_messages = 42;

    explicit Assembler(const TextReader& text) : text_(text) {}

    /// The next address comes after a repeated START.
    void restart() { restarted_ = true; }
    void address(std::size_t line, std::optional<double> seconds, std::uint8_t address, bool read);
    /// A byte with no address before it is dropped: a capture may begin in mid-transfer.
    void byte(std::uint8_t value, bool read);
    /// The last address or byte was not acknowledged.
    void nak();
    void stop();
    void assign(std::size_t line, double seconds, std::vector<Assignment> assignments);

    /// The message under way, or null.
    [[nodiscard]] const Message* current() const {
        return open_.messages.empty() ? nullptr : &open_.messages.back();
    }

    std::deque<BusEvent> finished;

private:
    void open(std::size_t line, std::optional<double> seconds);

    const TextReader& text_;
    BusEvent open_;
    bool restarted_ = false;
    std::optional<double> latest_;
};

/// One way of writing traffic down.
class Dialect {
public:
    virtual ~Dialect() = default;
    /// Takes the reader's current line.
    virtual void parse_line() = 0;
    virtual void finish() {}
};

/// What a dialect works with.
struct TrafficContext {
    TextReader& text;
    TrafficOptions options;
    TrafficHeader header;
    Assembler out;

    void note(const std::string& message) const {
        if (options.note)
            options.note(text.name() + ": " + message);
    }
};

/// Each is null unless the reader's current line starts a capture of its kind. If it does, the
/// line is taken.
std::unique_ptr<Dialect> try_script(TrafficContext& context);
std::unique_ptr<Dialect> try_sigrok(TrafficContext& context);
std::unique_ptr<Dialect> try_saleae(TrafficContext& context);

} // namespace pipchip
