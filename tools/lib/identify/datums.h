// What a definition says of its datum, held against the registry.
#pragma once

#include <optional>
#include <set>
#include <string>

#include "datasets/crs/definition.h"
#include "route/crs.h"

namespace proj_ign::identify {

struct NamedDatum {
  /// As PROJ calls it.
  std::string name;
  std::set<std::string, std::less<>> codes;
  /// Empty for a foreign datum.
  std::set<const registry::Frame*> frames;
};

/// By any of its spellings in PROJ's database. None for an unknown name, or one that stands for an ellipsoid.
std::optional<NamedDatum> datum_named(const std::string& name);

/// Whether the frame's short name is part of the definition's names, as in "AI_RGF93".
bool mentions_frame(const datasets::Definition& definition, const registry::Frame& frame);

/// The system on the named realisation of its frame: EPSG:9794 for Lambert-93 on RGF93 v2b.
const registry::System& on_datum(const registry::System& system, const NamedDatum& datum);

/// The French altitudes that the definition names.
std::optional<route::Vertical> altitudes_of(const datasets::Definition& definition);

}  // namespace proj_ign::identify
