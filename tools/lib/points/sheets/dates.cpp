#include "points/sheets/dates.h"

#include <algorithm>
#include <chrono>
#include <cmath>

#include "base/text.h"

namespace proj_ign::points {
namespace {

constexpr std::chrono::sys_days first_day = std::chrono::year{1899} / 12 / 30;
constexpr long long milliseconds_in_day = 86'400'000;

std::string padded(long long value, std::size_t width) {
  const std::string digits = cat(value);
  return std::string(width - std::min(width, digits.size()), '0') + digits;
}

std::string clock_text(long long milliseconds) {
  return cat(padded(milliseconds / 3'600'000, 2), ':', padded(milliseconds / 60'000 % 60, 2), ':',
             padded(milliseconds / 1000 % 60, 2),
             milliseconds % 1000 != 0 ? '.' + padded(milliseconds % 1000, 3) : "");
}

}  // namespace

std::optional<std::string> date_text(double days) {
  constexpr double last_day = 2'958'466;
  if (!(days >= 1 && days < last_day)) return std::nullopt;
  const long long milliseconds = std::llround(days * milliseconds_in_day);
  const std::chrono::year_month_day date{first_day + std::chrono::days{milliseconds / milliseconds_in_day}};
  return cat(
      int{date.year()}, '-', padded(unsigned{date.month()}, 2), '-', padded(unsigned{date.day()}, 2),
      milliseconds % milliseconds_in_day != 0 ? 'T' + clock_text(milliseconds % milliseconds_in_day) : "");
}

std::string time_text(double days) {
  return cat(days < 0 ? "-" : "",
             clock_text(std::llround(std::min(std::abs(days), 1e9) * milliseconds_in_day)));
}

double days_in(std::string_view text, bool is_date) {
  std::vector<double> parts(is_date ? 0 : 3);
  for (const std::string& part : split(text, "-:PTHMSZ"))
    parts.push_back(std::min(parse_number(part).value_or(0), 1e9));
  parts.resize(6);
  const double time = (parts[3] + (parts[4] + parts[5] / 60) / 60) / 24;
  if (!is_date) return text.starts_with('-') ? -time : time;
  const std::chrono::sys_days day =
      std::chrono::year{static_cast<int>(parts[0])} / static_cast<int>(parts[1]) / static_cast<int>(parts[2]);
  return static_cast<double>((day - first_day).count()) + time;
}

}  // namespace proj_ign::points
