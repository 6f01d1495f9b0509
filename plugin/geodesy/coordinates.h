#pragma once

#include <numbers>

namespace proj_ign {

class Angle {
 public:
  constexpr Angle() = default;
  static constexpr Angle from_radians(double value) { return Angle{value}; }
  static constexpr Angle from_degrees(double value) { return Angle{value * (std::numbers::pi / 180)}; }
  static constexpr Angle from_grads(double value) { return Angle{value * (std::numbers::pi / 200)}; }
  static constexpr Angle from_arc_seconds(double value) { return from_degrees(value / 3600); }

  constexpr double radians() const { return radians_; }
  constexpr double degrees() const { return radians_ * (180 / std::numbers::pi); }
  constexpr double arc_seconds() const { return degrees() * 3600; }

 private:
  explicit constexpr Angle(double radians) : radians_{radians} {}
  double radians_ = 0;
};

/// Longitude from Greenwich, positive east; height above the ellipsoid in metres.
struct Geographic {
  Angle longitude;
  Angle latitude;
  double height = 0;
};

/// Geocentric metres, unless said otherwise.
struct Vec3 {
  double x = 0;
  double y = 0;
  double z = 0;

  bool operator==(const Vec3&) const = default;
};

constexpr Vec3 operator+(Vec3 a, Vec3 b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
constexpr Vec3 operator-(Vec3 a, Vec3 b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
constexpr Vec3 operator*(double k, Vec3 v) { return {k * v.x, k * v.y, k * v.z}; }
constexpr Vec3 operator/(Vec3 v, double k) { return {v.x / k, v.y / k, v.z / k}; }
constexpr double dot(Vec3 a, Vec3 b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
constexpr Vec3 cross(Vec3 a, Vec3 b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

}  // namespace proj_ign
