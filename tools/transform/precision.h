// Circé's precision classes.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "batch/pipeline.h"
#include "grid/grid.h"
#include "transform/operations.h"
#include "transform/point_block.h"

namespace proj_ign {

/// Classes the points that one operation takes. May be shared between threads.
class Classifier {
 public:
  Classifier(const Request& request, const RouteOperation& operation);

  /// `input` is as the operation gets it, with each point's longitude and latitude.
  void classify(const PointBlock& input, std::span<PointDetails> details) const;

 private:
  /// A step whose precision is that of the nearest node of its grid.
  struct GridStep {
    std::shared_ptr<const Grid> grid;
    /// To longitude and latitude in radians on the grid's frame. Without it, those of the source serve.
    std::optional<batch::Pipeline> to_nodes;
  };
  /// What adds up to one class, as upper bounds in metres.
  struct Terms {
    std::vector<double> constants;
    std::vector<GridStep> grids;

    void classify(const PointBlock& input, std::span<PointDetails> details,
                  std::string_view PointDetails::*label) const;
  };

  void add_datum_steps(const Request& request, const RouteOperation& operation);
  void add_height_steps(const Request& request, const RouteOperation& operation);

  Terms horizontal_;
  Terms vertical_;
};

}  // namespace proj_ign
