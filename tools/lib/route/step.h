#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>

#include "geodesy/projection.h"
#include "vector/program.h"

namespace proj_ign::route {

/// One formula on arrays: by the vector kernels, and point by point for what they decline. It needs no PROJ.
class Step {
 public:
  /// From a point and its epoch; none if there is no result.
  using Formula = std::function<std::optional<Vec3>(Vec3, double)>;

  /// `steps` say the same as `formula`, in PROJ's words. Throws DataError for a grid that cannot be read.
  Step(const std::string& steps, Formula formula);

  /// In place. A point without a result gets NaN for x. `z` and `epoch` may be empty.
  void run(std::span<double> x, std::span<double> y, std::span<double> z,
           std::span<const double> epoch = {}) const;

 private:
  std::optional<vector::Program> program_;
  Formula formula_;
};

/// Steps on radians, for points in degrees.
inline constexpr std::string_view from_degrees = " +step +proj=unitconvert +xy_in=deg +xy_out=rad";
inline constexpr std::string_view to_degrees = " +step +proj=unitconvert +xy_in=rad +xy_out=deg";

std::string words_for(const Projection& projection);
std::string words_for(const Ellipsoid& ellipsoid);

/// Between longitude and latitude in degrees as x and y, and the type of the formulas.
inline Geographic place_of(Vec3 point) {
  return {Angle::from_degrees(point.x), Angle::from_degrees(point.y), point.z};
}
inline Vec3 degrees_of(const Geographic& place) {
  return {place.longitude.degrees(), place.latitude.degrees(), place.height};
}

}  // namespace proj_ign::route
