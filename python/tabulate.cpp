// Run by the build: writes what Python needs of the registry, as JSON.
// usage: tabulate_python KNOWN_POINTS_JSON SYSTEMS_JSON
#include <cmath>
#include <cstdlib>
#include <iostream>
#include <nlohmann/json.hpp>

#include "base/files.h"
#include "registry/figures.h"

namespace proj_ign::registry {
namespace {

using Json = nlohmann::json;

/// Those that every client can be asked: in metres, and without a height.
Json plane_points() {
  Json points = Json::array();
  for (const KnownPoint& point : known_points()) {
    const System* source = system_of(point.source);
    if (point.result.empty() || source == nullptr || !source->projection) continue;
    points.push_back({{"source", point.source},
                      {"target", point.target},
                      {"given", point.given},
                      {"result", point.result},
                      {"is_telling", point.is_telling}});
  }
  return points;
}

/// The places at which compare() tries a projection, each with its easting and northing.
Json samples_of(const System& system) {
  Json samples = Json::array();
  if (!system.projection) return samples;
  constexpr int side = 7;
  const Projector projector{*system.projection, system.frame->ellipsoid};
  for (const Box& each : system.areas) {
    const Box box = each.unwrapped();
    for (int i = 0; i < side * side; ++i) {
      const auto [row, column] = std::div(i, side);
      const double longitude = std::round(std::lerp(box.west, box.east, (column + 0.5) / side) * 1e4) / 1e4;
      const double latitude = std::round(std::lerp(box.south, box.north, (row + 0.5) / side) * 1e4) / 1e4;
      const Projected at = projector.forward({Angle::from_degrees(longitude), Angle::from_degrees(latitude)});
      samples.push_back(
          {longitude, latitude, std::round(at.easting * 1e4) / 1e4, std::round(at.northing * 1e4) / 1e4});
    }
  }
  return samples;
}

Json triple(Vec3 vector) { return {vector.x, vector.y, vector.z}; }

/// What agrees_on_shift() compares: a geocentric place, and where each published shift takes it.
Json shifts_of(const System& system) {
  const Frame& frame = *system.frame;
  const Box box = system.areas.front().unwrapped();
  const Vec3 place = frame.ellipsoid.to_geocentric(
      {Angle::from_degrees((box.west + box.east) / 2), Angle::from_degrees((box.south + box.north) / 2)});
  Json moved = Json::array();
  if (frame.approximation) moved.push_back(triple(place + *frame.approximation));
  for (const Shift& shift : shifts()) {
    if (shift.source == &frame && shift.target->has_heights())
      moved.push_back(triple(shift.set.forward(place)));
  }
  return {{"place", triple(place)}, {"moved", moved}};
}

Json entry_of(const System& system) {
  Json areas = Json::array();
  for (const Box& each : system.areas) {
    const Box box = each.unwrapped();
    areas.push_back({box.west, box.south, box.east, box.north});
  }
  return {{"code", system.code},
          {"frame", system.frame->id},
          {"axes", {system.frame->ellipsoid.a, system.frame->ellipsoid.b()}},
          {"meridian", system.meridian},
          {"unit", system.unit},
          {"is_french_projection", system.is_french_projection},
          {"is_satellite_frame", system.frame->has_heights()},
          {"areas", areas},
          {"samples", samples_of(system)},
          {"shifts", shifts_of(system)}};
}

/// The systems on frames that no other country uses.
Json french_systems() {
  Json table{{"exact_gap", exact_gap}, {"rounding_gap", rounding_gap}, {"stand_in_gap", stand_in_gap}};
  for (const Geometry geometry : {Geometry::projected, Geometry::geographic}) {
    for (const System* system : listed_systems(geometry)) {
      if (datum_frame(*system).territory != nullptr && !system->areas.empty())
        table["systems"].push_back(entry_of(*system));
    }
  }
  for (const Datum& datum : datums()) table["frames"][std::string{datum.code}] = datum.frame->id;
  for (const System& system : systems()) {
    if (datum_frame(system).territory == nullptr || system.areas.empty()) continue;
    const Box& box = system.areas.front();
    table["middles"][std::string{system.code}] = {std::remainder((box.west + box.unwrapped().east) / 2, 360),
                                                  (box.south + box.north) / 2};
  }
  return table;
}

}  // namespace
}  // namespace proj_ign::registry

int main(int argc, char** argv) {
  try {
    if (argc != 3) return 2;
    proj_ign::write_file(argv[1], proj_ign::registry::plane_points().dump());
    proj_ign::write_file(argv[2], proj_ign::registry::french_systems().dump());
    return 0;
  } catch (const std::exception& error) {
    std::cerr << "tabulate_python: " << error.what() << '\n';
    return 1;
  }
}
