#include "points/text/numbers.h"

#include <fast_float/fast_float.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <string>

#include "base/text.h"

namespace proj_ign::points {
namespace {

constexpr std::size_t longest_number = 64;

/// A number without its sign, in which every kind of space is ' '.
struct Digits {
  bool negative = false;
  std::string text;

  /// Whether `whole` is 1 to 3 digits, then groups of 3, each after `mark`.
  static bool grouped(std::string_view whole, char mark) {
    if (whole.size() < 5 || whole.size() % 4 == 0 || whole.front() == '0') return false;
    for (std::size_t i = 0; i < whole.size(); ++i) {
      if ((whole.size() - i) % 4 == 0 ? whole[i] != mark : !is_digit(whole[i])) return false;
    }
    return true;
  }

  /// The last point or comma, or 0.
  char last_mark() const {
    const auto at = text.find_last_of(".,");
    return at == std::string::npos ? '\0' : text[at];
  }
  bool mark_repeats() const { return std::count(text.begin(), text.end(), last_mark()) > 1; }
  /// 1,234 or 1.234.
  bool two_readings() const { return last_mark() != 0 && !mark_repeats() && grouped(text, last_mark()); }

  /// `decimal` is 0 for a whole number.
  std::optional<double> value(char decimal) const {
    const auto mark = decimal != 0 ? text.rfind(decimal) : std::string::npos;
    std::string plain = text.substr(0, mark);
    if (const auto group = plain.find_first_of(" .,"); group != std::string::npos) {
      const char grouping = plain[group];
      if (!grouped(plain, grouping)) return std::nullopt;
      std::erase(plain, grouping);
    }
    if (mark != std::string::npos) plain += '.' + text.substr(mark + 1);
    const auto number = parse_number(plain);
    return number && negative ? -*number : number;
  }
};

std::optional<Digits> digits_of(std::string_view text) {
  if (text.size() > longest_number) return std::nullopt;
  Digits digits;
  const std::size_t minus = minus_length(text);
  digits.negative = minus > 0;
  text.remove_prefix(text.starts_with('+') ? 1 : minus);
  if (text.empty() || !(is_digit(text[0]) || text[0] == '.' || text[0] == ',')) return std::nullopt;
  while (!text.empty()) {
    const std::size_t space = space_length(text);
    digits.text += space > 0 ? ' ' : text[0];
    text.remove_prefix(std::max<std::size_t>(space, 1));
  }
  while (digits.text.ends_with(' ')) digits.text.pop_back();
  return digits;
}

std::optional<double> read_decorated(std::string_view text, NumberStyle style) {
  const auto digits = digits_of(text);
  if (!digits) return std::nullopt;
  const char mark = digits->last_mark();
  if (digits->two_readings() && mark != style.decimal) {
    return mark == style.grouping ? digits->value(0) : std::nullopt;
  }
  return digits->value(digits->mark_repeats() ? '\0' : mark);
}

}  // namespace

bool is_blank_value(std::string_view cell) {
  constexpr std::array<std::string_view, 18> words{"-",   "--",   "?",    "na",      "n/a",      "#n/a",
                                                   "nan", "null", "none", "\\n",     "nd",       "n.d.",
                                                   "nc",  "n.c.", "nr",   "inconnu", "inconnue", "néant"};
  return cell.empty() ||
         (cell.size() <= 8 && !is_digit(cell.back()) && std::ranges::count(words, lower(cell)) > 0);
}

std::size_t space_length(std::string_view text) {
  for (const std::string_view space : {" ", "\xA0", "\xC2\xA0", "\xE2\x80\xAF", "\xE2\x80\x89"}) {
    if (text.starts_with(space)) return space.size();
  }
  return 0;
}

std::size_t minus_length(std::string_view text) {
  if (text.starts_with('-')) return 1;
  return text.starts_with("\xE2\x88\x92") ? 3 : 0;
}

const char* read_leading_number(const char* text, const char* end, char decimal_mark, double& value) {
  const fast_float::parse_options options{fast_float::chars_format::general, decimal_mark};
  const auto [stop, error] = fast_float::from_chars_advanced(text, end, value, options);
  return error == std::errc{} && std::isfinite(value) ? stop : nullptr;
}

std::optional<double> read_number(std::string_view text, NumberStyle style) {
  if (text.empty()) return std::nullopt;
  double value = 0;
  const char* end = text.data() + text.size();
  if (read_leading_number(text.data(), end, style.decimal, value) == end) return value;
  return read_decorated(text, style);
}

NumberStyle style_of(std::span<const std::string_view> cells) {
  struct Votes {
    std::size_t decimal = 0;
    std::size_t grouping = 0;
    std::size_t either = 0;
  };
  Votes point;
  Votes comma;
  for (std::string_view cell : cells) {
    // The decimals of an angle are those of its last part.
    if (const std::size_t sign = cell.find_last_of("\xB0\xBA");
        sign != npos && cell.find_first_of(".,", sign) != npos) {
      ++(cell[cell.find_first_of(".,", sign)] == '.' ? point : comma).decimal;
      continue;
    }
    const auto digits = digits_of(cell);
    const char mark = digits ? digits->last_mark() : '\0';
    if (mark == 0 || !digits->value(digits->mark_repeats() ? '\0' : mark)) continue;
    Votes& votes = mark == '.' ? point : comma;
    Votes& others = mark == '.' ? comma : point;
    ++(digits->two_readings() ? votes.either : digits->mark_repeats() ? votes.grouping : votes.decimal);
    if (digits->text.find(mark == '.' ? ',' : '.') != std::string::npos) ++others.grouping;
  }
  if (comma.grouping > 0 && comma.decimal == 0) return {'.', ','};
  if (point.grouping > 0 && point.decimal == 0 && comma.decimal + comma.either > 0) return {',', '.'};
  const bool decided = point.decimal != comma.decimal;
  return {(decided ? comma.decimal > point.decimal : comma.either > point.either) ? ',' : '.'};
}

}  // namespace proj_ign::points
