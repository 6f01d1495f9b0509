#include "grid/rules.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "base/text.h"
#include "grid/input.h"
#include "grid/resample.h"

namespace proj_ign {
namespace {

Place place_of(const GridFile& file, const Subgrid& subgrid, const std::string& detail = "") {
  if (file.subgrids.size() == 1) return {0, detail};
  const std::string which = cat("sub-grid ", &subgrid - file.subgrids.data() + 1, ' ', excerpt(subgrid.name));
  return {0, detail.empty() ? which : cat(which, ", ", detail)};
}

std::string extent_of(const Lattice& lattice) {
  return cat(place_name(lattice.west, lattice.south), " to ", place_name(lattice.east(), lattice.north()));
}

bool is_whole(double number) { return std::abs(number - std::round(number)) < 1e-3; }

void check_against_parent(const Lattice& child, const Lattice& parent, const Place& place,
                          Findings& findings) {
  if (!encloses(parent, child)) {
    findings.error(place, "a sub-grid reaches outside its parent", extent_of(child),
                   "within " + extent_of(parent));
    return;
  }
  const Position low = parent.position_of(child.west, child.south);
  const Position high = parent.position_of(child.east(), child.north());
  if (!std::ranges::all_of(std::array{low.column, low.row, high.column, high.row}, is_whole)) {
    findings.warning(place, "limits off the parent's grid lines", extent_of(child), "nodes of the parent");
  }
  if (!is_whole(parent.longitude_step / child.longitude_step) ||
      !is_whole(parent.latitude_step / child.latitude_step)) {
    const auto steps = [](const Lattice& lattice) {
      return cat(rounded(lattice.longitude_step * 3600, 4), "\" x ", rounded(lattice.latitude_step * 3600, 4),
                 '"');
    };
    findings.warning(place, "steps that do not divide the parent's", steps(child),
                     "divisors of " + steps(parent));
  }
}

void check_nesting(const GridFile& file, Findings& findings) {
  for (const Subgrid& subgrid : file.subgrids) {
    const Lattice& lattice = subgrid.grid.lattice;
    const Place place = place_of(file, subgrid);
    if (subgrid.parent)
      check_against_parent(lattice, file.subgrids[*subgrid.parent].grid.lattice, place, findings);
    bool overlaps = false;
    bool shares_name = subgrid.name.empty();
    for (const Subgrid* earlier = file.subgrids.data(); earlier != &subgrid; ++earlier) {
      if (!shares_name && earlier->name == subgrid.name) {
        shares_name = true;
        findings.warning(place, "a name already taken", excerpt(subgrid.name), "one name per sub-grid");
      }
      if (overlaps || earlier->parent != subgrid.parent) continue;
      const auto shared = overlap(Box::of(lattice), Box::of(earlier->grid.lattice));
      overlaps = shared && shared->east - shared->west > 0.01 * lattice.longitude_step &&
                 shared->north - shared->south > 0.01 * lattice.latitude_step;
      if (!overlaps) continue;
      findings.error(place, "overlaps " + place_of(file, *earlier).words + ", at the same level",
                     cat(place_name(shared->west, shared->south), " to ",
                         place_name(shared->east, shared->north), " in both"),
                     "no more than an edge in common");
    }
  }
}

/// A text-mode transfer turns every byte 0x0D into 0x0A. The second byte of a shift is as good as random,
/// so about one in 256 should be 0x0D.
void check_line_ends(const GridFile& file, Findings& findings) {
  std::array<std::size_t, 256> counts{};
  for (const Subgrid& subgrid : file.subgrids) {
    for (const double value : subgrid.grid.values) {
      const auto bits = std::bit_cast<std::uint32_t>(static_cast<float>(value));
      ++counts[bits & 0xFFU];
      ++counts[bits >> 8U & 0xFFU];
    }
  }
  std::array sorted = counts;
  std::ranges::sort(sorted);
  // With every other byte this common, chance leaves one out less than once in a billion files.
  const bool well_spread = sorted[1] >= 10 && sorted[128] >= 25;
  if (!well_spread || counts['\r'] != 0 || counts['\n'] < sorted[128]) return;
  findings.error({}, "shifts damaged by a conversion of line ends",
                 cat("no byte 0x0D in their low bytes, and ", counts['\n'], " of 0x0A"),
                 cat("about ", sorted[128], " of each"));
}

/// Finds nodes that stand alone above or below a surface that is smooth around them.
class SpikeSearch {
 public:
  SpikeSearch(const Grid& grid, std::size_t band)
      : grid_{grid},
        band_{band},
        columns_{static_cast<std::ptrdiff_t>(grid.lattice.columns)},
        rows_{static_cast<std::ptrdiff_t>(grid.lattice.rows)} {}

  struct Spike {
    double expected;
    double height;
    /// The height over the roughness of the surface around it.
    double prominence;
  };

  /// Only a spike of at least this prominence is worked out.
  std::optional<Spike> at(std::ptrdiff_t x, std::ptrdiff_t y, double least_height,
                          double least_prominence) const {
    const double found = value(x, y);
    const double across = along(x, y, 1, 0);
    const double up = along(x, y, 0, 1);
    // A ridge or a step agrees with its neighbours in one direction; a spike in neither.
    const double height = std::min(std::abs(found - across), std::abs(found - up));
    if (!(height > least_height && (found - across) * (found - up) > 0)) return std::nullopt;
    // Nearer rings first: most nodes are dismissed by the first.
    double rough = std::abs(across - up) / 4;
    for (std::ptrdiff_t ring = 1; ring <= 3; ++ring) {
      if (height < least_prominence * rough) return std::nullopt;
      rough = std::max(rough, roughness(x, y, ring));
    }
    if (height < least_prominence * rough) return std::nullopt;
    return Spike{(across + up) / 2, height, height / std::max(rough, least_height / least_prominence)};
  }

 private:
  double value(std::ptrdiff_t x, std::ptrdiff_t y) const {
    if (x < 0 || y < 0 || x >= columns_ || y >= rows_) return std::nan("");
    return grid_.values[static_cast<std::size_t>(y * columns_ + x) * bands_ + band_];
  }

  /// What the neighbours in one direction predict: by interpolation, or at an edge by extrapolation.
  double along(std::ptrdiff_t x, std::ptrdiff_t y, std::ptrdiff_t dx, std::ptrdiff_t dy) const {
    const double before = value(x - dx, y - dy);
    const double after = value(x + dx, y + dy);
    if (std::isnan(before)) return 2 * after - value(x + 2 * dx, y + 2 * dy);
    return std::isnan(after) ? 2 * before - value(x - 2 * dx, y - 2 * dy) : (before + after) / 2;
  }

  /// The largest bend on a ring around a node, of those that do not involve the node itself.
  double roughness(std::ptrdiff_t x, std::ptrdiff_t y, std::ptrdiff_t ring) const {
    double largest = 0;
    const auto bend = [&](std::ptrdiff_t i, std::ptrdiff_t j, std::ptrdiff_t dx, std::ptrdiff_t dy) {
      const double size = std::abs(value(i, j) - (value(i - dx, j - dy) + value(i + dx, j + dy)) / 2);
      if (size > largest) largest = size;
    };
    for (std::ptrdiff_t j = -ring; j <= ring; ++j) {
      for (std::ptrdiff_t i = -ring; i <= ring; i += std::abs(j) == ring ? 1 : 2 * ring) {
        if (j != 0 || ring > 1) bend(x + i, y + j, 1, 0);
        if (i != 0 || ring > 1) bend(x + i, y + j, 0, 1);
      }
    }
    return largest;
  }

  const Grid& grid_;
  std::size_t band_;
  std::size_t bands_ = grid_.bands();
  std::ptrdiff_t columns_;
  std::ptrdiff_t rows_;
};

void check_spikes(const GridFile& file, const Subgrid& subgrid, Findings& findings) {
  constexpr double least_height = 0.01;  // metres
  constexpr double suspect = 6;
  constexpr double certain = 25;
  const Grid& grid = subgrid.grid;
  const bool angles = grid.kind == GridKind::horizontal_offset;
  const double metres_per_unit = angles ? 30.9 : 1;
  for (std::size_t band = 0; band < grid.bands(); ++band) {
    const SpikeSearch search{grid, band};
    const std::string name = angles ? std::array{"longitude shift", "latitude shift"}[band]
                             : grid.kind == GridKind::vertical ? "value"
                                                               : std::array{"TX", "TY", "TZ"}[band];
    for (std::size_t node = 0; node < grid.lattice.nodes(); ++node) {
      const auto spike = search.at(static_cast<std::ptrdiff_t>(node % grid.lattice.columns),
                                   static_cast<std::ptrdiff_t>(node / grid.lattice.columns),
                                   least_height / metres_per_unit, suspect);
      if (!spike) continue;
      const auto figure = [&](double value) {
        return cat(rounded(value, angles ? 6 : 4), angles ? "\"" : " m");
      };
      const auto report = spike->prominence >= certain ? &Findings::error : &Findings::warning;
      (findings.*report)(place_of(file, subgrid, "node at " + node_name(grid.lattice, node)),
                         cat("a spike in the ", name, ", as from a typing error"),
                         figure(grid.values[node * grid.bands() + band]),
                         cat("about ", figure(spike->expected), " from its neighbours"));
    }
  }
}

void check_holes(const GridFile& file, const Subgrid& subgrid, Findings& findings) {
  const Grid& grid = subgrid.grid;
  const auto is_hole = [](double value) { return std::isnan(value); };
  if (std::ranges::all_of(grid.values, is_hole)) {
    findings.error(place_of(file, subgrid), "an empty grid", "no data at any node", "values");
  } else if (grid.kind != GridKind::vertical) {
    for (std::size_t node = 0; node < grid.lattice.nodes(); ++node) {
      const double* first = &grid.values[node * grid.bands()];
      if (std::none_of(first, first + grid.bands(), is_hole)) continue;
      findings.error(place_of(file, subgrid, "node at " + node_name(grid.lattice, node)),
                     "a hole, whose mark PROJ would apply as a shift", "no data", "a finite number");
    }
  }
}

}  // namespace

void check_content(const GridFile& file, Findings& findings) {
  // Values that a reader has already refused are holes here.
  const bool read_cleanly = findings.errors() == 0;
  check_nesting(file, findings);
  if (file.kind() == GridKind::horizontal_offset) check_line_ends(file, findings);
  for (const Subgrid& subgrid : file.subgrids) {
    if (read_cleanly) check_holes(file, subgrid, findings);
    check_spikes(file, subgrid, findings);
  }
}

void warn_of_damage(const GridFile& file, const std::string& path) {
  try {
    Findings findings{path};
    check_content(file, findings);
  } catch (const GridError& error) {
    note(cat("warning: ", error.what(), " (see `proj-ign grid check`)"));
  }
}

}  // namespace proj_ign
