// SPDX-License-Identifier: MIT
#include "command.hpp"

namespace pipctl {
namespace {

int run_init(Session& session, const Arguments& arguments) {
    int size = PIPCHIP_SIZE_9;
    if (arguments.has("--size"))
        size =
            pipchip::parse_setting(session.table(), {"pip_size", arguments.value("--size")}).value;
    session.chip().init(static_cast<pipchip_size>(size));
    return 0;
}

} // namespace

Command init_command() {
    return {"init",
            "Write the datasheet's reference settings",
            {option("--size", "1/9 (the default) or 1/16")},
            run_init};
}

} // namespace pipctl
