// A zip that stands for a folder.
#pragma once

#include <string>
#include <vector>

#include "datasets/folder.h"
#include "files/zip.h"

namespace proj_ign::datasets {

/// Its errors are DataErrors.
class ZipFolder {
 public:
  /// It refuses a member whose name leads out of the folder, or is that of another.
  explicit ZipFolder(const fs::path& file);

  /// As its members state it. No more is ever written.
  std::uint64_t unpacked_size() const;
  /// As ordinary files alone.
  void unpack(const fs::path& folder) const;
  /// The files of `results`, in the order of the members that were unpacked in `originals`. Those that have
  /// not changed are not packed again.
  void pack(const fs::path& originals, const fs::path& results, const fs::path& file) const;

 private:
  Spool bytes_;
  std::vector<ZipMember> members_;
  /// For each member. Empty for a folder.
  std::vector<fs::path> paths_;
};

}  // namespace proj_ign::datasets
