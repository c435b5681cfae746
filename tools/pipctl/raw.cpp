// SPDX-License-Identifier: MIT
#include "command.hpp"
#include "json.hpp"
#include "values.hpp"

#include <fmt/format.h>

#include <pipchip/tables/field.h>

namespace pipctl {
namespace {

std::uint8_t parse_byte(const std::string& what, const std::string& text) {
    return parse_number(what, text, 0, 0xff);
}

int read(Session& session, const Arguments& arguments) {
    const std::uint8_t reg = parse_byte("REG", arguments.value("REG"));
    const int count = parse_number("COUNT", arguments.value_or("COUNT", "1"), 1, 256);
    const std::vector<std::uint8_t> bytes = session.chip().read(reg, count);
    if (session.json())
        Json::object({{"register", reg}, {"bytes", Json::array_of(bytes)}}).print();
    else
        fmt::print("0x{:02x}\n", fmt::join(bytes, " 0x"));
    note_if_rebuilt(session);
    return 0;
}

int write(Session& session, const Arguments& arguments) {
    const std::uint8_t reg = parse_byte("REG", arguments.value("REG"));
    std::vector<std::uint8_t> bytes;
    for (const std::string& text : arguments.values("BYTE"))
        bytes.push_back(parse_byte("BYTE", text));
    const unsigned first = reg & ~session.table().increment;
    for (std::size_t i = 0; i < bytes.size(); ++i)
        session.guard_write(first + i, bytes[i]);
    session.chip().write(reg, bytes);
    return 0;
}

int dump(Session& session, const Arguments&) {
    const pipchip_chip& table = session.table();
    const auto bytes = fetch_registers(session.chip());
    Json registers = Json::array();
    std::string text;
    for (std::size_t reg = 0; reg < bytes.size(); ++reg) {
        const auto byte = bytes[reg];
        Json fields = Json::object();
        text += fmt::format("0x{:02x}: {}", reg, byte ? fmt::format("0x{:02x}", *byte) : "unknown");
        if (byte && table.write_only)
            text += " (remembered)";
        for (const pipchip_field& field : pipchip_fields(table)) {
            if (field.reg != reg || !byte)
                continue;
            const int raw = pipchip_extract_byte(&field, *byte);
            fields.set(field.symbol, raw);
            text += fmt::format(" {}={}", field.symbol, raw);
        }
        registers.push(Json::object({{"register", reg}, {"value", byte}, {"fields", fields}}));
        text += '\n';
    }

    if (session.json())
        Json::object({{"chip", table.name},
                      {"source", table.write_only ? "remembered" : "read"},
                      {"registers", registers}})
            .print();
    else
        fmt::print("{}", text);
    note_if_rebuilt(session);
    return 0;
}

} // namespace

Command read_command() {
    return {
        "read",
        "Print raw registers",
        {operand("REG", "The first sub-address"), operand("COUNT", "1 (the default) to 256", 0)},
        read};
}

Command write_command() {
    return {"write",
            "Write raw registers",
            {operand("REG", "The first sub-address"),
             operand("BYTE", "Decimal, 0x20 or 20h", 1, Parameter::many)},
            write};
}

Command dump_command() {
    return {"dump", "Print every register with its fields", {}, dump};
}

} // namespace pipctl
