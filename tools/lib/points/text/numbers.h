// Numbers as people and spreadsheets write them.
#pragma once

#include <cstddef>

#include <optional>
#include <span>
#include <string_view>

namespace proj_ign::points {

struct NumberStyle {
  char decimal = '.';
  /// The point or comma that the file puts between thousands, if it does. Spaces are always understood.
  char grouping = 0;
};

/// The finite number that is the whole of `text`. The other decimal mark is accepted too, except in the form
/// 1,234, which could be a thousand times more.
std::optional<double> read_number(std::string_view text, NumberStyle style);

/// The end of the plain finite number that starts at `text`; null if there is none.
const char* read_leading_number(const char* text, const char* end, char decimal_mark, double& value);

/// The style that most of these cells have.
NumberStyle style_of(std::span<const std::string_view> cells);

/// Whether a cell is empty, or says that it has no value, as "n/a" does.
bool is_blank_value(std::string_view cell);

/// The length of the space that starts `text`, or 0. No-break and thin spaces count, in UTF-8 and
/// Windows-1252.
std::size_t space_length(std::string_view text);

/// The length of the hyphen or minus sign that starts `text`, or 0.
std::size_t minus_length(std::string_view text);

}  // namespace proj_ign::points
