// One link of a route: a change of frame or of height.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "grid/grid.h"
#include "route/point_block.h"
#include "route/step.h"

namespace proj_ign::route {

/// A step with what is known of its precision.
struct Term {
  Step step;
  /// As in Operation::Part.
  std::string text;
  /// The registry's name for its grid, if it has one.
  std::string grid;
  /// Circé's bound in metres: one for all points, or else that of the grid's nodes.
  std::optional<double> bound;
  std::shared_ptr<const Grid> nodes;
  /// The nodes are placed where the point is after the step.
  bool nodes_after = false;
};

/// One way of doing a stage, such as the parameters of one group of islands.
struct Way {
  std::vector<Term> terms;
  /// Where it is tried, by longitude and latitude. Without a test, everywhere.
  std::function<bool(double, double)> serves;
};

struct Stage {
  std::string name;
  double accuracy = 0;
  /// A point takes the first that gives it a result.
  std::vector<Way> ways;
  /// Why a way is lacking, such as a grid that is not installed, with the remedy.
  std::string problem;

  void run(Places& places) const;
  bool reads_grids() const;
};

/// Of one of Circé's precision codes, in metres. It is infinite where there is no information.
double bound_of(std::optional<int> precision_code);

}  // namespace proj_ign::route
