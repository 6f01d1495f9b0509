// The difference between two grid files on the ground, whatever their formats and steps.
#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "geodesy/box.h"
#include "grids/offsets.h"

namespace proj_ign::grids {

/// A geocentric vector in the local frame of a point, given in degrees.
Vec3 east_north_up(Vec3 shift, double longitude, double latitude);

/// What one file does to a point: metres east, north and up.
class Displacement {
 public:
  /// Beside a file of horizontal offsets, geocentric translations are taken as NTv2 would hold them, which
  /// needs their ellipsoids. Both files outlive this object.
  Displacement(const GridFile& file, const GridFile& beside);

  std::optional<Vec3> at(double longitude, double latitude) const;

  const GridFile& file() const { return file_; }
  /// The point that lands on a node, where the surface has its kinks.
  std::pair<double, double> point_of_node(double longitude, double latitude) const;

 private:
  /// What the file beside does at a point, which is close to what this one does.
  Offset guess_at(double longitude, double latitude) const;

  const GridFile& file_;
  const GridFile& beside_;
  std::optional<GeographicShift> shift_;
};

struct Gap {
  double longitude = 0;
  double latitude = 0;
  /// The second file less the first: metres east, north and up, and their length.
  Vec3 difference;
  double size = 0;
};

struct Comparison {
  Gap largest;
  double rms = 0;
  /// Of the scatter: where both files have data, and where only one has.
  std::size_t points = 0;
  std::size_t points_in_one_only = 0;
  /// Of the nodes of both files, a shared lattice counting once.
  std::size_t nodes = 0;
  std::size_t nodes_apart = 0;
  std::vector<Gap> worst_nodes;

  /// "largest 3.3 mm at 2.1 E 47.3 N, RMS 0.33 mm"
  std::string summary() const;
};

/// Nodes further apart than this, in metres, are counted.
inline constexpr double apart = 0.0001;

/// Two files as displacements that can be subtracted. The files outlive this object.
class Pair {
 public:
  /// Both are vertical, or neither. Geocentric translations set against horizontal offsets need ellipsoids.
  Pair(const GridFile& first, const GridFile& second);

  std::optional<Gap> gap_at(double longitude, double latitude) const;

  /// Where top-level grids of both lie.
  std::vector<Box> shared_boxes() const;

  /// The largest gap is sought at the nodes of both files, where their lines cross, between nodes for a
  /// spline, and over an even scatter, which alone gives the RMS. None if the files have no point in common.
  std::optional<Comparison> compare() const;

 private:
  void compare_lattice(const Displacement& owner, const Lattice& lattice, Comparison& result) const;
  void compare_crossings(const Lattice& meridians, const Lattice& parallels, Comparison& result) const;

  Displacement first_;
  Displacement second_;
};

std::string millimetres(double metres);

}  // namespace proj_ign::grids
