// Processes and shared libraries.
#include <dlfcn.h>
#include <link.h>
#include <malloc.h>
#include <sched.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <thread>

#include "base/error.h"
#include "base/language.h"
#include "base/os.h"

namespace proj_ign::os {
namespace fs = std::filesystem;

namespace {

[[noreturn]] void cannot_run(const std::string& program, int error) {
  throw DataError{program,
                  tr("cannot run: {cause}", {{"cause", cause_of({error, std::generic_category()})}})};
}

/// Unlike a pipe, it never blocks the writer.
struct MemoryFile {
  int descriptor = memfd_create("proj-ign", MFD_CLOEXEC);

  ~MemoryFile() { close(descriptor); }

  std::string content() const {
    std::string text(static_cast<std::size_t>(lseek(descriptor, 0, SEEK_END)), '\0');
    return pread(descriptor, text.data(), text.size(), 0) < 0 ? "" : text;
  }
};

}  // namespace

void share_heap() {
#ifdef M_ARENA_MAX
  mallopt(M_ARENA_MAX, 1);  // NOLINT(concurrency-mt-unsafe)
#endif
}

unsigned core_count() {
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof cores, &cores) != 0)
    return std::max(1U, std::thread::hardware_concurrency());
  return static_cast<unsigned>(CPU_COUNT(&cores));
}

fs::path file_holding(const void* function) {
  Dl_info info{};
  link_map* map = nullptr;
  const bool found = dladdr1(function, &info, reinterpret_cast<void**>(&map), RTLD_DL_LINKMAP) != 0;
  return fs::canonical(found && *map->l_name != '\0' ? map->l_name : "/proc/self/exe");
}

void* symbol_in(const fs::path& library, const char* name) {
  void* handle = dlopen(library.c_str(), RTLD_LAZY | RTLD_LOCAL);
  void* symbol = handle == nullptr ? nullptr : dlsym(handle, name);
  if (symbol == nullptr)
    throw DataError{tr("cannot load a part of the program: {cause}", {{"cause", dlerror()}})};
  return symbol;
}

ChildResult run_child(std::vector<std::string> command, std::string_view input) {
  std::vector<char*> arguments;
  arguments.reserve(command.size() + 1);
  for (std::string& word : command) arguments.push_back(word.data());
  arguments.push_back(nullptr);

  const std::array<MemoryFile, 3> streams;
  if (pwrite(streams[0].descriptor, input.data(), input.size(), 0) < 0) cannot_run(command[0], errno);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  for (int number = 0; const MemoryFile& stream : streams)
    posix_spawn_file_actions_adddup2(&actions, stream.descriptor, number++);
  pid_t child = 0;
  const int error = posix_spawn(&child, arguments[0], &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) cannot_run(command[0], error);

  int status = 0;
  const bool succeeded = waitpid(child, &status, 0) == child && status == 0;
  return {succeeded, streams[1].content(), streams[2].content()};
}

std::error_code become(const char* program, char** arguments) {
  execvp(program, arguments);
  return {errno, std::generic_category()};
}

}  // namespace proj_ign::os
