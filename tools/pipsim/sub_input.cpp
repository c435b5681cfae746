// SPDX-License-Identifier: MIT
#include "sub_input.hpp"

namespace pipsim {

SubInput::SubInput(const Options& options, const host::VideoFormat& screen)
    : pictures_(options.sub, options.sub_standard, screen, options.loop),
      encoder_(options.sub_standard, pictures_) {}

} // namespace pipsim
