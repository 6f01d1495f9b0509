// To and from JavaScript. src/engine.ts gives the type of every object that crosses.
#pragma once

#include <emscripten/bind.h>
#include <emscripten/val.h>

#include <optional>
#include <string>
#include <string_view>

#include "base/encoding.h"
#include "base/error.h"
#include "base/wording.h"

namespace proj_ign::web {

using emscripten::val;

/// The page's size limits are stated here, and applied before a file is read.
inline constexpr std::size_t max_file_bytes = std::size_t{256} << 20U;

inline val text(std::string_view words) { return val{as_utf8(words)}; }

struct Member {
  Member(const char* its_name, std::string_view words) : name{its_name}, value{text(words)} {}
  Member(const char* its_name, const std::string& words) : name{its_name}, value{text(words)} {}
  Member(const char* its_name, val its_value) : name{its_name}, value{std::move(its_value)} {}
  Member(const char* its_name, double number) : name{its_name}, value{number} {}
  Member(const char* its_name, std::size_t count) : name{its_name}, value{static_cast<double>(count)} {}
  Member(const char* its_name, bool flag) : name{its_name}, value{flag} {}

  const char* name;
  val value;
};

inline val object(std::initializer_list<Member> members) {
  val made = val::object();
  for (const Member& member : members) made.set(member.name, member.value);
  return made;
}

template <class Items, class Convert>
val array(const Items& items, Convert convert) {
  val made = val::array();
  for (const auto& item : items) made.call<void>("push", convert(item));
  return made;
}

/// A view of our own memory, which is valid until the next allocation.
inline val view_of(std::string_view bytes) {
  return val{
      emscripten::typed_memory_view(bytes.size(), reinterpret_cast<const unsigned char*>(bytes.data()))};
}

inline val copy_of(std::string_view bytes) { return view_of(bytes).call<val>("slice"); }

/// Empty if the object lacks it.
inline std::string word(const val& from, const char* name) {
  return from[name].isString() ? cat(trim(from[name].as<std::string>())) : "";
}

/// With either decimal mark. Throws UsageError.
inline std::optional<double> number(const val& from, const char* name) {
  const std::string typed = word(from, name);
  if (typed.empty()) return std::nullopt;
  std::string plain = typed;
  if (const std::size_t comma = plain.find(','); comma != npos) plain[comma] = '.';
  if (const auto value = parse_number(plain)) return value;
  throw UsageError{tr("{cell} is not a number", {{"cell", excerpt(typed)}})};
}

/// An exception becomes {error}.
template <class Action>
val answer(Action action) {
  try {
    return action();
  } catch (const std::exception& error) {
    return object({{"error", text(error.what())}});
  }
}

}  // namespace proj_ign::web
