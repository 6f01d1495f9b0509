// What the third column means, which systems without a vertical part leave unsaid.
#pragma once

#include <string>

#include "transform/names.h"
#include "transform/rows.h"

namespace proj_ign {

struct HeightPlan {
  HeightUse use = HeightUse::copied;
  /// Of the heights that are written.
  HeightKind result = HeightKind::unknown;
  /// For the user; empty if there are no heights.
  std::string account;
};

/// `stated` is what the file says of its heights. `chosen` says that the user named the columns. Throws
/// DataError where heights could be of either kind, or are missing.
HeightPlan plan_heights(const Crs& source, const Crs& target, bool has_column, HeightKind stated,
                        bool chosen);

}  // namespace proj_ign
