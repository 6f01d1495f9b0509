#include "libproj/foreign_route.h"

#include <algorithm>

#include "base/error.h"
#include "libproj/transformation.h"
#include "vector/definition.h"
#include "vector/tags.h"

namespace proj_ign::libproj {
namespace {

CrsText text_of(const route::Crs& crs, bool with_heights) {
  const route::Horizontal& horizontal = crs.horizontal;
  return {horizontal.code.empty() ? horizontal.definition : horizontal.code, with_heights && !crs.altitudes,
          with_heights && crs.altitudes ? crs.altitudes->code : ""};
}

route::Operation account_of(const batch::Operation& operation) {
  route::Operation account{operation.name,
                           operation.accuracy >= 0 ? std::optional{operation.accuracy} : std::nullopt};
  account.problem = operation.problem;
  const auto words = vector::with_own_operations(vector::words_of(operation.pipeline));
  for (const vector::StepDefinition& step : vector::steps_of(words, vector::Direction::forward)) {
    // These only rearrange coordinates.
    if (step.name == "axisswap" || step.name == "unitconvert" || step.name == "push" || step.name == "pop")
      continue;
    account.parts.push_back({"", step.parameters().text(step.is_ours() ? "grid" : "grids").value_or("")});
  }
  return account;
}

class ProjRoute final : public route::ForeignRoute {
 public:
  ProjRoute(const route::Request& request, const SearchPath& search_path)
      : transformation_{text_of(request.source, request.converts_heights),
                        text_of(request.target, request.converts_heights), true, search_path},
        source_unit_{request.source.horizontal.unit},
        target_unit_{request.target.horizontal.unit},
        copies_height_{!request.converts_heights} {
    for (const batch::Operation& operation : transformation_.operations())
      operations_.push_back(account_of(operation));
  }

  bool is_of_use() const {
    return !std::ranges::all_of(transformation_.operations(),
                                [](auto& operation) { return operation.ballpark; });
  }

  const std::vector<route::Operation>& operations() const override { return operations_; }

  void run(route::PointBlock& points) const override {
    const std::vector<double> heights = points.z;
    std::vector<Status> status(points.size());
    std::vector<std::int32_t> chosen(points.size());
    scale(points, 1 / source_unit_);
    transformation_.transform({points.x, points.y, points.z, points.epoch, status, chosen}, 1);
    scale(points, target_unit_);
    if (copies_height_) points.z = heights;
    for (std::size_t i = 0; i < points.size(); ++i) {
      using enum route::Refusal;
      const auto index = static_cast<std::uint16_t>(std::max(chosen[i], 0));
      points.operations.push_back(index);
      points.refusals.push_back(chosen[i] < 0 || transformation_.operations()[index].ballpark ? no_operation
                                : succeeded(status[i])                                        ? none
                                : status[i] == Status::outside_grid                           ? outside_grid
                                                                                              : failed);
    }
  }

 private:
  static void scale(route::PointBlock& points, double factor) {
    for (double& value : points.x) value *= factor;
    for (double& value : points.y) value *= factor;
  }

  Transformation transformation_;
  double source_unit_;
  double target_unit_;
  bool copies_height_;
  std::vector<route::Operation> operations_;
};

}  // namespace

std::unique_ptr<route::ForeignRoute> foreign_route(const route::Request& request,
                                                   const SearchPath& search_path) {
  auto route = std::make_unique<ProjRoute>(request, search_path);
  return route->is_of_use() ? std::move(route) : nullptr;
}

}  // namespace proj_ign::libproj
