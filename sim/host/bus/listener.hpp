// SPDX-License-Identifier: MIT
#pragma once

#include <pipchip/unique_fd.hpp>

#include <sys/stat.h>

#include <string>

namespace pipchip::host {

/// A listening Unix socket that only its owner can reach, and its file.
class Listener {
public:
    /// Replaces a stale socket. Throws Error if a live one or any other file is at `path`.
    explicit Listener(std::string path);
    ~Listener();

    /// Does not block.
    [[nodiscard]] int fd() const { return fd_.get(); }

private:
    std::string path_;
    UniqueFd fd_;
    struct stat file_ {};
};

} // namespace pipchip::host
