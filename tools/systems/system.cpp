#include "systems/system.h"

#include <proj_experimental.h>

#include <cmath>

#include "base/error.h"
#include "systems/proj.h"

namespace proj_ign {
namespace {

std::vector<Area> areas_in(const std::vector<SqlRow>& rows, std::size_t first = 0) {
  std::vector<Area> areas;
  for (const SqlRow& row : rows) {
    if (const auto area = area_in(row, first)) areas.push_back(*area);
  }
  return areas;
}

void read_axes(const PJ* crs, System& system) {
  const ProjObject axes{proj_crs_get_coordinate_system(proj_context(), crs)};
  system.three_dimensional = proj_cs_get_axis_count(proj_context(), axes.get()) == 3;
  if (system.geometry != Geometry::geographic) return;
  system.unit_size = degrees_per_unit(crs);
  system.unit = system.unit_size == 0.9 ? Unit::grad : Unit::deg;
}

void read_datum(const PJ* crs, System& system) {
  PJ_CONTEXT* context = proj_context();
  const ProjObject datum{proj_crs_get_datum_forced(context, crs)};
  system.datum_code = code_of(datum.get());
  system.datum_name = proj_get_name(datum.get());
  // WGS 84 is dynamic too, but nobody who gives its plain code means an epoch.
  system.dynamic = proj_get_type(datum.get()) == PJ_TYPE_DYNAMIC_GEODETIC_REFERENCE_FRAME &&
                   system.datum_name.starts_with("International Terrestrial");

  double minor = 0;
  proj_ellipsoid_get_parameters(context, ProjObject{proj_get_ellipsoid(context, crs)}.get(),
                                &system.ellipsoid.a, &minor, nullptr, nullptr);
  system.ellipsoid = Ellipsoid::from_axes(system.ellipsoid.a, minor);
  double longitude = 0;
  double radians = 0;
  proj_prime_meridian_get_parameters(context, ProjObject{proj_get_prime_meridian(context, crs)}.get(),
                                     &longitude, &radians, nullptr);
  system.meridian = Angle::from_radians(longitude * radians).degrees();
}

void add_area(std::vector<Area>& areas, const Area& area) {
  const auto holds_it = [&](const Area& other) {
    return other.contains(area.west, area.south) && other.contains(area.east, area.north);
  };
  if (std::none_of(areas.begin(), areas.end(), holds_it)) areas.push_back(area);
}

void read_frame(System& system) {
  const auto frames = query(
      "SELECT id, territory, dimensions FROM ign_frame JOIN ign_datum ON frame = id WHERE auth_name || ':' "
      "|| code = ?1",
      {system.datum_code});
  system.frame = frames.empty() ? system.datum_code : frames[0][0];
  if (frames.empty()) return;
  system.territory = frames[0][1];
  system.dynamic = frames[0][2] == "4";
}

void read_areas(const PJ* crs, System& system) {
  const std::size_t colon = system.code.find(':');
  // Another code for the same projection of the same frame, as 9842 is for 3942, has the same box.
  const auto rows = query(
      "WITH conversion AS (SELECT conversion_code FROM projected_crs WHERE auth_name = ?1 AND code = ?2 AND "
      "conversion_auth_name = 'EPSG') "
      "SELECT frame, west, south, east, north FROM ign_system WHERE (?1 = 'IGNF' AND id = ?2) OR (?1 = "
      "'EPSG' AND (epsg = ?2 OR "
      "(frame = ?3 AND (SELECT conversion_code FROM projected_crs WHERE auth_name = 'EPSG' AND code = epsg) "
      "IN conversion)))",
      {system.code.substr(0, colon), system.code.substr(colon + 1), system.frame});
  if (!rows.empty()) system.frame = rows[0][0];
  const bool french = !system.territory.empty();
  const auto frame_areas =
      french
          ? areas_in(query("SELECT west, south, east, north FROM ign_area WHERE frame = ?1", {system.frame}))
          : std::vector<Area>{};
  const auto own = areas_in(rows, 1);

  // What France shares with other countries, such as WGS 84, holds there too.
  if (!french || (own.empty() && frame_areas.empty())) add_area(system.areas, area_of_use(crs));
  for (const Area& area : own.empty() ? frame_areas : own) {
    add_area(system.areas, frame_areas.size() == 1 ? area.within(frame_areas[0]).value_or(area) : area);
  }
}

}  // namespace

System load_system(const std::string& code) {
  const ProjObject crs = crs_of(code);
  System system{code};
  switch (crs ? proj_get_type(crs.get()) : PJ_TYPE_UNKNOWN) {
    case PJ_TYPE_PROJECTED_CRS:
      break;
    case PJ_TYPE_GEOGRAPHIC_2D_CRS:
    case PJ_TYPE_GEOGRAPHIC_3D_CRS:
      system.geometry = Geometry::geographic;
      break;
    case PJ_TYPE_GEOCENTRIC_CRS:
      system.geometry = Geometry::geocentric;
      break;
    default:
      throw UsageError{cat(code,
                           " is not a projected, geographic or geocentric system; altitudes follow one, as "
                           "in EPSG:2154+5720")};
  }
  system.name = proj_get_name(crs.get());
  read_axes(crs.get(), system);
  read_datum(crs.get(), system);
  read_frame(system);
  read_areas(crs.get(), system);
  return system;
}

Altitudes load_altitudes(const std::string& code) {
  const ProjObject crs = crs_of(code);
  if (!crs || proj_get_type(crs.get()) != PJ_TYPE_VERTICAL_CRS)
    throw UsageError{cat(code, " is not a system of altitudes")};
  const auto rows = query(
      "SELECT id, shared, west, south, east, north, name FROM ign_altitude WHERE ?1 IN ('IGNF:' || id, "
      "'IGNF:' || "
      "twin, 'EPSG:' || epsg)",
      {code});
  if (rows.empty()) return {code, proj_get_name(crs.get())};
  return {code, rows[0][6], rows[0][0], rows[0][1] == "0" ? areas_in(rows, 2) : std::vector<Area>{}};
}

std::vector<std::string> french_codes(Geometry geometry) {
  const char* kinds = geometry == Geometry::projected    ? "projected"
                      : geometry == Geometry::geographic ? "geographic paris"
                                                         : "geocentric";
  std::vector<std::string> codes;
  for (const SqlRow& row : query("SELECT coalesce('EPSG:' || epsg, 'IGNF:' || s.id) AS code FROM ign_system "
                                 "s JOIN ign_frame f ON f.id = frame "
                                 "WHERE instr(?1, kind) GROUP BY code ORDER BY min(f.territory IS NULL), "
                                 "min(s.territory <> 'FR'), epsg IS NULL, code",
                                 {kinds})) {
    codes.push_back(row[0]);
  }
  return codes;
}

std::vector<Area> french_areas() {
  return areas_in(
      query("SELECT DISTINCT west, south, east, north FROM ign_area JOIN ign_frame ON id = frame WHERE "
            "ign_frame.territory IS NOT NULL"));
}

}  // namespace proj_ign
