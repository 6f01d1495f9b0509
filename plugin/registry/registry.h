// The registry as typed tables. The build fills them from sql/ (sql/tabulate.sql), where schema.sql says what
// each figure means and the territories' files say where it comes from.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

#include "geodesy/box.h"
#include "geodesy/helmert.h"
#include "geodesy/projection.h"

namespace proj_ign {

enum class Geometry : std::uint8_t { projected, geographic, geocentric };

}  // namespace proj_ign

namespace proj_ign::registry {

struct Territory {
  std::string_view id;
  std::string_view name;
  /// A grid that has values in the territory, and none among its neighbours. Empty for islands.
  std::string_view border;
};

struct Frame {
  std::string_view id;
  std::string_view name;
  /// Null for a frame that is shared with other countries.
  const Territory* territory = nullptr;
  int dimensions = 2;
  Ellipsoid ellipsoid;
  /// As PROJ writes that ellipsoid in a pipeline.
  std::string_view ellipsoid_words;
  /// The translation to WGS 84 that old definitions carry.
  std::optional<Vec3> approximation;

  bool has_heights() const { return dimensions > 2; }
  bool has_epochs() const { return dimensions == 4; }
};

struct Datum {
  std::string_view code;
  const Frame* frame;
};

/// Where a frame is used in a territory. Those of Circé are also where it accepts points.
struct Area {
  const Frame* frame;
  const Territory* territory;
  Box box;
  bool is_circes;
};

/// A horizontal or geocentric system, under one of its codes.
struct System {
  std::string_view code;
  /// EPSG's if there is one, for the same system on the frame's usual datum.
  std::string_view usual_code;
  std::string_view name;
  const Frame* frame;
  /// Circé files ETRS89's projections under RGF93, while other countries use them too.
  const Frame* shared_frame = nullptr;
  /// Only where it is not that of the usual code.
  std::string_view datum;
  Geometry geometry;
  /// Of longitudes: where they start, and their unit, in degrees.
  double meridian = 0;
  double unit = 1;
  std::optional<Projection> projection;
  /// No other country uses this projection.
  bool is_french_projection = false;
  bool has_height = false;
  /// For the code of a compound system.
  std::string_view altitude;
  std::span<const Box> areas;
};

/// An entry of IGN's lists.
struct Listing {
  std::string_view id;
  const Territory* territory;
  const System* system;
};

struct Nickname {
  std::string_view name;
  const System* system;
};

enum class Side : std::uint8_t { none, north, south, east, west };

struct Shift {
  std::string_view id;
  const Frame* source;
  const Frame* target;
  Helmert set;
  Helmert rates;
  std::optional<double> epoch;
  std::string_view grid;
  bool is_level = false;
  const Shift* french_part_of = nullptr;
  const Shift* way_back = nullptr;
  const Shift* refines = nullptr;
  Side side = Side::none;
  double boundary = 0;
  /// The middle of its islands, if the registry has one.
  std::optional<Geographic> place;
  std::optional<int> precision_code;
  double accuracy;
};

/// Without a shift, the two frames coincide.
struct Leg {
  const Frame* source;
  const Frame* target;
  const Shift* shift = nullptr;
  bool backwards;
  double accuracy;
};

/// The legs between two frames, for both directions.
struct Chain {
  const Frame* source;
  const Frame* target;
  /// It serves only where that end is given by a code of IGNF.
  bool for_ignf_source;
  bool for_ignf_target;
  bool refused;
  bool in_france_only;
  std::span<const Leg> legs;
};

/// Between two datums of one frame, given by their codes.
struct Readjustment {
  std::string_view source;
  std::string_view target;
  std::string_view source_name;
  std::string_view target_name;
  std::string_view reference;
  Helmert set;
  double accuracy;
};

struct Plate {
  const Territory* territory;
  Vec3 rotation;  // radians a year
};

struct Epochs {
  double first;
  double last;
  double usual;
  /// The frame in which points change their epoch, and through which the other ITRFs are reached.
  const Frame* hub;
  double plate_accuracy;
};

/// A system of altitudes. One that is shared has an entry for each territory.
struct Altitude {
  std::string_view id;
  const Territory* territory;
  const Frame* frame;
  std::string_view name;
  std::string_view usual_code;
  bool id_is_igns;
  bool shared;
  std::optional<Box> box;
};

struct AltitudeCode {
  std::string_view code;
  const Altitude* altitude;
};

enum class Role : std::uint8_t { current, stands_in, older };

struct Surface {
  std::string_view grid;
  const Altitude* altitude;
  Role role;
  double accuracy;
  const Frame* frame;
};

/// The plane from which the build makes a levelling's grid.
struct Incline {
  Geographic origin;
  Angle north_slope;
  Angle east_slope;
};

struct Levelling {
  const Altitude* source;
  const Altitude* target;
  std::string_view grid;
  double offset = 0;
  std::optional<Incline> incline;
  std::optional<int> precision_code;
  double accuracy;
};

/// One of IGN's or DITTT's files (sql/grids.sql).
struct PublishedGrid {
  enum class Kind : std::uint8_t { geocentric, geoid, offset };

  std::string_view name;
  Kind kind;
  Box extent;
  /// Zero when unknown: a file must then cover the extent.
  std::size_t columns = 0;
  std::size_t rows = 0;
  /// Each a code, or else a name.
  std::string_view source_code;
  std::string_view source_name;
  std::string_view target_code;
  std::string_view target_name;
  std::string_view nodes_in;
  std::size_t spline_window = 0;
  std::string_view area;
  /// One for each known edition, between commas.
  std::string_view fingerprints;
};

/// In the order of each CRS's axes. Without a result, the point must be refused.
struct KnownPoint {
  const Territory* territory;
  std::string_view source;
  std::string_view target;
  std::string_view given;
  std::string_view result;
  /// Stock PROJ misses it, and it is in metres, so it tells whether any client is served.
  bool is_telling;
};

struct MapInfoEllipsoid {
  int number;
  Ellipsoid ellipsoid;
};

struct MapInfoDatum {
  int number;
  /// Null for the one that serves for every modern frame on its ellipsoid.
  const Frame* frame = nullptr;
  /// As WKT spells it.
  std::string_view name;
  const MapInfoEllipsoid* ellipsoid;
  double meridian = 0;
};

std::span<const Territory> territories();
std::span<const Frame> frames();
std::span<const Datum> datums();
std::span<const Area> areas();
/// Sorted by code.
std::span<const System> systems();
std::span<const Listing> listings();
std::span<const Nickname> nicknames();
std::span<const Shift> shifts();
std::span<const Chain> chains();
std::span<const Readjustment> readjustments();
std::span<const Plate> plates();
std::span<const Epochs> epochs();
std::span<const Altitude> altitudes();
std::span<const AltitudeCode> altitude_codes();
std::span<const Surface> surfaces();
std::span<const Levelling> levellings();
std::span<const PublishedGrid> published_grids();
std::span<const KnownPoint> known_points();
std::span<const MapInfoEllipsoid> mapinfo_ellipsoids();
std::span<const MapInfoDatum> mapinfo_datums();

/// The first row whose `member` is `value`, or null.
template <class Row, class Member, class Value>
const Row* find(std::span<const Row> rows, Member Row::*member, const Value& value) {
  const auto found = std::ranges::find_if(rows, [&](const Row& row) { return row.*member == value; });
  return found == rows.end() ? nullptr : &*found;
}

inline const System* system_of(std::string_view code) { return find(systems(), &System::code, code); }

/// Null for a foreign datum.
inline const Frame* frame_of(std::string_view datum_code) {
  const Datum* datum = find(datums(), &Datum::code, datum_code);
  return datum == nullptr ? nullptr : datum->frame;
}

}  // namespace proj_ign::registry
