// The input's own text, with its coordinates replaced.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "transform/rows.h"

namespace proj_ign {

struct OutputStyle {
  Geometry geometry = Geometry::projected;
  Unit unit = Unit::m;
  double resolution = 1e-4;  // metres
  HeightUse heights = HeightUse::copied;
  /// Replaces the cells of the epoch's column.
  std::optional<double> epoch;
  bool with_precision = false;
  bool with_factors = false;
  bool windows1252 = false;
};

class RowWriter {
 public:
  RowWriter(const Layout& layout, const OutputStyle& style);

  /// The lines above the points. The header gets the names of added columns, and loses units that no longer
  /// hold.
  std::string preamble() const;

  /// Writes the block to `buffer`, and returns the part used. A refused row keeps its text, with a * before
  /// each coordinate so that no program takes it for a result.
  std::string_view write(std::string_view block, const Rows& rows, const PointBlock& points,
                         std::string& buffer) const;

  /// Whether latitude-first columns without names become easting and northing, in that order.
  bool reorders() const { return reorders_; }

 private:
  /// The cell of one part gets the value of, usually, the same part.
  struct Edit {
    Part cell;
    Part value;
    CoordinateFormat format;
    /// The value may hold a quote or the separator.
    bool needs_quotes = false;
  };
  class Output;

  void write_point(Output& out, const PointRow& row, const PointBlock& points, std::size_t index) const;
  void write_plain(Output& out, const PointRow& row, const PointBlock& points, std::size_t index) const;
  void write_refused(Output& out, const PointRow& row) const;
  void write_additions(Output& out, std::string_view record, const PointDetails* details) const;
  std::string rewritten_heading_row(std::string_view row, bool names) const;
  std::string cell_for(std::string_view text) const;

  Layout layout_;
  OutputStyle style_;
  /// In the order of the columns.
  std::vector<Edit> edits_;
  bool reorders_ = false;
  /// A geocentric Z, which follows the other two.
  bool inserts_z_ = false;
  bool plain_ = true;
  std::size_t width_ = 0;
};

}  // namespace proj_ign
