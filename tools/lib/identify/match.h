// Which French system a definition is, by what it computes rather than by its name.
#pragma once

#include <optional>

#include "datasets/crs/definition.h"
#include "identify/verdict.h"
#include "libproj/catalogue.h"

namespace proj_ign::identify {

/// Degrees by which the middle of a layer may lie outside its system.
inline constexpr double overhang = 3;

/// `centre` is a point of the data, if there is any.
Verdict match(const datasets::Definition& definition, std::optional<Vec3> centre);

/// The definition as it stands, such as a site's projection. None unless it names one of the registry's
/// frames, and has that frame's ellipsoid.
std::optional<route::Crs> on_named_datum(const datasets::Definition& definition,
                                         libproj::Catalogue& catalogue);

}  // namespace proj_ign::identify
