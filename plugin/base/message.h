// Messages for people. Each is a whole sentence with named arguments, so that it can be translated.
#pragma once

#include <concepts>
#include <cstddef>
#include <filesystem>
#include <initializer_list>
#include <string>
#include <string_view>

#include "base/text.h"

namespace proj_ign {

/// The value of one {name}.
struct Argument {
  template <class Value>
  Argument(const char* its_name, const Value& its_value) : name{its_name} {
    if constexpr (std::same_as<Value, std::filesystem::path>) {
      value = its_value.string();
    } else {
      detail::append(value, its_value);
    }
  }

  const char* name;
  std::string value;
};

std::string tr(const char* sentence, std::initializer_list<Argument> arguments = {});

/// The form that suits `count`, which the sentences call {count}.
std::string trn(const char* one, const char* many, std::size_t count,
                std::initializer_list<Argument> arguments = {});

/// Marks a sentence that is kept in a table, and given to tr() later.
constexpr const char* translatable(const char* sentence) { return sentence; }

}  // namespace proj_ign
