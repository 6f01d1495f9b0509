// Changes to a file of any size, noted on one reading and made on the next.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

#include "files/spool.h"

namespace proj_ign {

struct Edit {
  /// The bytes that it replaces.
  std::uint64_t begin = 0;
  std::uint64_t end = 0;
  /// With 0, `text` is what replaces them. The other kinds are the caller's own.
  std::uint64_t kind = 0;
  std::string_view text;
};

/// They are added in the order of the file, and do not overlap. Its errors are DataErrors.
class Edits {
 public:
  /// It gives fewer bytes than asked for only at the end.
  using Read = std::function<std::size_t(char* bytes, std::size_t most)>;
  using Write = std::function<void(std::string_view)>;
  /// From an edit and its old bytes to the new ones.
  using Rewrite = std::function<std::string(const Edit&, std::string_view)>;

  bool is_empty() const { return spool_.size() == 0; }
  void add(const Edit& edit);
  void for_each(const std::function<void(const Edit&)>& take) const;
  void apply(const Read& read, const Write& write, const Rewrite& rewrite = {}) const;

 private:
  Spool spool_;
};

/// Reads a spool from its start.
Edits::Read reading(const Spool& spool);

}  // namespace proj_ign
