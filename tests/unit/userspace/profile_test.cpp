// SPDX-License-Identifier: MIT
#include <pipchip/in_process_bus.hpp>
#include <pipchip/model/board.hpp>
#include <pipchip/profile.hpp>
#include <pipchip/tables/chips.h>
#include <pipchip/tables/field.h>

#include <doctest/doctest.h>

#include <random>

using namespace pipchip;

namespace {

model::Board board_with(const pipchip_chip& table) {
    return model::Board(table.kind == PIPCHIP_PIP ? model::BoardConfig{&table, nullptr}
                                                  : model::BoardConfig{nullptr, &table});
}

// A simulated chip just after power-on, on a bus that can be made to fail.
struct Bench : Bus {
    explicit Bench(const pipchip_chip& table) : board(board_with(table)), chip(*this, table) {
        pipchip_fill_image(&table, PIPCHIP_POWER_ON, written.data());
    }

    [[nodiscard]] BusInfo info() const override { return {"bench", true, {}, 0}; }

    void transfer(std::span<Message> messages) override {
        const bool fails = transfers >= fail_from && transfers < fail_until;
        ++transfers;
        if (!fails || failure == BusError::Kind::timeout) {
            REQUIRE(!run_transfer(board, messages));
            if (const Message& first = messages[0]; !first.read && first.data.size() == 2)
                written.at(first.data[0]) = first.data[1];
        }
        if (fails)
            throw BusError(failure, "broken");
    }

    void scramble(std::mt19937& random) {
        for (unsigned reg = 0; reg < PIPCHIP_REGISTERS; ++reg)
            if (const unsigned mask = pipchip_writable_mask(&chip.table(), reg))
                chip.update(reg, 0xff, random() & mask);
    }

    model::Board board;
    Chip chip;
    RegisterImage written{}; ///< as seen on the wire, which is all there is of a pre-amp
    int transfers = 0;
    int fail_from = 0;
    int fail_until = 0;
    BusError::Kind failure = BusError::Kind::address_nak;
};

Profile parse(const std::string& text) {
    TextReader reader = TextReader::from_memory(text, "p");
    return parse_profile(reader);
}

Profile random_profile(const pipchip_chip& table, std::mt19937& random) {
    Bench source(table);
    source.scramble(random);
    return read_profile(source.chip);
}

std::string load_error(Bench& bench, const Profile& profile) {
    try {
        load_profile(bench.chip, profile);
    } catch (const BusError& error) {
        return error.what();
    }
    return {};
}

std::string hex(unsigned value, const char* format) {
    char text[16];
    std::snprintf(text, sizeof text, format, value);
    return text;
}

} // namespace

TEST_CASE("profile: save, reset and load restore every writable byte, from random states") {
    std::mt19937 random(1);
    for (const pipchip_chip* table : pipchip_chips) {
        for (int round = 0; round < 25; ++round) {
            Bench before(*table);
            before.scramble(random);
            const std::string text = format_profile(read_profile(before.chip));
            INFO(text);
            Bench after(*table);
            load_profile(after.chip, parse(text));
            CHECK(after.written == before.written);
        }
    }
}

TEST_CASE("profile: a load writes nothing behind a closed gate") {
    std::mt19937 random(2);
    for (const pipchip_chip* table : {&pipchip_m65617, &pipchip_m65669, &pipchip_m65665}) {
        Bench bench(*table);
        int gated = 0;
        bench.board.on_violation([&](const model::Violation& violation) {
            gated += violation.kind == model::Violation::Kind::gated;
        });
        for (int round = 0; round < 10; ++round)
            load_profile(bench.chip, random_profile(*table, random));
        load_profile(bench.chip,
                     parse("chip = " + std::string(table->name) + "\ncapture_first_line = 7"));
        CHECK(gated == 0);

        bench.chip.write_image({});
        bench.chip.set("capture_first_line", 9);
        CHECK(gated > 0);
    }
}

TEST_CASE("profile: a partial one leaves every other bit as it was") {
    std::mt19937 random(3);
    Bench bench(pipchip_m65665);
    bench.scramble(random);
    RegisterImage expected = bench.written;
    expected[0x05] = (expected[0x05] & 0xc0) | 0x3d;
    expected[0x12] = 40;
    load_profile(bench.chip, parse("chip = m65665\nhue = -3\npip_height = 40"));
    CHECK(bench.written == expected);
}

TEST_CASE("profile: one failed transfer, at any step, is undone") {
    std::mt19937 random(4);
    for (const pipchip_chip* table : {&pipchip_m65617, &pipchip_m65665, &pipchip_m61311}) {
        const Profile profile = random_profile(*table, random);
        for (const auto failure : {BusError::Kind::address_nak, BusError::Kind::timeout}) {
            Bench bench(*table);
            bench.scramble(random);
            const RegisterImage before = bench.written;
            bench.failure = failure;
            int step = 0;
            for (;; ++step) {
                bench.fail_from = bench.transfers + step;
                bench.fail_until = bench.fail_from + 1;
                const std::string message = load_error(bench, profile);
                if (message.empty())
                    break;
                INFO(std::string(table->name), " step ", step, ": ", message);
                CHECK(bench.written == before);
                CHECK(message.find("left changed") == std::string::npos);
                // A failed write makes the bus forget what the pre-amp holds.
                bench.chip.write_image(before);
            }
            CHECK(step >= 11);
        }
    }
}

TEST_CASE("profile: if the bus stays dead, the error lists just what is left changed") {
    std::mt19937 random(5);
    const Profile profile = random_profile(pipchip_m65669, random);
    for (int step = 2; step < 34; ++step) {
        Bench bench(pipchip_m65669);
        const RegisterImage before = bench.written;
        bench.fail_from = step;
        bench.fail_until = 1000;
        const std::string message = load_error(bench, profile);
        std::string expected;
        for (unsigned reg = 0; reg < before.size(); ++reg)
            if (bench.written[reg] != before[reg])
                expected += (expected.empty() ? "left changed: " : ", ") + hex(reg, "%02Xh = ") +
                            hex(bench.written[reg], "0x%02x") + hex(before[reg], " (was 0x%02x)");
        CHECK(message == "broken; " + (expected.empty() ? "nothing was changed" : expected));
    }
}

TEST_CASE("profile: a write that may or may not have arrived is reported as such") {
    Bench bench(pipchip_m61311);
    bench.failure = BusError::Kind::timeout;
    bench.fail_from = 1;
    bench.fail_until = 1000;
    CHECK(load_error(bench, parse("chip = m61311\ncontrast = 9\ndac1 = 3")) ==
          "broken; left changed: 00h = 0x09 (was unknown), 07h = unknown or 0x03 (was unknown)");
}

TEST_CASE("profile: a register that does not read back is named") {
    struct Overruled : Bench {
        using Bench::Bench;
        void transfer(std::span<Message> messages) override {
            if (!messages[0].read && messages[0].data.size() == 2 && messages[0].data[0] == 0x02)
                messages[0].data[1] = 0x77;
            Bench::transfer(messages);
        }
    } bench(pipchip_m65665);
    CHECK(load_error(bench, parse("chip = m65665\nHXA = 5\nVXA = 6"))
              .starts_with("the profile is written, but 02h reads 0x77 (not 0x05);"));
}

TEST_CASE("profile: another chip's is refused before any transfer") {
    Bench bench(pipchip_m65669);
    CHECK_THROWS_AS(load_profile(bench.chip, parse("chip = m65665\nhue = 1")), UsageError);
    CHECK(bench.transfers == 0);
}

TEST_CASE("profile: a comparison hides no changed bit") {
    std::mt19937 random(6);
    for (const pipchip_chip* table : pipchip_chips) {
        const Profile from = random_profile(*table, random);
        CHECK(compare_profiles(from, from).empty());
        for (unsigned bit = 0; bit < 8 * PIPCHIP_REGISTERS; ++bit) {
            Profile to = from;
            to.bytes[bit / 8] ^= from.known[bit / 8] & 1 << bit % 8;
            const std::vector<Change> changes = compare_profiles(from, to);
            REQUIRE(changes.size() == (to == from ? 0 : 1));
            for (const Change& change : changes)
                CHECK((change.control->field->reg == bit / 8 && change.from != change.to));
        }
    }
}
