#include "ops/ign_height.h"

#include "ops/operation.h"

namespace proj_ign {
namespace {

/// Longitude and latitude in radians. Forward adds the grid's value to the height.
class IgnHeight final : public Operation {
 public:
  IgnHeight(const SharedGrid& grid, bool fails_outside) : grid_{grid}, fails_outside_{fails_outside} {}
  std::optional<Vec3> forward(Vec3 point) const override { return add(point, 1); }
  std::optional<Vec3> inverse(Vec3 point) const override { return add(point, -1); }

 private:
  std::optional<Vec3> add(Vec3 point, double sign) const {
    const auto values = grid_.get()->at(Angle::from_radians(point.x), Angle::from_radians(point.y));
    if (!values) return fails_outside_ ? std::nullopt : std::optional{point};
    return Vec3{point.x, point.y, point.z + sign * values->front()};
  }

  SharedGrid grid_;
  bool fails_outside_;
};

}  // namespace

SharedGrid read_ign_height(const Parameters& parameters) {
  parameters.allow_only({"grid", "outside"});
  const auto name = parameters.text("grid");
  if (!name) throw ParameterError{"+grid is required"};
  const SharedGrid grid{*name, GridKind::vertical};
  if (!grid.in_registry()) grid.get();
  return grid;
}

std::unique_ptr<Operation> make_ign_height(const Parameters& parameters) {
  return std::make_unique<IgnHeight>(read_ign_height(parameters),
                                     parameters.choice("outside", {"fail", "unchanged"}) == "fail");
}

}  // namespace proj_ign
