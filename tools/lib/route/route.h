// From one system to another, with each point checked against the systems' areas and the grids.
#pragma once

#include <cstddef>
#include <mutex>
#include <string>

#include "route/locator.h"
#include "route/plan.h"

namespace proj_ign::route {

/// No datum is further than this from another, in degrees.
inline constexpr double max_datum_shift = 0.05;

/// Between French systems it is read from the registry, and so is the same under any PROJ, or none. Threads
/// may share one.
class Route {
 public:
  /// `elsewhere` outlives it. Throws DataError if no point could be transformed, with the cause.
  Route(Request request, Elsewhere& elsewhere);

  /// Transforms in place, and fills the rest of the block.
  void run(PointBlock& points) const;

  /// Whether every position keeps its very numbers.
  bool is_identity() const;

  const Request& request() const { return request_; }
  const Locator& source() const { return source_; }
  /// By an index that run() has given. 0 is the registry's.
  const Operation& operation(std::size_t index) const;

  /// Why a point was refused, as a sentence.
  std::string cause(const PointBlock& points, std::size_t index) const;

 private:
  const ForeignRoute* foreign_route() const;
  Refusal check_areas(double longitude, double latitude) const;
  void run_plan(const Plan& plan, Places& places, PointBlock& points) const;
  void run_heights(const Plan& plan, Places source, Places& places, PointBlock& points) const;
  void run_abroad(std::span<const std::size_t> which, Places& places, PointBlock& points) const;

  Request request_;
  Elsewhere& elsewhere_;
  Locator source_;
  Locator target_;
  std::optional<Plan> plan_;
  Operation own_operation_;
  /// Planned when a point first needs it, as that takes PROJ some tenths of a second.
  mutable std::once_flag planning_;
  mutable std::unique_ptr<ForeignRoute> foreign_route_;
};

}  // namespace proj_ign::route
