// SPDX-License-Identifier: MIT
#include <pipchip/chip.hpp>
#include <pipchip/detect.hpp>
#include <pipchip/in_process_bus.hpp>
#include <pipchip/model/board.hpp>
#include <pipchip/tables/geometry.h>

#include <doctest/doctest.h>

#include <algorithm>

using namespace pipchip;
using Bytes = std::vector<std::uint8_t>;

namespace {

// A board that keeps what it was sent, and can refuse a write.
class Rig : public InProcessBus<model::Board> {
public:
    explicit Rig(const pipchip_chip& table)
        : InProcessBus(board),
          board({table.write_only ? nullptr : &table, table.write_only ? &table : nullptr}),
          chip(*this, table) {}

    void transfer(std::span<Message> messages) override {
        CHECK(messages.size() == 1);
        sent.push_back(messages[0]);
        if (!messages[0].read && messages[0].data.size() > 1 && messages[0].data[0] == refused)
            throw_nak(messages, {0, 1});
        InProcessBus::transfer(messages);
    }

    Bytes settings() {
        const unsigned count = chip.table().write_only ? 0x0b : 0x1c;
        if (!chip.table().write_only)
            return chip.read(0, chip.table().fields == pipchip_m65667_fields ? count : 0x1e);
        Bytes bytes;
        for (unsigned reg = 0; reg < count; ++reg)
            bytes.push_back(chip.recall(reg).value_or(1));
        return bytes;
    }

    std::pair<int, int> position() { return {chip.get("hxa"), chip.get("vxa")}; }

    model::Board board;
    Chip chip;
    std::vector<Message> sent;
    int refused = -1;
};

} // namespace

TEST_CASE("a control is a read with a STOP in it, and a write of the same byte") {
    Rig rig(pipchip_m65665);
    rig.chip.init();
    rig.sent.clear();
    rig.chip.set("pip_freeze", 1);
    CHECK(rig.sent == std::vector<Message>{
                          {0x12, false, {0x00}}, {0x12, true, {0}}, {0x12, false, {0x00, 0x80}}});
}

TEST_CASE("every control holds its limits, and changes its own bits alone") {
    for (const pipchip_chip* table : pipchip_chips) {
        Rig rig(*table);
        rig.chip.init();
        const Bytes reference = rig.settings();
        for (const Control& control : controls(*table)) {
            INFO(std::string(table->name), " ", control.name);
            if (!control.writable())
                continue;
            for (const int value : {control.min, control.max}) {
                rig.chip.set(control, value);
                CHECK(rig.chip.get(control) == value);
                Bytes now = rig.settings();
                pipchip_insert(control.field, now.data(), control.field->reference[0]);
                CHECK((now == reference || pipchip_find_group(table, control.id)));
            }
            rig.chip.set(control, control.default_value);
            CHECK(rig.settings() == reference);
        }
    }
}

TEST_CASE("init pulses the decoder's reset, and shows the inset last") {
    Rig rig(pipchip_m65665);
    rig.chip.init(PIPCHIP_SIZE_16);
    const std::vector<Message> tail(rig.sent.end() - 3, rig.sent.end());
    CHECK(tail == std::vector<Message>{{0x12, false, {0x03, 0xb2}},
                                       {0x12, false, {0x03, 0x32}},
                                       {0x12, false, {0x00, 0xf0}}});
    CHECK(rig.sent.front().data == Bytes{0x0c, 0xcc});
    CHECK(rig.chip.read(0x0c) == Bytes{0x80});
}

TEST_CASE("nothing is written if one setting is wrong") {
    Rig rig(pipchip_m65665);
    const Control hue = find_control(pipchip_m65665, "hue");
    const Setting settings[] = {{hue, 1}, {hue, 99}};
    CHECK_THROWS_AS(rig.chip.apply(settings), UsageError);
    CHECK_THROWS_AS(rig.chip.set(find_control(pipchip_m65617, "hxa"), 1), UsageError);
    CHECK_THROWS_AS(rig.chip.set("wdof", 1), UsageError);
    CHECK(rig.sent.empty());
}

TEST_CASE("a gate is closed again when a write behind it fails") {
    Rig rig(pipchip_m65665);
    rig.refused = 0x12;
    CHECK_THROWS_AS(rig.chip.set("pip_size", 1), BusError);
    CHECK(rig.chip.get("manual_size") == 0);
}

TEST_CASE("a gate note names each closed gate") {
    Rig rig(pipchip_m65617);
    const auto settings = parse_settings(pipchip_m65617, "vxs=40,hue=1");
    const auto notes = rig.chip.gate_notes(settings);
    REQUIRE(notes.size() == 1);
    CHECK(notes[0].ends_with("set manual_sub_gate=1,manual_capture_line=1"));
    rig.chip.apply("manual_sub_gate=1,manual_capture_line=1");
    CHECK(rig.chip.gate_notes(settings).empty());
}

TEST_CASE("a corner follows the size in force") {
    Rig rig(pipchip_m65665);
    rig.chip.init();
    CHECK_FALSE(rig.chip.try_get(find_control(pipchip_m65665, "corner")));
    rig.chip.apply("corner=top-left");
    CHECK(rig.position() == std::pair{0x08, 0x20});

    rig.chip.apply("pip_size=1/16,corner=bottom-right");
    const auto small = rig.position();
    rig.chip.apply("pip_size=1/9,corner=bottom-right");
    CHECK(rig.position() != small);
    rig.chip.apply("corner=bottom-right,pip_size=1/16");
    CHECK(rig.position() == small);
    CHECK(rig.chip.get("corner") == 3);

    rig.chip.apply("hya=20,corner=bottom-right");
    CHECK(rig.position() == small);
    rig.chip.apply("corner=bottom-right,manual_size=1");
    CHECK(rig.position().first == small.first + 0x29 - 20);
    rig.chip.apply("corner=top-left,hxa=9,pip_size=1/9");
    CHECK(rig.position() == std::pair{9, 0x20});
}

TEST_CASE("a write-only chip's values are remembered or unknown") {
    Rig rig(pipchip_m61311);
    CHECK_THROWS_AS(rig.chip.get("contrast"), Error);
    CHECK_THROWS_AS(rig.chip.read(0), UsageError);
    rig.chip.apply("sharpness=5,video_detector=off");
    CHECK(rig.sent.back() == Message{0x44, false, {0x06, 0x25}});
    rig.chip.write(0x01, Bytes{7, 8});
    CHECK(rig.sent.back() == Message{0x44, false, {0x11, 7, 8}});
    CHECK(rig.chip.get("green_balance") == 8);

    rig.refused = 0x02;
    CHECK_THROWS_AS(rig.chip.set("green_balance", 9), BusError);
    CHECK_FALSE(rig.chip.recall(0x02));
    CHECK(std::ranges::none_of(rig.sent, &Message::read));
}

TEST_CASE("a probe guesses the part, writes no register and never reads the pre-amp") {
    for (const pipchip_chip* table : pipchip_chips) {
        INFO(std::string(table->name));
        Rig rig(*table);
        rig.chip.init();
        rig.chip.apply("contrast=3");
        rig.sent.clear();
        const auto probes = probe_bus(rig);
        const Probe& found = probes.at(table->write_only);
        CHECK(found.state == Probe::State::answers);
        CHECK(std::ranges::count(found.candidates, table) == 1);
        CHECK(found.candidates.size() == (table->groups == pipchip_yuv_groups ? 1 : 2));
        CHECK(probes.at(!table->write_only).state == Probe::State::absent);
        for (const Message& message : rig.sent) {
            CHECK(message.data.size() <= (message.address == 0x12 ? 1 : 0));
            CHECK_FALSE((message.read && message.address == 0x44));
        }
    }
}
