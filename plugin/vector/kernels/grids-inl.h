// Bilinear interpolation. Gather instructions are slow, above all on AMD processors, so each point loads its
// neighbouring nodes as short vectors, and the results are then transposed into columns.

HWY_BEFORE_NAMESPACE();
namespace proj_ign::vector::HWY_NAMESPACE {

/// Where the points of a block fall on a lattice.
struct Cells {
  Column east, north;                         // within the cell, from 0 to 1
  alignas(64) std::int32_t node[block_size];  // its south-west corner
};

/// A lattice's constants, for angles in radians.
class Locator {
 public:
  explicit HWY_INLINE Locator(const Lattice& lattice)
      : per_longitude_{degrees / lattice.longitude_step},
        per_latitude_{degrees / lattice.latitude_step},
        first_column_{-lattice.west / lattice.longitude_step},
        first_row_{-lattice.south / lattice.latitude_step},
        last_column_{static_cast<double>(lattice.columns - 1)},
        last_row_{static_cast<double>(lattice.rows - 1)} {}

  /// Fills in the cells; a point outside takes the nearest place on the rim, and NaN takes any.
  /// Returns how far inside the rim each point is, in cells.
  HWY_INLINE V locate(V longitude, V latitude, Cells& cells, std::size_t i) const {
    const V column = hn::MulAdd(longitude, all(per_longitude_), all(first_column_));
    const V row = hn::MulAdd(latitude, all(per_latitude_), all(first_row_));
    const V west = split(column, last_column_, cells.east, i);
    const V south = split(row, last_row_, cells.north, i);
    hn::Store(hn::DemoteTo(Indices{}, hn::MulAdd(south, all(last_column_ + 1), west)), Indices{},
              cells.node + i);
    return hn::Min(hn::Min(column, all(last_column_) - column), hn::Min(row, all(last_row_) - row));
  }

 private:
  static constexpr double degrees = 180 / std::numbers::pi;

  static HWY_INLINE V split(V position, double last, Column& fractions, std::size_t i) {
    const V inside = hn::Min(hn::IfThenElseZero(hn::Gt(position, all(0)), position), all(last));
    const V node = hn::Min(hn::Floor(inside), all(last - 1));
    fractions.set(i, inside - node);
    return node;
  }

  double per_longitude_, per_latitude_, first_column_, first_row_, last_column_, last_row_;
};

/// Points this close to a grid's rim, in cells, are declined: the scalar code says which side they are on.
constexpr double rim = 1e-4;

template <class Vector>
HWY_INLINE Vector between(Vector from, Vector to, Vector fraction) {
  return hn::MulAdd(to - from, fraction, from);
}

/// A geocentric translation for each point of a block.
struct Translations {
  alignas(64) double xyz[4 * block_size];

  HWY_INLINE V3 operator[](std::size_t i) const {
    V x, y, z, padding;
    hn::LoadInterleaved4(d, xyz + 4 * i, x, y, z, padding);
    return {x, y, z};
  }
};

static void interpolate(const TranslationTable& grid, const Cells& cells, std::size_t count,
                        Translations& out) {
  const hn::CappedTag<double, 4> node;
  const TranslationTable::Node* const nodes = grid.nodes.data();
  const std::size_t columns = grid.lattice.columns;
#pragma GCC unroll 2
  for (std::size_t i = 0; i < count; ++i) {
    const TranslationTable::Node* south = nodes + cells.node[i];
    const TranslationTable::Node* north = south + columns;
    const auto east = hn::Set(node, cells.east.values[i]);
    for (std::size_t axis = 0; axis < 4; axis += hn::MaxLanes(node)) {
      const auto low =
          between(hn::Load(node, &south[0].xyz[axis]), hn::Load(node, &south[1].xyz[axis]), east);
      const auto high =
          between(hn::Load(node, &north[0].xyz[axis]), hn::Load(node, &north[1].xyz[axis]), east);
      hn::Store(between(low, high, hn::Set(node, cells.north.values[i])), node, out.xyz + 4 * i + axis);
    }
  }
}

static void apply(const HeightShift& step, Block& block) {
  const Grid& grid = *step.grid;
  const Locator locator{grid.lattice};
  Cells cells;
  for (std::size_t i = 0; i < block.count; i += lanes) {
    const V depth = locator.locate(block.x[i], block.y[i], cells, i);
    block.x.set(i, checked_longitude(hn::Gt(depth, all(rim)), block.x[i]));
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
      const double* south = values + cells.node[i] + side;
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
