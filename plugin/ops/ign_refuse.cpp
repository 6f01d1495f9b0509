#include <utility>

#include "base/text.h"
#include "ops/operation.h"

namespace proj_ign {
namespace {

/// Stands where PROJ would otherwise hand a point back unchanged.
class IgnRefuse final : public Operation {
 public:
  /// Without a reason, every point is outside a grid.
  explicit IgnRefuse(std::optional<std::string> reason) : reason_{std::move(reason)} {}

  std::optional<Vec3> forward(Vec3 /*point*/) const override {
    if (reason_) throw NoTransformation{*reason_};
    return std::nullopt;
  }
  std::optional<Vec3> inverse(Vec3 point) const override { return forward(point); }

 private:
  std::optional<std::string> reason_;
};

}  // namespace

std::unique_ptr<Operation> make_ign_refuse(const Parameters& parameters) {
  parameters.allow_only({"system", "cause"});
  if (parameters.choice("cause", {"unpublished", "outside"}) == "outside")
    return std::make_unique<IgnRefuse>(std::nullopt);
  return std::make_unique<IgnRefuse>(cat("IGN publishes no transformation for ",
                                         parameters.text("system").value_or("this system"),
                                         ": it takes a local fit on points known in both systems"));
}

}  // namespace proj_ign
