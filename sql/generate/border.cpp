#include "border.h"

#include <cmath>
#include <sstream>

#include "base/files.h"

namespace proj_ign::generate {
namespace {

Lattice halved(const Lattice& lattice) {
  return {lattice.west,
          lattice.south,
          lattice.longitude_step / 2,
          lattice.latitude_step / 2,
          2 * lattice.columns - 1,
          2 * lattice.rows - 1};
}

GridFile offsets_file(Grid grid) {
  GridFile file{.between_altitudes = true};
  file.add({std::move(grid), "mask"});
  return file;
}

}  // namespace

GridFile zero_everywhere() {
  return offsets_file({GridKind::vertical, "The world", {-180, -90, 360, 180, 2, 2}, {0, 0, 0, 0}});
}

Border::Border(const Lattice& whole, const std::filesystem::path& abroad)
    : lattice_{halved(whole)}, is_abroad_(lattice_.nodes()) {
  constexpr std::size_t max_bytes = 1U << 20U;
  std::istringstream lines{read_file(abroad, max_bytes)};
  for (std::string line; std::getline(lines, line);) {
    double latitude = 0;
    double west = 0;
    double east = 0;
    if (!(std::istringstream{line} >> latitude >> west >> east)) continue;
    const std::size_t last = lattice_.nearest_node(lattice_.position_of(east, latitude));
    for (std::size_t node = lattice_.nearest_node(lattice_.position_of(west, latitude)); node <= last;
         ++node) {
      is_abroad_[node] = true;
    }
  }
}

Grid Border::french_part_of(const Grid& whole, Vec3 first_guess) const {
  Grid part{whole.kind, whole.title + ", in France only", lattice_};
  for (std::size_t row = 0; row < lattice_.rows; ++row) {
    for (std::size_t column = 0; column < lattice_.columns; ++column) {
      const Position position{static_cast<double>(column) / 2, static_cast<double>(row) / 2};
      const GridValues values = is_abroad_[row * lattice_.columns + column]
                                    ? GridValues{first_guess.x, first_guess.y, first_guess.z}
                                    : whole.interpolate(position).value();
      // Quarters of a millimetre, less the noise that would keep the file from being packed.
      for (const double value : values) part.values.push_back(std::round(value * 1e5) / 1e5);
    }
  }
  return part;
}

Grid Border::mask(bool valid_abroad) const {
  Grid grid{GridKind::vertical, valid_abroad ? "Outside France" : "France and its waters", lattice_};
  // PROJ divides by zero on the very edge of a hole, so the edges avoid round coordinates.
  constexpr double askew = 1.2345678e-5;
  grid.lattice.west += askew;
  grid.lattice.south += askew;
  for (const bool abroad : is_abroad_) grid.values.push_back(abroad == valid_abroad ? 0 : NAN);
  return grid;
}

GridFile Border::france_for_us() const { return offsets_file(mask(false)); }

GridFile Border::france_for_proj() const {
  const Grid ours = mask(false);
  Grid grid{ours.kind, ours.title, halved(ours.lattice)};
  for (std::size_t row = 0; row < grid.lattice.rows; ++row) {
    for (std::size_t column = 0; column < grid.lattice.columns; ++column) {
      // A node has a value if the four cells around it do in our grid.
      const auto inside = [&](double east, double north) {
        const Position position{(static_cast<double>(column) + east) / 2,
                                (static_cast<double>(row) + north) / 2};
        return ours.interpolate(ours.lattice.clamp(position)).has_value();
      };
      const bool valid = inside(-0.5, -0.5) && inside(0.5, -0.5) && inside(-0.5, 0.5) && inside(0.5, 0.5);
      grid.values.push_back(valid ? 0 : NAN);
    }
  }
  return offsets_file(std::move(grid));
}

GridFile Border::abroad_for_proj() const {
  GridFile file = zero_everywhere();
  file.add({mask(true), "france", 0});
  return file;
}

}  // namespace proj_ign::generate
