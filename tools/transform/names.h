// From what a user calls a system to the system.
#pragma once

#include <optional>
#include <string>

#include "systems/system.h"

namespace proj_ign {

struct Crs {
  System system;
  std::optional<Altitudes> altitudes;
  /// Heights are said to be above the ellipsoid, by a 3D system or by "+h".
  bool ellipsoidal = false;

  bool has_heights() const { return ellipsoidal || altitudes; }
  std::string label() const;
};

/// A code, one of Circé's ids, a usual name, any of those followed by "+" and altitudes or "h", or whatever
/// `proj-ign identify` takes. Throws UsageError, with suggestions.
Crs crs_named(const std::string& text);

}  // namespace proj_ign
