#include "grids/install.h"

#include <algorithm>

#include "base/locations.h"
#include "base/os.h"
#include "grid/figures.h"
#include "grid/formats.h"
#include "grids/names.h"
#include "grids/resample.h"
#include "grids/rules.h"
#include "grids/tiff.h"

namespace proj_ign::grids {
namespace {

std::string describe(GridKind kind, std::size_t columns, std::size_t rows, const Box& box) {
  const Argument what{"kind", kind_name(kind)};
  const Argument first{"first", place_name(box.west, box.south)};
  const Argument last{"last", place_name(box.east, box.north)};
  return columns == 0 ? tr("{kind} over at least {first} to {last}", {what, first, last})
                      : tr("{kind} on {columns} x {rows} nodes from {first} to {last}",
                           {what, {"columns", columns}, {"rows", rows}, first, last});
}

/// The values decide. Only where the registry knows none, or the user insists, does a name.
const PublishedGrid& published_for(const std::string& path, const GridFile& file,
                                   const PublishedGrid* imposed) {
  const Grid& grid = file.first();
  if (file.subgrids.size() > 1)
    throw DataError{path, tr("not a grid that the registry uses: none has sub-grids")};
  const std::string print = fingerprint(grid);
  for (const PublishedGrid& known : registry::published_grids()) {
    if (!has_nodes_of(grid, known) || !is_edition_of(print, known)) continue;
    if (imposed == nullptr || imposed == &known) return known;
    throw DataError{path,
                    tr("this is {found}, not {name}", {{"found", known.name}, {"name", imposed->name}})};
  }

  const Argument found{"found",
                       describe(grid.kind, grid.lattice.columns, grid.lattice.rows, grid.lattice.box())};
  const PublishedGrid* named =
      imposed != nullptr ? imposed : published_as(std::filesystem::path{path}.stem());
  if (named != nullptr && !has_nodes_of(grid, *named)) {
    throw DataError{
        path, tr("not {name}: found {found}, expected {expected}",
                 {{"name", named->name},
                  found,
                  {"expected", describe(kind_of(*named), named->columns, named->rows, named->extent)}})};
  }
  Findings findings{path};
  check_content(file, findings);
  // The patch holds steps that the build derives from these values, for a PROJ without the module.
  const auto is_used = [&](const registry::Shift& shift) { return shift.grid == named->name; };
  if (imposed != nullptr && std::ranges::any_of(registry::shifts(), is_used))
    throw DataError{path, tr("another edition of {name} cannot be installed, as PROJ would go on using the "
                             "published one: give its path to ign_gr3d",
                             {{"name", named->name}})};
  if (named != nullptr && (imposed != nullptr || named->fingerprints.empty())) return *named;

  std::vector<std::string> alike;
  for (const PublishedGrid& other : registry::published_grids()) {
    if (named != nullptr ? named == &other : has_nodes_of(grid, other) && other.columns != 0)
      alike.emplace_back(other.name);
  }
  if (alike.empty()) {
    throw DataError{path, tr("not a grid that the registry uses: found {found}, expected one of {catalogue}",
                             {found, {"catalogue", bundled_grid_folder() / "catalogue.tsv"}})};
  }
  throw DataError{path, tr("has the nodes of {names} but not the published values: it is damaged, or another "
                           "edition. Fetch it again, or vouch for it with --as NAME",
                           {{"names", joined(alike, " / ")}})};
}

std::string form_for_proj(const Recognised& grid, const Notes& note) {
  const GridFile& file = grid.file;
  if (file.first().spline_window == 0) return write_tiff(file);
  const auto [lattice, within_tolerance] = oversample(file.first(), file.first().lattice);
  if (!within_tolerance) {
    note(
        tr("{name} is too large to be oversampled fully: without the module, results may be more than "
           "{error} mm from the spline",
           {{"name", grid.published->name}, {"error", oversampling_tolerance * 1000}}));
  }
  GridFile fine = file;
  fine.subgrids[0] = resample(file, file.subgrids[0], lattice);
  return write_tiff(fine);
}

}  // namespace

Recognised recognise(const std::string& path, GridFile file, const PublishedGrid* imposed) {
  const PublishedGrid& published = published_for(path, file, imposed);
  // The registry stands for the .xml, which is often left behind.
  file.subgrids[0].grid.spline_window = published.spline_window;
  file.subgrids[0].accuracies.clear();
  file.source = {cat(published.source_name), cat(published.source_code)};
  file.target = {cat(published.target_name), cat(published.target_code)};
  file.index_crs = published.nodes_in;
  file.between_altitudes = published.kind == PublishedGrid::Kind::offset;
  file.area_of_use = published.area;
  return {&published, std::move(file)};
}

void install(const Recognised& grid, const std::filesystem::path& folder, const Notes& note) {
  os::OutputFile portable{folder / portable_grid_file(grid.published->name)};
  os::OutputFile native{folder / native_grid_file(grid.published->name)};
  portable.write(form_for_proj(grid, note));
  native.write(write_native(grid.file));
  portable.commit();
  native.commit();
}

}  // namespace proj_ign::grids
