#include "grids/spikes.h"

#include <algorithm>
#include <cmath>

namespace proj_ign::grids {
namespace {

using Index = std::ptrdiff_t;

/// A value's distance from what its neighbours predict, and that over the roughness of the surface there.
struct Peak {
  double expected = 0;
  double prominence = 0;
  bool certain = false;
};

// No French grid has a prominence of 6. Germany's has true ridges of 0.7 m, and Canada's a true peak of 22.
constexpr double suspect = 6;
constexpr double certain = 25;
constexpr double least_peak = 0.01;  // metres
constexpr double ridge_prominence = 50;
constexpr double least_ridge = 0.75;  // metres
constexpr double certain_ridge = 5;   // metres

/// One band of a grid.
class Surface {
 public:
  Surface(const Grid& grid, std::size_t band)
      : first_{grid.values.data() + band},
        bands_{static_cast<Index>(grid.bands())},
        columns_{static_cast<Index>(grid.lattice.columns)},
        rows_{static_cast<Index>(grid.lattice.rows)},
        metre_{grid.kind == GridKind::horizontal_offset ? 1 / 30.9 : 1} {}

  /// A node that disagrees with its neighbours in both directions, where a valley or a step would agree in
  /// one.
  Peak lone_peak(Index x, Index y) const {
    const double found = value(x, y);
    const double across = along(x, y, 1, 0);
    const double up = along(x, y, 0, 1);
    const double height = std::min(std::abs(found - across), std::abs(found - up));
    if (!(height > least_peak * metre_ && (found - across) * (found - up) > 0)) return {};
    double rough = std::max(std::abs(across - up) / 4, least_peak * metre_ / suspect);
    // Nearer rings first: most nodes are dismissed by the first.
    for (Index ring = 1; ring <= 3 && height >= suspect * rough; ++ring)
      rough = std::max(rough, roughness(x, y, ring));
    return {(across + up) / 2, height / rough, height >= certain * rough};
  }

  /// Wrong nodes side by side hide each other from lone_peak(), but each still breaks the line that crosses
  /// them.
  Peak ridge(Index x, Index y, Index dx, Index dy) const {
    const auto at = [&](Index i) { return value(x + i * dx, y + i * dy); };
    const double expected = (at(-1) + at(1)) / 2;
    const double height = std::abs(at(0) - expected);
    if (!(height > least_ridge * metre_)) return {};
    const auto mended = [&](Index i) { return i == 0 ? expected : at(i); };
    double rough = least_ridge * metre_ / ridge_prominence;
    for (Index i = -3; i <= 3; ++i) {
      const double bend = std::abs(mended(i) - (mended(i - 1) + mended(i + 1)) / 2);
      if (std::isnan(bend)) return {};
      rough = std::max(rough, bend);
    }
    // Some grids are padded with zeros along a ragged border.
    if (at(0) == 0 || expected == 0) return {};
    return {expected, height / rough, height > certain_ridge * metre_};
  }

 private:
  double value(Index x, Index y) const {
    if (x < 0 || y < 0 || x >= columns_ || y >= rows_) return NAN;
    return first_[(y * columns_ + x) * bands_];
  }

  /// What the neighbours in one direction predict: by interpolation, or at an edge by extrapolation.
  double along(Index x, Index y, Index dx, Index dy) const {
    const double before = value(x - dx, y - dy);
    const double after = value(x + dx, y + dy);
    if (std::isnan(before)) return 2 * after - value(x + 2 * dx, y + 2 * dy);
    return std::isnan(after) ? 2 * before - value(x - 2 * dx, y - 2 * dy) : (before + after) / 2;
  }

  /// The largest bend on a ring around a node, of those that do not involve the node itself.
  double roughness(Index x, Index y, Index ring) const {
    double largest = 0;
    const auto bend = [&](Index i, Index j, Index dx, Index dy) {
      const double size = std::abs(value(i, j) - (value(i - dx, j - dy) + value(i + dx, j + dy)) / 2);
      if (size > largest) largest = size;
    };
    for (Index j = -ring; j <= ring; ++j) {
      for (Index i = -ring; i <= ring; i += std::abs(j) == ring ? 1 : 2 * ring) {
        if (j != 0 || ring > 1) bend(x + i, y + j, 1, 0);
        if (i != 0 || ring > 1) bend(x + i, y + j, 0, 1);
      }
    }
    return largest;
  }

  const double* first_;
  Index bands_;
  Index columns_;
  Index rows_;
  /// In the grid's unit.
  double metre_;
};

}  // namespace

std::vector<Spike> find_spikes(const Grid& grid) {
  std::vector<Spike> spikes;
  for (std::size_t band = 0; band < grid.bands(); ++band) {
    const Surface surface{grid, band};
    std::size_t node = 0;
    for (Index y = 0; y < static_cast<Index>(grid.lattice.rows); ++y) {
      for (Index x = 0; x < static_cast<Index>(grid.lattice.columns); ++x, ++node) {
        const Peak lone = surface.lone_peak(x, y);
        const Peak across = surface.ridge(x, y, 1, 0);
        const Peak up = surface.ridge(x, y, 0, 1);
        const Peak& ridge = across.prominence > up.prominence ? across : up;
        if (lone.prominence >= suspect) {
          spikes.push_back({node, band, lone.expected, lone.certain});
        } else if (ridge.prominence >= ridge_prominence) {
          spikes.push_back({node, band, ridge.expected, ridge.certain});
        }
      }
    }
  }
  return spikes;
}

}  // namespace proj_ign::grids
