// SPDX-License-Identifier: MIT
#include "profile/i2cdump.hpp"

#include "profile/vocabulary.hpp"
#include "text/numbers.hpp"
#include "text/words.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace pipchip {
namespace {

constexpr std::size_t row_cells = 16;
constexpr std::size_t cell_width = 3;
using Row = std::array<std::string_view, row_cells>;

bool is_cell(std::string_view word) {
    return text::parse_hex_byte(word) || text::same(word, "XX");
}

// With -r a row has blank cells, and only the columns tell which register a byte belongs to.
Row split_row(const TextReader& reader, std::string_view cells) {
    Row row;
    std::string_view rest = cells;
    for (std::string_view& cell : row)
        cell = text::take_word(rest);
    if (std::ranges::all_of(row, is_cell))
        return row;
    if (row[0].size() == 4)
        reader.fail("this dump is in words; run i2cdump in mode c or b");
    for (std::size_t i = 0; i < row_cells; ++i) {
        const std::string_view column =
            cells.substr(std::min(i * cell_width, cells.size()), cell_width);
        row[i] = text::trim(column);
        if (!row[i].empty() && (!is_cell(row[i]) || column[0] != ' '))
            reader.fail(fmt::format("{} is not a byte in its column; keep i2cdump's spacing",
                                    text::quoted(row[i])));
    }
    return row;
}

} // namespace

bool is_i2cdump_row(std::string_view line) {
    line = text::trim(line);
    return line.size() > 2 && text::parse_hex_byte(line.substr(0, 2)) && line[1] == '0' &&
           line[2] == ':';
}

Profile parse_i2cdump(TextReader& reader, const pipchip_chip& table) {
    if (table.write_only)
        reader.fail(fmt::format("the {} cannot be read, so this dump is another chip's; name that "
                                "one with --chip",
                                part_number(table)));
    const RegisterImage writable = writable_bits(table);
    Profile profile{&table};
    do {
        const std::string_view line = text::trim(reader.line());
        if (!is_i2cdump_row(line))
            continue;
        std::size_t reg = text::parse_hex_byte(line.substr(0, 2)).value_or(0);
        if (reg >= writable.size() || !writable[reg])
            continue;
        for (const std::string_view cell : split_row(reader, line.substr(3))) {
            if (reg < writable.size() && writable[reg] && !cell.empty()) {
                const std::optional<std::uint8_t> byte = text::parse_hex_byte(cell);
                if (!byte)
                    reader.fail(fmt::format("i2cdump could not read register {:02X}h; check the "
                                            "bus and address, and dump again",
                                            reg));
                if (profile.known[reg] && profile.bytes[reg] != (*byte & writable[reg]))
                    reader.fail(fmt::format("register {:02X}h is here twice with two values; keep "
                                            "one dump in a file",
                                            reg));
                profile.bytes[reg] = *byte & writable[reg];
                profile.known[reg] = writable[reg];
            }
            ++reg;
        }
    } while (reader.next());
    return profile;
}

} // namespace pipchip
