// The names in one folder, among which each format finds the files of its datasets.
#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace proj_ign::datasets {

namespace fs = std::filesystem;

/// In lower case, with its dot.
std::string extension_of(const fs::path& name);
/// `extensions` is a list such as ".tif .tiff".
bool has_extension(const fs::path& name, std::string_view extensions);

/// The first bytes of a file. Empty if it is not an ordinary file that can be read.
std::string head_of(const fs::path& file);
/// The same in lower case, without a byte-order mark or leading blanks, and in UTF-8 if it was in UTF-16.
std::string plain_head(std::string_view head);
bool contains(std::string_view text, std::string_view part);

class Folder {
 public:
  /// Throws DataError.
  explicit Folder(const fs::path& path);
  /// As if it held these names alone.
  Folder(fs::path path, std::vector<fs::path> names);

  const fs::path& path() const { return path_; }
  /// Sorted.
  const std::vector<fs::path>& names() const { return names_; }

  /// In any letter case, but the very name first.
  std::optional<fs::path> find(const std::string& name) const;
  /// The file that has the stem of `main` and this ending, or its whole name and this ending. A name that
  /// differs in letter case serves only if it cannot be another dataset's.
  std::optional<fs::path> companion(const fs::path& main, const std::string& ending) const;
  /// `main`, then its companions with these endings, such as ".shx .dbf".
  std::vector<fs::path> with_companions(const fs::path& main, std::string_view endings) const;

  /// head_of() and plain_head(), which are kept until those of another name are asked for.
  const std::string& head(const fs::path& name);
  const std::string& text(const fs::path& name);

 private:
  fs::path path_;
  std::vector<fs::path> names_;
  std::multimap<std::string, std::string> by_lower_name_;
  fs::path head_name_;
  std::string head_;
  std::string text_;
};

}  // namespace proj_ign::datasets
