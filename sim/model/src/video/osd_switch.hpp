// SPDX-License-Identifier: MIT
#pragma once

#include <pipchip/model/frame.hpp>

namespace pipchip::model {

/// The M65665's OSD switch: while OSD_SEL is high its outputs carry the OSD's analog RGB, and the
/// set is taken to switch to them (inferred).
void switch_osd(const OsdImage& osd, const Frame& frame);

} // namespace pipchip::model
