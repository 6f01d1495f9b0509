#include "grid/report.h"

#include <algorithm>
#include <cmath>

#include "base/text.h"
#include "grid/markup.h"

namespace proj_ign {
namespace {

/// Each line two blanks further in.
std::string indented(std::string_view lines) {
  std::string out;
  for (const char letter : lines) {
    if (out.empty() || out.back() == '\n') out += "  ";
    out += letter;
  }
  return out;
}

}  // namespace

void Report::add(std::string_view key, std::string_view json, std::string_view shown) {
  members_ += cat(members_.empty() ? "" : ",\n", json_text(key), ": ", json);
  std::string name{key};
  std::ranges::replace(name, '_', ' ');
  lines_ += cat(name, ':', shown);
}

void Report::text(std::string_view key, std::string_view value) {
  if (!value.empty()) add(key, json_text(value), cat(' ', printable(value), '\n'));
}

void Report::number(std::string_view key, double value, std::string_view unit) {
  if (!std::isfinite(value)) return;
  const int decimals = 11 - static_cast<int>(std::clamp(std::log10(std::abs(value)), -1.0, 11.0));
  add(key, shortest(value + 0.0), cat(' ', rounded(value, decimals), unit.empty() ? "" : " ", unit, '\n'));
}

void Report::section(std::string_view key, const Report& inner) {
  if (!inner.members_.empty()) add(key, inner.json(), '\n' + indented(inner.lines_));
}

void Report::list(std::string_view key, const std::vector<Report>& items) {
  if (items.empty()) return;
  std::string shown = "\n";
  for (const Report& item : items) shown += indented(item.lines_).replace(0, 1, "-");
  add(key, json_array(items), shown);
}

std::string Report::json() const { return cat("{\n", indented(members_), "\n}"); }

std::string json_array(const std::vector<Report>& items) {
  std::string joined;
  for (const Report& item : items) joined += cat(joined.empty() ? "" : ",\n", item.json());
  return cat("[\n", indented(joined), "\n]");
}

}  // namespace proj_ign
