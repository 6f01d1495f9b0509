#pragma once

#include <filesystem>
#include <optional>
#include <string_view>

namespace proj_ign::test {

/// A file of the source tree. CTest says where that is; by hand, run the test from its root.
std::filesystem::path source_file(std::string_view relative);

/// A file of the optional reference folder ("ign/ntv2/ntf_r93.gsb"). Without it, call GTEST_SKIP().
std::optional<std::filesystem::path> reference_file(std::string_view relative);

/// An empty folder, removed with its content at the end of the scope.
class TemporaryFolder {
 public:
  TemporaryFolder();
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;
  ~TemporaryFolder();

  const std::filesystem::path& path() const { return path_; }
  std::filesystem::path operator/(std::string_view name) const { return path_ / name; }

 private:
  std::filesystem::path path_;
};

}  // namespace proj_ign::test
