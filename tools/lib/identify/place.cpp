#include "identify/place.h"

#include <algorithm>
#include <cmath>

#include "base/error.h"
#include "base/wording.h"
#include "report/departments.h"

namespace proj_ign::identify {
namespace {

using Ring = std::vector<report::Drawing::Point>;

// In kilometres. The outlines are coarse and lack small islands, while Lambert zones are 300 km apart.
constexpr double reach_of_department = 25;
constexpr double reach_of_point = 50;
constexpr double kilometres_per_degree = 111.2;

bool encloses(const Ring& ring, Vec3 position) {
  bool inside = false;
  for (std::size_t i = 1; i < ring.size(); ++i) {
    const auto [a, b] = std::pair{ring[i - 1], ring[i]};
    if ((a.y > position.y) != (b.y > position.y) &&
        position.x < std::lerp(a.x, b.x, (position.y - a.y) / (b.y - a.y)))
      inside = !inside;
  }
  return inside;
}

std::string title_of(const report::Department& department) {
  return cat(department.name, " (", department.number, ')');
}

}  // namespace

Place::Place(const std::string& text) {
  const std::string key = key_of(text);
  const auto parts = split(text, ",");
  for (const report::Department& department : report::departments()) {
    const std::string number = key_of(department.number);
    const std::string name = key_of(department.name);
    if (parts.size() != 1 || (key != number && '0' + key != number && key != name && "la" + key != name))
      continue;
    name_ = title_of(department);
    rings_ = department.rings;
    reach_ = reach_of_department;
    return;
  }
  const double longitude = parts.size() == 2 ? parse_number(trim(parts[0])).value_or(NAN) : NAN;
  const double latitude = parts.size() == 2 ? parse_number(trim(parts[1])).value_or(NAN) : NAN;
  if (!(std::abs(longitude) <= 180 && std::abs(latitude) <= 90)) {
    throw UsageError{
        tr("{place} is not a place: give a département, such as 24, 2A, 974 or Dordogne, or a "
           "longitude and a latitude in degrees, such as 0.72,45.18",
           {{"place", excerpt(text)}})};
  }
  name_ = place_name(longitude, latitude);
  rings_ = {{{longitude, latitude}}};
  reach_ = reach_of_point;
}

bool Place::is_near(Vec3 position) const {
  const double squeeze = std::cos(Angle::from_degrees(position.y).radians());
  const auto is_within_reach = [&](const report::Drawing::Point& vertex) {
    return std::hypot((vertex.x - position.x) * squeeze, vertex.y - position.y) * kilometres_per_degree <
           reach_;
  };
  return std::ranges::any_of(rings_, [&](const Ring& ring) {
    return encloses(ring, position) || std::ranges::any_of(ring, is_within_reach);
  });
}

std::string department_at(Vec3 position) {
  for (const report::Department& department : report::departments()) {
    if (std::ranges::any_of(department.rings, [&](const Ring& ring) { return encloses(ring, position); }))
      return title_of(department);
  }
  return {};
}

}  // namespace proj_ign::identify
