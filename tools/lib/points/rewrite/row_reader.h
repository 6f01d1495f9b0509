// The points in a block of text.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "points/rewrite/height_plan.h"
#include "points/rewrite/labels.h"
#include "route/route.h"

namespace proj_ign::points {

/// How the rows of one source system are converted.
struct RowSystem {
  Geometry geometry = Geometry::projected;
  Unit unit = Unit::m;
  HeightPlan heights;
  /// EPSG's number for it, or empty.
  std::string srid;
  std::unique_ptr<route::Route> route;
  /// Why its rows cannot be converted; empty if they can.
  std::string fault;
};

/// Bytes of the block, within any quotes.
struct CellSpan {
  std::uint32_t begin = 0;
  std::uint32_t end = 0;
};

/// A record that has points, or should have had.
struct PointRow {
  /// The record, without its line ending.
  std::uint32_t begin = 0;
  std::uint32_t end = 0;
  /// From 0 at the start of the block.
  std::uint32_t line = 0;
  /// Its points are these of the PointBlock: those of each reading in turn. A row that cannot be read has
  /// one, which is NaN.
  std::uint32_t first_point = 0;
  std::uint32_t points = 1;
  /// The last of them only add a height to another.
  std::uint16_t repeats = 0;
  /// If not 0, the number of a column that the layout lacks and that has a geometry, whose points come first.
  std::uint16_t late_column = 0;
  bool has_no_position = false;
  /// A plain row has one point of bare numbers, whose x, y and z are these cells.
  bool is_plain = false;
  std::array<CellSpan, 3> cells;
  const RowSystem* system = nullptr;
};

struct UnreadRow {
  std::size_t row;
  std::string cause;
};

struct Rows {
  std::vector<PointRow> rows;
  std::vector<UnreadRow> unread;
  std::size_t lines = 0;
  /// Reading stopped at a record longer than max_record_bytes, after `lines` lines.
  bool too_long = false;
};

bool is_absent(std::span<const Cell> cells, const Reading& reading);

/// Whether a cell gives no height: it is blank, or has a marker such as -999.
bool lacks_height(std::string_view cell, Unit unit, NumberStyle style);

/// Of the geometry in a row's late column.
Reading late_reading(const Layout& layout, const PointRow& row);

class RowReader {
 public:
  using SystemOf = std::function<const RowSystem&(std::string_view)>;

  /// `system_of` is given the cell that names a row's system, and an empty text if the layout has none.
  /// `epoch` serves rows that have none of their own.
  RowReader(const Layout& layout, SystemOf system_of, PointTest fits, std::optional<double> epoch,
            const Labels* labels = nullptr);

  void read(std::string_view block, Rows& rows, route::PointBlock& points) const;

 private:
  /// x, y, z and the epoch.
  using Values = std::array<double, 4>;
  struct Scratch;

  void read_record(std::string_view block, std::string_view record, Scratch& scratch) const;
  bool read_plain(std::string_view block, PointRow& row, Values& values, std::size_t& other_bytes) const;
  bool may_hide_point(std::string_view record, const PointRow& plain, Scratch& scratch) const;
  std::string check_other_cells(PointRow& row, Scratch& scratch) const;
  std::string check_lack_of_position(std::string_view record, std::span<const Cell> cells) const;
  bool is_examined(std::size_t column) const {
    return column < layout_.examined.size() && layout_.examined[column];
  }
  bool has_points(std::string_view record, std::vector<Cell>& cells) const;
  bool hides_points(const Record& record, Scratch& scratch) const;
  std::string read_cells(std::string_view record, PointRow& row, Scratch& scratch) const;
  std::string read_one(Reading reading, const RowSystem& system, double epoch, Scratch& scratch) const;
  std::string read_height(std::string_view cell, const Reading& reading, HeightUse use, double& height) const;
  std::string fault_in(std::size_t column, std::string_view cell, const char* fault) const;
  bool has_split_decimals(std::span<const Cell> cells) const;

  Layout layout_;
  SystemOf system_of_;
  /// Unless each row has its own.
  const RowSystem* only_system_;
  PointTest fits_;
  std::optional<double> epoch_;
  const Labels* labels_;
  /// For plain rows, the place in Values of each column up to the last that has one; empty if no row is
  /// plain.
  std::vector<std::optional<std::size_t>> parts_;
  Values scales_{};
};

}  // namespace proj_ign::points
