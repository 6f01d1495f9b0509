#include "registry/figures.h"

#include <array>
#include <cmath>
#include <tuple>

namespace proj_ign::registry {
namespace {

Comparison compare_projections(const Figures& figures, const System& system) {
  const Comparison apart{&system, INFINITY, INFINITY};
  if (!figures.projection || !system.projection) return apart;
  constexpr int side = 7;
  const Projector theirs{*figures.projection, figures.ellipsoid};
  const Projector ours{*system.projection, system.frame->ellipsoid};
  const std::vector<Box> boxes = french_part(&datum_frame(system), system.areas);
  Comparison gap{&system, 0, 0};
  for (const Box& each : boxes) {
    const Box box = each.unwrapped();
    for (int i = 0; i < side * side; ++i) {
      const auto [row, column] = std::div(i, side);
      const Geographic place{Angle::from_degrees(std::lerp(box.west, box.east, (column + 0.5) / side)),
                             Angle::from_degrees(std::lerp(box.south, box.north, (row + 0.5) / side))};
      const Projected one = theirs.forward(place);
      const Projected other = ours.forward(place);
      const double distance = std::hypot(one.easting / figures.unit - other.easting,
                                         one.northing / figures.unit - other.northing);
      if (!(distance < 1e6)) return apart;
      gap.worst = std::max(gap.worst, distance);
      gap.mean += distance / static_cast<double>(boxes.size() * side * side);
    }
  }
  return boxes.empty() ? apart : gap;
}

bool has_epsg_code(const System& system) { return system.code.starts_with("EPSG:"); }

std::pair<double, bool> rank_of(const Comparison& each) {
  return {std::max(each.worst, exact_gap), !has_epsg_code(*each.system)};
}

/// Metres: programs round a shift to the metre.
constexpr double same_shift = 0.9;

/// To the nearest of the frame's published shifts, in the middle of its area. None if it has none.
std::optional<double> gap_to_published(const Helmert& stated, const Frame& frame) {
  const Area* area = find(areas(), &Area::frame, &frame);
  const Box box = area != nullptr ? area->box.unwrapped() : Box{};
  const Vec3 place = frame.ellipsoid.to_geocentric(
      {Angle::from_degrees((box.west + box.east) / 2), Angle::from_degrees((box.south + box.north) / 2)});
  std::optional<double> least;
  const auto measure = [&](const Helmert& set) {
    const Vec3 gap = stated.forward(place) - set.forward(place);
    least = std::min(least.value_or(INFINITY), std::sqrt(dot(gap, gap)));
  };
  if (frame.has_heights()) measure({});
  if (frame.approximation) measure({*frame.approximation});
  for (const Shift& shift : shifts()) {
    if (shift.source == &frame && shift.target->has_heights()) measure(shift.set);
  }
  return least;
}

}  // namespace

std::vector<const System*> listed_systems(Geometry geometry) {
  std::vector<std::pair<const System*, bool>> found;
  for (const Listing& listing : listings()) {
    if (listing.system->geometry != geometry) continue;
    const System* usual = system_of(listing.system->usual_code);
    if (std::ranges::find(found, usual, [](auto& entry) { return entry.first; }) == found.end())
      found.emplace_back(usual, listing.territory != territories().data());
  }
  std::ranges::sort(found, {}, [](const auto& entry) {
    const auto [system, is_overseas] = entry;
    return std::tuple{system->frame->territory == nullptr, is_overseas, !has_epsg_code(*system),
                      system->code};
  });
  std::vector<const System*> usual(found.size());
  std::ranges::transform(found, usual.begin(), [](auto& entry) { return entry.first; });
  return usual;
}

std::vector<Box> french_part(const Frame* frame, std::span<const Box> boxes) {
  if (frame != nullptr && frame->territory != nullptr) return {boxes.begin(), boxes.end()};
  std::vector<Box> parts;
  for (const Box& box : boxes) {
    for (const Area& area : areas()) {
      const auto part = area.frame->territory != nullptr ? overlap(box, area.box.unwrapped()) : std::nullopt;
      if (part && std::ranges::find(parts, *part) == parts.end()) parts.push_back(*part);
    }
  }
  return parts;
}

bool is_in_france(double longitude, double latitude) {
  return std::ranges::any_of(areas(), [&](const Area& area) {
    return area.frame->territory != nullptr && area.box.contains(longitude, latitude);
  });
}

double ellipsoid_gap(const Ellipsoid& one, const Ellipsoid& other) {
  return std::max(std::abs(one.a - other.a), std::abs(one.b() - other.b()));
}

Comparison compare(const Figures& figures, const System& system) {
  if (figures.geometry == Geometry::projected) return compare_projections(figures, system);
  const double turn = Angle::from_degrees(std::abs(figures.meridian - system.meridian)).radians();
  const double metres = figures.unit == system.unit ? turn * system.frame->ellipsoid.a : INFINITY;
  return {&system, metres, metres};
}

std::vector<Comparison> compare_with_all(const Figures& figures) {
  std::vector<Comparison> all;
  for (const System* system : listed_systems(figures.geometry)) all.push_back(compare(figures, *system));
  std::ranges::stable_sort(all, {}, rank_of);
  return all;
}

bool is_close(const Figures& figures, const Comparison& comparison) {
  const double gap = ellipsoid_gap(figures.ellipsoid, comparison.system->frame->ellipsoid);
  return gap < rounding_gap &&
         (comparison.worst <= rounding_gap || (gap > exact_gap && comparison.mean <= stand_in_gap));
}

bool agrees_on_shift(const Figures& figures, const System& system, double metres) {
  // Zeros are what programs write when they do not know.
  if (!figures.to_wgs84 || *figures.to_wgs84 == Helmert{}) return true;
  return gap_to_published(*figures.to_wgs84, *system.frame).value_or(0) < metres;
}

bool states_published_shift(const Figures& figures, const Frame* frame) {
  if (!figures.to_wgs84) return false;
  if (frame == nullptr)
    return std::ranges::any_of(frames(), [&](const Frame& each) {
      return each.territory != nullptr && states_published_shift(figures, &each);
    });
  return ellipsoid_gap(figures.ellipsoid, frame->ellipsoid) < rounding_gap &&
         gap_to_published(*figures.to_wgs84, *frame).value_or(INFINITY) < same_shift;
}

std::vector<const System*> close_systems(const Figures& figures) {
  static const auto* const listed =
      new std::array{listed_systems(Geometry::projected), listed_systems(Geometry::geographic),
                     listed_systems(Geometry::geocentric)};
  std::vector<Comparison> close;
  for (const System* system : listed->at(static_cast<std::size_t>(figures.geometry))) {
    const auto& [theirs, ours] = std::tie(figures.projection, system->projection);
    if (ellipsoid_gap(figures.ellipsoid, system->frame->ellipsoid) >= rounding_gap ||
        (theirs && ours &&
         (theirs->method != ours->method || !(std::abs(theirs->longitude - ours->longitude) < 0.01))))
      continue;
    Figures in_its_unit = figures;
    in_its_unit.unit = system->unit;
    if (const Comparison each = compare(in_its_unit, *system); is_close(figures, each)) close.push_back(each);
  }
  std::ranges::stable_sort(close, {}, rank_of);
  std::vector<const System*> found(close.size());
  std::ranges::transform(close, found.begin(), &Comparison::system);
  return found;
}

const System* recognised(const Figures& figures) {
  const bool is_shifted = figures.to_wgs84 && *figures.to_wgs84 != Helmert{};
  if (!is_shifted && !figures.projection) return nullptr;
  std::vector<const System*> found = close_systems(figures);
  std::erase_if(found, [&](const System* system) {
    if (!is_shifted) return !system->is_french_projection;
    return !states_published_shift(figures, system->frame) ||
           (system->frame->territory == nullptr && !system->is_french_projection);
  });
  const bool is_sure = !found.empty() && std::ranges::all_of(found, [&](const System* each) {
    return each->frame == found[0]->frame;
  });
  return is_sure ? found[0] : nullptr;
}

}  // namespace proj_ign::registry
