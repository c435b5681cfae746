// SPDX-License-Identifier: MIT
#include "command.hpp"
#include "values.hpp"

#include <pipchip/profile.hpp>
#include <pipchip/unique_fd.hpp>

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>

#include <cerrno>
#include <csignal>
#include <filesystem>

namespace pipctl {
namespace {

using namespace pipchip;
namespace fs = std::filesystem;

constexpr int max_links = 40;

bool write_all(int fd, std::string_view text) {
    while (!text.empty()) {
        const ssize_t count = ::write(fd, text.data(), text.size());
        if (count < 0 && errno != EINTR)
            return false;
        text.remove_prefix(std::max<ssize_t>(count, 0));
    }
    return true;
}

fs::path behind_links(fs::path path) {
    std::error_code error;
    for (int i = 0; i < max_links && fs::is_symlink(path, error); ++i)
        path = path.parent_path() / fs::read_symlink(path);
    return path;
}

mode_t usual_mode() {
    const mode_t mask = ::umask(0);
    ::umask(mask);
    return 0666 & ~mask;
}

// The old file stays whole until the new one is on the disk.
void replace_file(const std::string& path, std::string_view text, mode_t mode) {
    const fs::path target = behind_links(path);
    std::string temporary = target.parent_path() / ".pipctl-XXXXXX";
    const UniqueFd fd(::mkostemp(temporary.data(), O_CLOEXEC));
    if (!fd)
        throw_errno("cannot save " + path);
    ::fchmod(fd.get(), mode); // FAT has no modes, and refuses
    if (!write_all(fd.get(), text) || ::fsync(fd.get()) != 0 ||
        ::rename(temporary.c_str(), target.c_str()) != 0) {
        const int cause = errno;
        ::unlink(temporary.c_str());
        errno = cause;
        throw_errno("cannot save " + path);
    }
}

void save_text(const std::string& path, std::string_view text) {
    std::signal(SIGXFSZ, SIG_IGN); // a size limit is then a failed write, which is cleaned up
    struct stat old {};
    if (::stat(path.c_str(), &old) != 0)
        return replace_file(path, text, usual_mode());
    const UniqueFd fd(::open(path.c_str(), O_WRONLY | O_CLOEXEC));
    if (fd && S_ISREG(old.st_mode))
        return replace_file(path, text, old.st_mode & 0777);
    if (!fd || !write_all(fd.get(), text))
        throw_errno("cannot save " + path);
}

int run_save(Session& session, const Arguments& arguments) {
    const std::string& path = arguments.value("FILE");
    const Profile profile = read_profile(session.chip());
    const std::string part = part_number(*profile.table);
    if (profile.known == RegisterImage{})
        throw Error(fmt::format("the {} is write-only, and nothing written to it is remembered; "
                                "use `init`, `set` or `load` first",
                                part));
    if (path == "-" || session.options().dry_run)
        fmt::print("{}", format_profile(profile));
    else
        save_text(path, format_profile(profile));
    if (profile.table->write_only)
        note(fmt::format("the {} is write-only; these are the remembered values{}", part,
                         profile.complete() ? "" : ", and the others are marked as not known"));
    note_if_rebuilt(session);
    return 0;
}

} // namespace

Command save_command() {
    return {"save",
            "Save every writable bit as a profile",
            {operand("FILE", "The profile to write, or - for standard output")},
            run_save};
}

} // namespace pipctl
