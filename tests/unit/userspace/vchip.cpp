// SPDX-License-Identifier: MIT
#include <pipchip/error.hpp>
#include <pipchip/vchip.hpp>

#include <doctest/doctest.h>

#include <vector>

using namespace pipchip;
using namespace std::chrono_literals;

namespace {

constexpr RatingPacket tv_14_lv{{{0x01, 0x85}, {0xc8, 0x6d}, {0x8f, 0xb6}}};
constexpr RatingPacket pg_13{{{0x01, 0x85}, {0x43, 0x40}, {0x8f, 0x68}}};
constexpr BytePair resume{0x02, 0x85};
constexpr BytePair padding{0x80, 0x80};
constexpr BytePair text{0xc1, 0xc2};

/// The rating after PG-13 and then `pairs`.
std::string after(const std::vector<BytePair>& pairs) {
    RatingDecoder decoder;
    for (const BytePair pair : pg_13)
        decoder.feed(pair, 0s);
    for (const BytePair pair : pairs)
        decoder.feed(pair, 1s);
    return to_string(decoder.rating(1s).value_or(Rating{}));
}

bool blocks(const char* limit, const char* rating) {
    return exceeds(parse_rating(rating), parse_rating(limit));
}

} // namespace

TEST_CASE("ratings encode to the standard's bytes") {
    CHECK(encode_rating(parse_rating("TV-14-LV")) == tv_14_lv);
    CHECK(encode_rating(parse_rating("PG-13")) == pg_13);
}

TEST_CASE("a rating can be written in many ways") {
    for (const char* spelling : {"tv-14-vl", "TV14 LV", " TV-14 (L, V) ", "TV_14-L-V"})
        CHECK(to_string(parse_rating(spelling)) == "TV-14-LV");
    CHECK(to_string(parse_rating("tv-y7-fv")) == "TV-Y7-FV");
    CHECK(to_string(parse_rating("TV-MA-LS")) == "TV-MA-SL");
    CHECK(to_string(parse_rating("NR")) == "Not Rated");
    CHECK(to_string(parse_rating("14+")) == "CA-EN-14+");
    CHECK(to_string(parse_rating("8+")) == "CA-FR-8+");
    for (const char* wrong : {"", "TV-15", "TV-MA-D", "TV-G-V", "R-V", "18+", "TV-PG-FV"})
        CHECK_THROWS_AS(parse_rating(wrong), UsageError);
}

TEST_CASE("a limit blocks by level, by flag and, between systems, by age") {
    CHECK(blocks("TV-PG", "TV-14"));
    CHECK(!blocks("TV-PG", "TV-PG-DSLV"));
    CHECK(!blocks("TV-14-L", "TV-14-L"));
    CHECK(blocks("TV-14-L", "TV-14-LV"));
    CHECK(!blocks("TV-14-L", "TV-PG-V"));
    CHECK(blocks("TV-14", "R"));
    CHECK(!blocks("TV-14", "PG-13"));
    CHECK(blocks("PG-13", "CA-FR-16+"));
    CHECK(!blocks("G", "Not Rated"));
}

TEST_CASE("a packet may be interrupted, and resumes only when told") {
    const auto [start, content, end] = tv_14_lv;
    const BytePair caption_code{0x15, 0x2c};
    const BytePair title_start{0x01, 0x83};
    CHECK(after({start, padding, content, padding, end}) == "TV-14-LV");
    CHECK(after({start, caption_code, text, resume, content, caption_code, resume, end}) ==
          "TV-14-LV");
    CHECK(after({start, content, title_start, text, {0x8f, 0xea}, resume, end}) == "TV-14-LV");
    CHECK(after({start, text, start, content, end}) == "TV-14-LV");
    CHECK(after({start, caption_code, content, end}) == "PG-13");
    CHECK(after({resume, content, end}) == "PG-13");
}

TEST_CASE("a corrupt packet never changes the rating") {
    const auto [start, content, end] = tv_14_lv;
    for (int first = 0; first < 48; ++first)
        for (int second = first; second < 48; ++second) {
            std::vector<BytePair> pairs{start, content, end};
            for (const int bit : {first, second})
                pairs[bit / 16][bit / 8 % 2] = pairs[bit / 16][bit / 8 % 2] ^ (1 << bit % 8);
            if (first == second)
                pairs[first / 16][first / 8 % 2] ^= 1 << first % 8;
            CHECK(after(pairs) == "PG-13");
        }
    CHECK(after({start, end}) == "PG-13");
    CHECK(after({start, content}) == "PG-13");
    CHECK(after({content, end}) == "PG-13");
    CHECK(after({start, content, content, end}) == "PG-13");
    CHECK(after({{0x83, 0x85}, content, {0x8f, 0x34}}) == "PG-13"); // the next programme's
    CHECK(after({start, {0x58, 0xc7}, {0x8f, 0x4c}}) == "PG-13");   // no such Canadian level
}

TEST_CASE("a rating lapses 5 s after it was last sent") {
    RatingDecoder decoder;
    CHECK(!decoder.rating(0s));
    for (const auto time : {1s, 4s})
        for (const BytePair pair : pg_13)
            decoder.feed(pair, time);
    CHECK(decoder.rating(8999ms) == parse_rating("PG-13"));
    CHECK(!decoder.rating(9s));
}
