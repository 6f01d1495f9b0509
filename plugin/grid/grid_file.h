// A grid file as a whole: its grids, and what it says about them.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "geodesy/ellipsoid.h"
#include "grid/extent.h"
#include "grid/grid.h"
#include "grid/precision.h"

namespace proj_ign {

enum class GridFormat : std::uint8_t { gr3d, tac, three_line, ntv2, ntv2_ascii, gtx, tiff, native };

/// NTv2 does not say which: IGN and New Zealand write arc-seconds, Canada metres.
enum class AccuracyUnit : std::uint8_t { metre, arc_second, unknown };

/// Each part is empty or zero unless the file or the user states it.
struct Datum {
  std::string name;
  std::string crs;  // "EPSG:4275", "IGNF:KERG62" or WKT
  double semi_major = 0;
  double semi_minor = 0;

  static Datum ntf() { return {"NTF", "EPSG:4275", clarke1880_ign.a, 6356515.0}; }
  static Datum rgf93() { return {"RGF93", "EPSG:4171", grs80.a, grs80.b()}; }

  bool stated() const { return !name.empty() || !crs.empty(); }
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
  AccuracyUnit accuracy_unit = AccuracyUnit::metre;
  /// At least one, all of one kind.
  std::vector<Subgrid> subgrids;

  const Grid& first() const { return subgrids.front().grid; }
  GridKind kind() const { return first().kind; }

  std::size_t nodes() const;

  /// The deepest grid that holds a point, in degrees. Longitudes are taken modulo 360.
  std::optional<Location> locate(double longitude, double latitude) const;

  /// Appends a grid, and enters it among its parent's children.
  void add(Subgrid subgrid);
};

}  // namespace proj_ign
