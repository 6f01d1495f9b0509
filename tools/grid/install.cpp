// proj-ign grid install
#include <algorithm>
#include <memory>

#include "base/files.h"
#include "base/locations.h"
#include "base/text.h"
#include "grid/catalogue.h"
#include "grid/commands.h"
#include "grid/console.h"
#include "grid/figures.h"
#include "grid/formats.h"
#include "grid/input.h"
#include "grid/names.h"
#include "grid/resample.h"
#include "grid/rules.h"
#include "grid/tiff.h"

namespace proj_ign {
namespace fs = std::filesystem;

namespace {

struct InstallOptions {
  std::vector<std::string> files;
  std::string name;
  std::string folder;
};

struct Candidate {
  std::string path;
  const CatalogueEntry* entry;
  GridFile file;
};

std::string describe(GridKind kind, std::size_t columns, std::size_t rows, const Box& box) {
  return cat(kind_name(kind),
             columns == 0 ? " over at least " : cat(" on ", columns, " x ", rows, " nodes from "),
             place_name(box.west, box.south), " to ", place_name(box.east, box.north));
}

/// The values decide. Only where the catalogue knows none, or the user insists, does a name.
const CatalogueEntry& identify(const std::string& path, const GridFile& file, const Catalogue& catalogue,
                               const CatalogueEntry* imposed) {
  const Grid& grid = file.first();
  const Lattice& lattice = grid.lattice;
  if (file.subgrids.size() > 1)
    throw DataError{path, "not a grid that the registry uses: none has sub-grids"};
  const std::string print = fingerprint(grid);
  const auto known = std::ranges::find_if(
      catalogue, [&](const CatalogueEntry& entry) { return entry.fits(grid) && entry.has_edition(print); });
  if (known != catalogue.end()) {
    if (imposed == nullptr || imposed == &*known) return *known;
    throw DataError{path, cat("this is ", known->name, ", not ", imposed->name)};
  }

  const std::string found = describe(grid.kind, lattice.columns, lattice.rows, Box::of(lattice));
  const CatalogueEntry* entry = imposed != nullptr ? imposed : entry_named(catalogue, fs::path{path}.stem());
  if (entry != nullptr && !entry->fits(grid)) {
    throw DataError{path, cat("not ", entry->name, ": found ", found, ", expected ",
                              describe(entry->kind, entry->columns, entry->rows, entry->extent))};
  }
  Findings findings{path};
  check_content(file, findings);
  if (entry != nullptr && (imposed != nullptr || entry->fingerprints.empty())) return *entry;

  std::string alike;
  for (const CatalogueEntry& other : catalogue) {
    const bool meant = entry != nullptr ? entry == &other : other.fits(grid) && other.columns != 0;
    if (meant) alike += cat(alike.empty() ? "" : " or ", other.name);
  }
  if (alike.empty()) {
    throw DataError{path, cat("not a grid that the registry uses: found ", found, ", expected one of ",
                              (bundled_grid_folder() / "catalogue.tsv").string())};
  }
  throw DataError{path, cat("has the nodes of ", alike,
                            " but not the published values: it is damaged, or another "
                            "edition. Fetch it again, or vouch for it with --as NAME")};
}

Candidate prepare(const std::string& path, const Catalogue& catalogue, const CatalogueEntry* imposed) {
  GridFile file = open_grid(path);
  const CatalogueEntry& entry = identify(path, file, catalogue, imposed);
  // The catalogue stands for the .xml, which is often left behind.
  file.subgrids[0].grid.spline_window = entry.spline_window;
  file.subgrids[0].accuracies.clear();
  file.source = entry.source;
  file.target = entry.target;
  file.index_crs = entry.index_crs;
  file.between_altitudes = entry.between_altitudes;
  file.area_of_use = entry.area;
  return {path, &entry, std::move(file)};
}

std::string portable_form(const Candidate& candidate) {
  const GridFile& file = candidate.file;
  if (file.first().spline_window == 0) return write_tiff(file);
  const auto [lattice, within_tolerance] = oversample(file.first(), file.first().lattice);
  if (!within_tolerance) {
    note(cat(candidate.path,
             ": too large to be oversampled fully: without the module, results may be more than ",
             oversampling_tolerance * 1000, " mm from the spline"));
  }
  GridFile fine = file;
  fine.subgrids[0] = resample(file, file.subgrids[0], lattice);
  return write_tiff(fine);
}

fs::path destination(const InstallOptions& options) {
  const auto folder = options.folder.empty() ? installed_grid_folder() : fs::path{options.folder};
  if (!folder) throw DataError{"nowhere to install: set HOME or XDG_DATA_HOME"};
  std::error_code error;
  fs::create_directories(*folder, error);
  if (error) throw DataError{*folder, "cannot create: " + error.message()};
  return *folder;
}

int install(const InstallOptions& options) {
  const Catalogue catalogue = read_catalogue();
  const CatalogueEntry* imposed = entry_named(catalogue, options.name);
  if (!options.name.empty() && imposed == nullptr) {
    throw UsageError{cat("--as: the catalogue has no grid named ", excerpt(options.name))};
  }
  const std::vector<std::string> paths = without_settings_files(options.files);
  if (imposed != nullptr && paths.size() > 1) throw UsageError{"--as takes one file"};

  std::vector<Candidate> candidates;
  for (const std::string& path : paths) {
    try {
      candidates.push_back(prepare(path, catalogue, imposed));
    } catch (const DataError& error) {
      note(error.what());
    }
  }
  if (candidates.size() < paths.size()) throw DataError{"nothing was installed"};

  const fs::path folder = destination(options);
  for (const Candidate& candidate : candidates) {
    const std::string& name = candidate.entry->name;
    OutputFile portable{folder / portable_grid_file(name)};
    OutputFile native{folder / native_grid_file(name)};
    portable.write(portable_form(candidate));
    native.write(write_native(candidate.file));
    portable.commit();
    native.commit();
    print(cat(candidate.path, ": installed as ", name, " in ", folder.string()));
  }
  return 0;
}

}  // namespace

void add_install(Command& parent) {
  const auto options = std::make_shared<InstallOptions>();
  Command command =
      parent.subcommand("install", "Make IGN's grid files available to PROJ, with or without the module");
  command.option("FILE", options->files, "Grids as IGN publishes them").required().shown_as("");
  command.option("--as", options->name, "Accept values that the catalogue does not know, as this grid")
      .shown_as("NAME");
  command.option("-o,--output", options->folder, "Write here instead of $XDG_DATA_HOME/proj-ign/grids")
      .shown_as("DIR");
  command.example("proj-ign grid install RAF20.tac gg23sm.tac");
  command.action([options] { return install(*options); });
}

}  // namespace proj_ign
