#include "grids/reshape.h"

#include <utility>

#include "base/text.h"
#include "grids/offsets.h"
#include "grids/resample.h"

namespace proj_ign::grids {
namespace {

/// The lattice that `part` of a grid is resampled on, if it is.
std::optional<Lattice> new_lattice(const Grid& grid, const Lattice& part, const Reshaping& how) {
  if (how.step) return with_step(part, grid.lattice, *how.step);
  if (grid.spline_window != 0 && (how.to_offsets || !how.keep_spline)) return oversample(grid, part).lattice;
  return how.to_offsets ? std::optional{part} : std::nullopt;
}

GridFile description_of(const GridFile& source, bool to_offsets) {
  GridFile file{.version = source.version,
                .area_of_use = source.area_of_use,
                .copyright = source.copyright,
                .source = source.source,
                .target = source.target,
                .index_crs = source.index_crs,
                .between_altitudes = source.between_altitudes,
                .accuracy_unit = source.accuracy_unit};
  if (to_offsets) {
    // Offsets link two geographic CRSs, and are placed in the first.
    file.accuracy_unit = AccuracyUnit::arc_second;
    if (!source.index_crs.empty()) file.target.crs = source.index_crs;
    file.index_crs = file.source.crs;
  }
  return file;
}

bool covers(const Lattice& lattice, const Box& box) {
  const Box shared = overlap(box, lattice.box()).value_or(Box{});
  return (box.east - box.west) - (shared.east - shared.west) + (box.north - box.south) -
             (shared.north - shared.south) <
         1e-6;
}

}  // namespace

Reshaped reshape(const GridFile& source, const Reshaping& how) {
  Reshaped result{description_of(source, how.to_offsets)};
  std::vector<std::optional<std::size_t>> kept_as(source.subgrids.size());
  for (std::size_t i = 0; i < source.subgrids.size(); ++i) {
    const Subgrid& subgrid = source.subgrids[i];
    const Grid& grid = subgrid.grid;
    const auto parent = subgrid.parent ? kept_as[*subgrid.parent] : std::nullopt;
    // A new step merges the children into their top-level grid.
    if (subgrid.parent && (!parent || how.step)) continue;
    std::optional part = grid.lattice;
    if (how.bounds) {
      // A child is cut where its parent was, and a spline that stays one keeps its windows.
      const Box box = parent ? result.file.subgrids[*parent].grid.lattice.box() : *how.bounds;
      part = cut(grid.lattice, box, how.keep_spline && !how.step ? grid.spline_window / 2 : 0);
    }
    if (!part) continue;
    if (how.bounds && source.subgrids.size() == 1 && !covers(*part, *how.bounds)) {
      result.notes.push_back(tr("the bounds reach beyond the grid: the output covers {extent}",
                                {{"extent", extent_name(*part)}}));
    }
    const auto lattice = new_lattice(grid, *part, how);
    if (lattice && !encloses(*lattice, *part)) {
      result.notes.push_back(tr("the step does not divide the extent: the output ends at {place}",
                                {{"place", place_name(lattice->east(), lattice->north())}}));
    }
    Subgrid made = !lattice         ? copy_nodes(subgrid, *part)
                   : how.to_offsets ? GeographicShift{source}.tabulate(*lattice)
                                    : resample(source, subgrid, *lattice);
    made.parent = parent;
    kept_as[i] = result.file.subgrids.size();
    result.file.add(std::move(made));
    result.resampled = result.resampled || lattice.has_value();
  }
  return result;
}

}  // namespace proj_ign::grids
