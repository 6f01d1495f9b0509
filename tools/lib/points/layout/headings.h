// What the name of a column says about it, in French or English.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "points/layout/mentions.h"
#include "points/text/records.h"
#include "points/text/units.h"

namespace proj_ign::points {

enum class Role : std::uint8_t { other, x, y, height, epoch, system, name };

/// What a column holds, if it is known to be no coordinate. An amount is a sum, a volume or a reading; a
/// label is an identifier, a date or a time.
enum class Quantity : std::uint8_t { unknown, amount, label };

/// Columns go together as X and Y, as east and north, or as longitude and latitude.
enum class Family : std::uint8_t { letters, compass, angles };

enum class HeightKind : std::uint8_t { unknown, ellipsoidal, altitude };

/// Of an angle that takes several cells.
enum class AnglePart : std::uint8_t { none, minutes, seconds, hemisphere };

struct Heading {
  Role role = Role::other;
  Family family = Family::letters;
  /// The role is known only from another heading, which has a Y where this one has an X.
  bool by_twin = false;
  /// It is about a coordinate, as its precision is, and holds none.
  bool is_about = false;
  /// The words that name a system, run together: "l93" for X_L93.
  std::string system;
  /// What they say, and what the words that name altitudes say.
  Mention stated_system;
  Mention stated_altitudes;
  Quantity quantity = Quantity::unknown;
  /// It says that its cells are positions, as "coordonnées" does.
  bool names_position = false;
  /// The words that say nothing known: "fin" for X_FIN.
  std::string qualifier;

  std::optional<Unit> unit;
  /// Feet, say.
  bool has_foreign_unit = false;
  /// It counts towards the west or the south.
  bool is_reversed = false;
  AnglePart part = AnglePart::none;
  /// For a cell that holds both coordinates, if the heading gives their order.
  std::optional<bool> has_y_first;

  HeightKind height = HeightKind::unknown;
  /// "Height" may be that of a tree or of an antenna, where "Z" is that of the point.
  bool may_be_a_size = false;
  /// It names a level by its object alone, as "Radier" does.
  bool is_of_an_object = false;
};

Heading read_heading(std::string_view cell);
std::vector<Heading> read_headings(const std::vector<Cell>& cells);

/// The unit that a cell of a row of units gives: "m", "(grades)", "[°]".
std::optional<Unit> unit_in(std::string_view cell);

/// The last word of a heading, if it is the name of a unit.
std::string_view unit_text(std::string_view cell);

/// N, S, E or W for a cell that is a point of the compass, such as "O" or "Ouest"; otherwise 0.
char hemisphere_in(std::string_view cell);

}  // namespace proj_ign::points
