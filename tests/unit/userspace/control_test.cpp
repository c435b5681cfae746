// SPDX-License-Identifier: MIT
#include <pipchip/chip.hpp>
#include <pipchip/tables/chips.h>

#include <doctest/doctest.h>

using namespace pipchip;

namespace {

std::string refusal(const pipchip_chip& table, std::string_view list) {
    try {
        parse_settings(table, list);
    } catch (const UsageError& error) {
        return error.what();
    }
    return "accepted";
}

int value_of(const pipchip_chip& table, std::string_view text) {
    return parse_settings(table, text).at(0).value;
}

} // namespace

TEST_CASE("a chip's name may have any letter case and a package suffix") {
    for (const char* name : {"m65665", "M65665", "M65665CSP", "m65665cfp", "M65665-FP", " m65665 "})
        CHECK(try_find_chip(name) == &pipchip_m65665);
    CHECK(try_find_chip("M61316SP") == &pipchip_m61316);
    for (const char* name : {"", "m6566", "m656651", "m65665junk", "m65666"})
        CHECK(try_find_chip(name) == nullptr);
}

TEST_CASE("integers are decimal, hexadecimal or binary") {
    for (const char* text : {"32", "032", "+32", "0x20", "0X20", "20h", "20H", "0b100000", " 32\r"})
        CHECK(parse_integer(text) == 32);
    CHECK(parse_integer("0Bh") == 11);
    CHECK(parse_integer("-0x10") == -16);
    for (const char* text : {"", "-", "h", "0x", "3.5", "1e3", "--1", "0x-1", "ff", "4294967328"})
        CHECK_FALSE(parse_integer(text).has_value());
}

TEST_CASE("values may be switches and menu items") {
    CHECK(value_of(pipchip_m65665, "pip_freeze=ON") == 1);
    CHECK(value_of(pipchip_m65665, "wen=off") == 0);
    CHECK(value_of(pipchip_m65665, "pip_size=1/16") == 1);
    CHECK(value_of(pipchip_m65665, "sync_mask=44us") == 1);
    CHECK(value_of(pipchip_m65665, "sync_mask=off") == 3);
    CHECK(value_of(pipchip_m65665, "burst_threshold=off") == 0);
    CHECK(value_of(pipchip_m65669, " Sub-Standard = pal_n ") == 2);
}

TEST_CASE("a symbol is the raw field unless a control has its name") {
    CHECK(find_control(pipchip_m65665, "y-offset").kind == Control::Kind::field);
    CHECK(find_control(pipchip_m65617, "Y_OFFSET").max == 31);
    CHECK(find_control(pipchip_m65617, "brightness").min == -16);
    CHECK(find_control(pipchip_m65665, "CONTRAST").id == V4L2_CID_CONTRAST);
}

TEST_CASE("a refusal names the cause and the fix") {
    const std::pair<const char*, const char*> cases[] = {
        {"contrst=1", "did you mean contrast?"},
        {"pip_horizontal_postion=1", "did you mean pip_horizontal_position?"},
        {"freeze=1", "did you mean pip_freeze?"},
        {"colour_killer=1", "did you mean color_killer?"},
        {"conrer=top-left", "did you mean corner?"},
        {"qqqqqqqq=1", "list` shows the names"},
        {"sub_standard=1", "only the M65669"},
        {"hue=32", "-32 to 31"},
        {"hue=on", "-32 to 31"},
        {"hue=", "-32 to 31"},
        {"pip_size=2", "1/9 (0), 1/16 (1)"},
        {"corner=middle", "top-left"},
        {"wdof=0", "read-only"},
        {"hue=1,contrast", "'contrast' is not NAME=VALUE"},
        {",", "nothing to set"},
        {"a\nb=1", "'a?b'"},
    };
    for (const auto& item : cases) {
        const std::string message = refusal(pipchip_m65665, item.first);
        CHECK_MESSAGE(message.find(item.second) != std::string::npos, message);
    }
    CHECK(refusal(pipchip_m65617, "sub_sync_source=1").find("External Pin (2)") !=
          std::string::npos);
}

TEST_CASE("a write is a hazard where the datasheet does not cover it") {
    CHECK_FALSE(write_hazard(pipchip_m65665, 0x00, 0xfe));
    CHECK(write_hazard(pipchip_m65665, 0x00, 0x01));
    CHECK_FALSE(write_hazard(pipchip_m65665, 0x00, 0x01, 0xf0));
    CHECK_FALSE(write_hazard(pipchip_m65665, 0x1d, 0xe6));
    CHECK(write_hazard(pipchip_m65665, 0x1d, 0xe7));
    CHECK(write_hazard(pipchip_m65665, 0x1f, 0));
    CHECK(write_hazard(pipchip_m65669, 0x1e, 0));
    CHECK(write_hazard(pipchip_m61311, 0x05, 0x10));
    CHECK(write_hazard(pipchip_m61311, 0x06, 0x40));
}
