// SPDX-License-Identifier: MIT
#include <pipchip/error.hpp>
#include <pipchip/text_reader.hpp>

#include <doctest/doctest.h>

using namespace pipchip;
using namespace std::string_literals;

namespace {

std::string numbered(TextReader& reader) {
    std::string text;
    while (reader.next())
        text += std::to_string(reader.line_number()) + "[" + std::string(reader.line()) + "]";
    return text;
}

std::string numbered(const std::string& bytes) {
    TextReader reader = TextReader::from_memory(bytes, "t");
    return numbered(reader);
}

template <class Unit>
std::string bytes_of(std::basic_string_view<Unit> text, bool big_endian) {
    std::string bytes;
    for (const Unit unit : text)
        for (std::size_t i = 0; i < sizeof unit; ++i)
            bytes += static_cast<char>(unit >> 8 * (big_endian ? sizeof unit - 1 - i : i));
    return bytes;
}

} // namespace

TEST_CASE("text: every line ending gives the same lines and numbers") {
    for (const char* text : {"a\n\n b \t\nc", "a\r\n\r\n b\r\nc\r\n", "a\r\r b\rc\r\x1a"})
        CHECK(numbered(text) == "1[a]3[ b]4[c]");
    CHECK(numbered("").empty());
}

TEST_CASE("text: every encoding gives UTF-8") {
    const std::string expected = "1[a \u00b5\U0001f4fa]2[b]";
    CHECK(numbered("\ufeffa \u00b5\U0001f4fa\nb") == expected);
    for (const bool big_endian : {false, true}) {
        for (const std::size_t mark : {0, 1}) {
            const std::u16string_view utf16 = u"\ufeffa \u00b5\U0001f4fa\r\nb";
            const std::u32string_view utf32 = U"\ufeffa \u00b5\U0001f4fa\r\nb";
            CHECK(numbered(bytes_of(utf16.substr(mark), big_endian)) == expected);
            CHECK(numbered(bytes_of(utf32.substr(mark), big_endian)) == expected);
        }
    }
    CHECK(numbered("5 \xb5s\xa0\x96 caf\xe9\nb") == "1[5 \u00b5s - caf\u00e9]2[b]");
}

TEST_CASE("text: typographic characters become plain") {
    CHECK(numbered("hue\u00a0\uff1d\u200b \u22125 \u201cx\u201d") == "1[hue = -5 \"x\"]");
    CHECK(numbered("\x1b[1;32mhue\x1b[0m = 1\x1b[") == "1[hue = 1]");
}

TEST_CASE("text: binary data and endless lines are refused with their line") {
    CHECK_THROWS_WITH_AS(numbered("one\nPK\3\4\0"s), doctest::Contains("t:2: not a text file"),
                         UsageError);
    const std::string longest(TextReader::max_line_bytes, 'x');
    CHECK(numbered(longest) == "1[" + longest + "]");
    CHECK_THROWS_WITH_AS(numbered("\n" + longest + "x"),
                         doctest::Contains("t:2: the line is longer"), UsageError);
}

TEST_CASE("text: a rewind starts again") {
    TextReader reader = TextReader::from_memory("\ufeffa\rb\r", "t");
    CHECK(numbered(reader) == "1[a]2[b]");
    reader.rewind();
    CHECK(numbered(reader) == "1[a]2[b]");
}
