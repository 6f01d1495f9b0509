#pragma once

#include <string>

#include "cli/command.h"
#include "grid/grid_file.h"

namespace proj_ign {

/// --from and --to, for the datums that a file does not state.
class DatumFlags {
 public:
  void declare(Command& command);
  void apply(GridFile& file) const;

 private:
  std::string from_;
  std::string to_;
};

/// Looks up the ellipsoid of each datum that is stated by its code alone. Tells whether both are then known.
bool find_ellipsoids(GridFile& file);

/// As find_ellipsoids(), but throws UsageError, naming the flags.
void require_ellipsoids(GridFile& file, const std::string& path, std::string_view purpose);

}  // namespace proj_ign
