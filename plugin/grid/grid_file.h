// A grid file as a whole: its grids, and what it says about them.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "geodesy/ellipsoid.h"
#include "grid/findings.h"
#include "grid/grid.h"

namespace proj_ign {

/// The largest French grid has 0.6 million nodes, and the world's geoid at 2.5' has 37 million.
inline constexpr std::size_t max_grid_nodes = 40'000'000;
inline constexpr std::size_t max_subgrids = 10'000;
inline constexpr std::size_t max_grid_bytes = std::size_t{1} << 30U;

enum class GridFormat : std::uint8_t { gr3d, tac, three_line, ntv2, ntv2_ascii, gtx, tiff, native };

/// Each part is empty or zero unless the file or the user states it.
struct Datum {
  std::string name;
  std::string crs;  // "EPSG:4275", "IGNF:KERG62" or WKT
  double semi_major = 0;
  double semi_minor = 0;

  static Datum ntf() { return {"NTF", "EPSG:4275", clarke1880_ign.a, 6356515.0}; }
  static Datum rgf93() { return {"RGF93", "EPSG:4171", grs80.a, grs80.b()}; }

  /// None unless the axes could be the Earth's.
  std::optional<Ellipsoid> ellipsoid() const;
};

struct Subgrid {
  Grid grid;
  std::string name;
  /// A parent comes before its children.
  std::optional<std::size_t> parent;
  std::vector<std::size_t> children;
  /// Empty, or for each node: longitude then latitude in a horizontal grid, one value in the others.
  std::vector<double> accuracies;

  /// From an NTv2 header, to be written back unchanged. Limits are S_LAT to LONG_INC, in seconds.
  std::string created;
  std::string updated;
  std::optional<std::array<double, 6>> ntv2_limits;

  std::size_t accuracy_bands() const { return grid.kind == GridKind::horizontal_offset ? 2 : 1; }
};

/// A position in one of a file's grids.
struct Location {
  const Subgrid* subgrid;
  Position position;

  std::optional<GridValues> values() const { return subgrid->grid.interpolate(position); }
};

struct GridFile {
  GridFormat format = GridFormat::native;
  bool big_endian = false;
  std::string version;
  std::string area_of_use;
  std::string copyright;
  Datum source;
  Datum target;
  /// The geographic CRS of the nodes' positions, if known.
  std::string index_crs;
  /// A vertical grid links two altitudes, rather than an ellipsoidal height and an altitude.
  bool between_altitudes = false;
  /// As IGN writes them in NTv2; otherwise in metres.
  bool accuracies_in_arc_seconds = false;
  /// At least one, all of one kind.
  std::vector<Subgrid> subgrids;

  const Grid& first() const { return subgrids.front().grid; }
  GridKind kind() const { return first().kind; }

  /// The deepest grid that holds a point, in degrees. Longitudes are taken modulo 360.
  std::optional<Location> locate(double longitude, double latitude) const;

  /// Appends a grid, and enters it among its parent's children.
  void add(Subgrid subgrid);
};

/// The limits and steps that a header gives, in degrees.
struct Extent {
  double west;
  double east;
  double south;
  double north;
  double longitude_step;
  double latitude_step;
};

/// These stop at a lattice that is empty, off the globe or past the limit.
Lattice lattice_from(const Extent& extent, const Place& place, Findings& findings);
void validate(const Lattice& lattice, const Place& place, Findings& findings);

/// False for NaN, and for a value that no shift on Earth reaches.
bool is_plausible(double value);

/// Whether `inner` lies within `outer`, give or take the rounding of a header.
bool encloses(const Lattice& outer, const Lattice& inner);

/// The position of a node, for a message.
std::string node_name(const Lattice& lattice, std::size_t node);

/// The upper bound, in metres, of one of IGN's precision classes; none for the codes that mean "no info".
std::optional<double> precision_bound(int code);

/// 64-bit FNV-1a.
std::uint64_t checksum(std::string_view bytes);

/// Sixteen hexadecimal digits that stand for a grid's values to 0.01 mm, whatever file held them.
std::string fingerprint(const Grid& grid);

/// Replaces values that were float32 by the decimal figures they were made from, if they all can have been.
void recover_decimals(std::vector<double>& values);

}  // namespace proj_ign
