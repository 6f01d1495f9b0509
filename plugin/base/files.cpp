#include "base/files.h"

#include "base/error.h"
#include "base/language.h"
#include "base/os.h"

namespace proj_ign {
namespace fs = std::filesystem;

std::string read_file(const fs::path& path, std::size_t max_bytes) {
  const os::File file = os::File::to_read(path);
  const auto check_size = [&](std::size_t size) {
    if (size > max_bytes)
      throw DataError{path, tr("larger than the limit of {bytes} bytes", {{"bytes", max_bytes}})};
  };
  constexpr std::size_t pipe_chunk = 1U << 16U;
  const std::size_t expected = file.size().value_or(0);
  check_size(expected);
  std::string bytes(expected + 1, '\0');
  std::size_t size = 0;
  while (const std::size_t got = file.read(&bytes[size], bytes.size() - size)) {
    check_size(size += got);
    if (size == bytes.size()) bytes.resize(size + pipe_chunk);
  }
  bytes.resize(size);
  return bytes;
}

void write_file(const fs::path& path, std::string_view bytes) {
  os::OutputFile file{path};
  file.write(bytes);
  file.commit();
}

void make_folder(const fs::path& path) {
  std::error_code error;
  fs::create_directories(path, error);
  if (error) throw DataError{path, tr("cannot create: {cause}", {{"cause", cause_of(error)}})};
}

bool same_place(const fs::path& one, const fs::path& other) {
  if (one.empty() || other.empty()) return false;
  std::error_code ignored;
  if (fs::exists(one, ignored)) return fs::equivalent(one, other, ignored);
  return fs::weakly_canonical(fs::absolute(one), ignored) ==
         fs::weakly_canonical(fs::absolute(other), ignored);
}

}  // namespace proj_ign
