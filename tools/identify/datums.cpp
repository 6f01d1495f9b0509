#include "identify/datums.h"

#include <algorithm>
#include <cmath>

#include "systems/proj.h"

namespace proj_ign {
namespace {

/// The published shifts of one frame differ by up to 20 m; those of two frames, by much more.
constexpr double shift_tolerance = 30;  // metres

std::string datum_key(std::string_view name) {
  return key_of(name.starts_with("D_") ? name.substr(2) : name);
}

}  // namespace

std::optional<NamedDatum> datum_named(const std::string& name) {
  const std::string key = datum_key(name);
  if (key.empty() || key.starts_with("unknown")) return std::nullopt;
  NamedDatum datum;
  for (const SqlRow& row :
       query("WITH spelling (auth_name, code, text) AS (SELECT auth_name, code, name FROM geodetic_datum "
             "UNION SELECT auth_name, code, replace(name, ' ensemble', '') FROM geodetic_datum "
             "UNION SELECT auth_name, code, alt_name FROM alias_name WHERE table_name = 'geodetic_datum') "
             "SELECT text, name, auth_name || ':' || code, frame FROM spelling JOIN geodetic_datum USING "
             "(auth_name, code) "
             "LEFT JOIN ign_datum USING (auth_name, code) WHERE name NOT LIKE 'Not specified%' AND auth_name "
             "<> 'ESRI'")) {
    if (datum_key(row[0]) != key) continue;
    datum.name = row[1];
    datum.codes.insert(row[2]);
    datum.frames.insert(row[3].empty() ? row[2] : row[3]);
  }
  return datum.codes.empty() ? std::nullopt : std::optional{datum};
}

bool mentions_frame(const Definition& definition, const System& system) {
  const auto names = query("SELECT name FROM ign_frame WHERE id = ?1", {system.frame});
  return !names.empty() &&
         key_of(cat(definition.datum, ' ', definition.name)).find(key_of(names[0][0])) != std::string::npos;
}

bool agrees_on_shift(const Definition& definition, const System& system) {
  // Zeros are what programs write when they do not know.
  if (!definition.to_wgs84 || definition.to_wgs84->translation == Vec3{}) return true;
  const Area& area = system.areas.front();
  const Vec3 place = system.ellipsoid.to_geocentric(
      {Angle::from_degrees((area.west + area.east) / 2), Angle::from_degrees((area.south + area.north) / 2)});
  const auto near = [&](const Helmert& published) {
    const Vec3 gap = definition.to_wgs84->forward(place) - published.forward(place);
    return std::sqrt(dot(gap, gap)) < shift_tolerance;
  };
  if (system.knows_ellipsoidal_heights()) return near({});
  const auto rows = query(
      "SELECT x, y, z, rx, ry, rz, s FROM ign_shift WHERE source = ?1 "
      "UNION ALL SELECT x, y, z, 0, 0, 0, 0 FROM ign_approximation WHERE frame = ?1",
      {system.frame});
  return rows.empty() || std::any_of(rows.begin(), rows.end(), [&](const SqlRow& row) {
           const auto at = [&](std::size_t i) { return parse_number(row[i]).value_or(0); };
           return near({{at(0), at(1), at(2)},
                        Angle::from_arc_seconds(1).radians() * Vec3{at(3), at(4), at(5)},
                        at(6) * 1e-6});
         });
}

std::string code_on_datum(const System& system, const NamedDatum& datum) {
  if (datum.codes.contains(system.datum_code)) return system.code;
  const auto rows = query(
      "WITH crs (code, datum, kind) AS ("
      "SELECT code, datum_code, type || coordinate_system_code FROM geodetic_crs WHERE auth_name = 'EPSG' "
      "AND NOT deprecated "
      "UNION ALL SELECT p.code, datum_code, conversion_code FROM projected_crs p JOIN geodetic_crs g "
      "ON (g.auth_name, g.code) = (geodetic_crs_auth_name, geodetic_crs_code) WHERE p.auth_name = 'EPSG' AND "
      "NOT p.deprecated) "
      "SELECT 'EPSG:' || other.code FROM crs own JOIN crs other USING (kind) "
      "WHERE 'EPSG:' || own.code = ?1 AND 'EPSG:' || other.datum = ?2 ORDER BY other.code",
      {system.code, *datum.codes.begin()});
  return rows.empty() ? system.code : rows[0][0];
}

std::optional<std::string> altitudes_of(const Definition& definition) {
  for (const SqlRow& row :
       query("SELECT coalesce('EPSG:' || epsg, 'IGNF:' || id), id, a.name, v.name, d.name, alt_name FROM "
             "ign_altitude a "
             "LEFT JOIN vertical_crs v ON (v.auth_name, v.code) = ('EPSG', epsg) "
             "LEFT JOIN vertical_datum d ON (d.auth_name, d.code) = (datum_auth_name, datum_code) "
             "LEFT JOIN alias_name n ON (table_name, n.auth_name, n.code) = ('vertical_datum', d.auth_name, "
             "d.code)")) {
    const auto names_it = [&](const std::string& name) {
      return !name.empty() && (key_of(name) == key_of(definition.vertical_name) ||
                               key_of(name) == key_of(definition.vertical_datum));
    };
    if (std::any_of(row.begin() + 1, row.end(), names_it)) return row[0];
  }
  return std::nullopt;
}

}  // namespace proj_ign
