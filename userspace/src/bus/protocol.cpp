// SPDX-License-Identifier: MIT
#include <pipchip/protocol.hpp>

#include <pipchip/error.hpp>

#include <fmt/core.h>
#include <sys/socket.h>

namespace pipchip::protocol {

std::vector<std::string_view> split_words(std::string_view line) {
    constexpr std::string_view blanks = " \t\r";
    std::vector<std::string_view> words;
    for (auto first = line.find_first_not_of(blanks); first != std::string_view::npos;) {
        const auto end = line.find_first_of(blanks, first);
        words.push_back(line.substr(first, end - first));
        first = line.find_first_not_of(blanks, end);
    }
    return words;
}

sockaddr_un socket_address(const std::string& path) {
    sockaddr_un address{};
    address.sun_family = AF_UNIX;
    if (path.empty() || path.size() >= sizeof address.sun_path)
        throw UsageError(fmt::format("a socket's path takes 1 to {} bytes, not {}; use a shorter "
                                     "or relative one",
                                     sizeof address.sun_path - 1, path.size()));
    path.copy(address.sun_path, path.size());
    return address;
}

} // namespace pipchip::protocol
