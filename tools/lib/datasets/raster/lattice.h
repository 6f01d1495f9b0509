// Where the pixels of a raster are.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <string>

#include "geodesy/coordinates.h"

namespace proj_ign::datasets {

/// A rectangle of pixels. It may lie outside its lattice.
struct Window {
  int column = 0;
  int row = 0;
  int columns = 0;
  int rows = 0;

  int end_column() const { return column + columns; }
  int end_row() const { return row + rows; }
  bool is_empty() const { return columns <= 0 || rows <= 0; }
  std::size_t size() const {
    return is_empty() ? 0 : static_cast<std::size_t>(columns) * static_cast<std::size_t>(rows);
  }
  /// Of one of its pixels, when they are stored row after row.
  std::size_t index_of(int its_column, int its_row) const {
    return static_cast<std::size_t>(its_row - row) * static_cast<std::size_t>(columns) +
           static_cast<std::size_t>(its_column - column);
  }
  bool contains(double x, double y) const {
    return x >= column && x < end_column() && y >= row && y < end_row();
  }
  Window grown(int margin) const {
    return {column - margin, row - margin, columns + 2 * margin, rows + 2 * margin};
  }
  /// What both have, and the least that holds both.
  Window within(const Window& other) const;
  Window with(const Window& other) const;

  bool operator==(const Window&) const = default;
};

struct Lattice {
  /// GDAL's geotransform.
  std::array<double, 6> affine{};
  int columns = 0;
  int rows = 0;

  Window window() const { return {0, 0, columns, rows}; }
  Vec3 point_at(double column, double row) const;
  Vec3 middle() const { return point_at(columns / 2.0, rows / 2.0); }
  /// The column in x and the row in y.
  Vec3 pixel_of(Vec3 point) const;
  /// Where another lies among these pixels. None unless it has the same ones.
  std::optional<Window> window_of(const Lattice& other) const;
};

/// A raster that may be a part of a mosaic.
struct Sheet {
  Lattice lattice;
  /// The same for two rasters whose pixels have the same type, bands and scale.
  std::string kind;
};

}  // namespace proj_ign::datasets
