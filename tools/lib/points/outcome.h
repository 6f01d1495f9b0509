// What became of a file's points.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "base/encoding.h"
#include "points/layout/layout.h"
#include "report/point_map.h"
#include "route/request.h"

namespace proj_ign::points {

/// Lines that have one layout. A file of Circé's blocks has several such parts.
struct Passage {
  route::Request request;
  /// The request is then that of the commonest system.
  bool has_system_per_row = false;
  /// Its views of the text are empty.
  Layout layout;
  Encoding encoding = Encoding::utf8;
  /// What was done with the heights, as a sentence; empty if there are none.
  std::string heights;
  std::optional<double> epoch;
  Unit written_in = Unit::m;
  bool puts_easting_first = false;

  struct Use {
    route::Crs source;
    route::Operation operation;
    std::size_t points;
  };
  std::vector<Use> operations;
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
  virtual void noted(const std::string& /*sentence*/) {}
};

}  // namespace proj_ign::points
