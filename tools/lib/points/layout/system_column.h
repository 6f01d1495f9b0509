// The column that names each row's system.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "points/layout/layout.h"
#include "route/request.h"

namespace proj_ign::points {

struct SystemColumn {
  std::size_t column;
  char separator;
  /// The first few that its cells name, the commonest first, each with such a cell.
  std::vector<std::pair<std::string, route::Crs>> systems;
};

/// The one called `name`, or without a name the one whose heading and cells say so. Throws DataError if a
/// column is called so and names no system.
std::optional<SystemColumn> find_system_column(const Opening& opening, const std::string& name,
                                               std::optional<char> separator, route::Elsewhere& elsewhere);

/// A cell holds a code or a name, and never leads to a file. Throws UsageError.
route::Crs crs_in_cell(std::string_view cell, route::Elsewhere& elsewhere);

}  // namespace proj_ign::points
