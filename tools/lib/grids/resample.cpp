#include "grids/resample.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "base/text.h"

namespace proj_ign::grids {
namespace {

/// In steps: a limit this close to a node is on it.
constexpr double slack = 1e-6;

void append_precision(Subgrid& to, const Subgrid& from, std::size_t node) {
  if (!from.grid.precision_codes.empty()) to.grid.precision_codes.push_back(from.grid.precision_codes[node]);
  if (from.accuracies.empty()) return;
  const double* first = &from.accuracies[node * from.accuracy_bands()];
  to.accuracies.insert(to.accuracies.end(), first, first + from.accuracy_bands());
}

void append_node(Subgrid& to, const Subgrid& from, std::size_t node) {
  const double* first = &from.grid.values[node * from.grid.bands()];
  to.grid.values.insert(to.grid.values.end(), first, first + from.grid.bands());
  append_precision(to, from, node);
}

/// The largest error of bilinear interpolation in one cell: (|fxx| + |fyy|) / 8. A cubic's curvature is
/// greatest at an end, so the corners tell.
double bilinear_error(const Grid& grid, double column, double row) {
  constexpr double probe = 1.0 / 64;
  double worst = 0;
  for (const double x : {0.0, 1.0}) {
    for (const double y : {0.0, 1.0}) {
      // Just inside the cell, since its neighbour has another window.
      const double inward_x = (1 - 2 * x) * probe;
      const double inward_y = (1 - 2 * y) * probe;
      const auto value = [&](int along_x, int along_y) {
        const Position position{column + x + inward_x * (along_x + 0.01),
                                row + y + inward_y * (along_y + 0.01)};
        return grid.interpolate(position).value_or(GridValues{});
      };
      const std::array samples{value(0, 0), value(1, 0), value(2, 0), value(0, 1), value(0, 2)};
      double squares = 0;
      for (std::size_t band = 0; band < grid.bands(); ++band) {
        const double bend = std::abs(samples[0][band] - 2 * samples[1][band] + samples[2][band]) +
                            std::abs(samples[0][band] - 2 * samples[3][band] + samples[4][band]);
        squares += bend * bend;
      }
      worst = std::max(worst, std::sqrt(squares) / (8 * probe * probe));
    }
  }
  return worst;
}

}  // namespace

std::optional<Lattice> cut(const Lattice& lattice, const Box& box, std::size_t margin) {
  const auto shared = overlap(lattice.box(), box);
  if (!shared) return std::nullopt;
  const auto wider = static_cast<double>(margin);
  const Position low = lattice.position_of(shared->west, shared->south);
  const Position high = lattice.position_of(shared->east, shared->north);
  const Position first =
      lattice.clamp({std::floor(low.column + slack) - wider, std::floor(low.row + slack) - wider});
  const Position last =
      lattice.clamp({std::ceil(high.column - slack) + wider, std::ceil(high.row - slack) + wider});
  if (last.column <= first.column || last.row <= first.row) return std::nullopt;
  return Lattice{lattice.longitude_of(first.column),
                 lattice.latitude_of(first.row),
                 lattice.longitude_step,
                 lattice.latitude_step,
                 static_cast<std::size_t>(last.column - first.column) + 1,
                 static_cast<std::size_t>(last.row - first.row) + 1};
}

Lattice with_step(const Lattice& part, const Lattice& whole, double step) {
  const auto nodes = [step](double start, double wanted, double limit) {
    // A hundredth of a step is forgiven, for a step typed as 0.0166667.
    return std::min(std::ceil((wanted - start) / step - 0.01), std::floor((limit - start) / step + 0.01)) + 1;
  };
  const double columns = nodes(part.west, part.east(), whole.east());
  const double rows = nodes(part.south, part.north(), whole.north());
  if (columns < 2 || rows < 2) throw UsageError{tr("--step {step} is wider than the grid", {{"step", step}})};
  if (columns * rows > max_grid_nodes) {
    throw UsageError{tr("--step {step} makes {rows} nodes, past the limit of {limit}",
                        {{"step", step}, {"rows", columns * rows}, {"limit", max_grid_nodes}})};
  }
  return {
      part.west, part.south, step, step, static_cast<std::size_t>(columns), static_cast<std::size_t>(rows)};
}

Oversampling oversample(const Grid& grid, const Lattice& part) {
  const Position origin = grid.lattice.position_of(part.west, part.south);
  double worst = 0;
  for (std::size_t row = 0; row + 1 < part.rows; ++row) {
    for (std::size_t column = 0; column + 1 < part.columns; ++column) {
      worst = std::max(worst, bilinear_error(grid, std::round(origin.column) + static_cast<double>(column),
                                             std::round(origin.row) + static_cast<double>(row)));
    }
  }
  constexpr double left_to_float32 = 0.00002;  // metres
  const double needed = std::ceil(std::sqrt(worst / (oversampling_tolerance - left_to_float32)));
  const double affordable = std::floor(std::sqrt(max_grid_nodes / static_cast<double>(part.nodes())));
  const double factor = std::max(1.0, std::min(needed, affordable));
  const auto times = static_cast<std::size_t>(factor);
  return {{part.west, part.south, part.longitude_step / factor, part.latitude_step / factor,
           (part.columns - 1) * times + 1, (part.rows - 1) * times + 1},
          needed <= factor};
}

Subgrid copy_nodes(const Subgrid& subgrid, const Lattice& part) {
  const Grid& grid = subgrid.grid;
  if (part == grid.lattice) return subgrid;
  Subgrid copy{
      .grid = {.kind = grid.kind, .title = grid.title, .lattice = part, .spline_window = grid.spline_window},
      .name = subgrid.name,
      .created = subgrid.created,
      .updated = subgrid.updated};
  const std::size_t first = grid.lattice.nearest_node(grid.lattice.position_of(part.west, part.south));
  for (std::size_t row = 0; row < part.rows; ++row) {
    for (std::size_t column = 0; column < part.columns; ++column) {
      append_node(copy, subgrid, first + row * grid.lattice.columns + column);
    }
  }
  return copy;
}

Subgrid resample(const GridFile& file, const Subgrid& top, const Lattice& lattice) {
  constexpr double empty_node = std::numeric_limits<double>::quiet_NaN();
  const Lattice& whole = top.grid.lattice;
  const std::size_t bands = top.grid.bands();
  Subgrid result{.grid = {top.grid.kind, top.grid.title, lattice}, .name = top.name};
  result.grid.values.reserve(lattice.nodes() * bands);
  for (std::size_t row = 0; row < lattice.rows; ++row) {
    for (std::size_t column = 0; column < lattice.columns; ++column) {
      const double longitude = lattice.longitude_of(static_cast<double>(column));
      const double latitude = lattice.latitude_of(static_cast<double>(row));
      Location at{&top, whole.clamp(whole.position_of(longitude, latitude))};
      if (!top.children.empty()) at = file.locate(longitude, latitude).value_or(at);
      const std::size_t nearest = at.subgrid->grid.lattice.nearest_node(at.position);
      const auto values = at.values();
      const auto on_node = [](double steps) { return std::abs(steps - std::round(steps)) < slack; };
      if (!values && on_node(at.position.column) && on_node(at.position.row)) {
        append_node(result, *at.subgrid, nearest);  // a hole beside a node does not swallow it
        continue;
      }
      for (std::size_t band = 0; band < bands; ++band)
        result.grid.values.push_back(values ? (*values)[band] : empty_node);
      append_precision(result, *at.subgrid, nearest);
    }
  }
  // Only some of the sub-grids had accuracies.
  if (result.accuracies.size() != lattice.nodes() * result.accuracy_bands()) result.accuracies.clear();
  return result;
}

}  // namespace proj_ign::grids
