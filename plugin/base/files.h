#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

namespace proj_ign {

/// The whole of a file or pipe. Throws DataError, at once for a file of more than `max_bytes`.
std::string read_file(const std::filesystem::path& path, std::size_t max_bytes);

/// A file that replaces its destination on commit() and leaves no trace otherwise, even after a kill where
/// the file system has unnamed files. A destination that is a device or a pipe is written directly.
class OutputFile {
 public:
  explicit OutputFile(const std::filesystem::path& destination);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  void write(std::string_view bytes);
  void commit();

 private:
  [[noreturn]] void fail(std::string_view action) const;

  std::string name_;
  std::filesystem::path destination_;
  std::filesystem::path temporary_;  // empty when writing directly
  bool unnamed_ = false;
  int descriptor_ = -1;
};

/// Writes `bytes` through an OutputFile.
void write_file(const std::filesystem::path& path, std::string_view bytes);

}  // namespace proj_ign
