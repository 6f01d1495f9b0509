#include "base/files.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <cstdio>
#include <memory>
#include <system_error>
#include <utility>

#include "base/error.h"
#include "base/text.h"

namespace proj_ign {
namespace fs = std::filesystem;

namespace {

std::string last_error() { return std::generic_category().message(errno); }

struct FileCloser {
  void operator()(std::FILE* file) const { std::fclose(file); }
};

}  // namespace

std::string read_file(const fs::path& path, std::size_t max_bytes) {
  const std::unique_ptr<std::FILE, FileCloser> file{std::fopen(path.c_str(), "rbe")};
  if (!file) throw DataError{path, "cannot open: " + last_error()};
  const auto check_size = [&](std::size_t size) {
    if (size > max_bytes) throw DataError{path, cat("larger than the limit of ", max_bytes, " bytes")};
  };
  struct stat status {};
  const bool sized = fstat(fileno(file.get()), &status) == 0 && S_ISREG(status.st_mode);
  const auto expected = sized ? static_cast<std::size_t>(status.st_size) : 0;
  check_size(expected);

  constexpr std::size_t pipe_chunk = 1U << 20U;
  std::string bytes;
  for (std::size_t chunk = expected + 1;; chunk = pipe_chunk) {
    const std::size_t before = bytes.size();
    bytes.resize(before + chunk);
    const std::size_t got = std::fread(&bytes[before], 1, chunk, file.get());
    bytes.resize(before + got);
    check_size(bytes.size());
    if (got < chunk) break;
  }
  if (std::ferror(file.get()) != 0) throw DataError{path, "cannot read: " + last_error()};
  return bytes;
}

OutputFile::OutputFile(const fs::path& destination) : name_{destination.string()} {
  struct stat existing {};
  const bool exists = stat(destination.c_str(), &existing) == 0;
  if (exists && !S_ISREG(existing.st_mode)) {
    descriptor_ = open(destination.c_str(), O_WRONLY | O_CLOEXEC);
    if (descriptor_ < 0) fail("write");
    return;
  }
  // Renaming onto a symbolic link would replace the link, not the file that the user means.
  destination_ = exists ? fs::canonical(destination) : fs::absolute(destination);
  const fs::path folder = destination_.parent_path();
  temporary_ = folder / cat(".proj-ign-", getpid(), '-',
                            std::chrono::steady_clock::now().time_since_epoch().count(), ".tmp");
  constexpr mode_t readable_by_all = 0666;
  if (access("/proc/self/fd", X_OK) == 0) {
    descriptor_ = open(folder.c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, readable_by_all);
  }
  unnamed_ = descriptor_ >= 0;
  if (!unnamed_)
    descriptor_ = open(temporary_.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, readable_by_all);
  if (descriptor_ < 0) fail("create");
  if (exists) fchmod(descriptor_, existing.st_mode & ACCESSPERMS);
}

OutputFile::~OutputFile() {
  if (descriptor_ >= 0) close(descriptor_);
  if (!temporary_.empty()) unlink(temporary_.c_str());
}

void OutputFile::write(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor_, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) fail("write");
    if (written > 0) bytes.remove_prefix(static_cast<std::size_t>(written));
  }
}

void OutputFile::commit() {
  if (unnamed_ && linkat(AT_FDCWD, cat("/proc/self/fd/", descriptor_).c_str(), AT_FDCWD, temporary_.c_str(),
                         AT_SYMLINK_FOLLOW) != 0) {
    fail("create");
  }
  if (close(std::exchange(descriptor_, -1)) != 0) fail("write");
  if (temporary_.empty()) return;
  if (std::rename(temporary_.c_str(), destination_.c_str()) != 0) fail("replace");
  temporary_.clear();
}

void OutputFile::fail(std::string_view action) const {
  throw DataError{name_, cat("cannot ", action, ": ", last_error())};
}

void write_file(const fs::path& path, std::string_view bytes) {
  OutputFile file{path};
  file.write(bytes);
  file.commit();
}

}  // namespace proj_ign
