#pragma once

#include <string>

#include "systems/french_systems.h"

namespace proj_ign {

/// Explains coordinates that are not where their system says. Not for several threads at once.
class Hints {
 public:
  /// Whether the numbers, as read for `source`, are a place in some French system.
  bool fit_elsewhere(const System& source, Vec3 point);

  /// "; the numbers fit ...", or nothing.
  std::string for_point(const Locator& source, const Layout& layout, Vec3 point);

 private:
  std::vector<Fit> other_systems(const System& source, Vec3 point);

  FrenchSystems systems_;
};

}  // namespace proj_ign
