#include "identify/datums.h"

#include <algorithm>

#include "base/text.h"
#include "base/wording.h"
#include "datasets/crs/spellings.h"

namespace proj_ign::identify {
namespace {

std::string datum_key(std::string_view name) {
  return key_of(name.starts_with("D_") ? name.substr(2) : name);
}

}  // namespace

std::optional<NamedDatum> datum_named(const std::string& name) {
  const std::string key = datum_key(name);
  if (key.empty() || key.starts_with("unknown")) return std::nullopt;
  NamedDatum datum;
  for (const auto& row : datasets::spellings_of("datum", key)) {
    datum.name = row.at(0);
    datum.codes.insert(row.at(1));
    if (const auto* frame = registry::frame_of(row.at(1))) datum.frames.insert(frame);
  }
  return datum.codes.empty() ? std::nullopt : std::optional{datum};
}

bool mentions_frame(const datasets::Definition& definition, const registry::Frame& frame) {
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

std::optional<route::Vertical> altitudes_of(const datasets::Definition& definition) {
  if (definition.vertical_name.empty()) return std::nullopt;
  const auto names_it = [&](std::string_view name) {
    return !name.empty() && (key_of(name) == key_of(definition.vertical_name) ||
                             key_of(name) == key_of(definition.vertical_datum));
  };
  for (const registry::Altitude& altitude : registry::altitudes()) {
    if (names_it(altitude.id) || names_it(altitude.name)) return route::vertical_of(altitude);
  }
  for (const std::string& name : {definition.vertical_name, definition.vertical_datum}) {
    for (const auto& row : datasets::spellings_of("altitude", key_of(name))) {
      if (const auto* own =
              registry::find(registry::altitude_codes(), &registry::AltitudeCode::code, row.at(0)))
        return route::vertical_of(*own->altitude);
    }
  }
  return std::nullopt;
}

}  // namespace proj_ign::identify
