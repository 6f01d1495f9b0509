// A file's grid, held against those that the registry knows.
#pragma once

#include <string>

#include "base/text.h"
#include "grid/grid_file.h"
#include "registry/registry.h"

namespace proj_ign::grids {

using registry::PublishedGrid;

/// In any letter case; null if there is none.
inline const PublishedGrid* published_as(const std::string& name) {
  return registry::find(registry::published_grids(), &PublishedGrid::name, lower(name));
}

inline GridKind kind_of(const PublishedGrid& published) {
  return published.kind == PublishedGrid::Kind::geocentric ? GridKind::geocentric_translation
                                                           : GridKind::vertical;
}

/// Whether a grid is of its kind, and has its nodes.
bool has_nodes_of(const Grid& grid, const PublishedGrid& published);

inline bool is_edition_of(const std::string& fingerprint, const PublishedGrid& published) {
  return published.fingerprints.find(fingerprint) != std::string::npos;
}

}  // namespace proj_ign::grids
