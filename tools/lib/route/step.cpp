#include "route/step.h"

#include <array>
#include <cmath>
#include <vector>

#include "base/text.h"

namespace proj_ign::route {

Step::Step(const std::string& steps, Formula formula) : formula_{std::move(formula)} {
  if (vector::chosen_kernels() == nullptr) return;
  program_ = vector::compile(
      vector::steps_of(vector::words_of("+proj=pipeline" + steps), vector::Direction::forward));
}

void Step::run(std::span<double> x, std::span<double> y, std::span<double> z,
               std::span<const double> epoch) const {
  std::vector<std::uint8_t> declined(x.size(), 1);
  const vector::Arrays arrays{x.size(), x.data(), y.data(), z.empty() ? nullptr : z.data(),
                              epoch.empty() ? nullptr : epoch.data()};
  if (program_ && vector::chosen_kernels()->run(program_->steps, arrays, declined.data()) == 0) return;
  for (std::size_t i = 0; i < x.size(); ++i) {
    if (declined[i] == 0) continue;
    const Vec3 point{x[i], y[i], z.empty() ? 0 : z[i]};
    const auto is_finite = [](Vec3 any) { return std::isfinite(any.x + any.y + any.z); };
    const auto result = is_finite(point) ? formula_(point, epoch.empty() ? NAN : epoch[i]) : std::nullopt;
    const Vec3 kept = result && is_finite(*result) ? *result : Vec3{NAN, NAN, NAN};
    x[i] = kept.x;
    y[i] = kept.y;
    if (!z.empty()) z[i] = kept.z;
  }
}

std::string words_for(const Projection& projection) {
  constexpr std::array names{"lcc", "stere", "tmerc", "gstmerc", "laea", "merc", "webmerc"};
  using enum Projection::Method;
  const auto degrees = [](double value) { return std::round(value * 1e13) / 1e13; };
  return cat("+proj=", names.at(static_cast<std::size_t>(projection.method)),
             " +lat_0=", degrees(projection.latitude),
             projection.method == lambert
                 ? cat(" +lat_1=", degrees(projection.parallel_1), " +lat_2=", degrees(projection.parallel_2))
                 : "",
             projection.method == polar && projection.parallel_1 != projection.latitude
                 ? cat(" +lat_ts=", projection.parallel_1)
                 : "",
             " +lon_0=", degrees(projection.longitude),
             projection.scale != 1 ? cat(" +k_0=", projection.scale) : "", " +x_0=", projection.easting,
             " +y_0=", projection.northing);
}

std::string words_for(const Ellipsoid& ellipsoid) {
  return cat(" +a=", ellipsoid.a, " +rf=", 1 / ellipsoid.f);
}

}  // namespace proj_ign::route
