// SPDX-License-Identifier: MIT
#include "text/words.hpp"
#include "vchip/levels.hpp"

#include <pipchip/error.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <vector>

namespace pipchip {
namespace {

using vchip::Level;
using vchip::unranked;
using enum Rating::System;

constexpr std::string_view flag_letters = "DSLV"; // from bit 0
constexpr unsigned all_flags = 15;

constexpr auto levels = std::to_array<Level>({
    {mpa, 0, "N/A", unranked},
    {mpa, 1, "G", 0},
    {mpa, 2, "PG", 10},
    {mpa, 3, "PG-13", 13},
    {mpa, 4, "R", 17},
    {mpa, 5, "NC-17", 18},
    {mpa, 6, "X", 19},
    {mpa, 7, "Not Rated", unranked},
    {us_tv, 0, "TV-None", unranked},
    {us_tv, 1, "TV-Y", 0},
    {us_tv, 2, "TV-Y7", 7, Rating::violence},
    {us_tv, 3, "TV-G", 0},
    {us_tv, 4, "TV-PG", 10, all_flags},
    {us_tv, 5, "TV-14", 14, all_flags},
    {us_tv, 6, "TV-MA", 17, all_flags & ~Rating::dialogue},
    {canadian_english, 0, "CA-EN-E", unranked},
    {canadian_english, 1, "CA-EN-C", 0},
    {canadian_english, 2, "CA-EN-C8+", 8},
    {canadian_english, 3, "CA-EN-G", 0},
    {canadian_english, 4, "CA-EN-PG", 10},
    {canadian_english, 5, "CA-EN-14+", 14},
    {canadian_english, 6, "CA-EN-18+", 18},
    {canadian_french, 0, "CA-FR-E", unranked},
    {canadian_french, 1, "CA-FR-G", 0},
    {canadian_french, 2, "CA-FR-8+", 8},
    {canadian_french, 3, "CA-FR-13+", 13},
    {canadian_french, 4, "CA-FR-16+", 16},
    {canadian_french, 5, "CA-FR-18+", 18},
});

const Level& level_of(const Rating& rating) {
    const Level* level = vchip::find_level(rating);
    if (!level)
        throw UsageError(fmt::format("the rating system has no level {}", rating.level));
    return *level;
}

/// In lower case, with nothing between the parts.
std::string squeezed(std::string_view text) {
    std::string result = text::fold(text);
    std::erase_if(result, [](char c) { return c == '_' || c == ',' || c == '(' || c == ')'; });
    return result;
}

std::optional<unsigned> parse_flags(const Level& level, std::string_view letters) {
    if (level.flags == Rating::violence && letters == "fv")
        return Rating::violence;
    unsigned flags = 0;
    for (const char letter : letters) {
        const std::size_t bit = text::fold(flag_letters).find(letter);
        if (bit == std::string::npos)
            return std::nullopt;
        flags |= 1U << bit;
    }
    return flags;
}

std::string flags_text(const Level& level, unsigned flags) {
    std::string text = level.flags == Rating::violence && flags != 0 ? "F" : "";
    for (std::size_t bit = 0; bit < flag_letters.size(); ++bit)
        if (flags >> bit & 1)
            text += flag_letters[bit];
    return text;
}

/// A Canadian rating may go without its prefix if only one system has it.
Rating parse_bare_canadian(std::string_view text, const std::string& wanted) {
    std::vector<const Level*> found;
    for (const Level& level : levels)
        if (level.name.starts_with("CA-") && squeezed(level.name.substr(6)) == wanted)
            found.push_back(&level);
    if (found.empty())
        throw UsageError(fmt::format("{} is no rating; write one such as PG-13, TV-14-LV, "
                                     "CA-EN-14+ or CA-FR-13+",
                                     text::quoted(text)));
    if (found.size() > 1)
        throw UsageError(fmt::format("both Canadian systems have {}; write {} or {}",
                                     text::quoted(text), found[0]->name, found[1]->name));
    return {found[0]->system, found[0]->code};
}

} // namespace

const Level* vchip::find_level(const Rating& rating) {
    const auto found = std::ranges::find_if(levels, [&](const Level& level) {
        return level.system == rating.system && level.code == rating.level;
    });
    return found == levels.end() ? nullptr : &*found;
}

std::string to_string(const Rating& rating) {
    const Level& level = level_of(rating);
    const std::string flags = flags_text(level, rating.flags & level.flags);
    return std::string(level.name) + (flags.empty() ? "" : "-") + flags;
}

Rating parse_rating(std::string_view text) {
    const std::string wanted = squeezed(text) == "nr" ? "notrated" : squeezed(text);
    for (const Level& level : levels) {
        const std::string name = squeezed(level.name);
        const auto flags = wanted.starts_with(name) ? parse_flags(level, wanted.substr(name.size()))
                                                    : std::nullopt;
        if (!flags)
            continue;
        if (*flags & ~level.flags)
            throw UsageError(
                fmt::format("{} is no rating; {} takes {}", text::quoted(text), level.name,
                            level.flags ? "only " + flags_text(level, level.flags) : "no flags"));
        return {level.system, level.code, *flags};
    }
    return parse_bare_canadian(text, wanted);
}

bool is_ranked(const Rating& rating) {
    return level_of(rating).age != unranked;
}

bool exceeds(const Rating& rating, const Rating& limit) {
    if (!is_ranked(rating))
        return false;
    if (rating.system != limit.system || !is_ranked(limit))
        return level_of(rating).age > level_of(limit).age;
    if (rating.level != limit.level)
        return rating.level > limit.level;
    return limit.flags != 0 && (rating.flags & ~limit.flags) != 0;
}

} // namespace pipchip
