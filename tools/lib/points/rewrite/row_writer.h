// The input's own text, with its coordinates replaced.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "points/outcome.h"
#include "points/rewrite/row_reader.h"
#include "points/text/row_edits.h"

namespace proj_ign::points {

struct OutputStyle {
  Geometry geometry = Geometry::projected;
  Unit unit = Unit::m;
  double resolution = 1e-4;  // metres
  /// Of the file's first system.
  HeightPlan heights;
  /// Replaces the cells of the epoch's column.
  std::optional<double> epoch;
  bool with_precision = false;
  bool with_factors = false;
  bool windows1252 = false;
  /// The old coordinates stay, and the new ones follow the last column.
  bool appends = false;

  /// For headings and for the cells that name a system. The first is empty if the system does not change.
  std::string system_code;
  std::string altitudes_name;
  std::string srid;
  route::Crs target;
};

/// Whether latitude-first columns without true names become easting and northing, in that order.
bool reorders(const Layout& layout, const Reading& reading, const OutputStyle& style);

/// The unit in which a reading's heights are written.
Unit height_unit_of(const Layout& layout, const Reading& reading, const OutputStyle& style);

/// The lines above the points, with a header that is true of the new coordinates.
std::string rewritten_preamble(const Layout& layout, const OutputStyle& style);

class RowWriter {
 public:
  RowWriter(const Layout& layout, const OutputStyle& style, const Labels* labels = nullptr);

  /// Writes the block to `buffer`, and returns the part used. A row with a refused point keeps its text, with
  /// a * before each coordinate so that no program takes it for a result.
  std::string_view write(std::string_view block, const Rows& rows, const route::PointBlock& points,
                         std::string& buffer) const;

  /// Says where the coordinates are written.
  void describe_columns(Passage& passage) const;
  /// The points of a row that is not refused.
  std::vector<ListedPoint> list(std::string_view block, const PointRow& row,
                                const route::PointBlock& points) const;

 private:
  /// Of a plain row: the cell of one of x, y and z gets the value of, usually, the same one.
  struct PlainEdit {
    std::size_t cell;
    std::size_t value;
    int decimals;
  };
  class Output;

  void write_plain(Output& out, const PointRow& row, const route::PointBlock& points) const;
  std::string text_of(double value, Unit unit, Axis axis, char decimal_mark) const;
  void edit_pair(RowEdits& edits, const Reading& reading, HeightUse heights, Vec3 point) const;
  void edit_geometry(RowEdits& edits, const Reading& reading, HeightUse heights,
                     const route::PointBlock& points, std::size_t& index) const;
  void edit_height(RowEdits& edits, const Reading& reading, HeightUse heights, std::optional<double> z) const;
  void edit_converted(RowEdits& edits, const PointRow& row, const route::PointBlock& points) const;
  void edit_footer(RowEdits& edits) const;
  void edit_refused(RowEdits& edits, const PointRow& row) const;
  void leave_out(RowEdits& edits, const Reading& reading) const;
  void add_details(RowEdits& edits, const route::PointDetails* details) const;
  void put(RowEdits& edits, std::size_t column, std::string_view value) const;

  Layout layout_;
  OutputStyle style_;
  const Labels* labels_;
  /// In the order of the columns; empty if no row can be written plainly.
  std::vector<PlainEdit> plain_edits_;
  std::size_t width_;
};

}  // namespace proj_ign::points
