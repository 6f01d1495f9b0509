// From one system to another, with each point checked against the systems' areas and the grids.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "systems/locator.h"
#include "transform/operations.h"
#include "transform/precision.h"

namespace proj_ign {

/// Once built, may be shared between threads.
class Route {
 public:
  /// Throws DataError if no point could be transformed, with the cause.
  Route(const Request& request, const Locator& source, const Locator& target);

  /// Transforms in place, and fills the rest of the block.
  void run(PointBlock& points) const;

  const Request& request() const { return request_; }
  const std::vector<RouteOperation>& operations() const { return operations_; }

  /// Why a point was refused.
  std::string cause(const PointBlock& points, std::size_t index) const;

 private:
  struct Engine {
    batch::Pipeline pipeline;
    std::optional<Classifier> classifier;
    /// A later operation that takes the points outside this one's grids.
    std::optional<std::uint16_t> sequel;
  };

  void add_engines(std::vector<RouteOperation> operations);
  void find_core();
  bool in_core(const PointBlock& points, std::size_t index) const;
  Refusal check_areas(double longitude, double latitude) const;
  void choose_operations(PointBlock& points) const;
  void apply(const Engine& engine, PointBlock& points) const;
  void apply_each(PointBlock& points) const;
  void check_target(PointBlock& points) const;
  void add_factors(PointBlock& points) const;

  Request request_;
  const Locator& source_;
  const Locator& target_;
  std::vector<RouteOperation> operations_;
  std::vector<Engine> engines_;
  /// Where a point passes every check of area, and takes the first operation.
  std::optional<Area> core_;
};

/// No datum is further than this from another, in degrees.
inline constexpr double max_datum_shift = 0.05;

}  // namespace proj_ign
