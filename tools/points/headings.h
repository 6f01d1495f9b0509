// What the name of a column says about it, in French or English.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "points/units.h"

namespace proj_ign {

/// The words of a name, in lower case and without accents. Numbers are words of their own.
std::vector<std::string> words_of(std::string_view text);

/// Those words run together: "Standard_Parallel_1" and "standard parallel 1" are one key.
std::string key_of(std::string_view text);

enum class Role : std::uint8_t { other, x, y, height, epoch };

/// Columns go together as X and Y, as east and north, or as longitude and latitude.
enum class Family : std::uint8_t { letters, compass, angles };

enum class HeightKind : std::uint8_t { unknown, ellipsoidal, altitude };

struct Heading {
  Role role = Role::other;
  Family family = Family::letters;
  /// The other words: "l 93" for X_L93.
  std::string qualifier;
  std::optional<Unit> unit;
  HeightKind height = HeightKind::unknown;
};

Heading read_heading(std::string_view cell);

/// The unit that a cell of a row of units gives: "m", "(grades)", "[°]".
std::optional<Unit> unit_in(std::string_view cell);

/// The part of a heading or of a unit's cell that names the unit; empty if none does.
std::string_view unit_text(std::string_view cell);

}  // namespace proj_ign
