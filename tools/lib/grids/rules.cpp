#include "grids/rules.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "base/text.h"
#include "geodesy/box.h"
#include "grids/names.h"
#include "grids/spikes.h"

namespace proj_ign::grids {
namespace {

Place place_of(const GridFile& file, const Subgrid& subgrid, const std::string& detail = "") {
  if (file.subgrids.size() == 1) return {0, detail};
  const std::string which = tr("sub-grid {number} {text}", {{"number", &subgrid - file.subgrids.data() + 1},
                                                            {"text", excerpt(subgrid.name)}});
  return {0, detail.empty() ? which : cat(which, ", ", detail)};
}

bool is_whole(double number) { return std::abs(number - std::round(number)) < 1e-3; }

void check_against_parent(const Lattice& child, const Lattice& parent, const Place& place,
                          Findings& findings) {
  if (!encloses(parent, child)) {
    findings.error(place, tr("a sub-grid reaches outside its parent"), extent_name(child),
                   tr("within {extent}", {{"extent", extent_name(parent)}}));
    return;
  }
  const Position low = parent.position_of(child.west, child.south);
  const Position high = parent.position_of(child.east(), child.north());
  if (!std::ranges::all_of(std::array{low.column, low.row, high.column, high.row}, is_whole)) {
    findings.warning(place, tr("limits off the parent's grid lines"), extent_name(child),
                     tr("nodes of the parent"));
  }
  if (!is_whole(parent.longitude_step / child.longitude_step) ||
      !is_whole(parent.latitude_step / child.latitude_step)) {
    const auto steps = [](const Lattice& lattice) {
      return cat(rounded(lattice.longitude_step * 3600, 4), "\" x ", rounded(lattice.latitude_step * 3600, 4),
                 '"');
    };
    findings.warning(place, tr("steps that do not divide the parent's"), steps(child),
                     tr("divisors of {parent}", {{"parent", steps(parent)}}));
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
        findings.warning(place, tr("a name already taken, which can crash PROJ"), excerpt(subgrid.name),
                         tr("one name per sub-grid"));
      }
      if (overlaps || earlier->parent != subgrid.parent) continue;
      const auto shared = overlap(lattice.box(), earlier->grid.lattice.box());
      overlaps = shared && shared->east - shared->west > 0.01 * lattice.longitude_step &&
                 shared->north - shared->south > 0.01 * lattice.latitude_step;
      if (!overlaps) continue;
      // Spain's official file has the Balearics over the mainland; PROJ takes the first.
      const auto report = subgrid.parent ? &Findings::error : &Findings::warning;
      (findings.*report)(
          place, tr("overlaps {other}, at the same level", {{"other", place_of(file, *earlier).words}}),
          tr("{south_west} to {north_east} in both",
             {{"south_west", place_name(shared->west, shared->south)},
              {"north_east", place_name(shared->east, shared->north)}}),
          tr("no more than an edge in common"));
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
  findings.error({}, tr("shifts damaged by a conversion of line ends"),
                 tr("no byte 0x0D in their low bytes, and {n} of 0x0A", {{"n", counts['\n']}}),
                 tr("about {number} of each", {{"number", sorted[128]}}));
}

void check_spikes(const GridFile& file, const Subgrid& subgrid, Findings& findings) {
  const Grid& grid = subgrid.grid;
  const bool angles = grid.kind == GridKind::horizontal_offset;
  const auto figure = [&](double value) { return cat(rounded(value, angles ? 6 : 4), angles ? "\"" : " m"); };
  for (const Spike& spike : find_spikes(grid)) {
    const auto report = spike.certain ? &Findings::error : &Findings::warning;
    (findings.*report)(
        place_of(file, subgrid, tr("node at {place}", {{"place", node_name(grid.lattice, spike.node)}})),
        tr("a spike in the {kind}", {{"kind", tr(band_name(grid.kind, spike.band))}}),
        figure(grid.values[spike.node * grid.bands() + spike.band]),
        tr("about {expected} from its neighbours", {{"expected", figure(spike.expected)}}));
  }
}

void check_holes(const GridFile& file, const Subgrid& subgrid, Findings& findings) {
  const Grid& grid = subgrid.grid;
  const auto is_hole = [](double value) { return std::isnan(value); };
  if (std::ranges::all_of(grid.values, is_hole)) {
    findings.error(place_of(file, subgrid), tr("an empty grid"), tr("no data at any node"), tr("values"));
  } else if (grid.kind != GridKind::vertical) {
    for (std::size_t node = 0; node < grid.lattice.nodes(); ++node) {
      const double* first = &grid.values[node * grid.bands()];
      if (std::none_of(first, first + grid.bands(), is_hole)) continue;
      findings.error(
          place_of(file, subgrid, tr("node at {place}", {{"place", node_name(grid.lattice, node)}})),
          tr("a hole, whose mark PROJ would apply as a shift"), tr("no data"), tr("a finite number"));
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

}  // namespace proj_ign::grids
