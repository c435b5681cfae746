// SPDX-License-Identifier: MIT
#include "signal/sample_file.hpp"

#include "video/stop.hpp"

#include <pipchip/error.hpp>

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>

#include <cerrno>
#include <cstring>

namespace pipchip::host {

SampleFile::SampleFile(const std::string& path, bool paced)
    : name_(path == "-" ? "the standard input" : path),
      fd_(path == "-" ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                      : open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK | O_NOCTTY)),
      paced_(paced) {
    struct stat status {};
    if (!fd_ || fstat(fd_.get(), &status) != 0)
        throw Error("cannot open " + name_ + ": " + std::strerror(errno) + "; check the path");
    if (S_ISDIR(status.st_mode) || isatty(fd_.get()))
        throw UsageError(name_ + " is a " + (S_ISDIR(status.st_mode) ? "directory" : "terminal") +
                         "; give a file or a pipe of samples");
    regular_ = S_ISREG(status.st_mode);
    if (regular_ && status.st_size == 0)
        throw Error(name_ + " is empty; for no signal use --sub none");
    // A frame's worth, where allowed, spares most switches between the two processes.
    if (S_ISFIFO(status.st_mode))
        fcntl(fd_.get(), F_SETPIPE_SZ, 1 << 20);
}

bool SampleFile::wait_for_data() {
    pollfd input{fd_.get(), POLLIN, 0};
    while (!stop_requested()) {
        const int ready = poll(&input, 1, stalled_ ? 0 : stop_poll_ms);
        stalled_ = paced_ && ready == 0;
        if (ready > 0 || stalled_)
            return ready > 0;
    }
    return false;
}

std::size_t SampleFile::read(std::span<std::byte> buffer) {
    std::size_t filled = 0;
    while (filled < buffer.size() && !ended_ && (regular_ || wait_for_data())) {
        const ssize_t count = ::read(fd_.get(), buffer.data() + filled, buffer.size() - filled);
        if (count < 0 && errno != EINTR && errno != EAGAIN)
            throw_errno("cannot read " + name_);
        filled += count > 0 ? count : 0;
        ended_ = count == 0;
    }
    return filled;
}

bool SampleFile::rewind() {
    if (!regular_ || lseek(fd_.get(), 0, SEEK_SET) != 0)
        return false;
    ended_ = false;
    return true;
}

} // namespace pipchip::host
