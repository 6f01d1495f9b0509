#include "identify/datums.h"

#include <algorithm>

#include "base/text.h"
#include "base/wording.h"

namespace proj_ign::identify {
namespace {

std::string datum_key(std::string_view name) {
  return key_of(name.starts_with("D_") ? name.substr(2) : name);
}

}  // namespace

std::optional<NamedDatum> datum_named(const std::string& name, const patch::Database& database) {
  const std::string key = datum_key(name);
  if (key.empty() || key.starts_with("unknown")) return std::nullopt;
  NamedDatum datum;
  for (const auto& row : database.query(R"(
      WITH spelling (auth_name, code, text) AS (
        SELECT auth_name, code, name FROM geodetic_datum
        UNION SELECT auth_name, code, replace(name, ' ensemble', '') FROM geodetic_datum
        UNION SELECT auth_name, code, alt_name FROM alias_name WHERE table_name = 'geodetic_datum')
      SELECT text, name, auth_name || ':' || code FROM spelling JOIN geodetic_datum USING (auth_name, code)
      WHERE name NOT LIKE 'Not specified%' AND auth_name NOT IN ('ESRI', 'PROJ'))")) {
    if (datum_key(row[0].value_or("")) != key) continue;
    datum.name = row[1].value_or("");
    datum.codes.insert(row[2].value_or(""));
    if (const auto* frame = registry::frame_of(row[2].value_or(""))) datum.frames.insert(frame);
  }
  return datum.codes.empty() ? std::nullopt : std::optional{datum};
}

bool mentions_frame(const Definition& definition, const registry::Frame& frame) {
  return key_of(cat(definition.datum, ' ', definition.name)).find(key_of(frame.name)) != std::string::npos;
}

const registry::System& on_datum(const registry::System& system, const NamedDatum& datum) {
  for (const registry::System& other : registry::systems()) {
    if (other.usual_code == system.code && other.has_height == system.has_height &&
        datum.codes == decltype(datum.codes){cat(other.datum)})
      return other;
  }
  return system;
}

std::optional<route::Vertical> altitudes_of(const Definition& definition, const patch::Database& database) {
  if (definition.vertical_name.empty()) return std::nullopt;
  const auto names_it = [&](std::string_view name) {
    return !name.empty() && (key_of(name) == key_of(definition.vertical_name) ||
                             key_of(name) == key_of(definition.vertical_datum));
  };
  for (const registry::Altitude& altitude : registry::altitudes()) {
    if (names_it(altitude.id) || names_it(altitude.name)) return route::vertical_of(altitude);
  }
  for (const auto& row : database.query(R"(
      SELECT crs.auth_name || ':' || crs.code, crs.name, datum.name, alt_name FROM vertical_crs crs
      JOIN vertical_datum datum ON (datum.auth_name, datum.code) = (datum_auth_name, datum_code)
      LEFT JOIN alias_name alias ON (table_name, alias.auth_name, alias.code) = ('vertical_datum', datum.auth_name, datum.code))")) {
    const auto* own =
        registry::find(registry::altitude_codes(), &registry::AltitudeCode::code, row[0].value_or(""));
    if (own != nullptr &&
        std::any_of(row.begin() + 1, row.end(), [&](auto& name) { return names_it(name.value_or("")); }))
      return route::vertical_of(*own->altitude);
  }
  return std::nullopt;
}

}  // namespace proj_ign::identify
