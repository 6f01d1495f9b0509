#include "transform/heights.h"

#include "base/error.h"

namespace proj_ign {
namespace {

std::string kind_in(const Crs& crs) {
  if (crs.system.geometry == Geometry::geocentric) return "geocentric Z";
  return crs.altitudes ? cat("altitudes in ", crs.altitudes->name) : "heights above the ellipsoid";
}

HeightPlan without_column(const Crs& source, const Crs& target, bool chosen) {
  const bool same = source.altitudes && target.altitudes && source.altitudes->code == target.altitudes->code;
  const bool asked = target.altitudes || (source.altitudes && target.ellipsoidal);
  if (asked && !same && !chosen)
    throw DataError{"no column holds the heights: name it with --columns X,Y,HEIGHT"};
  if (target.system.geometry != Geometry::geocentric) return {};
  return {HeightUse::required, HeightKind::ellipsoidal,
          cat("none given, so taken as 0 for ", kind_in(source))};
}

}  // namespace

HeightPlan plan_heights(const Crs& source, const Crs& target, bool has_column, HeightKind stated,
                        bool chosen) {
  if (!has_column) return without_column(source, target, chosen);
  const bool from_gnss = source.system.dynamic || target.system.dynamic;
  bool ellipsoidal = source.ellipsoidal;
  if (!source.has_heights()) {
    const bool like_altitudes = stated == HeightKind::altitude ||
                                (stated == HeightKind::unknown && !source.system.knows_ellipsoidal_heights());
    if (target.has_heights() && like_altitudes) {
      throw DataError{
          cat("the heights could be altitudes, or heights above the ellipsoid: choose with --from ",
              source.system.code, '+', target.altitudes ? target.altitudes->code : "ALTITUDES", " or --from ",
              source.system.code, "+h")};
    }
    ellipsoidal = !like_altitudes && (stated == HeightKind::ellipsoidal || target.has_heights() || from_gnss);
  }

  const bool geocentric =
      source.system.geometry == Geometry::geocentric || target.system.geometry == Geometry::geocentric;
  // Nobody asks for a system without its altitudes to get the same file back.
  const bool drops_altitudes = source.altitudes && source.system.code == target.system.code;
  if (geocentric || target.has_heights() || drops_altitudes ||
      (ellipsoidal && target.system.knows_ellipsoidal_heights())) {
    return {geocentric ? HeightUse::required : HeightUse::converted,
            target.altitudes ? HeightKind::altitude : HeightKind::ellipsoidal,
            cat("read as ", kind_in(source), ", written as ", kind_in(target))};
  }
  return {HeightUse::copied,
          source.altitudes ? HeightKind::altitude
          : ellipsoidal    ? HeightKind::ellipsoidal
                           : stated,
          "left as they are"};
}

}  // namespace proj_ign
