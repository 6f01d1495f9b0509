// Large files, read and written through a buffer of a fixed size.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include "base/os.h"
#include "files/binary.h"

namespace proj_ign::datasets {

class ResultFile;

/// Its errors are DataErrors.
class SourceFile {
 public:
  explicit SourceFile(const std::filesystem::path& path);

  std::uint64_t size() const { return size_; }
  /// Valid until the next call. The file is damaged if it does not have these bytes.
  std::string_view at(std::uint64_t offset, std::size_t length) {
    if (offset < start_ || offset - start_ + length > filled_) fill(offset, length);
    return {buffer_.data() + (offset - start_), length};
  }
  /// The next part of the file, of whatever size suits. Empty at the end.
  std::string_view from(std::uint64_t offset, std::size_t most = block_size) {
    return offset >= size_ ? "" : at(offset, std::min<std::uint64_t>(most, size_ - offset));
  }
  /// Appends the bytes from `offset` to `end`.
  void copy_to(ResultFile& result, std::uint64_t offset, std::uint64_t end);
  bool holds(std::string_view text);

  /// It stays in a core's cache.
  static constexpr std::size_t block_size = std::size_t{1} << 18U;

 private:
  void fill(std::uint64_t offset, std::size_t length);

  os::File file_;
  std::string name_;
  std::uint64_t size_;
  std::string buffer_;
  std::uint64_t start_ = 0;
  std::size_t filled_ = 0;
};

/// Without a path, it writes nothing. Its errors are DataErrors.
class ResultFile {
 public:
  explicit ResultFile(const std::filesystem::path& path);

  std::uint64_t size() const { return written_ + used_; }
  void append(std::string_view bytes) {
    if (bytes.size() > buffer_.size() - used_) return append_more(bytes);
    std::memcpy(buffer_.data() + used_, bytes.data(), bytes.size());
    used_ += bytes.size();
  }
  /// Over bytes that were appended.
  void overwrite(std::uint64_t offset, std::string_view bytes);
  /// The last call.
  void flush();

 private:
  void append_more(std::string_view bytes);

  std::optional<os::File> file_;
  std::string buffer_;
  std::size_t used_ = 0;
  std::uint64_t written_ = 0;
};

/// The editors find numbers among bytes. Throws DatasetError for a text that is not ASCII or an extension of
/// it.
void refuse_utf16(const std::filesystem::path& path);
/// From 1, for a message.
std::size_t line_at(const std::filesystem::path& path, std::uint64_t offset);

/// Unlike std::filesystem's, the copy can be written whatever the original allows.
void copy_bytes(const std::filesystem::path& from, const std::filesystem::path& to);

/// A private folder in the system's temporary one, which is removed with this.
class ScratchFolder {
 public:
  ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder();
  const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
};

}  // namespace proj_ign::datasets
