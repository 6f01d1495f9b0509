#pragma once

#include <atomic>
#include <cstdint>
#include <mutex>
#include <span>
#include <vector>

#include "libproj/candidates.h"
#include "proj_ign/batch.hpp"

namespace proj_ign::libproj {

/// Which of several candidates serves a point, as in proj_trans. Threads may share one.
///
/// Asking PROJ costs more than transforming the point. But its answer depends only on which candidates' boxes
/// hold the point, so the sides of the boxes cut the plane into cells, and it is asked once per cell.
class Chooser {
 public:
  static constexpr std::int32_t none = -1;

  /// It keeps `context` to itself from then on. `candidates` describes `operations`.
  Chooser(const Context& context, ObjectList operations, const PJ* source,
          std::span<const Candidate> candidates);

  /// Fills `points.operation` with PROJ's first choice for each point, or none.
  void choose(const Points& points) const;

  /// The operations to try, in order, after the first choice has failed or when there was none: up to two
  /// more whose area holds the point, then the first that needs no grid of PROJ's, whatever its area.
  std::vector<std::int32_t> alternatives(PJ_COORD point, std::int32_t first_choice) const;

 private:
  struct Reach {
    Box box;  // in the source's coordinates, or in degrees if that is geocentric
    std::int32_t operation;
    double accuracy;  // infinite if it is not known
    bool is_offshore;
  };

  void cut_plane(double limit);
  std::int32_t ask(PJ_COORD point) const;
  std::int32_t survey(std::size_t cell) const;

  const Context& context_;
  ObjectList operations_;
  mutable std::mutex asking_;

  bool geocentric_;
  std::vector<Reach> areas_;  // in PROJ's order
  std::int32_t last_resort_ = none;

  std::vector<double> x_cuts_, y_cuts_;
  mutable std::vector<std::atomic<std::int32_t>> cells_;
};

}  // namespace proj_ign::libproj
