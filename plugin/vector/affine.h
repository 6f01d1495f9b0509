#pragma once

#include <array>
#include <optional>

#include "geodesy/coordinates.h"

namespace proj_ign::vector {

/// point' = rows · point + offset.
struct Affine {
  std::array<Vec3, 3> rows{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  Vec3 offset;

  static Affine scaling(Vec3 factors, Vec3 offset = {}) {
    return {{{{factors.x, 0, 0}, {0, factors.y, 0}, {0, 0, factors.z}}}, offset};
  }

  /// point' = diagonal point + rotation × point + offset.
  static Affine similarity(double diagonal, Vec3 rotation, Vec3 offset) {
    const auto [x, y, z] = rotation;
    return {{{{diagonal, -z, y}, {z, diagonal, -x}, {-y, x, diagonal}}}, offset};
  }

  Vec3 linear_part(Vec3 v) const { return {dot(rows[0], v), dot(rows[1], v), dot(rows[2], v)}; }

  /// This map, applied after `first`.
  Affine after(const Affine& first) const {
    const auto row = [&](Vec3 own) {
      return own.x * first.rows[0] + own.y * first.rows[1] + own.z * first.rows[2];
    };
    return {{row(rows[0]), row(rows[1]), row(rows[2])}, linear_part(first.offset) + offset};
  }

  std::optional<Affine> inverse() const {
    const double determinant = dot(rows[0], cross(rows[1], rows[2]));
    if (determinant == 0) return std::nullopt;
    const Vec3 a = cross(rows[1], rows[2]) / determinant;
    const Vec3 b = cross(rows[2], rows[0]) / determinant;
    const Vec3 c = cross(rows[0], rows[1]) / determinant;
    Affine result{{{{a.x, b.x, c.x}, {a.y, b.y, c.y}, {a.z, b.z, c.z}}}, {}};
    result.offset = -1 * result.linear_part(offset);
    return result;
  }

  bool operator==(const Affine&) const = default;
};

}  // namespace proj_ign::vector
