#include "ops/parameters.h"

#include <algorithm>
#include <array>
#include <utility>

#include "base/text.h"

namespace proj_ign {
namespace {

std::string_view name_of(std::string_view parameter) { return parameter.substr(0, parameter.find('=')); }

template <class Names>
bool holds(const Names& names, std::string_view name) {
  return std::find(names.begin(), names.end(), name) != names.end();
}

template <class Names>
std::string listed(const Names& names, std::string_view mark) {
  std::string list;
  for (const std::string_view name : names) list += cat(list.empty() ? "" : ", ", mark, name);
  return list;
}

}  // namespace

Parameters::Parameters(std::vector<std::string> own, std::vector<std::string> inherited)
    : own_{std::move(own)}, inherited_{std::move(inherited)} {}

void Parameters::allow_only(std::initializer_list<std::string_view> names) const {
  // PROJ appends +ellps to every step that has none.
  constexpr std::array<std::string_view, 8> generic{"proj",  "inv",     "omit_fwd", "omit_inv",
                                                    "ellps", "no_defs", "type",     "wktext"};
  for (const std::string& parameter : own_) {
    const std::string_view name = name_of(parameter);
    if (holds(names, name) || holds(generic, name)) continue;
    throw ParameterError{cat("unknown parameter +", name, ", expected one of ", listed(names, "+"))};
  }
}

std::optional<std::string> Parameters::text(std::string_view name) const {
  for (const auto* parameters : {&own_, &inherited_}) {
    for (const std::string& parameter : *parameters) {
      if (name_of(parameter) != name) continue;
      if (parameter.size() <= name.size() + 1) throw ParameterError{cat('+', name, " needs a value")};
      return parameter.substr(name.size() + 1);
    }
  }
  return std::nullopt;
}

double Parameters::number(std::string_view name, double otherwise) const {
  const auto value = text(name);
  if (!value) return otherwise;
  if (const auto parsed = parse_number(*value)) return *parsed;
  throw ParameterError{cat('+', name, '=', *value, " is not a number")};
}

std::string_view Parameters::choice(std::string_view name,
                                    std::initializer_list<std::string_view> choices) const {
  const auto value = text(name);
  const auto* found = value ? std::find(choices.begin(), choices.end(), *value) : choices.begin();
  if (found != choices.end()) return *found;
  throw ParameterError{cat('+', name, '=', *value, " is not one of ", listed(choices, ""))};
}

}  // namespace proj_ign
