// SPDX-License-Identifier: MIT
#include <pipchip/profile.hpp>

#include <cstdlib>

using namespace pipchip;

// Whatever is accepted, as a profile or an i2cdump listing, must come back the same from its text.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    TextReader input = TextReader::from_memory({reinterpret_cast<const char*>(data), size}, "in");
    Profile profile;
    try {
        profile = parse_profile(input);
    } catch (const UsageError& error) {
        const std::string_view message = error.what();
        if (!message.starts_with("in:") || message.find('\n') != std::string_view::npos)
            std::abort();
        return 0;
    }
    TextReader saved = TextReader::from_memory(format_profile(profile), "saved");
    if (parse_profile(saved) != profile || compare_profiles({profile.table}, profile).empty() ||
        export_profile(profile, ExportFormat::c, profile.table->address).empty())
        std::abort();
    return 0;
}
