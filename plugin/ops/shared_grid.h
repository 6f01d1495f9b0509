#pragma once

#include <memory>
#include <string>

#include "grid/grid.h"

namespace proj_ign {

/// The grid that a +grid parameter names, read once per process and on first use.
class SharedGrid {
 public:
  /// `name` is a grid of the registry ("raf20") or, if it holds a dot or a slash, a path.
  SharedGrid(const std::string& name, GridKind kind);

  /// A grid of the registry that is missing must fail each point rather than the operation's creation, or
  /// PROJ would quietly take another route.
  bool in_registry() const;

  /// Throws DataError, with the cause and the cure.
  const std::shared_ptr<const Grid>& get() const;

 private:
  struct Entry;
  Entry* entry_;
  GridKind kind_;
};

}  // namespace proj_ign
