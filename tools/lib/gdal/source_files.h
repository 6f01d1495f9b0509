#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace proj_ign::gdal {

/// While it lives, GDAL has a folder that holds some files of ours and no others, and that cannot be written.
class SourceFiles {
 public:
  /// The files are relative to the folder.
  SourceFiles(const std::filesystem::path& folder, const std::vector<std::filesystem::path>& files);
  SourceFiles(const SourceFiles&) = delete;
  SourceFiles& operator=(const SourceFiles&) = delete;
  ~SourceFiles();

  /// GDAL's name for one of them.
  std::string name_of(const std::filesystem::path& file) const;

  /// Once, before any is made.
  static void install();
  /// One of GDAL's messages, without these folders.
  static std::string plain(const std::string& message);

 private:
  std::string id_;
};

}  // namespace proj_ign::gdal
