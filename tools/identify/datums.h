// What a definition says of its datum, held against the registry.
#pragma once

#include <optional>
#include <set>
#include <string>

#include "identify/definition.h"
#include "systems/system.h"

namespace proj_ign {

struct NamedDatum {
  /// As PROJ calls it.
  std::string name;
  std::set<std::string> codes;
  /// As System::frame.
  std::set<std::string> frames;
};

/// By any of its spellings in PROJ's database. None for an unknown name, or one that stands for an ellipsoid.
std::optional<NamedDatum> datum_named(const std::string& name);

/// Whether the frame's short name is part of the definition's names, as in "AI_RGF93".
bool mentions_frame(const Definition& definition, const System& system);

/// False if the definition's shift to WGS 84 is far from every one that is published for the system's frame.
bool agrees_on_shift(const Definition& definition, const System& system);

/// The code of the system as the named realisation of its frame: 9794 for Lambert-93 on RGF93 v2b.
std::string code_on_datum(const System& system, const NamedDatum& datum);

/// The code of the French altitudes that the definition names.
std::optional<std::string> altitudes_of(const Definition& definition);

}  // namespace proj_ign
