// SPDX-License-Identifier: MIT
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>

namespace pipchip {

/// What was last written to a write-only chip, in a file under the user's runtime directory.
/// The caller holds the bus's lock round each call.
class WriteLog {
public:
    /// `name` names the bus and address. A file of another `identity` is from an adapter that has
    /// since gone, and counts as empty.
    WriteLog(const std::string& name, std::string identity);

    [[nodiscard]] std::optional<std::uint8_t> get(std::uint8_t reg) const;
    void put(std::uint8_t reg, std::optional<std::uint8_t> value) const;

private:
    using Values = std::array<std::optional<std::uint8_t>, 256>;
    [[nodiscard]] Values load() const;

    std::string path_;
    std::string identity_;
};

} // namespace pipchip
