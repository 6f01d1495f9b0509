#include "cli/child.h"

#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <system_error>

#include "base/error.h"

namespace proj_ign {
namespace {

/// Unlike a pipe, it never blocks the writer.
class MemoryFile {
 public:
  explicit MemoryFile(std::string_view content = {}) : descriptor_{memfd_create("proj-ign", MFD_CLOEXEC)} {
    if (pwrite(descriptor_, content.data(), content.size(), 0) < 0)
      throw std::system_error{errno, std::generic_category(), "cannot make a file in memory"};
  }
  MemoryFile(const MemoryFile&) = delete;
  MemoryFile& operator=(const MemoryFile&) = delete;
  ~MemoryFile() { close(descriptor_); }

  int descriptor() const { return descriptor_; }

  std::string content() const {
    std::string text;
    std::array<char, 4096> block{};
    while (true) {
      const ssize_t count = pread(descriptor_, block.data(), block.size(), static_cast<off_t>(text.size()));
      if (count <= 0) return text;
      text.append(block.data(), static_cast<std::size_t>(count));
    }
  }

 private:
  int descriptor_;
};

}  // namespace

ChildResult run_child(std::vector<std::string> command, std::string_view input) {
  std::vector<char*> arguments;
  arguments.reserve(command.size() + 1);
  for (std::string& word : command) arguments.push_back(word.data());
  arguments.push_back(nullptr);

  const MemoryFile given{input};
  const MemoryFile output;
  const MemoryFile errors;
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, given.descriptor(), STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, output.descriptor(), STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, errors.descriptor(), STDERR_FILENO);
  pid_t child = 0;
  const int error = posix_spawn(&child, arguments[0], &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) throw DataError{command[0], "cannot run: " + std::generic_category().message(error)};

  int status = 0;
  const bool succeeded = waitpid(child, &status, 0) == child && status == 0;
  return {succeeded, output.content(), errors.content()};
}

}  // namespace proj_ign
