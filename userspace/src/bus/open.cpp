// SPDX-License-Identifier: MIT
#include "bus/kinds.hpp"

#include <fmt/core.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include <cerrno>

namespace pipchip {
namespace {

constexpr unsigned i2c_major = 89;
constexpr unsigned video_major = 81;

[[noreturn]] void throw_missing(const std::string& path) {
    std::string fix = fmt::format("for a simulator, start `pipsim --socket {}`", path);
    if (path.starts_with("/dev/i2c"))
        fix = "`sudo modprobe i2c-dev` makes the nodes, and `pipctl detect` lists them";
    else if (path.starts_with("/dev/v4l"))
        fix = "`pipctl detect` lists the chips that a driver is bound to";
    throw Error(fmt::format("{} does not exist; {}", path, fix));
}

} // namespace

std::string bus_path(const std::string& name) {
    const std::string number = name.starts_with("i2c-") ? name.substr(4) : name;
    const bool is_number =
        !number.empty() && number.find_first_not_of("0123456789") == std::string::npos;
    return is_number ? "/dev/i2c-" + number : name;
}

std::unique_ptr<Bus> open_bus(const std::string& name, bool force) {
    if (name.empty())
        throw UsageError("the bus has an empty name; give a number, a device or a socket");
    const std::string path = bus_path(name);
    struct stat status {};
    if (::stat(path.c_str(), &status) != 0) {
        if (errno == ENOENT)
            throw_missing(path);
        throw_errno("cannot reach " + path);
    }
    if (S_ISSOCK(status.st_mode))
        return open_socket_bus(path);
    if (S_ISCHR(status.st_mode) && major(status.st_rdev) == i2c_major)
        return open_i2c_bus(path, force);
    if (S_ISCHR(status.st_mode) && major(status.st_rdev) == video_major)
        return open_subdev_bus(path);
    throw UsageError(fmt::format("{} is not a bus; give a number, /dev/i2c-N, /dev/v4l-subdevN or "
                                 "the socket of `pipsim --socket`",
                                 path));
}

} // namespace pipchip
