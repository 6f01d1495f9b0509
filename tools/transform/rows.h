// The points in a block of text, and where each of their cells is.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "points/layout.h"
#include "transform/point_block.h"

namespace proj_ign {

enum class HeightUse : std::uint8_t {
  /// Used in the change of datum if it is a plausible number, and left as it is.
  copied,
  /// Replaced. A row may lack one.
  converted,
  required,
};

/// Bytes of the block, within any quotes.
struct CellSpan {
  std::uint32_t begin = 0;
  std::uint32_t end = 0;
  bool quoted = false;

  bool empty() const { return begin == end; }
};

enum class Part : std::uint8_t { x, y, z, epoch };

/// A record that is, or should have been, a point.
struct PointRow {
  /// The record, without its line ending.
  std::uint32_t begin = 0;
  std::uint32_t end = 0;
  /// From 0 at the start of the block.
  std::uint32_t line = 0;
  /// In the order of Part; empty if the row has no such cell.
  std::array<CellSpan, 4> cells;

  const CellSpan& operator[](Part part) const { return cells[static_cast<std::size_t>(part)]; }
};

struct UnreadRow {
  std::size_t row;
  std::string cause;
};

struct Rows {
  /// One for each point of the PointBlock. A row that cannot be read has NaN there.
  std::vector<PointRow> rows;
  std::vector<UnreadRow> unread;
  std::size_t lines = 0;
  /// Reading stopped at a record longer than max_record_bytes, after `lines` lines.
  bool too_long = false;
};

class RowReader {
 public:
  /// `epoch` serves rows that have none of their own.
  RowReader(const Layout& layout, HeightUse heights, std::optional<double> epoch);

  void read(std::string_view block, Rows& rows, PointBlock& points) const;

 private:
  /// In the order of Part.
  using Values = std::array<double, 4>;

  bool read_plain(std::string_view block, PointRow& row, Values& values) const;
  bool read_any(std::string_view block, PointRow& row, Values& values, Rows& rows,
                std::vector<Cell>& cells) const;
  std::string read_cells(std::string_view record, const std::vector<Cell>& cells, Values& values) const;
  std::string read_height(std::string_view cell, double& height) const;
  bool has_split_decimals(std::string_view record) const;

  Layout layout_;
  HeightUse heights_;
  std::optional<double> epoch_;
  std::array<std::optional<std::size_t>, 4> columns_;
  /// The part that each column holds, up to the last that holds one.
  std::vector<std::optional<Part>> parts_;
  /// For bare numbers, by part; none if they take more than a multiplication.
  std::optional<Values> scales_;
};

}  // namespace proj_ign
