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
  bool is_dry_run = false;
  std::vector<Entry> entries;
  /// Those of the destination that no run has written.
  std::vector<std::string> other_files;
  /// On the run as a whole.
  std::vector<std::string> warnings;

  /// Every coordinate is in the target system, and nothing was lost.
  bool is_complete() const;
  std::size_t count(Status status) const;
  /// "3 layers converted, 2 copied, 1 left out"
  std::string totals() const;
  std::string html() const;
  std::string csv() const;
  /// On one line.
  std::string json() const;
};

/// "roads.shp", or "town.gpkg, layer roads".
std::string title_of(const Entry& entry);

// As the page and the table show them.
std::string count_text(std::optional<std::size_t> features, std::optional<std::array<int, 2>> size);
std::string point_text(Vec3 point);
std::string checksums_text(const std::vector<Checksum>& files);
std::string grids_text(const Entry& entry);
std::string notes_text(const Entry& entry);
std::string losses_text(const Entry& entry);

}  // namespace proj_ign::migrate
