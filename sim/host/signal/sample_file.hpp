// SPDX-License-Identifier: MIT
#pragma once

#include <pipchip/unique_fd.hpp>

#include <span>
#include <string>

namespace pipchip::host {

/// The bytes of a capture: a file, a pipe, or `-` for the standard input.
class SampleFile {
public:
    /// With `paced`, a pipe that stalls is not waited for. Throws Error.
    SampleFile(const std::string& path, bool paced);

    [[nodiscard]] const std::string& name() const { return name_; }
    [[nodiscard]] bool ended() const { return ended_; }

    /// Fills `buffer` unless the file ends or stalls first. Returns the number of bytes.
    std::size_t read(std::span<std::byte> buffer);
    /// False for a pipe.
    bool rewind();

private:
    bool wait_for_data();

    std::string name_;
    UniqueFd fd_;
    bool paced_;
    bool regular_ = false;
    bool stalled_ = false;
    bool ended_ = false;
};

} // namespace pipchip::host
