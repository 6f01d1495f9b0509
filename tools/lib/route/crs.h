// A coordinate reference system, from the registry or from elsewhere.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "registry/registry.h"

namespace proj_ign::route {

/// A projection, between its plane and degrees from Greenwich. Both work in place, and leave NaN where there
/// is no result. Threads may share one.
class Plane {
 public:
  virtual ~Plane() = default;
  virtual void unproject(std::span<double> x, std::span<double> y) const = 0;
  virtual void project(std::span<double> longitude, std::span<double> latitude) const = 0;
  /// As a step of PROJ's.
  virtual std::string text() const = 0;
};

/// A projected, geographic or geocentric system.
struct Horizontal {
  /// Empty for a user's own definition.
  std::string code;
  std::string name;
  Geometry geometry = Geometry::projected;
  /// Has an ellipsoidal height, or a geocentric Z.
  bool three_dimensional = false;
  /// Of longitudes and latitudes, in degrees.
  double unit = 1;
  double meridian = 0;
  Ellipsoid ellipsoid;

  /// Null for a foreign datum.
  const registry::Frame* frame = nullptr;
  const registry::Frame* shared_frame = nullptr;
  std::string datum_code;
  std::string datum_name;
  /// The older frames were surveyed in plan only: their points come with altitudes.
  bool knows_ellipsoidal_heights = false;
  /// Circé's boxes, or else the area of use.
  std::vector<Box> areas;

  /// A projected system has one of these two.
  std::optional<Projection> projection;
  std::shared_ptr<const Plane> other_projection;
  /// The WKT of a user's own definition.
  std::string definition;

  bool is_french() const {
    return frame != nullptr && frame->territory != nullptr && shared_frame == nullptr;
  }
  bool has_epochs() const { return frame != nullptr && frame->has_epochs(); }
  /// IGNF's codes for WGS 84, ED50 and ETRS89 have rulings of their own.
  bool is_of_ignf() const { return code.starts_with("IGNF:"); }
  bool has_frame_of(const Horizontal& other) const {
    return frame == other.frame && (frame != nullptr || datum_code == other.datum_code);
  }
  std::string label() const;

  /// Also gives it Circé's areas for that frame, if it is a French one that has any.
  void put_on(const registry::Frame& its_frame);
};

Horizontal horizontal_of(const registry::System& system);

struct Vertical {
  std::string code;
  std::string name;
  /// Null for a foreign system.
  const registry::Altitude* altitude = nullptr;

  bool is(const Vertical& other) const {
    return altitude != nullptr ? altitude == other.altitude : code == other.code;
  }
  /// None where the grids alone set the limits.
  std::optional<Box> area() const {
    return altitude != nullptr && !altitude->shared ? altitude->box : std::nullopt;
  }
};

Vertical vertical_of(const registry::Altitude& altitude);

struct Crs {
  Horizontal horizontal;
  std::optional<Vertical> altitudes;
  /// Heights are said to be above the ellipsoid, by a 3D system or by "+h".
  bool ellipsoidal = false;

  bool has_heights() const { return ellipsoidal || altitudes; }
  std::string label() const;
  /// As --from takes it.
  std::string code() const;
};

/// One of the registry's names, in the user's language. Files and JSON keep the registry's own.
std::string spoken(std::string_view name);

/// "5.5 W 41 N to 10 E 52 N"
std::string box_name(const Box& box);

}  // namespace proj_ign::route
