// A route, between the coordinates that two files hold.
#pragma once

#include <optional>
#include <string>

#include "migrate/entry.h"
#include "route/route.h"

namespace proj_ign::migrate {

class Carrier {
 public:
  /// Heights are converted only if both systems say what they are. Throws DataError.
  Carrier(const route::Crs& source, const route::Crs& wanted, route::Elsewhere& elsewhere);

  const route::Crs& source() const { return source_; }
  /// With the heights that the result really has.
  const route::Crs& target() const { return target_; }
  bool converts_heights() const { return with_heights_.has_value(); }
  bool moves_points() const;
  route::Elsewhere& elsewhere() const { return elsewhere_; }

  /// In place, in each system's own unit. A refused point becomes NaN. If there is one, the result is the
  /// index of the first, and why.
  struct Refused {
    std::size_t index;
    std::string cause;
  };
  std::optional<Refused> carry(route::PointBlock& points, bool has_heights) const;
  /// Throws DataError.
  Vec3 carry(Vec3 point, bool has_height = false) const;

  /// Fills in the route, its grids and its accuracy, as they are at this point of the source.
  void describe(Entry& entry, std::optional<Vec3> point) const;
  /// Fills in the control point. Throws DataError if `found` is more than a millimetre from `expected`.
  void control(Entry& entry, Vec3 point, Vec3 expected, Vec3 found) const;

 private:
  route::Crs source_;
  route::Crs target_;
  route::Elsewhere& elsewhere_;
  route::Route flat_;
  std::optional<route::Route> with_heights_;
};

/// Whatever its code or its realisation.
bool is_same_system(const route::Horizontal& one, const route::Horizontal& other);

void describe_operation(const route::Operation& operation, Entry& entry);

}  // namespace proj_ign::migrate
