#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "base/os.h"

namespace proj_ign {

/// Bytes that are kept for later, in a memory that does not grow: all but the last go to a temporary file
/// that has no name. Threads may share one to read it. Its errors are DataErrors.
class Spool {
 public:
  Spool() = default;
  /// The bytes of a file that is only read, or an empty one that is only written. The second needs store() at
  /// the end.
  explicit Spool(os::File file) : file_{std::move(file)}, stored_{file_->size().value_or(0)} {}

  bool is_in_file() const { return file_.has_value(); }
  void store();
  std::uint64_t size() const { return stored_ + last_.size(); }
  void append(std::string_view bytes) {
    last_ += bytes;
    if (last_.size() >= max_held_bytes) store();
  }
  /// Over bytes that were appended, or at the end.
  void write_at(std::uint64_t offset, std::string_view bytes);
  /// Gives fewer bytes only at the end.
  std::size_t read_at(std::uint64_t offset, char* bytes, std::size_t most) const;
  std::string part(std::uint64_t offset, std::size_t most) const;

  /// Gives the bytes from `offset` to `end` to `take`, in parts.
  template <class Take>
  void copy(std::uint64_t offset, std::uint64_t end, Take take) const {
    for (; offset < end; offset += part_bytes) take(part(offset, std::min(part_bytes, end - offset)));
  }

 private:
  static constexpr std::size_t max_held_bytes = std::size_t{1} << 20U;
  static constexpr std::uint64_t part_bytes = 1U << 17U;

  std::optional<os::File> file_;
  std::uint64_t stored_ = 0;
  std::string last_;
};

}  // namespace proj_ign
