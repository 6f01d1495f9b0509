// What the subcommands share: opening a grid of any format, the datum flags, and notes to the user.
#pragma once

#include <string>
#include <vector>

#include "cli/command.h"
#include "grid/grid_file.h"

namespace proj_ign {

GridFile open_grid(const std::string& path, Findings& findings);

/// Throws at the first error.
GridFile open_grid(const std::string& path);

/// --from and --to, for the datums that a file does not state.
class DatumFlags {
 public:
  void declare(Command& command);
  void apply(GridFile& file) const;

 private:
  std::string from_;
  std::string to_;
};

/// Throws UsageError, naming the flags, unless both of a file's ellipsoids are known.
void require_ellipsoids(const GridFile& file, const std::string& path, std::string_view purpose);

/// The numbers of an option such as --at 2.35,48.85. `shape` names them: "LON,LAT".
std::vector<double> option_numbers(std::string_view option, std::string_view text, std::string_view shape);

/// Throws UsageError if writing `output` would replace `input`.
void refuse_overwriting(const std::string& input, const std::string& output);

std::string_view kind_name(GridKind kind);

void print(std::string_view line);
/// On standard error.
void note(std::string_view line);

}  // namespace proj_ign
