// SPDX-License-Identifier: MIT
#include "profile/write_plan.hpp"

#include <pipchip/tables/access.h>
#include <pipchip/tables/field.h>

namespace pipchip {
namespace {

struct Recorder {
    RegisterImage wanted{};
    std::vector<RegisterWrite> writes;

    static int update(void* context, __u8 reg, __u8 /*mask*/, __u8 bits) {
        auto& self = *static_cast<Recorder*>(context);
        if (self.wanted[reg])
            self.writes.push_back({reg, bits});
        return 0;
    }
};

} // namespace

std::vector<RegisterWrite> plan_writes(const Profile& profile, const RegisterImage& image) {
    const pipchip_chip& table = *profile.table;
    Recorder recorder{profile.known, {}};
    for (const pipchip_field& field : pipchip_fields(table)) {
        if (!(profile.known[field.reg] & pipchip_mask(&field)))
            continue;
        std::array<const pipchip_field*, PIPCHIP_MAX_GATES> gates{};
        for (const pipchip_field* gate :
             std::span(gates.data(), pipchip_gates(&table, &field, gates.data())))
            recorder.wanted[gate->reg] |= pipchip_mask(gate);
    }
    const pipchip_io io{&recorder, nullptr, Recorder::update};
    if (table.kind == PIPCHIP_PIP && profile.complete())
        pipchip_start(&table, &io, image.data());
    else
        pipchip_write_image(&table, &io, image.data());
    return recorder.writes;
}

} // namespace pipchip
