// Facts stated once, and shown either to a person or as JSON.
#pragma once

#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace proj_ign::report {

class Facts {
 public:
  /// A key is in snake_case. An empty text is left out.
  void text(std::string_view key, std::string_view value);
  /// A person sees the unit, and about twelve digits. NaN is left out.
  void number(std::string_view key, double value, std::string_view unit = "");
  void count(std::string_view key, std::size_t value) { number(key, static_cast<double>(value)); }
  void flag(std::string_view key, bool value) { facts_.push_back({std::string{key}, value}); }
  /// Lists are given even when they are empty, and sections are not.
  void texts(std::string_view key, std::vector<std::string> values);
  void list(std::string_view key, std::vector<Facts> items);
  void section(std::string_view key, const Facts& inner);

  /// Indented "name: value" lines.
  std::string for_people() const;
  std::string json() const;
  static std::string json(const std::vector<Facts>& items);

 private:
  struct Fact {
    std::string key;
    std::variant<std::string, double, bool, std::vector<std::string>, std::vector<Facts>, std::vector<Fact>>
        value;
    std::string unit;
  };
  friend struct Rendering;

  std::vector<Fact> facts_;
};

}  // namespace proj_ign::report
