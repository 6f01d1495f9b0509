#include "grids/compare.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "base/text.h"
#include "grids/resample.h"

namespace proj_ign::grids {
namespace {

bool has_lattice(const GridFile& file, const Lattice& lattice) {
  return std::ranges::any_of(file.subgrids, [&](const Subgrid& subgrid) {
    const Lattice& other = subgrid.grid.lattice;
    return other.columns == lattice.columns && other.rows == lattice.rows && encloses(other, lattice) &&
           encloses(lattice, other);
  });
}

void keep_if_largest(Comparison& result, const std::optional<Gap>& gap) {
  if (gap && gap->size > result.largest.size) result.largest = *gap;
}

void count_node(Comparison& result, const Gap& gap) {
  constexpr std::size_t listed = 10;
  ++result.nodes;
  keep_if_largest(result, gap);
  if (gap.size <= apart) return;
  ++result.nodes_apart;
  std::vector<Gap>& worst = result.worst_nodes;
  if (worst.size() == listed && gap.size <= worst.back().size) return;
  const auto same_place = [&](const Gap& other) {
    return std::abs(other.longitude - gap.longitude) + std::abs(other.latitude - gap.latitude) < 1e-7;
  };
  if (std::ranges::any_of(worst, same_place)) return;
  worst.insert(std::ranges::upper_bound(worst, gap.size, std::greater{}, &Gap::size), gap);
  if (worst.size() > listed) worst.pop_back();
}

Gap gap_between(Vec3 first, Vec3 second, double longitude, double latitude) {
  const Vec3 difference = second - first;
  return {longitude, latitude, difference, std::sqrt(dot(difference, difference))};
}

}  // namespace

Vec3 east_north_up(Vec3 shift, double longitude, double latitude) {
  const double lambda = Angle::from_degrees(longitude).radians();
  const double phi = Angle::from_degrees(latitude).radians();
  const double outwards = shift.x * std::cos(lambda) + shift.y * std::sin(lambda);
  return {shift.y * std::cos(lambda) - shift.x * std::sin(lambda),
          shift.z * std::cos(phi) - outwards * std::sin(phi),
          shift.z * std::sin(phi) + outwards * std::cos(phi)};
}

Displacement::Displacement(const GridFile& file, const GridFile& beside) : file_{file}, beside_{beside} {
  if (file.kind() == GridKind::geocentric_translation && beside.kind() == GridKind::horizontal_offset)
    shift_.emplace(file);
}

Offset Displacement::guess_at(double longitude, double latitude) const {
  const auto location = beside_.locate(longitude, latitude);
  const GridValues values = (location ? location->values() : std::nullopt).value_or(GridValues{});
  return {values[0], values[1]};
}

std::optional<Vec3> Displacement::at(double longitude, double latitude) const {
  const auto location = file_.locate(longitude, latitude);
  if (!location) return std::nullopt;
  std::optional<Offset> offset;
  if (shift_) {
    offset = shift_->at(location->subgrid->grid.lattice.longitude_of(location->position.column), latitude,
                        guess_at(longitude, latitude));
  } else if (const auto values = location->values()) {
    const auto [first, second, third] = *values;
    if (file_.kind() == GridKind::vertical) return Vec3{0, 0, first};
    if (file_.kind() == GridKind::geocentric_translation) {
      return east_north_up({first, second, third}, longitude, latitude);
    }
    offset = {first, second};
  }
  if (!offset) return std::nullopt;
  // One ellipsoid turns every file's angles into lengths, so that equal shifts show no difference.
  const Offset second = metres_per_second(grs80, latitude);
  return Vec3{offset->longitude * second.longitude, offset->latitude * second.latitude, 0};
}

std::pair<double, double> Displacement::point_of_node(double longitude, double latitude) const {
  const Offset offset = shift_ ? guess_at(longitude, latitude) : Offset{};
  return {longitude - offset.longitude / 3600, latitude - offset.latitude / 3600};
}

Pair::Pair(const GridFile& first, const GridFile& second) : first_{first, second}, second_{second, first} {}

std::optional<Gap> Pair::gap_at(double longitude, double latitude) const {
  const auto first = first_.at(longitude, latitude);
  const auto second = first ? second_.at(longitude, latitude) : std::nullopt;
  if (!first || !second) return std::nullopt;
  return gap_between(*first, *second, longitude, latitude);
}

std::vector<Box> Pair::shared_boxes() const {
  std::vector<Box> boxes;
  for (const Subgrid& first : first_.file().subgrids) {
    for (const Subgrid& second : second_.file().subgrids) {
      if (first.parent || second.parent) continue;
      if (const auto box = overlap(first.grid.lattice.box(), second.grid.lattice.box()))
        boxes.push_back(*box);
    }
  }
  return boxes;
}

void Pair::compare_lattice(const Displacement& owner, const Lattice& lattice, Comparison& result) const {
  const bool curved = first_.file().first().spline_window + second_.file().first().spline_window != 0;
  for (std::size_t row = 0; row < lattice.rows; ++row) {
    for (std::size_t column = 0; column < lattice.columns; ++column) {
      const auto [longitude, latitude] = owner.point_of_node(
          lattice.longitude_of(static_cast<double>(column)), lattice.latitude_of(static_cast<double>(row)));
      if (const auto gap = gap_at(longitude, latitude)) count_node(result, *gap);
      if (!curved) continue;
      const double east = longitude + lattice.longitude_step / 2;
      const double north = latitude + lattice.latitude_step / 2;
      for (const auto& gap : {gap_at(east, latitude), gap_at(longitude, north), gap_at(east, north)}) {
        keep_if_largest(result, gap);
      }
    }
  }
}

/// Two bilinear surfaces are furthest apart at a node of either, or where their lines cross.
void Pair::compare_crossings(const Lattice& meridians, const Lattice& parallels, Comparison& result) const {
  const auto columns = cut(meridians, parallels.box());
  const auto rows = cut(parallels, meridians.box());
  if (!columns || !rows || columns->columns > max_grid_nodes / rows->rows) return;
  for (std::size_t row = 0; row < rows->rows; ++row) {
    for (std::size_t column = 0; column < columns->columns; ++column) {
      keep_if_largest(result, gap_at(columns->longitude_of(static_cast<double>(column)),
                                     rows->latitude_of(static_cast<double>(row))));
    }
  }
}

std::optional<Comparison> Pair::compare() const {
  Comparison result{.largest = {.size = -1}};
  for (const Subgrid& subgrid : first_.file().subgrids) compare_lattice(first_, subgrid.grid.lattice, result);
  const bool same_frame = first_.file().kind() == second_.file().kind();
  for (const Subgrid& subgrid : second_.file().subgrids) {
    if (same_frame && has_lattice(first_.file(), subgrid.grid.lattice)) continue;
    compare_lattice(second_, subgrid.grid.lattice, result);
    if (!same_frame) continue;
    for (const Subgrid& other : first_.file().subgrids) {
      compare_crossings(subgrid.grid.lattice, other.grid.lattice, result);
      compare_crossings(other.grid.lattice, subgrid.grid.lattice, result);
    }
  }

  const std::vector<Box> boxes = shared_boxes();
  const auto area = [](const Box& box) { return (box.east - box.west) * (box.north - box.south); };
  double total_area = 0;
  for (const Box& box : boxes) total_area += area(box);
  const std::size_t nodes = std::max(first_.file().nodes(), second_.file().nodes());
  const double points = std::clamp(static_cast<double>(nodes), 2e4, 1e6);
  double squares = 0;
  for (const Box& box : boxes) {
    const auto share = static_cast<std::size_t>(std::ceil(points * area(box) / total_area));
    for (std::size_t i = 0; i < share; ++i) {
      // A Fibonacci lattice: even, and in step with no grid.
      const double turns = (static_cast<double>(i) + 0.5) * std::numbers::phi;
      const double longitude = std::lerp(box.west, box.east, turns - std::floor(turns));
      const double latitude =
          std::lerp(box.south, box.north, (static_cast<double>(i) + 0.5) / static_cast<double>(share));
      const auto first = first_.at(longitude, latitude);
      const auto second = second_.at(longitude, latitude);
      if (first.has_value() != second.has_value()) ++result.points_in_one_only;
      if (!first || !second) continue;
      const Gap gap = gap_between(*first, *second, longitude, latitude);
      keep_if_largest(result, gap);
      squares += gap.size * gap.size;
      ++result.points;
    }
  }
  if (result.points == 0) return std::nullopt;
  result.rms = std::sqrt(squares / static_cast<double>(result.points));
  return result;
}

std::string Comparison::summary() const {
  const Argument size{"size", millimetres(largest.size)};
  const Argument mean{"rms", millimetres(rms)};
  return largest.size == 0 ? tr("largest {size} mm, RMS {rms} mm", {size, mean})
                           : tr("largest {size} mm at {place}, RMS {rms} mm",
                                {size, {"place", place_name(largest.longitude, largest.latitude)}, mean});
}

std::string millimetres(double metres) { return fixed(std::round(metres * 1e5) / 100 + 0.0, 2); }

}  // namespace proj_ign::grids
