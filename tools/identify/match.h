// Which French system a definition is, by what it computes rather than by its name.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "identify/definition.h"
#include "systems/french_systems.h"

namespace proj_ign {

struct Verdict {
  /// Empty if the definition is no French system, or could be several.
  std::string code;
  /// One line each; when there is no code, the last says why.
  std::vector<std::string> reasons;
};

/// `centre` is a point of the data, if there is any.
Verdict match(const Definition& definition, std::optional<Vec3> centre, FrenchSystems& systems);

}  // namespace proj_ign
