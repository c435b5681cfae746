// SPDX-License-Identifier: MIT
// Comes before Highway in a file that is compiled once for each SIMD target.
#pragma once

// The kernels size their buffers for vectors of 64 bytes at most, and SVE may have more.
#define HWY_DISABLED_TARGETS (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_SSSE3)
