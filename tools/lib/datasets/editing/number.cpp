#include "datasets/editing/number.h"

#include <algorithm>
#include <array>

#include "points/text/numbers.h"

namespace proj_ign::datasets {
namespace {

constexpr int most_shown = 24;

/// A double has no more than these to give.
Precision within(const Number& source, int least, int most, int shift = 0) {
  const int rounded = std::clamp(source.significant_decimals + shift, least, most);
  return {static_cast<std::uint8_t>(rounded),
          static_cast<std::uint8_t>(std::clamp(source.decimals + shift, rounded, most_shown))};
}

}  // namespace

std::optional<Number> read_number(std::string_view text, std::uint64_t offset, char mark) {
  const char* end = text.data() + text.size();
  double value = 0;
  if (text.empty() ||
      points::read_leading_number(text.data() + (text[0] == '+' ? 1 : 0), end, mark, value) != end)
    return std::nullopt;
  return number_of(text, offset, value, mark);
}

std::optional<Number> read_value(std::string_view text, std::uint64_t offset) {
  constexpr std::string_view blanks{" \t\r\n\0", 5};
  const std::size_t first = text.find_first_not_of(blanks);
  if (first == npos || (!is_digit(text[first]) && text[first] != '-' && text[first] != '+'))
    return std::nullopt;
  text = text.substr(first, text.find_last_not_of(blanks) + 1 - first);
  if (text.size() > max_number_bytes) return std::nullopt;
  return read_number(text, offset + first, text.find(',') != npos ? ',' : '.');
}

Precision height_precision(const Number& source) { return within(source, 4, 9); }

Precision precision_of(const Number& source, const LayerTransform& transform) {
  // A metre is about a hundred-thousandth of a degree.
  const int shift = transform.changes_unit() ? 5 : 0;
  return transform.gives_angles() ? within(source, 9, 13, shift) : within(source, 4, 9, -shift);
}

Precision precision_of(const Number& source, const LayerTransform& transform, const FieldPair& pair) {
  return pair.is_whole && !transform.changes_unit() ? within(source, 0, 0) : precision_of(source, transform);
}

char* write_number(char* out, double value, Precision precision, char mark) {
  out = points::write_fixed(out, value, precision.rounded, mark);
  if (precision.shown == precision.rounded) return out;
  if (precision.rounded == 0) *out++ = mark;
  return std::fill_n(out, precision.shown - precision.rounded, '0');
}

std::string number_text(double value, Precision precision, char mark) {
  std::array<char, points::max_number_length> text{};
  return {text.data(), write_number(text.data(), value, precision, mark)};
}

}  // namespace proj_ign::datasets
