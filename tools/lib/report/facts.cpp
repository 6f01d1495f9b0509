#include "report/facts.h"

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "base/encoding.h"
#include "base/text.h"
#include "base/wording.h"

namespace proj_ign::report {

struct Rendering {
  using Json = nlohmann::ordered_json;
  using List = std::vector<Facts::Fact>;

  static Json json(const std::string& text) { return as_utf8(text); }
  static Json json(bool flag) { return flag; }
  static Json json(double number) {
    return number == std::round(number) && std::abs(number) < 1e15 ? Json(std::llround(number))
                                                                   : Json(number);
  }
  static Json json(const Facts& facts) { return json(facts.facts_); }
  static Json json(const List& facts) {
    Json object = Json::object();
    for (const Facts::Fact& fact : facts)
      object[fact.key] = std::visit([](auto& value) { return json(value); }, fact.value);
    return object;
  }
  template <class Item>
  static Json json(const std::vector<Item>& items) {
    Json array = Json::array();
    for (const Item& item : items) array.push_back(json(item));
    return array;
  }

  static std::string lines(const List& facts, const std::string& indent) {
    std::string out;
    for (const auto& [key, value, unit] : facts) {
      std::string shown;
      if (const auto* text = std::get_if<std::string>(&value)) {
        shown = cat(' ', printable(*text), '\n');
      } else if (const auto* number = std::get_if<double>(&value)) {
        const int decimals = 11 - static_cast<int>(std::clamp(std::log10(std::abs(*number)), -1.0, 11.0));
        shown = cat(' ', rounded(*number, decimals), unit.empty() ? "" : " ", unit, '\n');
      } else if (const auto* inner = std::get_if<List>(&value)) {
        shown = '\n' + lines(*inner, indent + "  ");
      } else if (const auto* items = std::get_if<std::vector<Facts>>(&value)) {
        for (const Facts& item : *items)
          shown += cat(shown.empty() ? "\n" : "",
                       lines(item.facts_, indent + "  ").replace(indent.size(), 1, "-"));
      }
      std::string name = key;
      std::ranges::replace(name, '_', ' ');
      if (!shown.empty()) out += cat(indent, name, ':', shown);
    }
    return out;
  }
};

void Facts::text(std::string_view key, std::string_view value) {
  if (!value.empty()) facts_.push_back({cat(key), cat(value)});
}

void Facts::number(std::string_view key, double value, std::string_view unit) {
  if (std::isfinite(value)) facts_.push_back({cat(key), value, cat(unit)});
}

void Facts::texts(std::string_view key, std::vector<std::string> values) {
  facts_.push_back({cat(key), std::move(values)});
}

void Facts::list(std::string_view key, std::vector<Facts> items) {
  facts_.push_back({cat(key), std::move(items)});
}

void Facts::section(std::string_view key, const Facts& inner) {
  if (!inner.facts_.empty()) facts_.push_back({cat(key), inner.facts_});
}

std::string Facts::for_people() const { return Rendering::lines(facts_, ""); }
std::string Facts::json() const { return Rendering::json(facts_).dump(2); }
std::string Facts::json(const std::vector<Facts>& items) { return Rendering::json(items).dump(2); }

}  // namespace proj_ign::report
