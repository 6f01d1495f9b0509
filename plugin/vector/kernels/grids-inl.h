// Bilinear interpolation. Gather instructions are slow, above all on AMD processors, so each point loads its
// neighbouring nodes as short vectors, and the results are then transposed into columns.

HWY_BEFORE_NAMESPACE();
namespace proj_ign::vector::HWY_NAMESPACE {

/// Where the points of a block fall on a lattice.
struct Cells {
  Column east, north;                         // within the cell, from 0 to 1
  alignas(64) std::int32_t node[block_size];  // its south-west corner, in bytes from the first node
};

/// A lattice's constants, for angles in radians.
class Locator {
 public:
  HWY_INLINE Locator(const Lattice& lattice, std::size_t node_size)
      : per_longitude_{degrees / lattice.longitude_step},
        per_latitude_{degrees / lattice.latitude_step},
        first_column_{-lattice.west / lattice.longitude_step},
        first_row_{-lattice.south / lattice.latitude_step},
        last_column_{static_cast<double>(lattice.columns - 1)},
        last_row_{static_cast<double>(lattice.rows - 1)},
        node_size_{static_cast<double>(node_size)} {}

  /// Fills in the cells; a point outside takes the nearest place on the rim, and NaN takes any.
  HWY_INLINE void locate(V longitude, V latitude, Cells& cells, std::size_t i) const {
    const V west = split(column(longitude), last_column_, cells.east, i);
    const V south = split(row(latitude), last_row_, cells.north, i);
    hn::Store(hn::DemoteTo(Indices{}, hn::MulAdd(south, all(last_column_ + 1), west) * all(node_size_)),
              Indices{}, cells.node + i);
  }

  /// How far inside the rim each point is, in cells.
  HWY_INLINE V depth(V longitude, V latitude) const {
    return hn::Min(all(last_column_ / 2) - hn::Abs(column(longitude) - all(last_column_ / 2)),
                   all(last_row_ / 2) - hn::Abs(row(latitude) - all(last_row_ / 2)));
  }

  /// The cells along both axes in these differences of angles.
  HWY_INLINE V span(V longitude, V latitude) const {
    return hn::MulAdd(hn::Abs(longitude), all(per_longitude_), hn::Abs(latitude) * all(per_latitude_));
  }

 private:
  static constexpr double degrees = 180 / std::numbers::pi;

  HWY_INLINE V column(V longitude) const {
    return hn::MulAdd(longitude, all(per_longitude_), all(first_column_));
  }
  HWY_INLINE V row(V latitude) const { return hn::MulAdd(latitude, all(per_latitude_), all(first_row_)); }

  static HWY_INLINE V split(V position, double last, Column& fractions, std::size_t i) {
    const V inside = hn::Min(hn::IfThenElseZero(hn::Gt(position, all(0)), position), all(last - 1e-6));
    const V node = hn::Floor(inside);
    fractions.set(i, inside - node);
    return node;
  }

  double per_longitude_, per_latitude_, first_column_, first_row_, last_column_, last_row_, node_size_;
};

/// Points this close to a grid's rim, in cells, are declined: the scalar code says which side they are on.
constexpr double rim = 1e-4;

template <class Vector>
HWY_INLINE Vector between(Vector from, Vector to, Vector fraction) {
  return hn::NegMulAdd(from - to, fraction, from);
}

HWY_INLINE const double* at_offset(const double* first, std::int32_t bytes) {
  return reinterpret_cast<const double*>(reinterpret_cast<const char*>(first) + bytes);
}

/// The values of a TranslationTable for each point of a block.
struct Translations {
  struct Found {
    V3 translation;
    V steepness;
  };

  HWY_INLINE Found operator[](std::size_t i) const {
    V x, y, z, steepness;
    hn::LoadInterleaved4(d, values + 4 * i, x, y, z, steepness);
    return {{x, y, z}, steepness};
  }

  alignas(64) double values[4 * block_size];
};

HWY_INLINE void interpolate(const TranslationTable& grid, const Cells& cells, std::size_t first,
                            std::size_t end, Translations& out) {
  const hn::CappedTag<double, 4> node;
  const double* const south_row = grid.nodes.front().values.data();
  const double* const north_row = grid.nodes[grid.lattice.columns].values.data();
  for (; first < end; first += lanes) {
#pragma GCC unroll 8
    for (std::size_t lane = 0; lane < lanes; ++lane) {
      const std::size_t i = first + lane;
      const double* const south = at_offset(south_row, cells.node[i]);
      const double* const north = at_offset(north_row, cells.node[i]);
      const auto east = hn::Set(node, cells.east.values[i]);
      for (std::size_t k = 0; k < 4; k += hn::MaxLanes(node)) {
        const auto low = between(hn::Load(node, south + k), hn::Load(node, south + 4 + k), east);
        const auto high = between(hn::Load(node, north + k), hn::Load(node, north + 4 + k), east);
        hn::Store(between(low, high, hn::Set(node, cells.north.values[i])), node, out.values + 4 * i + k);
      }
    }
  }
}

static void apply(const HeightShift& step, Block& block) {
  const Grid& grid = *step.grid;
  const Locator locator{grid.lattice, sizeof(double)};
  Cells cells;
  for (std::size_t i = 0; i < block.count; i += lanes) {
    locator.locate(block.x[i], block.y[i], cells, i);
    block.x.set(i, checked_longitude(hn::Gt(locator.depth(block.x[i], block.y[i]), all(rim)), block.x[i]));
  }
  if (grid.spline_window != 0) {
    // Only three small southern grids are splines: they keep the scalar interpolation.
    for (std::size_t i = 0; i < block.count; ++i) {
      const auto value =
          grid.at(Angle::from_radians(block.x.values[i]), Angle::from_radians(block.y.values[i]));
      block.z.values[i] += value ? step.sign * (*value)[0] : std::numeric_limits<double>::quiet_NaN();
    }
    return;
  }
  const hn::CappedTag<double, 2> pair;
  const double* const values = grid.values.data();
  const std::size_t columns = grid.lattice.columns;
  alignas(64) double sides[2 * block_size];  // on the west and east sides of the cell
  for (std::size_t i = 0; i < block.count; ++i) {
    for (std::size_t side = 0; side < 2; side += hn::MaxLanes(pair)) {
      const double* south = at_offset(values, cells.node[i]) + side;
      hn::Store(between(hn::LoadU(pair, south), hn::LoadU(pair, south + columns),
                        hn::Set(pair, cells.north.values[i])),
                pair, sides + 2 * i + side);
    }
  }
  for (std::size_t i = 0; i < block.count; i += lanes) {
    V west, east;
    hn::LoadInterleaved2(d, sides + 2 * i, west, east);
    block.z.set(i, hn::MulAdd(between(west, east, cells.east[i]), all(step.sign), block.z[i]));
  }
}

}  // namespace proj_ign::vector::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
