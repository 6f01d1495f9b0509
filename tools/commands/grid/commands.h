// The subcommands of `proj-ign grid`, one file each.
#pragma once

#include "commands/command.h"
#include "grids/datums.h"

namespace proj_ign::commands {

void add_convert(Command& parent);
void add_info(Command& parent);
void add_check(Command& parent);
void add_diff(Command& parent);
void add_plot(Command& parent);
void add_install(Command& parent);

void declare_datums(Command& command, grids::GivenDatums& datums);

/// The numbers of an option such as --at 2.35,48.85. `shape` names them: "LON,LAT".
std::vector<double> option_numbers(std::string_view option, std::string_view text, std::string_view shape);

/// Throws UsageError if writing `output` would replace `input`.
void refuse_overwriting(const std::string& input, const std::string& output);

}  // namespace proj_ign::commands
