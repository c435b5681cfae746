// SPDX-License-Identifier: MIT
#pragma once

#include <pipchip/unique_fd.hpp>

#include <span>
#include <string>

namespace pipchip::host {

/// Throws UsageError if `output` is the same file or device as one of `inputs`, by any name.
/// "-" is standard output or input; a name that is no file is passed over.
void refuse_overwrite(const std::string& output, std::span<const std::string> inputs);

/// A file, a pipe or, for "-", standard output. Until keep(), a file that was there stays as it
/// was, and the new one goes with this object.
class OutputFile {
public:
    enum class Content { binary, text }; ///< only text may go to a terminal

    explicit OutputFile(const std::string& path, Content content = Content::binary);
    ~OutputFile();
    OutputFile(const OutputFile&) = delete;
    OutputFile& operator=(const OutputFile&) = delete;

    /// Where the bytes go for now, for a library that opens files itself.
    [[nodiscard]] const std::string& working_path() const { return working_path_; }

    /// Writes both parts. If that fails, a file is cut back to what it held before.
    void write(std::string_view head, std::span<const std::uint8_t> body);

    /// Puts the file in its place for good. Writing may go on.
    void keep();

    /// Reports an error that the file system has held back.
    void close();

    /// Throws the Error for a failed write.
    [[noreturn]] void fail(int error_number) const;

private:
    void create_beside(const std::string& path, unsigned mode);
    void write_all(std::string_view bytes);

    std::string name_;
    std::string final_path_; ///< of the file to replace, if there is one
    std::string working_path_;
    UniqueFd fd_;
    bool provisional_ = false;
    bool own_file_ = false;
    std::int64_t written_ = 0;
};

} // namespace pipchip::host
