// SPDX-License-Identifier: MIT
#pragma once

#include <pipchip/bus.hpp>
#include <pipchip/tables/access.h>

#include <exception>

namespace pipchip {

/// Lets the tables' C functions, which clean up after an error code, use a bus that throws.
class RegisterIo {
public:
    RegisterIo(Bus& bus, const Device& device) : bus_(bus), device_(device) { bus_.lock(); }
    ~RegisterIo() { bus_.unlock(); }
    RegisterIo(const RegisterIo&) = delete;
    RegisterIo& operator=(const RegisterIo&) = delete;

    [[nodiscard]] const pipchip_io* io() const { return &io_; }

    /// Takes such a function's result, and throws what went wrong first.
    void check(int result) const;

private:
    static int read(void* context, __u8 reg, __u8* bytes, unsigned count);
    static int update(void* context, __u8 reg, __u8 mask, __u8 bits);
    int fail();

    Bus& bus_;
    Device device_;
    pipchip_io io_{this, read, update};
    std::exception_ptr error_;
};

/// The chip's own bytes, or on a write-only chip the remembered ones. Throws Error if unknown.
void read_or_recall(Bus& bus, const Device& device, std::uint8_t reg,
                    std::span<std::uint8_t> bytes);

} // namespace pipchip
