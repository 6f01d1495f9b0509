#include "ops/ign_gr3d.h"

#include "base/text.h"
#include "ops/operation.h"

namespace proj_ign {
namespace {

/// IGN's standard translation from NTF ("Repères de référence", section 4.3.1).
constexpr Vec3 t0{-168, -60, 320};

class IgnGr3d final : public Operation {
 public:
  explicit IgnGr3d(const IgnGr3dSettings& settings) : settings_{settings} {}

  std::optional<Vec3> forward(Vec3 point) const override {
    const auto result = apply<&GeocentricShift::forward>(point);
    return result ? result : outside(point + settings_.first_guess);
  }

  std::optional<Vec3> inverse(Vec3 point) const override {
    const auto result = apply<&GeocentricShift::inverse>(point);
    return result ? result : outside(point - settings_.first_guess);
  }

 private:
  template <auto direction>
  std::optional<Vec3> apply(Vec3 point) const {
    const auto result =
        settings_.finer_grid ? (shift(*settings_.finer_grid).*direction)(point) : std::nullopt;
    return result ? result : (shift(settings_.grid).*direction)(point);
  }

  /// The grid lives as long as the process. A pointer that owns nothing spares threads a shared counter.
  GeocentricShift shift(const SharedGrid& grid) const {
    return {{std::shared_ptr<const Grid>{}, grid.get().get()}, settings_.target, settings_.first_guess};
  }

  std::optional<Vec3> outside(Vec3 translated) const {
    if (!settings_.first_guess_outside) return std::nullopt;
    return translated;
  }

  IgnGr3dSettings settings_;
};

/// A pipeline's own +ellps is meant for its `cart` steps, one of which is on the source ellipsoid.
Ellipsoid target_ellipsoid(const Parameters& parameters) {
  const std::string name = parameters.own().text("ellps").value_or("GRS80");
  if (const auto ellipsoid = ellipsoid_named(name)) return *ellipsoid;
  throw ParameterError{cat("+ellps=", name, " is not one of GRS80, WGS84, intl, clrk80ign, clrk66")};
}

}  // namespace

IgnGr3dSettings read_ign_gr3d(const Parameters& parameters) {
  parameters.allow_only({"grid", "finer", "ellps", "x", "y", "z", "outside"});
  const auto name = parameters.text("grid");
  IgnGr3dSettings settings{
      SharedGrid{name.value_or("gr3df97a"), GridKind::geocentric_translation},
      target_ellipsoid(parameters),
      {parameters.number("x", t0.x), parameters.number("y", t0.y), parameters.number("z", t0.z)},
      parameters.choice("outside", {"fail", "first_guess"}) == "first_guess"};
  if (!name || !settings.grid.in_registry()) settings.grid.get();
  if (const auto finer = parameters.text("finer")) {
    settings.finer_grid.emplace(*finer, GridKind::geocentric_translation).get();
  }
  return settings;
}

std::unique_ptr<Operation> make_ign_gr3d(const Parameters& parameters) {
  return std::make_unique<IgnGr3d>(read_ign_gr3d(parameters));
}

}  // namespace proj_ign
