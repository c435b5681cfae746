// SPDX-License-Identifier: MIT
#include "bus/virtual_adapter.hpp"

#include <pipchip/tables/field.h>

#include <fcntl.h>
#include <fmt/core.h>
#include <linux/i2c.h>
#include <linux/pipchip-adapter.h>
#include <poll.h>
#include <sys/ioctl.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <filesystem>

namespace pipchip::host {
namespace {

using Bytes = std::span<const std::uint8_t>;

constexpr const char* device_path = "/dev/pipchip-adapter";

struct Transfer {
    std::uint32_t id = 0;
    std::vector<Message> messages;
    bool counted = false; ///< the last message is an SMBus block read
};

bool take(Bytes& bytes, void* target, std::size_t size) {
    if (bytes.size() < size)
        return false;
    std::copy_n(bytes.begin(), size, static_cast<std::uint8_t*>(target));
    bytes = bytes.subspan(size);
    return true;
}

std::optional<Transfer> parse_request(Bytes bytes) {
    pipchip_adapter_request request{};
    if (!take(bytes, &request, sizeof request) || request.num_messages == 0 ||
        request.num_messages > PIPCHIP_ADAPTER_MAX_MESSAGES)
        return std::nullopt;

    Transfer transfer{request.id, {}, false};
    for (std::uint32_t i = 0; i < request.num_messages; ++i) {
        pipchip_adapter_message header{};
        if (!take(bytes, &header, sizeof header) || header.length > PIPCHIP_ADAPTER_MAX_LENGTH)
            return std::nullopt;
        const bool read = header.flags & PIPCHIP_ADAPTER_READ;
        transfer.messages.push_back(
            {header.address, read, std::vector<std::uint8_t>(header.length)});
        transfer.counted = read && header.length > 0 && (header.flags & PIPCHIP_ADAPTER_COUNTED);
    }
    for (Message& message : transfer.messages)
        if (!message.read && !take(bytes, message.data.data(), message.data.size()))
            return std::nullopt;
    return transfer;
}

pipchip_adapter_status status_of(const std::optional<Nak>& nak) {
    if (!nak)
        return PIPCHIP_ADAPTER_DONE;
    return nak->byte ? PIPCHIP_ADAPTER_DATA_NAK : PIPCHIP_ADAPTER_ADDRESS_NAK;
}

// A message's length is fixed before it starts, so the counted bytes come in a second one. With
// the bus held, the chip's auto-increment makes those the bytes that one long read would get.
pipchip_adapter_status carry_out(SharedBus& bus, Transfer& transfer) {
    const std::scoped_lock held(bus);
    const auto status = status_of(bus.try_transfer(transfer.messages));
    if (status != PIPCHIP_ADAPTER_DONE || !transfer.counted)
        return status;

    const std::uint8_t address = transfer.messages.back().address;
    const std::size_t count = transfer.messages.back().data.front();
    if (count == 0 || count > I2C_SMBUS_BLOCK_MAX)
        return PIPCHIP_ADAPTER_BAD_COUNT;
    transfer.messages.push_back({address, true, std::vector<std::uint8_t>(count)});
    return status_of(bus.try_transfer({&transfer.messages.back(), 1}));
}

UniqueFd open_device() {
    UniqueFd device(::open(device_path, O_RDWR | O_CLOEXEC | O_NONBLOCK));
    if (device)
        return device;
    switch (errno) {
    case ENOENT:
    case ENODEV:
        throw Error(fmt::format("there is no {}; run `sudo modprobe pipchip-adapter`, or use "
                                "--socket, which needs no module",
                                device_path));
    case EACCES:
        throw Error(fmt::format(
            "no permission to open {0}; join the group that `ls -l {0}` shows, or use sudo",
            device_path));
    case EUSERS:
        throw Error("all virtual I2C adapters are in use; end another simulator");
    default:
        throw_errno(fmt::format("cannot open {}", device_path));
    }
}

int create_adapter(int device, std::optional<int> number) {
    pipchip_adapter_create create{number.value_or(PIPCHIP_ADAPTER_ANY_BUS), 0};
    if (::ioctl(device, PIPCHIP_ADAPTER_CREATE, &create) == 0)
        return create.bus;
    if (errno == EBUSY && number)
        throw Error(fmt::format("I2C bus {0} exists, or a program still has an old /dev/i2c-{0} "
                                "open; use --i2c with no number to get a free one",
                                *number));
    throw_errno("cannot create an I2C adapter");
}

std::vector<std::string> v4l2_nodes(int bus, unsigned address) {
    const auto folder = fmt::format("/sys/bus/i2c/devices/{}-{:04x}/video4linux", bus, address);
    std::vector<std::string> nodes;
    std::error_code none;
    for (const auto& entry : std::filesystem::directory_iterator(folder, none))
        nodes.push_back("/dev/" + entry.path().filename().string());
    std::ranges::sort(nodes);
    return nodes;
}

} // namespace

std::vector<std::uint8_t> answer_transfer(SharedBus& bus, Bytes request) {
    auto transfer = parse_request(request);
    if (!transfer)
        return {};

    const pipchip_adapter_reply header{transfer->id, carry_out(bus, *transfer)};
    std::vector<std::uint8_t> reply(sizeof header);
    std::memcpy(reply.data(), &header, sizeof header);
    for (const Message& message : transfer->messages)
        if (message.read && header.status == PIPCHIP_ADAPTER_DONE)
            reply.insert(reply.end(), message.data.begin(), message.data.end());
    return reply;
}

VirtualAdapter::VirtualAdapter(SharedBus& bus, std::optional<int> number)
    : bus_(bus), device_(open_device()), number_(create_adapter(device_.get(), number)),
      thread_([this](int stop) { serve(stop); }) {}

std::string VirtualAdapter::path() const {
    return fmt::format("/dev/i2c-{}", number_);
}

void VirtualAdapter::serve(int stop) {
    std::vector<std::uint8_t> request(PIPCHIP_ADAPTER_MAX_REQUEST);
    pollfd waits[] = {{stop, POLLIN, 0}, {device_.get(), POLLIN, 0}};
    while (::poll(waits, std::size(waits), -1) < 0 || !waits[0].revents) {
        // Both calls fail for a transfer that has timed out, which its master has been told.
        const ssize_t size = ::read(device_.get(), request.data(), request.size());
        if (size <= 0)
            continue;
        const auto reply = answer_transfer(bus_, Bytes(request).first(size));
        std::ignore = ::write(device_.get(), reply.data(), reply.size());
    }
}

std::vector<std::string> VirtualAdapter::bind(const Device& device) {
    const pipchip_chip& table = *device.table;
    pipchip_adapter_bind request{};
    std::string_view(table.name).copy(request.chip, sizeof request.chip - 1);
    if (table.write_only) {
        std::uint8_t reset[PIPCHIP_REGISTERS];
        pipchip_fill_image(&table, PIPCHIP_POWER_ON, reset);
        for (std::size_t reg = 0; reg < std::size(request.registers); ++reg)
            request.registers[reg] = bus_.recall(device, reg).value_or(reset[reg]);
    }

    if (::ioctl(device_.get(), PIPCHIP_ADAPTER_BIND, &request) == 0)
        return v4l2_nodes(number_, device.address);
    if (errno == ENXIO)
        throw Error(fmt::format("no driver took the {}; run `sudo modprobe {}`, or see dmesg",
                                table.name, table.kind == PIPCHIP_PIP ? "m656xx" : "m6131x"));
    throw_errno(fmt::format("cannot bind the {} on {}", table.name, path()));
}

} // namespace pipchip::host
