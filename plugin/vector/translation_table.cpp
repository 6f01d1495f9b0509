#include "vector/translation_table.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <mutex>

#include "geodesy/ellipsoid.h"

namespace proj_ign::vector {
namespace {

Vec3 value_of(const TranslationTable::Node& node) { return {node.xyz[0], node.xyz[1], node.xyz[2]}; }

double steepest_slope(const TranslationTable& table) {
  const Lattice& lattice = table.lattice;
  const auto metres = [](double degrees) { return grs80.b() * Angle::from_degrees(degrees).radians(); };
  double eastward = 0;  // squared, as is the next
  double northward = 0;
  for (std::size_t i = 0; i < table.nodes.size(); ++i) {
    const auto squared_change_to = [&](std::size_t other) {
      const Vec3 change = value_of(table.nodes[other]) - value_of(table.nodes[i]);
      return dot(change, change);
    };
    if ((i + 1) % lattice.columns != 0) eastward = std::max(eastward, squared_change_to(i + 1));
    if (i >= lattice.columns) northward = std::max(northward, squared_change_to(i - lattice.columns));
  }
  const Angle poleward = Angle::from_degrees(std::max(-lattice.south, lattice.north()));
  return std::hypot(std::sqrt(eastward) / (metres(lattice.longitude_step) * std::cos(poleward.radians())),
                    std::sqrt(northward) / metres(lattice.latitude_step));
}

std::shared_ptr<const TranslationTable> tabulate(const Grid& grid) {
  if (grid.spline_window != 0 || grid.lattice.nodes() > std::numeric_limits<std::int32_t>::max())
    return nullptr;
  auto table = std::make_shared<TranslationTable>();
  table->lattice = grid.lattice;
  table->nodes.reserve(grid.lattice.nodes());
  Vec3& low = table->low = {HUGE_VAL, HUGE_VAL, HUGE_VAL};
  Vec3& high = table->high = -1 * low;
  for (std::size_t i = 0; i < grid.values.size(); i += 3) {
    const Vec3 v{grid.values[i], grid.values[i + 1], grid.values[i + 2]};
    if (!std::isfinite(v.x + v.y + v.z)) return nullptr;
    table->nodes.push_back({{v.x, v.y, v.z, 0}});
    low = {std::min(low.x, v.x), std::min(low.y, v.y), std::min(low.z, v.z)};
    high = {std::max(high.x, v.x), std::max(high.y, v.y), std::max(high.z, v.z)};
  }
  table->slope = steepest_slope(*table);
  return table;
}

}  // namespace

std::shared_ptr<const TranslationTable> translation_table(const std::shared_ptr<const Grid>& grid) {
  // Never destroyed, like the grids: a host's threads may still be transforming while the process exits.
  static auto& tables = *new std::map<std::shared_ptr<const Grid>, std::shared_ptr<const TranslationTable>>;
  static auto& guard = *new std::mutex;
  const std::lock_guard lock{guard};
  const auto known = tables.find(grid);
  return known != tables.end() ? known->second : tables.emplace(grid, tabulate(*grid)).first->second;
}

int look_ups_from(Vec3 first_guess, const TranslationTable& table) {
  constexpr double settled = 1e-6;  // metres, in the steepest cell and from the worst start
  constexpr int most = 6;
  const Vec3 below = first_guess - table.low;
  const Vec3 above = table.high - first_guess;
  double error =
      std::hypot(std::max(below.x, above.x), std::max(below.y, above.y), std::max(below.z, above.z));
  // The first look-up is placed to the first order only.
  error += 1 + dot(first_guess, first_guess) / 1e6;
  // The last look-up also says whether the point is inside, so its position must be good to a centimetre.
  for (int look_ups = 1; look_ups <= most; ++look_ups, error *= table.slope) {
    if (error < 0.01 && error * table.slope < settled) return look_ups;
  }
  return 0;
}

}  // namespace proj_ign::vector
