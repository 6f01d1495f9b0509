// A coordinate to and from its cell. In memory, lengths are metres and angles are degrees.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "points/text/digits.h"
#include "points/text/numbers.h"

namespace proj_ign::points {

/// The packed forms are Circé's: 2.2014025 is 2°20'14.025" as packed_dms, and 2°20.14025' as packed_dm.
enum class Unit : std::uint8_t { m, km, hm, cm, mm, deg, dms, dm, packed_dms, packed_dm, grad, rad };

constexpr bool is_angle(Unit unit) { return unit >= Unit::deg; }

/// The names on the command line.
std::vector<std::string> unit_names();
std::string_view name_of(Unit unit);
std::optional<Unit> unit_named(std::string_view name);

/// In words, for messages.
std::string description_of(Unit unit);

/// What a bare number is multiplied by to give metres or degrees; none for the packed forms.
std::optional<double> scale_of(Unit unit);

enum class Axis : std::uint8_t { unknown, longitude, latitude };

struct Coordinate {
  double value = 0;
  /// Why the {cell} cannot be read, for tr(); null if it can.
  const char* fault = nullptr;
  /// Known from a letter N, S, E, W or O.
  Axis axis = Axis::unknown;
  /// The unit in which it was written.
  Unit unit = Unit::m;
};

/// An angle with a degree sign or with minutes is understood whatever the angular `unit`.
Coordinate read_coordinate(std::string_view cell, Unit unit, NumberStyle style);

struct CoordinateFormat {
  Unit unit = Unit::m;
  int decimals = 4;
  char decimal_mark = '.';
  std::string_view degree_sign = "°";
};

/// The fewest decimals that resolve this many metres on the ground.
int decimals_for(Unit unit, double resolution);

/// Returns the end. Degrees, minutes and seconds end with a letter rather than start with a sign, which a
/// spreadsheet would take for a formula.
char* write_coordinate(char* out, double value, Axis axis, const CoordinateFormat& format);

}  // namespace proj_ign::points
