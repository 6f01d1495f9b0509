#include "ops/ign_helmert.h"

#include "ops/operation.h"

namespace proj_ign {
namespace {

class IgnHelmert final : public Operation {
 public:
  explicit IgnHelmert(const Helmert& helmert) : helmert_{helmert} {}
  std::optional<Vec3> forward(Vec3 point) const override { return helmert_.forward(point); }
  std::optional<Vec3> inverse(Vec3 point) const override { return helmert_.inverse(point); }

 private:
  Helmert helmert_;
};

}  // namespace

Helmert read_ign_helmert(const Parameters& parameters) {
  parameters.allow_only({"x", "y", "z", "rx", "ry", "rz", "s", "convention"});
  const auto value = [&](std::string_view name) { return parameters.number(name, 0); };
  const bool flipped =
      parameters.choice("convention", {"position_vector", "coordinate_frame"}) == "coordinate_frame";
  const double arc_second = Angle::from_arc_seconds(flipped ? -1 : 1).radians();
  constexpr double million = 1e6;
  if (value("s") <= -million) throw ParameterError{"+s must be above -1000000 ppm"};
  return {{value("x"), value("y"), value("z")},
          arc_second * Vec3{value("rx"), value("ry"), value("rz")},
          value("s") / million};
}

std::unique_ptr<Operation> make_ign_helmert(const Parameters& parameters) {
  return std::make_unique<IgnHelmert>(read_ign_helmert(parameters));
}

}  // namespace proj_ign
