// What became of a file's points.
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "base/encoding.h"
#include "points/layout/layout.h"
#include "report/point_map.h"
#include "route/request.h"

namespace proj_ign::points {

/// A point as a report shows it.
struct ListedPoint {
  std::size_t line = 0;
  std::string name;
  /// X, Y and the height. A further height of one position has no X and Y.
  std::array<std::string, 3> before;
  std::array<std::string, 3> after;
  route::PointDetails details;
};

/// Lines that have one layout. A file of Circé's blocks has several such parts.
struct Passage {
  route::Request request;
  /// The request is then that of the commonest system.
  bool has_system_per_row = false;
  /// Its views of the text are empty.
  Layout layout;
  Encoding encoding = Encoding::utf8;
  /// What the lines stand for, if they are not those of a text: "sheet 'Points' of an Excel workbook".
  std::string container;
  /// What was done with the heights, as a sentence; empty if there are none.
  std::string heights;
  std::optional<double> epoch;
  Unit written_in = Unit::m;
  bool puts_easting_first = false;
  /// Of the points.
  std::size_t first_line = 1;
  /// In the output: the columns of the coordinates and the heights, and the first that was added at the end.
  std::vector<std::size_t> written_columns;
  std::size_t first_added_column = SIZE_MAX;

  struct Use {
    route::Crs source;
    route::Operation operation;
    std::size_t points;
  };
  std::vector<Use> operations;
  /// Only for a report. All the passages have max_listed at most.
  std::vector<ListedPoint> listed;
};

struct RefusedLine {
  std::size_t line;
  std::string cause;
  /// Its start, in UTF-8.
  std::string text;
};

struct ConvertedPoint {
  std::size_t line;
  /// In the target's own units.
  Vec3 position;
  bool has_height;
  route::PointDetails details;
};

struct Outcome {
  static constexpr std::size_t max_listed = 1000;
  static constexpr std::size_t max_points = 100'000;

  std::vector<Passage> passages;
  std::size_t converted = 0;
  std::size_t refused = 0;
  /// Rows that have no position at all, and pass as they are.
  std::size_t without_position = 0;
  /// What the result lacks, one sentence each.
  std::vector<std::string> losses;
  /// The first max_listed.
  std::vector<RefusedLine> refusals;
  /// Only if the settings ask for them.
  std::vector<ConvertedPoint> points;
  report::PointMap map;
};

/// Is told what happens as it happens, in the file's order and by one thread at a time. An exception that it
/// throws stops the conversion.
class Observer {
 public:
  virtual ~Observer() = default;
  virtual void began(const Passage& /*passage*/) {}
  virtual void refused(const std::string& /*file*/, const RefusedLine& /*line*/) {}
  /// `share` runs from 0 to 1, if the size of the source is known.
  virtual void advanced(std::size_t /*lines*/, std::optional<double> /*share*/) {}
  virtual void ended(const Passage& /*passage*/) {}
  virtual void noted(const Note& /*note*/) {}
};

}  // namespace proj_ign::points
