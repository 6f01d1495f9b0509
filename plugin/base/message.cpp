#include "base/message.h"

#include <fmt/args.h>
#include <fmt/format.h>

#include "base/language.h"

namespace proj_ign {
namespace {

std::string formatted(std::string_view sentence, std::initializer_list<Argument> arguments,
                      std::size_t count) {
  fmt::dynamic_format_arg_store<fmt::format_context> store;
  for (const Argument& argument : arguments) store.push_back(fmt::arg(argument.name, argument.value));
  store.push_back(fmt::arg("count", count));
  return fmt::vformat(sentence, store);
}

}  // namespace

std::string tr(const char* sentence, std::initializer_list<Argument> arguments) {
  return formatted(translation_of(sentence), arguments, 0);
}

std::string trn(const char* one, const char* many, std::size_t count,
                std::initializer_list<Argument> arguments) {
  return formatted(translation_of(one, many, count), arguments, count);
}

}  // namespace proj_ign
