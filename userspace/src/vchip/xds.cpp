// SPDX-License-Identifier: MIT
#include "vchip/levels.hpp"

#include <bit>
#include <utility>

namespace pipchip {
namespace {

using enum Rating::System;

// First bytes: of the "current programme" class, and of any packet's end.
constexpr unsigned start_code = 0x01;
constexpr unsigned continue_code = 0x02;
constexpr unsigned end_code = 0x0f;
constexpr unsigned first_character = 0x20;
constexpr unsigned advisory_type = 0x05;

// The two characters, as one number with the first on top: 1 D a1 a0 r r r, 1 V S L g g g.
constexpr unsigned marks = 0x4040;
constexpr unsigned a0 = 0x0800;
constexpr unsigned a1 = 0x1000;
constexpr unsigned a2 = 0x2000;
constexpr unsigned a3 = 0x0008;
constexpr std::array<std::pair<unsigned, unsigned>, 4> flag_bits{{{Rating::dialogue, a2},
                                                                  {Rating::sex, 0x10},
                                                                  {Rating::language, a3},
                                                                  {Rating::violence, 0x20}}};

bool has_odd_parity(std::uint8_t byte) {
    return std::popcount(byte) % 2 == 1;
}

BytePair with_parity(unsigned first, unsigned second) {
    BytePair pair{static_cast<std::uint8_t>(first & 0x7f),
                  static_cast<std::uint8_t>(second & 0x7f)};
    for (std::uint8_t& byte : pair)
        byte |= has_odd_parity(byte) ? 0 : 0x80;
    return pair;
}

BytePair end_pair(BytePair content) {
    return with_parity(end_code,
                       0U - (start_code + advisory_type + content[0] + content[1] + end_code));
}

std::optional<Rating> decode(BytePair content) {
    const unsigned bits = content[0] << 8 | content[1];
    if ((bits & marks) != marks)
        return std::nullopt;
    if (!(bits & a0))
        return Rating{mpa, content[0] & 7};
    Rating rating{us_tv, content[1] & 7};
    if (bits & a1) {
        rating.system = bits & a2 ? canadian_french : canadian_english;
        return !(bits & a3) && vchip::find_level(rating) ? std::optional(rating) : std::nullopt;
    }
    rating.level %= 7; // both 0 and 7 are "none"
    for (const auto& [flag, bit] : flag_bits)
        rating.flags |= bits & bit ? flag & vchip::find_level(rating)->flags : 0;
    return rating;
}

} // namespace

RatingPacket encode_rating(const Rating& rating) {
    constexpr std::array<unsigned, 4> system_bits{0, a0, a0 | a1, a0 | a1 | a2};
    unsigned bits = marks | system_bits.at(static_cast<std::size_t>(rating.system)) |
                    (rating.level & 7) << (rating.system == mpa ? 8 : 0);
    for (const auto& [flag, bit] : flag_bits)
        bits |= rating.system == us_tv && rating.flags & flag ? bit : 0;
    const BytePair content = with_parity(bits >> 8, bits);
    return {with_parity(start_code, advisory_type), content, end_pair(content)};
}

void RatingDecoder::feed(BytePair pair, Time now) {
    const unsigned first = pair[0] & 0x7f;
    const bool is_advisory = (pair[1] & 0x7f) == advisory_type;
    const bool receiving = state_ == State::receiving;

    if (!has_odd_parity(pair[0]) || !has_odd_parity(pair[1])) {
        state_ = receiving ? State::idle : state_;
    } else if (first == start_code && is_advisory) {
        state_ = State::receiving;
        content_.reset();
    } else if (first == continue_code && is_advisory) {
        state_ = state_ == State::idle ? State::idle : State::receiving;
    } else if (!receiving || pair == with_parity(0, 0)) {
        return;
    } else if (first == end_code) {
        state_ = State::idle;
        if (const auto found =
                content_ && pair == end_pair(*content_) ? decode(*content_) : std::nullopt) {
            rating_ = found;
            heard_ = now;
        }
    } else if (first != 0 && first < first_character) {
        state_ = State::interrupted; // by another packet, or by captions
    } else if (std::exchange(content_, pair)) {
        state_ = State::idle; // too long
    }
}

std::optional<Rating> RatingDecoder::rating(Time now) const {
    return now - heard_ < lapse ? rating_ : std::nullopt;
}

} // namespace pipchip
