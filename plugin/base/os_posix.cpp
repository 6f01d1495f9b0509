// Files, as any POSIX system has them, and a browser through Emscripten.
#include <fcntl.h>
#include <fnmatch.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <chrono>
#include <cstdlib>
#include <ctime>
#include <utility>

#include "base/error.h"
#include "base/language.h"
#include "base/os.h"

namespace proj_ign::os {
namespace fs = std::filesystem;

namespace {

[[noreturn]] void fail(const std::string& name, const char* sentence, int error = errno) {
  throw DataError{name, tr(sentence, {{"cause", cause_of({error, std::generic_category()})}})};
}

constexpr const char* cannot_write = translatable("cannot write: {cause}");
constexpr const char* cannot_create = translatable("cannot create: {cause}");
constexpr const char* cannot_read = translatable("cannot read: {cause}");
constexpr mode_t readable_by_all = 0666;

bool is_open_on(int descriptor, const struct stat& other) {
  struct stat own {};
  return fstat(descriptor, &own) == 0 && S_ISREG(own.st_mode) && own.st_dev == other.st_dev &&
         own.st_ino == other.st_ino;
}

}  // namespace

File File::to_read(const fs::path& path) {
  const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) fail(path, translatable("cannot open: {cause}"));
  return {path, descriptor};
}

File File::to_write(const fs::path& path) {
  const int descriptor = open(path.c_str(), O_CREAT | O_TRUNC | O_WRONLY | O_CLOEXEC, readable_by_all);
  if (descriptor < 0) fail(path, cannot_create);
  return {path, descriptor};
}

File File::temporary() {
  std::string path = fs::temp_directory_path() / "proj-ign-XXXXXX";
  const int descriptor = mkostemp(path.data(), O_CLOEXEC);
  if (descriptor < 0) fail(path, cannot_create);
  unlink(path.c_str());
  return {path, descriptor};
}

File::File(Standard stream)
    : File{stream == Standard::input    ? tr("standard input")
           : stream == Standard::output ? tr("standard output")
                                        : tr("standard error"),
           fcntl(static_cast<int>(stream), F_DUPFD_CLOEXEC, STDERR_FILENO + 1)} {}

File::File(File&& other) noexcept : File{std::move(other.name_), std::exchange(other.descriptor_, -1)} {}

File::~File() {
  if (descriptor_ >= 0) close(descriptor_);
}

std::size_t File::read(char* bytes, std::size_t most) const {
  while (true) {
    const ssize_t got = ::read(descriptor_, bytes, most);
    if (got >= 0) return static_cast<std::size_t>(got);
    if (errno != EINTR) fail(name_, cannot_read);
  }
}

void File::write(std::string_view bytes) const {
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor_, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) fail(name_, cannot_write);
    if (written > 0) bytes.remove_prefix(static_cast<std::size_t>(written));
  }
}

std::size_t File::read_at(std::uint64_t offset, char* bytes, std::size_t most) const {
  std::size_t done = 0;
  while (done < most) {
    const ssize_t got = pread(descriptor_, bytes + done, most - done, static_cast<off_t>(offset + done));
    if (got == 0) break;
    if (got < 0 && errno != EINTR) fail(name_, cannot_read);
    if (got > 0) done += static_cast<std::size_t>(got);
  }
  return done;
}

void File::write_at(std::uint64_t offset, std::string_view bytes) const {
  for (std::size_t done = 0; done < bytes.size();) {
    const ssize_t written =
        pwrite(descriptor_, bytes.data() + done, bytes.size() - done, static_cast<off_t>(offset + done));
    if (written < 0 && errno != EINTR) fail(name_, cannot_write);
    if (written > 0) done += static_cast<std::size_t>(written);
  }
}

// Some network disks have no locks, which is no reason to refuse them.
bool File::try_lock() const { return flock(descriptor_, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK; }

std::optional<std::size_t> File::size() const {
  struct stat status {};
  if (fstat(descriptor_, &status) != 0 || !S_ISREG(status.st_mode)) return std::nullopt;
  return static_cast<std::size_t>(status.st_size);
}

bool File::is_terminal() const { return isatty(descriptor_) != 0; }

bool File::is(const File& other) const {
  struct stat status {};
  return fstat(other.descriptor_, &status) == 0 && is_open_on(descriptor_, status);
}

bool File::is(const fs::path& path) const {
  struct stat status {};
  return stat(path.c_str(), &status) == 0 && is_open_on(descriptor_, status);
}

OutputFile::OutputFile(const fs::path& destination) : file_{destination, -1} {
  int& descriptor = file_.descriptor_;
  struct stat existing {};
  const bool exists = stat(destination.c_str(), &existing) == 0;
  // /dev/stdout and /dev/fd/3 lead to a file that a shell has opened, maybe to append to it.
  const std::string whole = fs::absolute(destination).lexically_normal();
  const bool is_stream =
      whole.starts_with("/dev/std") || whole.starts_with("/dev/fd/") || whole.starts_with("/proc/");
  for (const int own : {STDOUT_FILENO, STDERR_FILENO}) {
    if (exists && descriptor < 0 && is_open_on(own, existing)) descriptor = fcntl(own, F_DUPFD_CLOEXEC, 0);
  }
  if (descriptor >= 0) return;
  if (exists && (is_stream || !S_ISREG(existing.st_mode))) {
    descriptor = open(destination.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC);
    if (descriptor < 0) fail(destination, cannot_write);
    return;
  }
  // Renaming onto a symbolic link would replace the link, not the file that the user means.
  destination_ = exists ? fs::canonical(destination) : fs::absolute(destination);
  const fs::path folder = destination_.parent_path();
  temporary_ = folder / cat(".proj-ign-", unique_name(), ".tmp");
  if (is_executable("/proc/self/fd"))
    descriptor = open(folder.c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, readable_by_all);
  unnamed_ = descriptor >= 0;
  if (!unnamed_)
    descriptor = open(temporary_.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, readable_by_all);
  if (descriptor < 0) fail(destination, cannot_create);
  if (exists) fchmod(descriptor, existing.st_mode & (S_IRWXU | S_IRWXG | S_IRWXO));
}

OutputFile::~OutputFile() {
  if (!temporary_.empty()) unlink(temporary_.c_str());
}

void OutputFile::commit() {
  if (unnamed_ && linkat(AT_FDCWD, cat("/proc/self/fd/", file_.descriptor_).c_str(), AT_FDCWD,
                         temporary_.c_str(), AT_SYMLINK_FOLLOW) != 0) {
    fail(file_.name(), cannot_create);
  }
  if (close(std::exchange(file_.descriptor_, -1)) != 0) fail(file_.name(), cannot_write);
  if (temporary_.empty()) return;
  if (std::rename(temporary_.c_str(), destination_.c_str()) != 0)
    fail(file_.name(), translatable("cannot replace: {cause}"));
  temporary_.clear();
}

std::string version_of(const fs::path& file) {
  struct stat status {};
  if (stat(file.c_str(), &status) != 0) return {};
  return cat(status.st_ino, ' ', status.st_size, ' ', status.st_ctim.tv_sec, ' ', status.st_ctim.tv_nsec);
}

bool is_writable(const fs::path& path) { return access(path.c_str(), W_OK) == 0; }
bool is_executable(const fs::path& path) { return access(path.c_str(), X_OK) == 0; }

void Audience::narrow_to(const fs::path& path) {
  struct stat status {};
  if (stat(path.c_str(), &status) != 0) return;
  const bool is_folder = S_ISDIR(status.st_mode);
  const bool group_may = (status.st_mode & (is_folder ? S_IXGRP : S_IRGRP)) != 0;
  if (group_may && (status.st_mode & (is_folder ? S_IXOTH : S_IROTH)) != 0) return;
  has_others_ = false;
  has_group_ = has_group_ && group_may && group_.value_or(status.st_gid) == status.st_gid;
  group_ = status.st_gid;
}

void Audience::restrict(const fs::path& path) const {
  struct stat status {};
  if (stat(path.c_str(), &status) != 0) return;
  const bool keeps_group = has_group_ && (!group_ || *group_ == status.st_gid ||
                                          chown(path.c_str(), static_cast<uid_t>(-1), *group_) == 0);
  const mode_t removed = (has_others_ ? 0 : S_IRWXO) | (keeps_group ? 0 : S_IRWXG);
  const mode_t mode = (status.st_mode & ~removed) | S_IRUSR | S_IWUSR;
  if (mode != status.st_mode) chmod(path.c_str(), mode);
}

bool matches_pattern(const std::string& pattern, const std::string& text) {
  return fnmatch(pattern.c_str(), text.c_str(), FNM_CASEFOLD) == 0;
}

std::optional<fs::path> private_folder(std::string_view name) {
  const fs::path folder = fs::temp_directory_path() / cat(name, '-', geteuid());
  mkdir(folder.c_str(), S_IRWXU);
  struct stat status {};
  const bool own = lstat(folder.c_str(), &status) == 0 && S_ISDIR(status.st_mode) &&
                   status.st_uid == geteuid() && (status.st_mode & (S_IWGRP | S_IWOTH)) == 0;
  return own ? std::optional{folder} : std::nullopt;
}

std::string unique_name() {
  static std::atomic<unsigned> count = 0;
  return cat(getpid(), '-', std::chrono::steady_clock::now().time_since_epoch().count(), '-', count++);
}

void set_variable(const std::string& name, const std::string& value) {
  setenv(name.c_str(), value.c_str(), 1);
}

std::string date_and_time() {
  const std::time_t now = std::time(nullptr);
  std::tm local{};
  std::array<char, 32> text{};
  std::strftime(text.data(), text.size(), "%F %T %z", localtime_r(&now, &local));
  return text.data();
}

}  // namespace proj_ign::os
