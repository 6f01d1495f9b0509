#include "vector/translation_table.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <mutex>

namespace proj_ign::vector {
namespace {

// On a flat grid, a look-up must still be within a thousandth of a cell. On the rim, it decides whether the
// point is inside. The kernels then take their long way, as they must near a pole or for more than a
// kilometre.
constexpr double least_steepness = 1e-3;
constexpr double rim_steepness = 100;

void note_steepness(TranslationTable& table) {
  const std::size_t columns = table.lattice.columns;
  const auto squared_change = [&](std::size_t from, std::size_t to) {
    const auto& [x, y, z, steepness] = table.nodes[from].values;
    const auto& other = table.nodes[to].values;
    const Vec3 change{other[0] - x, other[1] - y, other[2] - z};
    return dot(change, change);
  };
  for (std::size_t west = 0; west + columns < table.nodes.size(); west += columns) {
    for (std::size_t south = west; south + 1 < west + columns; ++south) {
      const std::size_t north = south + columns;
      const double steepness =
          std::sqrt(std::max({squared_change(south, south + 1), squared_change(north, north + 1),
                              squared_change(south, north), squared_change(south + 1, north + 1)}));
      for (const std::size_t corner : {south, south + 1, north, north + 1}) {
        double& largest = table.nodes[corner].values[3];
        largest = std::max({largest, steepness, least_steepness});
      }
    }
  }
  for (std::size_t row = 0; row < table.lattice.rows; ++row) {
    const double latitude = table.lattice.south + static_cast<double>(row) * table.lattice.latitude_step;
    const bool is_plain_row = row != 0 && row + 1 != table.lattice.rows && std::abs(latitude) < 70;
    for (std::size_t column = 0; column < columns; ++column) {
      auto& [x, y, z, steepness] = table.nodes[row * columns + column].values;
      if (!is_plain_row || column == 0 || column + 1 == columns || x * x + y * y + z * z > 1e6)
        steepness += rim_steepness;
    }
  }
}

std::shared_ptr<const TranslationTable> tabulate(const Grid& grid) {
  if (grid.spline_window != 0 ||
      grid.lattice.nodes() > std::numeric_limits<std::int32_t>::max() / sizeof(TranslationTable::Node))
    return nullptr;
  auto table = std::make_shared<TranslationTable>();
  table->lattice = grid.lattice;
  table->nodes.reserve(grid.lattice.nodes());
  for (std::size_t i = 0; i < grid.values.size(); i += 3) {
    const Vec3 v{grid.values[i], grid.values[i + 1], grid.values[i + 2]};
    if (!std::isfinite(v.x + v.y + v.z)) return nullptr;
    table->nodes.push_back({{v.x, v.y, v.z, 0}});
  }
  note_steepness(*table);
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

}  // namespace proj_ign::vector
