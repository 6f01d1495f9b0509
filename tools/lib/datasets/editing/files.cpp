#include "datasets/editing/files.h"

#include <utility>

#include "base/encoding.h"
#include "base/files.h"
#include "files/remark.h"

namespace proj_ign::datasets {
namespace fs = std::filesystem;

SourceFile::SourceFile(const fs::path& path)
    : file_{os::File::to_read(path)}, name_{path.filename().string()}, size_{file_.size().value_or(0)} {}

void SourceFile::fill(std::uint64_t offset, std::size_t length) {
  const auto refuse = [&] { refuse_damaged(tr("{file} is cut short", {{"file", name_}})); };
  if (offset > size_ || length > size_ - offset) refuse();
  // After a jump, the next read is likely another jump.
  constexpr std::size_t page = 4096;
  const bool follows = filled_ > 0 && offset >= start_ && offset <= start_ + filled_ + page;
  const std::size_t wanted =
      std::min<std::uint64_t>(std::max(length, follows ? block_size : page), size_ - offset);
  if (buffer_.size() < wanted) buffer_.resize(wanted);
  start_ = offset;
  filled_ = file_.read_at(offset, buffer_.data(), wanted);
  if (filled_ < length) refuse();
}

void SourceFile::copy_to(ResultFile& result, std::uint64_t offset, std::uint64_t end) {
  while (offset < end) {
    const std::string_view part = at(offset, std::min<std::uint64_t>(end - offset, block_size));
    result.append(part);
    offset += part.size();
  }
}

bool SourceFile::holds(std::string_view text) {
  for (std::uint64_t offset = 0; offset < size_; offset += block_size - text.size()) {
    if (from(offset).find(text) != npos) return true;
  }
  return false;
}

ResultFile::ResultFile(const fs::path& path) : buffer_(4096, '\0') {
  if (!path.empty()) file_.emplace(os::File::to_write(path));
}

void ResultFile::append_more(std::string_view bytes) {
  if (used_ + bytes.size() <= SourceFile::block_size) {
    buffer_.resize(std::min(SourceFile::block_size, 4 * (used_ + bytes.size())));
    return append(bytes);
  }
  flush();
  if (bytes.size() < SourceFile::block_size / 4) return append(bytes);
  if (file_) file_->write(bytes);
  written_ += bytes.size();
}

void ResultFile::overwrite(std::uint64_t offset, std::string_view bytes) {
  const std::size_t on_disk =
      offset >= written_ ? 0 : std::min<std::uint64_t>(written_ - offset, bytes.size());
  if (file_ && on_disk > 0) file_->write_at(offset, bytes.substr(0, on_disk));
  if (on_disk < bytes.size()) bytes.substr(on_disk).copy(&buffer_[offset + on_disk - written_], npos);
}

void ResultFile::flush() {
  if (file_) file_->write({buffer_.data(), used_});
  written_ += std::exchange(used_, 0);
}

void refuse_utf16(const fs::path& path) {
  SourceFile file{path};
  const std::string_view start = file.from(0, 4);
  if (is_utf16(marked_encoding(start).value_or(Encoding::utf8)) ||
      (start.size() == 4 && start[0] != 0 && start[1] == 0))
    throw DatasetError{"limit", tr("it is in UTF-16: save it as UTF-8")};
}

std::size_t line_at(const fs::path& path, std::uint64_t offset) {
  SourceFile file{path};
  std::size_t line = 1;
  for (std::uint64_t at = 0; at < offset; at += SourceFile::block_size)
    line += static_cast<std::size_t>(std::ranges::count(file.from(at).substr(0, offset - at), '\n'));
  return line;
}

void copy_bytes(const fs::path& from, const fs::path& to) {
  SourceFile source{from};
  ResultFile copy{to};
  source.copy_to(copy, 0, source.size());
  copy.flush();
}

ScratchFolder::ScratchFolder() {
  const auto parent = os::private_folder("proj-ign");
  if (!parent)
    throw DataError{tr("there is no private temporary folder: set TMPDIR to one that you can write")};
  path_ = *parent / os::unique_name();
  make_folder(path_);
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  remove_all(path_, ignored);
}

}  // namespace proj_ign::datasets
