// Run by the build: writes what follows from the registry's figures and takes arithmetic.
// usage: generate ABROAD_TSV STEPS_SQL GRID_FOLDER
#include <algorithm>
#include <cmath>
#include <iostream>

#include "base/files.h"
#include "base/locations.h"
#include "base/text.h"
#include "border.h"
#include "grid/formats.h"
#include "grids/tiff.h"
#include "residuals.h"
#include "similarities.h"

namespace proj_ign::generate {
namespace {
namespace fs = std::filesystem;

using registry::Shift;

constexpr std::size_t max_bytes = 1U << 26U;

GridFile read_bundled(std::string_view name) {
  const fs::path path = bundled_grid_folder() / native_grid_file(name);
  Findings findings{path};
  return read_native(read_file(path, max_bytes), findings);
}

/// EPSG's "vertical offset and slope", on nodes close enough to follow it within 0.01 mm.
GridFile grid_of(const registry::Levelling& levelling, const registry::Incline& incline) {
  constexpr std::size_t cells = 28;
  const auto [west, south, east_limit, north_limit] = levelling.target->box.value_or(Box{});
  Grid grid{GridKind::vertical,
            std::string{levelling.grid},
            {west, south, (east_limit - west) / cells, (north_limit - south) / cells, cells + 1, cells + 1}};
  const Angle latitude = incline.origin.latitude;
  for (std::size_t row = 0; row <= cells; ++row) {
    const double north = Angle::from_degrees(grid.lattice.latitude_of(static_cast<double>(row))).radians();
    for (std::size_t column = 0; column <= cells; ++column) {
      const double east =
          Angle::from_degrees(grid.lattice.longitude_of(static_cast<double>(column))).radians();
      grid.values.push_back(levelling.offset +
                            incline.north_slope.radians() * grs80.meridian_radius(latitude) *
                                (north - latitude.radians()) +
                            incline.east_slope.radians() * grs80.normal_radius(latitude) *
                                (east - incline.origin.longitude.radians()) * std::cos(north));
    }
  }
  GridFile file{.between_altitudes = true};
  file.add({std::move(grid)});
  return file;
}

class Generator {
 public:
  Generator(fs::path abroad, fs::path grid_folder)
      : abroad_{std::move(abroad)}, folder_{std::move(grid_folder)} {}

  std::string run() {
    sql_ = "-- Written by the build, from the figures above (sql/generate).\n";
    for (const Shift& shift : registry::shifts()) {
      if (shift.refines != nullptr) continue;
      if (shift.grid.empty()) {
        add(shift.id, similarity_steps(shift));
      } else {
        add(shift.id, grid_steps(shift));
      }
      if (!shift.place || !shift.grid.empty()) continue;
      const Vec3 lean = lean_of(shift, *shift.place);
      sql_ += cat("INSERT INTO lean VALUES ('", shift.id, "', ", lean.x, ", ", lean.y, ");\n");
    }
    add_joined_shifts();
    write_for_proj("zero", zero_everywhere());
    add("epoch", epoch_steps(registry::epochs().front()));
    for (const registry::Levelling& levelling : registry::levellings()) {
      if (!levelling.incline) continue;
      const GridFile file = grid_of(levelling, *levelling.incline);
      write_for_us(levelling.grid, file);
      write_for_proj(levelling.grid, file);
    }
    return sql_;
  }

 private:
  void add(std::string_view id, const StockSteps& steps) {
    sql_ += cat("INSERT INTO stock_steps VALUES ('", id, "',\n  '", text_of(steps), "',\n  '",
                text_of(reversed(steps)), "');\n");
  }

  void add(std::string_view id, const Residuals& residuals) {
    add(id, residuals.steps);
    for (const auto& [name, file] : residuals.files) {
      write_for_proj(name, file);
      if (file.first().kind == GridKind::horizontal_offset) add_ntv2_twin(name, file);
    }
  }

  void add_ntv2_twin(std::string_view name, GridFile file) {
    // NTv2 finds a subgrid's parent by eight characters of its name.
    for (std::size_t i = 0; i < file.subgrids.size(); ++i) file.subgrids[i].name = cat(i);
    write_file(folder_ / ntv2_twin_file(name), write_ntv2(file, std::endian::little));
    sql_ += cat("INSERT INTO ntv2_twin VALUES ('", portable_grid_file(name), "', '", ntv2_twin_file(name),
                "');\n");
  }

  /// From ED50, a selector's mask already costs as much as a grid (derive/shifts.sql).
  void add_joined_shifts() {
    for (const Shift& shift : registry::shifts()) {
      if (shift.grid.empty() || shift.french_part_of != nullptr) continue;
      for (const Shift& translation : registry::shifts()) {
        if (translation.source != shift.source || translation.target->territory != nullptr ||
            translation.target->has_heights())
          continue;
        add(cat(translation.id, ' ', shift.id),
            residuals_after(translation, shift, read_bundled(shift.grid).first()));
      }
    }
  }

  void write_for_us(std::string_view name, const GridFile& file) const {
    write_file(folder_ / native_grid_file(name), write_native(file));
  }

  void write_for_proj(std::string_view name, const GridFile& file) const {
    write_file(folder_ / portable_grid_file(name), grids::write_tiff(file));
  }

  /// Also writes the masks, which are cut along the same border.
  Grid french_part(const Shift& shift) const {
    GridFile file = read_bundled(shift.french_part_of->grid);
    const Border border{file.first().lattice, abroad_};
    file.subgrids[0].grid = border.french_part_of(file.first(), shift.set.translation);
    write_for_us(shift.grid, file);
    write_for_proj(shift.grid, file);
    write_for_us("france", border.france_for_us());
    write_for_proj("france", border.france_for_proj());
    write_for_proj("abroad", border.abroad_for_proj());
    return file.first();
  }

  /// Patched databases of format 1 name a grid that holds the first guess all over the world.
  void write_first_guess(const Shift& shift) const {
    GridFile file;
    Grid grid{GridKind::geocentric_translation, "The translation beyond a grid", {-180, -90, 360, 180, 2, 2}};
    const auto [x, y, z] = shift.set.translation;
    for (std::size_t node = 0; node < grid.lattice.nodes(); ++node)
      grid.values.insert(grid.values.end(), {x, y, z});
    file.add({std::move(grid)});
    write_for_proj(cat(shift.grid, "_outside"), file);
  }

  Residuals grid_steps(const Shift& shift) const {
    write_first_guess(shift);
    std::vector<NamedGrid> grids{{cat(shift.grid), shift.french_part_of == nullptr
                                                       ? read_bundled(shift.grid).first()
                                                       : french_part(shift)}};
    for (const Shift& finer : registry::shifts()) {
      if (finer.refines == &shift) grids.push_back({cat(finer.grid), read_bundled(finer.grid).first()});
    }
    return residuals_of(shift, grids);
  }

  fs::path abroad_;
  fs::path folder_;
  std::string sql_;
};

}  // namespace
}  // namespace proj_ign::generate

int main(int argc, char** argv) {
  using namespace proj_ign;
  try {
    if (argc != 4) return 2;
    write_file(argv[2], generate::Generator{argv[1], argv[3]}.run());
    return 0;
  } catch (const std::exception& error) {
    std::cerr << "generate: " << error.what() << '\n';
    return 1;
  }
}
