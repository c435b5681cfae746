// SPDX-License-Identifier: MIT
#include "bus/virtual_adapter.hpp"

#include <pipchip/tables/chips.h>

#include <linux/pipchip-adapter.h>

#include <cstdlib>

using namespace pipchip;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    static host::SharedBus bus({&pipchip_m65665, &pipchip_m61311});
    if (host::answer_transfer(bus, {data, size}).size() > PIPCHIP_ADAPTER_MAX_REQUEST)
        std::abort();
    return 0;
}
