// Why something is left out or lost. docs/migrating.md lists the codes.
#pragma once

#include <cstddef>
#include <string>

#include "base/error.h"

namespace proj_ign {

struct Remark {
  /// Stable, for programs.
  std::string code;
  /// In the user's language.
  std::string text;

  bool operator==(const Remark&) const = default;
};

class DatasetError : public DataError {
 public:
  DatasetError(const char* code, const std::string& text) : DataError{text}, code_{code} {}
  explicit DatasetError(const Remark& remark) : DataError{remark.text}, code_{remark.code} {}
  const std::string& code() const { return code_; }

 private:
  std::string code_;
};

inline Remark remark_on(const std::exception& error) {
  const auto* own = dynamic_cast<const DatasetError*>(&error);
  return {own != nullptr ? own->code() : "failed", error.what()};
}

[[noreturn]] inline void refuse_damaged(const std::string& cause) {
  throw DatasetError{"damaged", tr("it is damaged: {cause}", {{"cause", cause}})};
}

[[noreturn]] inline void refuse_line(std::size_t line, const std::string& cause) {
  refuse_damaged(tr("line {line}: {cause}", {{"line", line}, {"cause", cause}}));
}

[[noreturn]] inline void refuse_missing(const char* extension) {
  refuse_damaged(tr("its {extension} file is missing", {{"extension", extension}}));
}

[[noreturn]] inline void refuse_feature(const std::string& id, const std::string& cause) {
  throw DatasetError{"outside_area",
                     tr("feature {id} cannot be converted: {cause}", {{"id", id}, {"cause", cause}})};
}

[[noreturn]] inline void refuse_reference() {
  throw DatasetError{
      "reference",
      tr("it only refers to other files, and is not followed: make it again from their converted copies")};
}

inline constexpr std::size_t max_depth = 256;
inline constexpr std::size_t max_token_bytes = std::size_t{16} << 20U;
inline constexpr std::size_t max_number_bytes = 256;

[[noreturn]] inline void refuse_depth() {
  throw DatasetError{"limit",
                     tr("it is nested deeper than the limit of {levels} levels", {{"levels", max_depth}})};
}

[[noreturn]] inline void refuse_token() {
  throw DatasetError{"limit", tr("one of its texts or tags is longer than the limit of 16 MiB")};
}

[[noreturn]] inline void refuse_long_number() {
  throw DatasetError{"limit", tr("one of its numbers is longer than the limit of {count} characters",
                                 {{"count", max_number_bytes}})};
}

}  // namespace proj_ign
