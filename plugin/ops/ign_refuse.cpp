#include <utility>

#include "base/text.h"
#include "ops/operation.h"

namespace proj_ign {
namespace {

/// Stands where PROJ would otherwise hand a point back unchanged.
class IgnRefuse final : public Operation {
 public:
  explicit IgnRefuse(std::string reason) : reason_{std::move(reason)} {}
  std::optional<Vec3> forward(Vec3 /*point*/) const override { throw Refusal{reason_}; }
  std::optional<Vec3> inverse(Vec3 /*point*/) const override { throw Refusal{reason_}; }

 private:
  std::string reason_;
};

}  // namespace

std::unique_ptr<Operation> make_ign_refuse(const Parameters& parameters) {
  parameters.allow_only({"system"});
  return std::make_unique<IgnRefuse>(cat("IGN publishes no transformation for ",
                                         parameters.text("system").value_or("this system"),
                                         ": it takes a local fit on points known in both systems"));
}

}  // namespace proj_ign
