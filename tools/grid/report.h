// Facts stated once, and shown either to a person or as JSON.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace proj_ign {

class Report {
 public:
  /// A key is in snake_case. An empty text is left out.
  void text(std::string_view key, std::string_view value);
  /// A person sees the unit, and about twelve digits. NaN is left out.
  void number(std::string_view key, double value, std::string_view unit = "");
  void count(std::string_view key, std::size_t value) { number(key, static_cast<double>(value)); }
  /// An empty section is left out.
  void section(std::string_view key, const Report& inner);
  void list(std::string_view key, const std::vector<Report>& items);

  /// Indented "name: value" lines.
  const std::string& for_people() const { return lines_; }
  std::string json() const;

 private:
  void add(std::string_view key, std::string_view json, std::string_view shown);

  std::string lines_;
  std::string members_;
};

std::string json_array(const std::vector<Report>& items);

}  // namespace proj_ign
