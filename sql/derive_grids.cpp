// Run by the build: writes the grids that follow from the registry's figures.
// usage: derive_grids FIGURES_SQL ABROAD_TSV OUTPUT_FOLDER
#include <cmath>
#include <iostream>
#include <sstream>

#include "base/files.h"
#include "base/locations.h"
#include "base/text.h"
#include "grid/formats.h"
#include "registry/database.h"

namespace proj_ign {
namespace {
namespace fs = std::filesystem;

constexpr std::size_t max_bytes = 1U << 26U;
constexpr std::string_view french_part = "_france";

GridFile read_bundled(const std::string& name) {
  const fs::path path = bundled_grid_folder() / native_grid_file(name);
  Findings findings{path};
  return read_native(read_file(path, max_bytes), findings);
}

/// Halving the step changes no bilinear value, and narrows the cells that blend into the first guess.
Grid french_part_of(const Grid& whole, const GridValues& first_guess, const fs::path& abroad) {
  Grid part = whole;
  Lattice& lattice = part.lattice;
  lattice = {lattice.west,
             lattice.south,
             lattice.longitude_step / 2,
             lattice.latitude_step / 2,
             2 * lattice.columns - 1,
             2 * lattice.rows - 1};
  part.title += ", in France only";
  part.values.clear();
  part.precision_codes.clear();
  for (std::size_t row = 0; row < lattice.rows; ++row) {
    for (std::size_t column = 0; column < lattice.columns; ++column) {
      const Position position{static_cast<double>(column) / 2, static_cast<double>(row) / 2};
      const GridValues values = whole.interpolate(position).value();
      // Quarters of a millimetre, less the noise that would keep the file from being packed.
      for (const double value : values) part.values.push_back(std::round(value * 1e5) / 1e5);
    }
  }

  std::istringstream lines{read_file(abroad, max_bytes)};
  for (std::string line; std::getline(lines, line);) {
    double latitude = 0;
    double west = 0;
    double east = 0;
    if (!(std::istringstream{line} >> latitude >> west >> east)) continue;
    const std::size_t last = lattice.nearest_node(lattice.position_of(east, latitude));
    for (std::size_t node = lattice.nearest_node(lattice.position_of(west, latitude)); node <= last; ++node) {
      std::copy(first_guess.begin(), first_guess.end(), &part.values[node * first_guess.size()]);
    }
  }
  return part;
}

Grid worldwide(const GridValues& first_guess) {
  Grid grid{GridKind::geocentric_translation, "The translation beyond a grid", {-180, -90, 360, 180, 2, 2}};
  for (std::size_t node = 0; node < grid.lattice.nodes(); ++node) {
    grid.values.insert(grid.values.end(), first_guess.begin(), first_guess.end());
  }
  return grid;
}

void derive(const fs::path& figures, const fs::path& abroad, const fs::path& output) {
  Database registry = Database::in_memory(figures);
  registry.execute(read_file(figures, max_bytes));
  for (const auto& row :
       registry.query("SELECT lower(grid), x, y, z FROM ign_shift WHERE grid NOT NULL AND west IS NULL")) {
    const std::string name = row[0].value();
    const auto number = [&](std::size_t column) { return parse_number(row[column].value()).value(); };
    const GridValues first_guess{number(1), number(2), number(3)};
    const bool is_part = name.ends_with(french_part);
    GridFile file = read_bundled(name.substr(0, name.size() - (is_part ? french_part.size() : 0)));
    Grid& grid = file.subgrids[0].grid;
    if (is_part) {
      grid = french_part_of(grid, first_guess, abroad);
      write_file(output / native_grid_file(name), write_native(file));
    }
    grid = worldwide(first_guess);
    write_file(output / native_grid_file(name + "_outside"), write_native(file));
  }
}

}  // namespace
}  // namespace proj_ign

int main(int argc, char** argv) {
  try {
    if (argc != 4) return 2;
    proj_ign::derive(argv[1], argv[2], argv[3]);
    return 0;
  } catch (const std::exception& error) {
    std::cerr << "derive_grids: " << error.what() << '\n';
    return 1;
  }
}
