// The subcommands of `proj-ign grid`, one file each.
#pragma once

#include "cli/command.h"

namespace proj_ign {

void add_convert(Command& parent);
void add_info(Command& parent);
void add_check(Command& parent);
void add_diff(Command& parent);
void add_plot(Command& parent);
void add_install(Command& parent);

}  // namespace proj_ign
