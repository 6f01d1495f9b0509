#include "points/text/units.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "base/message.h"

namespace proj_ign::points {
namespace {

struct UnitFacts {
  std::string_view name;
  const char* description;
  /// In metres or degrees; for sexagesimal forms, of their last part.
  double size;
};

constexpr std::array<UnitFacts, 12> facts{{
    {"m", translatable("metres"), 1},
    {"km", translatable("kilometres"), 1000},
    {"hm", translatable("hectometres"), 100},
    {"cm", translatable("centimetres"), 0.01},
    {"mm", translatable("millimetres"), 0.001},
    {"deg", translatable("degrees"), 1},
    {"dms", translatable("degrees, minutes and seconds"), 1.0 / 3600},
    {"dm", translatable("degrees and minutes"), 1.0 / 60},
    {"packed-dms", translatable("packed degrees, minutes and seconds (D.MMSS)"), 1.0 / 3600},
    {"packed-dm", translatable("packed degrees and minutes (D.MM)"), 1.0 / 60},
    {"grad", translatable("grads"), 0.9},
    {"rad", translatable("radians"), 180 / std::numbers::pi},
}};

const UnitFacts& facts_of(Unit unit) { return facts[static_cast<std::size_t>(unit)]; }
bool is_sexagesimal(Unit unit) { return unit >= Unit::dms && unit <= Unit::packed_dm; }
bool has_seconds(Unit unit) { return unit == Unit::dms || unit == Unit::packed_dms; }

constexpr Coordinate not_a_number{.fault = translatable("{cell} is not a number")};
constexpr Coordinate not_an_angle{.fault = translatable("{cell} is not an angle")};
constexpr Coordinate past_sixty{.fault = translatable("{cell} has 60 or more minutes or seconds")};

Coordinate unpacked(double number, Unit unit) {
  if (std::abs(number) > 360) return not_an_angle;
  // In whole numbers, since 2.30 is 2.2999... in binary.
  constexpr long long one = 1'000'000'000'000;
  constexpr long long minute = one / 100;
  const long long digits = std::llround(std::abs(number) * one);
  const long long degrees = digits / one;
  const long long minutes = digits % one / minute;
  const double hundredths = static_cast<double>(digits % minute) / minute * 100;
  if (minutes >= 60 || (has_seconds(unit) && hundredths >= 60)) return past_sixty;
  const double rest = hundredths / (has_seconds(unit) ? 60 : 100);
  const double size = static_cast<double>(degrees) + (static_cast<double>(minutes) + rest) / 60;
  return {.value = std::copysign(size, number), .unit = unit};
}

Coordinate from_number(double number, Unit unit) {
  if (unit == Unit::packed_dms || unit == Unit::packed_dm) return unpacked(number, unit);
  if (is_sexagesimal(unit)) unit = Unit::deg;
  const double value = number * facts_of(unit).size;
  return std::isfinite(value) ? Coordinate{.value = value, .unit = unit} : not_a_number;
}

/// Reads an angle that is more than a number, from left to right.
class AngleReader {
 public:
  AngleReader(std::string_view text, NumberStyle style) : text_{text}, decimal_{style.decimal} {}

  Coordinate read(Unit unit) {
    take_direction();
    const std::size_t minus = minus_length(text_);
    if (minus > 0 || text_.starts_with('+')) {
      ++directions_;
      negative_ = minus > 0;
      skip(std::max<std::size_t>(minus, 1));
    }
    Coordinate angle = take_size(unit);
    take_direction();
    if (angle.fault != nullptr) return angle;
    if (!text_.empty()) return not_an_angle;
    if (directions_ > 1) return {.fault = translatable("{cell} has more than one sign or direction")};
    if (negative_) angle.value = -angle.value;
    angle.axis = axis_;
    return angle;
  }

 private:
  void skip(std::size_t length) {
    text_.remove_prefix(length);
    while (const std::size_t space = space_length(text_)) text_.remove_prefix(space);
  }

  bool take(std::initializer_list<std::string_view> marks) {
    const auto* mark = std::find_if(marks.begin(), marks.end(), [&](auto m) { return text_.starts_with(m); });
    if (mark == marks.end()) return false;
    skip(mark->size());
    return true;
  }

  // Each mark in UTF-8 and in Windows-1252, with the look-alikes that keyboards and word processors give.
  bool take_degree_mark() { return take({"°", "º", "˚", "\xB0", "\xBA", "d", "D"}); }
  bool take_minute_mark() { return take({"'", "′", "’", "\x92"}); }
  bool take_second_mark() { return take({"\"\"", "\"", "''", "″", "”", "’’", "\x94", "\x92\x92"}); }

  void take_direction() {
    const auto at = text_.empty() ? std::string_view::npos : std::string_view{"NnSsEeWwOo"}.find(text_[0]);
    if (at == std::string_view::npos) return;
    ++directions_;
    axis_ = at < 4 ? Axis::latitude : Axis::longitude;
    negative_ = at / 2 == 1 || at >= 6;
    skip(1);
  }

  /// Nothing follows a part that has decimals.
  std::optional<double> take_part() {
    if (had_decimals_ || text_.empty() || !is_digit(text_[0])) return std::nullopt;
    const auto digits = text_.substr(0, text_.find_first_not_of("0123456789.,"));
    const auto mark = digits.find_first_of(".,");
    had_decimals_ = mark != std::string_view::npos;
    if (had_decimals_ && mark != digits.find_last_of(".,")) return std::nullopt;
    const auto part = read_number(digits, {had_decimals_ ? digits[mark] : decimal_});
    if (part) skip(digits.size());
    return part;
  }

  Coordinate take_size(Unit unit) {
    const auto degrees = take_part();
    if (!degrees) return not_an_angle;
    if (take({"grades", "grade", "grads", "grad", "gon", "gr", "g"}))
      return from_number(*degrees, Unit::grad);
    const bool marked = take_degree_mark() || (text_.size() > 1 && take({":"}));
    const auto minutes = take_part();
    if (!minutes) return from_number(*degrees, marked ? Unit::deg : unit);
    if (text_.starts_with("''") || !take_minute_mark()) take({":"});
    const auto seconds = take_part();
    if (seconds) take_second_mark();
    // "48 23" is as likely to be two numbers.
    if (!marked && !seconds && directions_ == 0 && text_.empty()) return not_an_angle;
    if (*minutes >= 60 || seconds.value_or(0) >= 60) return past_sixty;
    return {.value = *degrees + *minutes / 60 + seconds.value_or(0) / 3600,
            .unit = seconds ? Unit::dms : Unit::dm};
  }

  std::string_view text_;
  char decimal_;
  int directions_ = 0;
  bool negative_ = false;
  bool had_decimals_ = false;
  Axis axis_ = Axis::unknown;
};

char* write_sexagesimal(char* out, double value, Axis axis, const CoordinateFormat& format) {
  const bool seconds = has_seconds(format.unit);
  const bool packed = format.unit >= Unit::packed_dms;
  // Rounded once, in the last printed digit, so that 59.9999 carries instead of showing as 60.
  const std::uint64_t scale = powers_of_ten[static_cast<std::size_t>(format.decimals)];
  const std::uint64_t per_degree = seconds ? 3600 : 60;
  const auto ticks =
      static_cast<std::uint64_t>(std::llround(std::abs(value) * static_cast<double>(per_degree * scale)));
  const bool negative = value < 0 && ticks != 0;
  const std::uint64_t last_parts = ticks / scale;

  if (packed && negative) *out++ = '-';
  out = write_digits(out, last_parts / per_degree, 1);
  if (packed) *out++ = format.decimal_mark;
  if (!packed) out = std::copy(format.degree_sign.begin(), format.degree_sign.end(), out);
  if (seconds) out = write_digits(out, last_parts / 60 % 60, 2);
  if (seconds && !packed) *out++ = '\'';
  out = write_digits(out, last_parts % 60, 2);
  if (format.decimals > 0) {
    if (!packed) *out++ = format.decimal_mark;
    out = write_digits(out, ticks % scale, format.decimals);
  }
  if (packed) return out;
  *out++ = seconds ? '"' : '\'';
  *out++ = (axis == Axis::latitude ? "NS" : "EW")[negative ? 1 : 0];
  return out;
}

}  // namespace

std::vector<std::string> unit_names() {
  std::vector<std::string> names;
  names.reserve(facts.size());
  for (const UnitFacts& unit : facts) names.emplace_back(unit.name);
  return names;
}

std::string_view name_of(Unit unit) { return facts_of(unit).name; }
std::string description_of(Unit unit) { return tr(facts_of(unit).description); }

std::optional<Unit> unit_named(std::string_view name) {
  const auto* found = std::find_if(facts.begin(), facts.end(), [&](auto& unit) { return unit.name == name; });
  if (found == facts.end()) return std::nullopt;
  return static_cast<Unit>(found - facts.begin());
}

std::optional<double> scale_of(Unit unit) {
  if (unit == Unit::packed_dms || unit == Unit::packed_dm) return std::nullopt;
  return is_sexagesimal(unit) ? 1 : facts_of(unit).size;
}

Coordinate read_coordinate(std::string_view cell, Unit unit, NumberStyle style) {
  if (cell.empty()) return {.fault = translatable("it is empty or missing")};
  if (const auto number = read_number(cell, style)) return from_number(*number, unit);
  if (is_angle(unit)) return AngleReader{cell, style}.read(unit);
  if (unit != Unit::m || !cell.ends_with('m')) return not_a_number;
  const auto metres = read_number(cell.substr(0, cell.size() - 1), style);
  return metres ? from_number(*metres, unit) : not_a_number;
}

int decimals_for(Unit unit, double resolution) {
  constexpr double metres_per_degree = 111'320;
  const double metres = facts_of(unit).size * (is_angle(unit) ? metres_per_degree : 1);
  const double decimals = std::ceil(std::log10(metres / resolution) - 1e-9);
  return static_cast<int>(std::clamp<double>(decimals, 0, max_decimals));
}

char* write_coordinate(char* out, double value, Axis axis, const CoordinateFormat& format) {
  if (is_sexagesimal(format.unit)) return write_sexagesimal(out, value, axis, format);
  const double size = facts_of(format.unit).size;
  return write_fixed(out, size == 1 ? value : value / size, format.decimals, format.decimal_mark);
}

}  // namespace proj_ign::points
