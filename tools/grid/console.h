// What the subcommands share of their command line and their messages.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace proj_ign {

/// The numbers of an option such as --at 2.35,48.85. `shape` names them: "LON,LAT".
std::vector<double> option_numbers(std::string_view option, std::string_view text, std::string_view shape);

/// Throws UsageError if writing `output` would replace `input`.
void refuse_overwriting(const std::string& input, const std::string& output);

void print(std::string_view line);
/// On standard error.
void note(std::string_view line);

}  // namespace proj_ign
