// SPDX-License-Identifier: MIT
#include "bus/listener.hpp"

#include <pipchip/error.hpp>
#include <pipchip/protocol.hpp>

#include <fcntl.h>
#include <sys/file.h>
#include <sys/socket.h>

#include <cerrno>

namespace pipchip::host {
namespace {

UniqueFd make_socket() {
    UniqueFd fd(::socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0));
    if (!fd)
        throw_errno("cannot make a socket");
    return fd;
}

// Between bind() and listen() a socket looks stale, so two that start together take turns. Anyone
// can lock a shared directory, so the wait is short and its end is no error.
UniqueFd lock_directory_of(const std::string& path) {
    const std::string directory = path.substr(0, path.rfind('/') + 1) + ".";
    UniqueFd fd(::open(directory.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
    for (int tries = 0; tries < 200; ++tries) {
        if (::flock(fd.get(), LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK)
            break;
        ::usleep(10'000);
    }
    return fd;
}

void remove_if_stale(const std::string& path, const sockaddr_un& address) {
    struct stat status {};
    if (::lstat(path.c_str(), &status) != 0)
        return;
    if (!S_ISSOCK(status.st_mode))
        throw Error(path + " exists and is not a socket; choose another path");
    const UniqueFd probe = make_socket();
    if (::connect(probe.get(), reinterpret_cast<const sockaddr*>(&address), sizeof address) == 0 ||
        errno != ECONNREFUSED)
        throw Error(path + " is in use by another program; stop it or choose another path");
    if (::unlink(path.c_str()) != 0)
        throw_errno("cannot remove the stale socket " + path);
}

} // namespace

Listener::Listener(std::string path) : path_(std::move(path)), fd_(make_socket()) {
    const sockaddr_un address = protocol::socket_address(path_);
    const UniqueFd turn = lock_directory_of(path_);
    remove_if_stale(path_, address);
    // bind() gives the file the socket's mode, so it is never open to others.
    if (::fchmod(fd(), 0600) != 0 ||
        ::bind(fd(), reinterpret_cast<const sockaddr*>(&address), sizeof address) != 0 ||
        ::listen(fd(), SOMAXCONN) != 0 || ::lstat(path_.c_str(), &file_) != 0)
        throw_errno("cannot listen on " + path_);
}

// If the file was removed, what is there now may be another simulator's.
Listener::~Listener() {
    struct stat now {};
    if (::lstat(path_.c_str(), &now) == 0 && now.st_dev == file_.st_dev &&
        now.st_ino == file_.st_ino)
        ::unlink(path_.c_str());
}

} // namespace pipchip::host
