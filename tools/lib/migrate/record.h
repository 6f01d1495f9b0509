// The record of a migration, to print and to filter.
#pragma once

#include <string>
#include <vector>

#include "migrate/entry.h"

namespace proj_ign::migrate {

struct Record {
  std::string source;
  std::string destination;
  std::string target;
  /// As in ISO 8601.
  std::string date;
  std::vector<Entry> entries;

  std::size_t count(Status status) const;
  /// "3 layers converted, 2 copied, 1 left out"
  std::string totals() const;
  std::string html() const;
  std::string csv() const;
};

/// "roads.shp", or "town.gpkg, layer roads".
std::string title_of(const Entry& entry);

}  // namespace proj_ign::migrate
