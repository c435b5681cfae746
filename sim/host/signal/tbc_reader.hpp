// SPDX-License-Identifier: MIT
#pragma once

#include "signal/capture_reader.hpp"

namespace pipchip::host {

/// Where the chroma of NAME.tbc is, if the capture is Y/C.
std::string tbc_chroma_path(const std::string& path);
bool tbc_has_chroma(const std::string& path);

/// Opens ld-decode's NAME.tbc, with NAME.tbc.json and NAME_chroma.tbc if they exist.
std::unique_ptr<CaptureReader> open_tbc(const std::string& path, const CaptureOptions& options);

} // namespace pipchip::host
