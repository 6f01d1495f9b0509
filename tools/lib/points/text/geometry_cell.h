// A cell that holds whole points: "48.39, -4.48", "X=95655.15 Y=2398672.67", WKT, GeoJSON or hexadecimal WKB.
#pragma once

#include <bit>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace proj_ign::points {

/// Parts of the cell.
struct Vertex {
  std::string_view first;
  std::string_view second;
  /// Empty if there is none. A measure is not a height.
  std::string_view height;
  /// The words before the first two, if they are labelled.
  std::string_view first_label;
  std::string_view second_label;
};

struct GeometryCell {
  /// A bare pair may have either coordinate first. In the others, the first is the easting or the longitude.
  enum class Form : std::uint8_t { bare, labelled, text, binary };

  bool is_bare() const { return form == Form::bare; }
  /// The number that a part of a vertex holds, in decimal.
  std::string number_in(std::string_view part) const;
  /// The digits of the code of its system.
  std::string code() const;
  /// What replaces those parts, in the binary form.
  std::string binary(double value) const;
  std::string binary_code(std::uint32_t value) const;

  Form form = Form::text;
  /// The part that holds the code of its system, if it has one.
  std::string_view srid;
  /// None in an empty geometry.
  std::vector<Vertex> vertices;
  std::endian order = std::endian::little;
  bool has_capitals = true;
};

/// False if the cell is nothing of the kind, or is damaged.
bool read_geometry(std::string_view cell, GeometryCell& geometry);

/// The same, for the labelled form alone.
bool read_labelled_points(std::string_view text, GeometryCell& geometry);

/// The number that starts `text`, with any spaces between its thousands.
std::string_view leading_number(std::string_view text);
/// 0, 1 and 2 for X, Y and the height; 3 for any other word.
std::size_t axis_of_label(std::string_view label);

}  // namespace proj_ign::points
