// SPDX-License-Identifier: MIT
#include "datasheet_reading.hpp"

#include <pipchip/tables/chips.h>
#include <pipchip/tables/controls.h>
#include <pipchip/tables/field.h>

#include <doctest/doctest.h>

#include <algorithm>
#include <sstream>
#include <string>
#include <vector>

namespace {

struct ReadField {
    std::string symbol;
    unsigned reg = 0;
    unsigned mask = 0;
    std::string marks;
    std::string gate;

    [[nodiscard]] bool has(char mark) const { return marks.find(mark) != std::string::npos; }
};

std::vector<ReadField> parse_layout(std::string_view layout) {
    std::vector<ReadField> fields;
    std::istringstream words{std::string(layout)};
    unsigned reg = 0;
    unsigned bits_left = 0;
    for (std::string word; words >> word;) {
        const std::size_t colon = word.find(':');
        if (colon == std::string::npos) {
            REQUIRE(bits_left == 0);
            reg = std::stoul(word, nullptr, 16);
            bits_left = 8;
            continue;
        }
        const unsigned width = word[colon + 1] - '0';
        const std::size_t at = std::min(word.find('@'), word.size());
        bits_left -= width;
        if (word[0] != '.')
            fields.push_back({word.substr(0, colon), reg, ((1U << width) - 1) << bits_left,
                              word.substr(colon + 2, at - colon - 2),
                              word.substr(std::min(at + 1, word.size()))});
    }
    return fields;
}

bool covers(const pipchip_field& row, unsigned reg, unsigned mask) {
    return reg >= row.reg && reg < row.reg + pipchip_bytes(&row) && (pipchip_mask(&row) & mask);
}

void check_row(const pipchip_chip& chip, const pipchip_field& row, const ReadField& field,
               bool writable) {
    // The tables add a suffix to a symbol that the sheet uses twice.
    if (field.symbol != "-")
        CHECK(std::string(row.symbol).starts_with(field.symbol));
    CHECK(pipchip_writable(&row) == writable);
    CHECK((row.access == PIPCHIP_TEST || row.access == PIPCHIP_RO_TEST) == field.has('?'));
    CHECK((row.encoding == PIPCHIP_INVERTED) == field.has('!'));
    CHECK((row.encoding == PIPCHIP_SIGNED || row.encoding == PIPCHIP_NEGATED) == field.has('~'));
    const pipchip_field* gate = pipchip_find_field(&chip, row.gate);
    CHECK(std::string(gate ? gate->symbol : "") == field.gate);
}

void check_layout(const pipchip_chip& chip, const datasheet::Reading& reading) {
    std::size_t bits = 0;
    for (const ReadField& field : parse_layout(reading.layout)) {
        INFO(std::string(chip.name), " register ", field.reg, " ", field.symbol);
        unsigned mask = 0;
        int rows = 0;
        for (unsigned i = 0; i < chip.num_fields; ++i) {
            if (!covers(chip.fields[i], field.reg, field.mask))
                continue;
            check_row(chip, chip.fields[i], field, field.reg < reading.first_read_only);
            mask |= pipchip_mask(&chip.fields[i]);
            ++rows;
        }
        CHECK(mask == field.mask);
        CHECK((rows == 1 || field.symbol == "-"));
        bits += __builtin_popcount(mask);
    }
    std::size_t table_bits = 0;
    for (unsigned i = 0; i < chip.num_fields; ++i)
        table_bits += chip.fields[i].width;
    CHECK(table_bits == bits);
}

void check_image(const pipchip_chip& chip, int size, std::string_view expected) {
    __u8 image[PIPCHIP_REGISTERS];
    pipchip_fill_image(&chip, size, image);
    std::istringstream bytes{std::string(expected)};
    unsigned reg = 0;
    for (unsigned byte = 0; bytes >> std::hex >> byte; ++reg) {
        INFO(std::string(chip.name), " size ", size, " register ", reg);
        CHECK(image[reg] == byte);
    }
    CHECK(pipchip_writable_mask(&chip, reg) == 0);
}

const pipchip_field& row_of(const pipchip_chip& chip, std::string_view symbol) {
    const pipchip_field* end = chip.fields + chip.num_fields;
    const pipchip_field* row =
        std::find_if(chip.fields, end, [&](const pipchip_field& f) { return f.symbol == symbol; });
    REQUIRE(row != end);
    return *row;
}

} // namespace

TEST_CASE("tables: the fields are where a second reading of the datasheets puts them") {
    check_layout(pipchip_m65617, datasheet::m65617);
    check_layout(pipchip_m65669, datasheet::m65669);
    check_layout(pipchip_m65665, datasheet::m65665);
    check_layout(pipchip_m61311, datasheet::m6131x);
    check_layout(pipchip_m61316, datasheet::m6131x);
}

TEST_CASE("tables: reset and reference images are those of a second reading") {
    for (const auto& [chip, reading] : {std::pair{&pipchip_m65617, datasheet::m65617},
                                        {&pipchip_m65667, datasheet::m65617},
                                        {&pipchip_m65669, datasheet::m65669},
                                        {&pipchip_m65665, datasheet::m65665}}) {
        check_image(*chip, PIPCHIP_POWER_ON, reading.reset);
        check_image(*chip, PIPCHIP_SIZE_9, reading.ninth);
        check_image(*chip, PIPCHIP_SIZE_16, reading.sixteenth);
    }
    check_image(pipchip_m61311, PIPCHIP_POWER_ON, datasheet::m6131x.reset);
    check_image(pipchip_m61316, PIPCHIP_POWER_ON, datasheet::m6131x.reset);
}

TEST_CASE("tables: coded fields mean what a second reading says") {
    for (const datasheet::Codes& codes : datasheet::codes) {
        const pipchip_field& row = row_of(*codes.chip, codes.symbol);
        const pipchip_control* control = pipchip_find_control(row.id);
        for (int raw = 0; raw < 4; ++raw) {
            INFO(std::string(codes.chip->name), " ", std::string(codes.symbol), " = ", raw);
            if (!codes.meanings[raw].empty())
                CHECK(std::string(control->menu[pipchip_decode(&row, raw)]) ==
                      std::string(codes.meanings[raw]));
        }
    }
}

TEST_CASE("tables: the M65617's tint falls from 00h to 1Fh, and from +50 degrees at 20h") {
    const pipchip_field& tint = row_of(pipchip_m65617, "tint");
    CHECK(pipchip_decode(&tint, 0x00) == 0);
    CHECK(pipchip_decode(&tint, 0x1f) == -31);
    CHECK(pipchip_decode(&tint, 0x20) == 32);
    CHECK(pipchip_decode(&tint, 0x3f) == 1);
}
