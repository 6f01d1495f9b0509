// A number in a text, and how its successor is written.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "datasets/layer_transform.h"
#include "points/text/digits.h"

namespace proj_ign::datasets {

struct Number {
  double value = 0;
  /// Where it is in the file.
  std::uint64_t offset = 0;
  std::uint16_t length = 0;
  /// With its last zeros, and without.
  std::uint8_t decimals = 0;
  std::uint8_t significant_decimals = 0;
  char mark = '.';

  std::uint64_t end() const { return offset + length; }
};

/// Of a text whose value is known.
inline Number number_of(std::string_view text, std::uint64_t offset, double value, char mark = '.') {
  if (text.size() > max_number_bytes) refuse_long_number();
  std::size_t start = text.size();
  while (start > 0 && is_digit(text[start - 1])) --start;
  if (start == 0 || text[start - 1] != mark) start = text.size();
  std::size_t end = text.size();
  while (end > start && text[end - 1] == '0') --end;
  return {value,
          offset,
          static_cast<std::uint16_t>(text.size()),
          static_cast<std::uint8_t>(text.size() - start),
          static_cast<std::uint8_t>(end - start),
          mark};
}

/// None unless the whole text is a finite number. Throws DatasetError if it is too long.
std::optional<Number> read_number(std::string_view text, std::uint64_t offset, char mark = '.');
/// The same, and faster, for a text that is followed by others up to `end`.
inline std::optional<Number> read_number(std::string_view text, const char* end, std::uint64_t offset,
                                         char mark = '.') {
  double value = 0;
  if (points::read_short_number(text.data(), end, mark, value) != text.data() + text.size())
    return read_number(text, offset, mark);
  return number_of(text, offset, value, mark);
}
/// The value of a field, which may have blanks around it and a decimal comma.
std::optional<Number> read_value(std::string_view text, std::uint64_t offset = 0);

/// How many decimals a converted number is rounded to, and how many it shows. The first does not depend on
/// the zeros that the source wrote, so that equal vertices stay equal.
struct Precision {
  std::uint8_t rounded = 0;
  std::uint8_t shown = 0;

  /// In a column that has this many decimals.
  Precision within(std::uint8_t decimals) const { return {std::min(rounded, decimals), decimals}; }
};
Precision height_precision(const Number& source);
Precision precision_of(const Number& source, const LayerTransform& transform);
/// A pair of whole numbers stays whole, unless its unit changes.
Precision precision_of(const Number& source, const LayerTransform& transform, const FieldPair& pair);

/// `out` has room for points::max_number_length. The result is the end.
char* write_number(char* out, double value, Precision precision, char mark = '.');
std::string number_text(double value, Precision precision, char mark = '.');

}  // namespace proj_ign::datasets
