#include "grids/datums.h"

#include <cmath>

#include "base/text.h"
#include "grids/names.h"
#include "grids/tiff_bridge.h"

namespace proj_ign::grids {
namespace {

ResolvedCrs resolve(std::string_view flag, const std::string& text) {
  for (const Datum& known : {Datum::ntf(), Datum::rgf93()}) {
    if (lower(text) == lower(known.name)) return {known, false, known.crs};
  }
  if (const auto slash = text.rfind('/'); slash != std::string::npos && slash > 0) {
    if (const auto shape = ellipsoid_named(text.substr(slash + 1))) {
      return {{printable(text.substr(0, slash)), "", shape->a, shape->b()}};
    }
  } else if (text.find(':') != std::string::npos) {
    if (const auto resolved = tiff_bridge().resolve_crs(text)) return *resolved;
  }
  throw UsageError{
      tr("{option}: unknown datum {text}: give NTF, RGF93, a code of PROJ's for a CRS in degrees from "
         "Greenwich (EPSG:4662), or NAME/ELLIPSOID with one of GRS80, WGS84, intl, clrk80ign and clrk66",
         {{"option", flag}, {"text", excerpt(text)}})};
}

void replace(std::string_view flag, Datum& stated, const Datum& given) {
  constexpr double rounding = 0.01;  // metres
  if (stated.ellipsoid() && given.ellipsoid() &&
      std::hypot(stated.semi_major - given.semi_major, stated.semi_minor - given.semi_minor) > rounding) {
    throw UsageError{tr("{option}: {name} is not on the ellipsoid that the file states for {text}",
                        {{"option", flag}, {"name", given.name}, {"text", excerpt(stated.name)}})};
  }
  stated = given;
}

}  // namespace

void GivenDatums::apply(GridFile& file) const {
  const bool vertical_grid = file.kind() == GridKind::vertical;
  const auto take = [&](std::string_view flag, const std::string& text, Datum& datum, bool indexes) {
    const auto [given, vertical, geographic_crs] = resolve(flag, text);
    if (vertical && !vertical_grid) {
      throw UsageError{tr("{option}: {text} is a vertical CRS, and the grid holds {kind}",
                          {{"option", flag}, {"text", text}, {"kind", kind_name(file.kind())}})};
    }
    replace(flag, datum, given);
    if (indexes && !vertical) file.index_crs = geographic_crs;
    return vertical;
  };
  const bool by_target = file.kind() == GridKind::geocentric_translation;
  if (!from.empty()) file.between_altitudes = take("--from", from, file.source, !by_target);
  if (!to.empty() && !take("--to", to, file.target, by_target) && vertical_grid) {
    throw UsageError{
        tr("--to: a vertical grid leads to a vertical CRS such as EPSG:5720, not to {to}", {{"to", to}})};
  }
}

bool find_ellipsoids(GridFile& file) {
  for (Datum* datum : {&file.source, &file.target}) {
    if (datum->ellipsoid() || datum->crs.empty()) continue;
    if (const auto resolved = tiff_bridge().resolve_crs(datum->crs)) *datum = resolved->datum;
  }
  return file.source.ellipsoid() && file.target.ellipsoid();
}

void require_ellipsoids(GridFile& file, const std::string& path) {
  if (find_ellipsoids(file)) return;
  const std::string flags = file.source.ellipsoid()   ? "--to"
                            : file.target.ellipsoid() ? "--from"
                                                      : tr("--from and --to");
  throw UsageError{path + ": " +
                   tr("this needs both datums and their ellipsoids, which this file does not state, or this "
                      "PROJ does not know: give {flags} (see --help)",
                      {{"flags", flags}})};
}

}  // namespace proj_ign::grids
