// SPDX-License-Identifier: MIT
// Nothing that a user typed goes into the generated source: only numbers and the tables' symbols.
#include "profile/vocabulary.hpp"
#include "profile/write_plan.hpp"

#include <pipchip/tables/field.h>

#include <fmt/format.h>

namespace pipchip {
namespace {

struct Template {
    std::string_view row;
    std::string_view program;
};

constexpr Template i2cset_template{"put 0x{0:02x} 0x{1:02x}  # {2}\n", R"(#!/bin/sh
# Settings for the {part}, from `pipctl export`. Needs i2c-tools.
# Usage: sh THIS-FILE BUS, where BUS is the N of /dev/i2c-N.
set -eu
PATH=$PATH:/usr/sbin:/sbin
bus=${{1:-{bus}}}
if [ -z "$bus" ]; then
    echo "usage: $0 BUS, where BUS is the N of /dev/i2c-N" >&2
    exit 2
fi

put() {{
    i2cset -y "${{bus#/dev/i2c-}}" 0x{address:02x} "$1" "$2" b || {{
        echo "$0: stopped at register $1" >&2
        exit 1
    }}
}}

{rows})"};

constexpr Template c_template{"    {{0x{0:02x}, 0x{1:02x}}}, /* {2} */\n", R"(/*
 * Settings for the {part}, from `pipctl export`.
 *
 * On Linux this is a program: build it with cc, and run it with the N of /dev/i2c-N.
 * In firmware, or with -DPIPCHIP_NO_MAIN, call {chip}_apply() with your own I2C write.
 */
#include <stddef.h>
#include <stdint.h>

/* Sends START, the 7-bit address, reg, value and STOP. Returns 0 on success. */
typedef int {chip}_write_fn(void *context, uint8_t address, uint8_t reg, uint8_t value);

/* Returns 0, or the result of the first write that failed. */
int {chip}_apply({chip}_write_fn *write_register, void *context);

/* Register and value. The order matters, and a register may come more than once. */
static const uint8_t {chip}_writes[][2] = {{
{rows}}};

int {chip}_apply({chip}_write_fn *write_register, void *context)
{{
    size_t i;
    int result = 0;

    for (i = 0; i < sizeof {chip}_writes / sizeof {chip}_writes[0] && result == 0; i++)
        result = write_register(context, 0x{address:02x}, {chip}_writes[i][0], {chip}_writes[i][1]);
    return result;
}}

#if defined(__linux__) && !defined(PIPCHIP_NO_MAIN)
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <unistd.h>

/* An SMBus write, which every adapter can make. */
static int write_i2c_dev(void *context, uint8_t address, uint8_t reg, uint8_t value)
{{
    int fd = *(int *)context;
    union i2c_smbus_data data;
    struct i2c_smbus_ioctl_data request;

    data.byte = value;
    request.read_write = I2C_SMBUS_WRITE;
    request.command = reg;
    request.size = I2C_SMBUS_BYTE_DATA;
    request.data = &data;
    if (ioctl(fd, I2C_SLAVE, (unsigned long)address) < 0 || ioctl(fd, I2C_SMBUS, &request) < 0) {{
        perror("cannot write to the {part}");
        fprintf(stderr, "stopped at register 0x%02x\n", reg);
        return 1;
    }}
    return 0;
}}

int main(int argc, char **argv)
{{
    const char *bus = argc > 1 ? argv[1] : "{bus}";
    char path[256];
    int fd, result;

    if (bus[0] == '\0' || argc > 2) {{
        fprintf(stderr, "usage: %s BUS, where BUS is the N of /dev/i2c-N\n", argv[0]);
        return 2;
    }}
    snprintf(path, sizeof path, "%s%s", bus[0] == '/' ? "" : "/dev/i2c-", bus);
    fd = open(path, O_RDWR);
    if (fd < 0) {{
        perror(path);
        return 1;
    }}
    result = {chip}_apply(write_i2c_dev, &fd);
    close(fd);
    return result;
}}
#endif
)"};

constexpr Template arduino_template{"  {{0x{0:02x}, 0x{1:02x}}},  // {2}\n",
                                    R"(// Settings for the {part}, from `pipctl export`.
// Connect SDA, SCL and ground, through a level shifter if the board's voltage is not the bus's.
#include <Wire.h>

const uint8_t chipAddress = 0x{address:02x};

// Register and value. The order matters, and a register may come more than once.
const uint8_t writes[][2] = {{
{rows}}};

bool applied = false;

bool applySettings() {{
  for (unsigned i = 0; i < sizeof writes / sizeof writes[0]; i++) {{
    Wire.beginTransmission(chipAddress);
    Wire.write(writes[i][0]);
    Wire.write(writes[i][1]);
    if (Wire.endTransmission() != 0)
      return false;
  }}
  return true;
}}

void setup() {{
  Wire.begin();
  applied = applySettings();
}}

// The chip may come out of reset later than the board does.
void loop() {{
  if (!applied) {{
    delay(100);
    applied = applySettings();
  }}
}}
)"};

std::string describe(const pipchip_chip& table, const RegisterWrite& step) {
    std::string text;
    for (const pipchip_field& field : pipchip_fields(table))
        if (field.reg == step.reg)
            text += fmt::format("{}{}={}", text.empty() ? "" : " ", field.symbol,
                                pipchip_extract(&field, &step.value));
    return text;
}

} // namespace

std::string export_profile(const Profile& profile, ExportFormat format, std::uint8_t address,
                           std::optional<unsigned> default_bus) {
    const pipchip_chip& table = *profile.table;
    // A pre-amp's D/A outputs may bias the tube, so it gets only the registers that are asked for.
    const bool whole = table.kind == PIPCHIP_PIP;
    const Profile filled =
        overlay(stock_profile(table, whole ? int{PIPCHIP_SIZE_9} : PIPCHIP_POWER_ON), profile);
    const Template& chosen = format == ExportFormat::i2cset ? i2cset_template
                             : format == ExportFormat::c    ? c_template
                                                            : arduino_template;
    std::string rows;
    for (const RegisterWrite& step : plan_writes(whole ? filled : profile, filled.bytes))
        rows += fmt::format(fmt::runtime(chosen.row), step.reg, step.value, describe(table, step));
    return fmt::format(fmt::runtime(chosen.program), fmt::arg("part", part_number(table)),
                       fmt::arg("chip", table.name), fmt::arg("address", address),
                       fmt::arg("bus", default_bus ? std::to_string(*default_bus) : ""),
                       fmt::arg("rows", rows));
}

} // namespace pipchip
