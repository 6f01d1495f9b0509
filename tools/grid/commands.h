// The subcommands of `proj-ign grid`, one file each.
#pragma once

#include "cli/command.h"

namespace proj_ign {

void add_convert(Command& parent);
void add_install(Command& parent);

}  // namespace proj_ign
