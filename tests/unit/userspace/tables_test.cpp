// SPDX-License-Identifier: MIT
#include "released_controls.hpp"

#include <pipchip/control.hpp>
#include <pipchip/tables/access.h>
#include <pipchip/tables/chips.h>
#include <pipchip/tables/controls.h>
#include <pipchip/tables/field.h>

#include <doctest/doctest.h>
#include <linux/videodev2.h>

#include <set>
#include <sstream>
#include <utility>

using namespace pipchip;

namespace {

template <class Check>
void for_each_row(Check check) {
    for (const pipchip_chip* table : pipchip_chips) {
        for (const pipchip_field& field : pipchip_fields(*table)) {
            INFO(std::string(table->name), " ", std::string(field.symbol));
            check(*table, field);
        }
    }
}

// v4l2-ctl's rule: lower case, and one underscore for each inner run of other characters.
std::string v4l2_ctl_name(std::string_view title) {
    std::string name;
    bool gap = false;
    for (const unsigned char c : title) {
        if (std::isalnum(c) && gap && !name.empty())
            name += '_';
        if (std::isalnum(c))
            name += static_cast<char>(std::tolower(c));
        gap = !std::isalnum(c);
    }
    return name;
}

} // namespace

TEST_CASE("fields lie within their registers, in order, and do not overlap") {
    for_each_row([](const pipchip_chip& table, const pipchip_field& field) {
        CHECK(field.width > 0);
        CHECK((field.shift + field.width <= 8 || (field.shift == 0 && field.width == 16)));
        CHECK(field.reg + pipchip_bytes(&field) <= PIPCHIP_REGISTERS);
        for (const pipchip_field* earlier = table.fields; earlier < &field; ++earlier) {
            CHECK(earlier->reg <= field.reg);
            if (earlier->reg + pipchip_bytes(earlier) > field.reg)
                CHECK((pipchip_mask(earlier) & pipchip_mask(&field)) == 0);
        }
    });
}

TEST_CASE("reset and reference values fit, and each reference is a control's value") {
    for_each_row([](const pipchip_chip&, const pipchip_field& field) {
        CHECK(field.reset <= pipchip_raw_max(&field));
        for (const int raw : field.reference)
            CHECK(pipchip_encode(&field, pipchip_decode(&field, raw)) == raw);
    });
}

TEST_CASE("a symbol finds its own field, and test bits are no controls") {
    for_each_row([](const pipchip_chip& table, const pipchip_field& field) {
        CHECK(find_control(table, field.symbol).field == &field);
        if (field.access == PIPCHIP_TEST || field.access == PIPCHIP_RO_TEST)
            CHECK(field.id == 0);
        if (field.access == PIPCHIP_RW)
            CHECK(field.id != 0);
        if (field.id)
            CHECK(find_control(table, field.id).field == &field);
    });
}

TEST_CASE("gates are writable bits, no deeper than the access code allows") {
    for_each_row([](const pipchip_chip& table, const pipchip_field& field) {
        int depth = 0;
        for (std::uint32_t id = field.gate; id && depth <= PIPCHIP_MAX_GATES; ++depth) {
            const Control gate = find_control(table, id);
            CHECK(gate.field->access == PIPCHIP_RW);
            CHECK(gate.field->width == 1);
            id = gate.field->gate;
        }
        CHECK(depth <= PIPCHIP_MAX_GATES);
    });
}

TEST_CASE("each encoding round-trips") {
    for (const pipchip_chip* table : pipchip_chips) {
        for (const Control& control : controls(*table)) {
            INFO(std::string(table->name), " ", control.name);
            const pipchip_field* field = control.field;
            if (field->width > 8)
                continue;
            for (int raw = 0; raw <= pipchip_raw_max(field); ++raw)
                CHECK(control.accepts(pipchip_decode(field, raw)));
            for (int value = control.min - 1; value <= control.max + 1; ++value) {
                const int raw = pipchip_encode(field, value);
                REQUIRE((raw >= 0) == control.accepts(value));
                if (raw < 0)
                    continue;
                CHECK(pipchip_decode(field, raw) == value);
                CHECK(parse_value(control, format_value(control, value)) == value);
            }
            if (control.type == PIPCHIP_BOOLEAN)
                CHECK(field->width == 1);
        }
    }
}

TEST_CASE("names are unique, fit V4L2 and are spelled as v4l2-ctl spells them") {
    std::set<std::string> names;
    std::uint32_t last_id = 0;
    for (const pipchip_control& info : pipchip_controls) {
        const std::string title = info.title;
        INFO(title);
        CHECK(info.id > std::exchange(last_id, info.id));
        CHECK(title.size() < sizeof(v4l2_queryctrl::name));
        CHECK(names.insert(v4l2_ctl_name(title)).second);
        for (const char* const* item = info.menu; item && *item; ++item)
            CHECK(std::string(*item).size() < sizeof(v4l2_querymenu::name));
        for (const pipchip_chip* table : pipchip_chips)
            if (pipchip_find_field(table, info.id))
                CHECK(find_control(*table, info.id).name == v4l2_ctl_name(title));
    }
}

TEST_CASE("every PIP chip has the common controls") {
    for (const pipchip_chip* table : pipchip_chips)
        for (const char* name : {"pip_enable", "pip_size", "pip_horizontal_position",
                                 "pip_vertical_position", "pip_freeze", "pip_frame", "brightness",
                                 "contrast", "saturation", "hue", "color_killer"})
            if (table->kind == PIPCHIP_PIP)
                CHECK(find_control(*table, name).id != 0);
}

TEST_CASE("released ids, names and menu numbers stay as they are") {
    std::ostringstream now;
    now << '\n';
    for (const pipchip_control& info : pipchip_controls) {
        now << std::hex << info.id << ' ' << v4l2_ctl_name(info.title);
        for (int item = 0; info.menu && info.menu[item]; ++item)
            now << '|' << item << '=' << info.menu[item];
        now << '\n';
    }
    std::istringstream released(released_controls + 1);
    std::size_t count = 0;
    for (std::string line; std::getline(released, line); ++count)
        CHECK_MESSAGE(now.str().find('\n' + line + '\n') != std::string::npos, line);
    CHECK_MESSAGE(count == std::size(pipchip_controls), "add new controls to the released list");
}
