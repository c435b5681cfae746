// SPDX-License-Identifier: MIT
#include "profile/vocabulary.hpp"
#include "profile/write_plan.hpp"
#include "text/words.hpp"

#include <pipchip/tables/field.h>

#include <fmt/core.h>

#include <algorithm>
#include <mutex>

namespace pipchip {
namespace {

// On a dead bus each write may take a time-out, so a restore does not try them all.
constexpr int max_failures_in_a_row = 3;

std::string byte_text(const Profile& profile, std::size_t reg) {
    return profile.known[reg] ? fmt::format("0x{:02x}", profile.bytes[reg]) : "unknown";
}

// Writes registers, and keeps account of what the chip holds.
class Transaction {
public:
    explicit Transaction(Chip& chip) : chip_(chip), before_(read_profile(chip)), now_(before_) {}

    [[nodiscard]] const Profile& before() const { return before_; }

    void write(const RegisterWrite& step) {
        try {
            chip_.update(step.reg, 0xff, step.value);
        } catch (const BusError& error) {
            using enum BusError::Kind;
            if (error.kind() != address_nak && error.kind() != busy && error.kind() != unsupported)
                doubt(step);
            throw;
        }
        doubtful_.erase(step.reg);
        now_.bytes[step.reg] = step.value;
        now_.known[step.reg] = pipchip_writable_mask(&chip_.table(), step.reg);
    }

    /// Returns the outcome, in words.
    std::string roll_back() {
        Profile changed{before_.table};
        for (std::size_t reg = 0; reg < changed.known.size(); ++reg)
            changed.known[reg] = differs(reg) ? before_.known[reg] : 0;
        const bool any = !left_changed().empty();
        int failures = 0;
        for (const RegisterWrite& step : plan_writes(changed, before_.bytes)) {
            try {
                write(step);
                failures = 0;
            } catch (const BusError&) {
                if (++failures == max_failures_in_a_row)
                    break;
            }
        }
        if (const std::string left = left_changed(); !left.empty())
            return "left changed: " + left;
        return any ? "the earlier settings are restored" : "nothing was changed";
    }

private:
    // A write that fails after the address may have reached the register, or not.
    void doubt(const RegisterWrite& step) {
        const bool as_before = before_.known[step.reg] && before_.bytes[step.reg] == step.value;
        if (!as_before || now_.bytes[step.reg] != step.value)
            doubtful_[step.reg] = step.value;
    }

    [[nodiscard]] bool differs(std::size_t reg) const {
        return doubtful_.contains(reg) || now_.bytes[reg] != before_.bytes[reg] ||
               now_.known[reg] != before_.known[reg];
    }

    [[nodiscard]] std::string left_changed() const {
        std::string list;
        for (std::size_t reg = 0; reg < now_.bytes.size(); ++reg) {
            if (!differs(reg))
                continue;
            const auto other = doubtful_.find(reg);
            text::add_item(list, fmt::format("{:02X}h = {}{} (was {})", reg, byte_text(now_, reg),
                                             other == doubtful_.end()
                                                 ? ""
                                                 : fmt::format(" or 0x{:02x}", other->second),
                                             byte_text(before_, reg)));
        }
        return list;
    }

    Chip& chip_;
    Profile before_;
    Profile now_;
    std::map<std::size_t, std::uint8_t> doubtful_;
};

void check_read_back(const Profile& profile, const Profile& found) {
    std::string list;
    for (std::size_t reg = 0; reg < found.bytes.size(); ++reg)
        if ((found.bytes[reg] ^ profile.bytes[reg]) & profile.known[reg] & found.known[reg])
            text::add_item(list,
                           fmt::format("{:02X}h reads {} (not {})", reg, byte_text(found, reg),
                                       byte_text(overlay(found, profile), reg)));
    if (!list.empty())
        throw BusError(BusError::Kind::mismatch,
                       "the profile is written, but " + list +
                           "; check --chip, and whether the set's controller rewrites them");
}

// The gated settings that someone chose: a saved profile holds stock values behind every gate.
std::vector<Setting> chosen_settings(const Profile& profile) {
    std::vector<Setting> settings;
    for (const FieldNames& names : field_names(*profile.table)) {
        const pipchip_field& field = *names.field;
        const std::optional<int> raw = profile.raw(field);
        if (raw && field.gate && names.control && raw != field.reset &&
            std::ranges::count(field.reference, *raw) == 0)
            settings.push_back({*names.control, pipchip_decode(&field, *raw)});
    }
    return settings;
}

} // namespace

Profile read_profile(Chip& chip) {
    const RegisterImage writable = writable_bits(chip.table());
    Profile profile{&chip.table()};
    const std::scoped_lock held(chip.bus());
    if (chip.table().write_only) {
        for (std::size_t reg = 0; reg < writable.size(); ++reg) {
            if (const auto byte = writable[reg] ? chip.recall(reg) : std::nullopt) {
                profile.bytes[reg] = *byte;
                profile.known[reg] = 0xff;
            }
        }
    } else {
        // The writable registers start at 00h and have no gap.
        const auto count = std::ranges::find(writable, 0) - writable.begin();
        std::ranges::copy(chip.read(0, count), profile.bytes.begin());
        profile.known = writable;
    }
    return profile.masked(writable);
}

std::vector<std::string> load_profile(Chip& chip, const Profile& profile) {
    const pipchip_chip& table = chip.table();
    if (profile.table != &table)
        throw UsageError(fmt::format("the profile is for the {}, not the {}",
                                     part_number(*profile.table), part_number(table)));
    const std::scoped_lock held(chip.bus());
    Transaction transaction(chip);
    const Profile target =
        overlay(overlay(stock_profile(table, PIPCHIP_POWER_ON), transaction.before()), profile);
    Profile found;
    std::vector<std::string> notes;
    try {
        for (const RegisterWrite& step : plan_writes(profile, target.bytes))
            transaction.write(step);
        found = read_profile(chip);
        notes = chip.gate_notes(chosen_settings(profile));
    } catch (const BusError& error) {
        throw BusError(error.kind(), fmt::format("{}; {}", error.what(), transaction.roll_back()));
    }
    check_read_back(profile, found);
    return notes;
}

} // namespace pipchip
