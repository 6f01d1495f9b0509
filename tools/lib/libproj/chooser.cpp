#include "libproj/chooser.h"

#include <proj_experimental.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "geodesy/ellipsoid.h"
#include "vector/kernels/kernels.h"

namespace proj_ign::libproj {
namespace {

// What a cell holds, besides an operation or Chooser::none.
constexpr std::int32_t unsurveyed = -2;
constexpr std::int32_t ask_each_point = -3;

/// From longitudes and latitudes in degrees, on the CRS's own ellipsoid. Null for a CRS that has none.
Object from_degrees(const Context& context, const PJ* crs) {
  const Object ellipsoid{proj_get_ellipsoid(context, crs)};
  const Object flat{proj_crs_demote_to_2D(context, nullptr, crs)};
  if (!ellipsoid || !flat) return nullptr;
  double a = 0;
  double inverse_flattening = 0;
  proj_ellipsoid_get_parameters(context, ellipsoid.get(), &a, nullptr, nullptr, &inverse_flattening);
  const Object axes{proj_create_ellipsoidal_2D_cs(context, PJ_ELLPS2D_LONGITUDE_LATITUDE, nullptr, 0)};
  const Object geographic{proj_create_geographic_crs(context, "degrees", "unnamed datum", "unnamed", a,
                                                     inverse_flattening, "Greenwich", 0, nullptr, 0,
                                                     axes.get())};
  return Object{proj_create_crs_to_crs_from_pj(context, geographic.get(), flat.get(), nullptr, nullptr)};
}

bool is_geographic(const Context& context, const PJ* crs) {
  const PJ_TYPE type = proj_get_type(crs);
  if (type == PJ_TYPE_COMPOUND_CRS)
    return is_geographic(context, Object{proj_crs_get_sub_crs(context, crs, 0)}.get());
  if (type == PJ_TYPE_BOUND_CRS)
    return is_geographic(context, Object{proj_get_source_crs(context, crs)}.get());
  return type == PJ_TYPE_GEOGRAPHIC_2D_CRS || type == PJ_TYPE_GEOGRAPHIC_3D_CRS;
}

/// PROJ's box for an area: the bounds of 21 points on each of its sides.
Box projected(const Box& area, PJ* projection) {
  if (projection == nullptr ||
      (area.west == -180 && area.east == 180 && area.south == -90 && area.north == 90)) {
    return {-HUGE_VAL, -HUGE_VAL, HUGE_VAL, HUGE_VAL};
  }
  constexpr int parts = 20;
  Box box{HUGE_VAL, HUGE_VAL, -HUGE_VAL, -HUGE_VAL};
  for (int i = 0; i <= parts; ++i) {
    const double x = area.west + i * ((area.east - area.west) / parts);
    const double y = area.south + i * ((area.north - area.south) / parts);
    for (const PJ_XY edge : {PJ_XY{x, area.south}, {x, area.north}, {area.west, y}, {area.east, y}}) {
      const PJ_XY point = proj_trans(projection, PJ_FWD, {{edge.x, edge.y, 0, HUGE_VAL}}).xy;
      if (!std::isfinite(point.x + point.y)) continue;
      box = {std::min(box.west, point.x), std::min(box.south, point.y), std::max(box.east, point.x),
             std::max(box.north, point.y)};
    }
  }
  return box;
}

/// Points this close to a side are asked about one by one, so that rounding in our boxes cannot matter.
double margin(double side) { return 1e-9 * (1 + std::abs(side)); }

/// Cells of odd rank lie between sides; those of even rank hold a side, or reach beyond `limit`.
std::vector<double> cuts_around(std::vector<double> sides, double limit) {
  std::erase_if(sides, [&](double side) { return !(std::abs(side) < limit); });
  sides.push_back(limit);
  std::ranges::sort(sides);
  std::vector<double> cuts{-limit + margin(limit)};
  for (const double side : sides) {
    if (side - margin(side) > cuts.back()) {
      cuts.insert(cuts.end(), {side - margin(side), side + margin(side)});
    } else {
      cuts.back() = side + margin(side);
    }
  }
  cuts.pop_back();
  return cuts;
}

}  // namespace

Chooser::Chooser(const Context& context, ObjectList operations, const PJ* source,
                 std::span<const Candidate> candidates)
    : context_{context},
      operations_{std::move(operations)},
      geocentric_{proj_get_type(source) == PJ_TYPE_GEOCENTRIC_CRS} {
  const Object projection = geocentric_ ? nullptr : from_degrees(context, source);
  for (std::int32_t i = 0; const Candidate& candidate : candidates) {
    for (const Box& area : candidate.area)
      areas_.push_back({geocentric_ ? area : projected(area, projection.get()), i,
                        candidate.accuracy < 0 ? HUGE_VAL : candidate.accuracy, candidate.is_offshore});
    if (last_resort_ == none && !candidate.uses_stock_grids) last_resort_ = i;
    ++i;
  }
  // PROJ may wrap a longitude beyond 180° into a box, so such points get no cell; nor do geocentric ones.
  if (projection) cut_plane(is_geographic(context, source) ? 180 : 1e9);
  cells_ = std::vector<std::atomic<std::int32_t>>((x_cuts_.size() + 1) * (y_cuts_.size() + 1));
  for (auto& cell : cells_) cell.store(unsurveyed, std::memory_order_relaxed);
}

void Chooser::cut_plane(double limit) {
  std::vector<double> x_sides;
  std::vector<double> y_sides;
  // A candidate is never the first choice if a more accurate one holds everywhere.
  double worst = HUGE_VAL;
  for (const Reach& area : areas_) {
    if (area.box.west == -HUGE_VAL && !area.is_offshore) worst = std::min(worst, area.accuracy);
  }
  for (const Reach& area : areas_) {
    if (area.accuracy > worst) continue;
    x_sides.insert(x_sides.end(), {area.box.west, area.box.east});
    y_sides.insert(y_sides.end(), {area.box.south, area.box.north});
  }
  x_cuts_ = cuts_around(std::move(x_sides), limit);
  y_cuts_ = cuts_around(std::move(y_sides), limit);
}

std::int32_t Chooser::ask(PJ_COORD point) const {
  const std::lock_guard lock{asking_};
  return std::max(none, proj_get_suggested_operation(context_, operations_.get(), PJ_FWD, point));
}

/// Should some PROJ draw its boxes otherwise, the corners of a cell will disagree.
std::int32_t Chooser::survey(std::size_t cell) const {
  const std::size_t column = cell % (x_cuts_.size() + 1);
  const std::size_t row = cell / (x_cuts_.size() + 1);
  if (column % 2 == 0 || row % 2 == 0) return ask_each_point;
  const Box box{x_cuts_[column - 1], y_cuts_[row - 1], x_cuts_[column], y_cuts_[row]};
  const std::int32_t choice = ask({{(box.west + box.east) / 2, (box.south + box.north) / 2, 0, HUGE_VAL}});
  for (const double x : {box.west, box.east}) {
    for (const double y : {box.south, box.north}) {
      if (ask({{x, y, 0, HUGE_VAL}}) != choice) return ask_each_point;
    }
  }
  return choice;
}

void Chooser::choose(const Points& points) const {
  const std::span<std::int32_t> choices = points.operation;
  std::ranges::fill(choices, 0);
  const auto count_cuts = vector::supported_kernels().front().count_cuts;
  count_cuts(x_cuts_, 1, points.x, choices.data());
  count_cuts(y_cuts_, static_cast<std::int32_t>(x_cuts_.size() + 1), points.y, choices.data());
  std::atomic<std::int32_t>* const cells = cells_.data();
  for (std::size_t i = 0; i < choices.size(); ++i) {
    const auto cell = static_cast<std::size_t>(choices[i]);
    std::int32_t choice = cells[cell].load(std::memory_order_relaxed);
    if (choice < none) [[unlikely]] {
      if (choice == unsurveyed) cells[cell].store(choice = survey(cell), std::memory_order_relaxed);
      if (choice == ask_each_point) {
        choice = ask({{points.x[i], points.y[i], points.z.empty() ? 0 : points.z[i], HUGE_VAL}});
      }
    }
    choices[i] = choice;
  }
}

std::vector<std::int32_t> Chooser::alternatives(PJ_COORD point, std::int32_t first_choice) const {
  constexpr std::size_t retries = 2;
  if (geocentric_) {
    const Geographic place = grs80.to_geographic({point.xyz.x, point.xyz.y, point.xyz.z});
    point.xy = {place.longitude.degrees(), place.latitude.degrees()};
  }
  std::vector<std::int32_t> result;
  while (first_choice != none && result.size() < retries) {
    const Reach* best = nullptr;
    for (const Reach& area : areas_) {
      const auto& [west, south, east, north] = area.box;
      if (point.xy.x < west || point.xy.x > east || point.xy.y < south || point.xy.y > north) continue;
      if (area.operation == first_choice || std::ranges::count(result, area.operation) != 0) continue;
      if (best == nullptr || (area.accuracy < best->accuracy && !area.is_offshore)) best = &area;
    }
    if (best == nullptr) break;
    result.push_back(best->operation);
  }
  if (last_resort_ != none && last_resort_ != first_choice) result.push_back(last_resort_);
  return result;
}

}  // namespace proj_ign::libproj
