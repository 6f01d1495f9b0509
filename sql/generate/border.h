// Grids that tell France from its neighbours, after sql/border/abroad.tsv.
#pragma once

#include <filesystem>
#include <vector>

#include "grid/grid_file.h"

namespace proj_ign::generate {

/// Offsets of 0 all over the world.
GridFile zero_everywhere();

class Border {
 public:
  /// The file's nodes are those of `whole` and the ones half-way between them.
  Border(const Lattice& whole, const std::filesystem::path& abroad);

  /// `whole` in France, and the first guess abroad. Halving the step changes no bilinear value, and narrows
  /// the cells that blend one into the other.
  Grid french_part_of(const Grid& whole, Vec3 first_guess) const;

  /// Offsets of 0 that a point finds in France only. We need all four nodes of a cell to have a value, and
  /// PROJ only one, so each has its own grid.
  GridFile france_for_us() const;
  GridFile france_for_proj() const;

  /// Offsets of 0 that PROJ finds everywhere but in France.
  GridFile abroad_for_proj() const;

 private:
  Grid mask(bool valid_abroad) const;

  Lattice lattice_;
  std::vector<bool> is_abroad_;
};

}  // namespace proj_ign::generate
