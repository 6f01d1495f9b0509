// Every call to the operating system that the standard library lacks. A port replaces os_posix.cpp.
#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace proj_ign::os {

enum class Standard : int { input, output, error };

/// An open file or pipe. Its errors are DataErrors that give its name.
class File {
 public:
  static File to_read(const std::filesystem::path& path);
  /// A new, empty file, written in place.
  static File to_write(const std::filesystem::path& path);
  /// To be written and read. It has no name, and goes when it is closed.
  static File temporary();
  explicit File(Standard stream);
  File(File&& other) noexcept;
  File& operator=(File&&) = delete;
  ~File();

  const std::string& name() const { return name_; }
  /// Waits for some bytes, and returns 0 at the end.
  std::size_t read(char* bytes, std::size_t most) const;
  void write(std::string_view bytes) const;
  /// Gives fewer bytes only at the end of the file.
  std::size_t read_at(std::uint64_t offset, char* bytes, std::size_t most) const;
  void write_at(std::uint64_t offset, std::string_view bytes) const;
  /// None for a pipe or a device.
  std::optional<std::size_t> size() const;
  bool is_terminal() const;
  /// Whether both are one regular file.
  bool is(const File& other) const;
  bool is(const std::filesystem::path& path) const;
  /// Locks a file or a folder until it is closed. False if another process has locked it.
  bool try_lock() const;

 private:
  friend class OutputFile;
  File(std::string name, int descriptor) : name_{std::move(name)}, descriptor_{descriptor} {}

  std::string name_;
  int descriptor_;
};

/// A file that replaces its destination on commit() and leaves no trace otherwise, even after a kill where
/// the file system has unnamed files. A device, a pipe or the program's own output is written directly.
class OutputFile {
 public:
  explicit OutputFile(const std::filesystem::path& destination);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  void write(std::string_view bytes) { file_.write(bytes); }
  void commit();

 private:
  File file_;
  std::filesystem::path destination_;
  std::filesystem::path temporary_;  // empty when writing directly
  bool unnamed_ = false;
};

/// Changes whenever the file does. Empty if there is no such file.
std::string version_of(const std::filesystem::path& file);
bool is_writable(const std::filesystem::path& path);
bool is_executable(const std::filesystem::path& path);

/// Who may use some files besides their owner.
class Audience {
 public:
  /// Leaves only those who may also read this file, or enter this folder.
  void narrow_to(const std::filesystem::path& path);
  /// Takes a file or a folder away from everybody else, and gives it to its owner.
  void restrict(const std::filesystem::path& path) const;

 private:
  bool has_others_ = true;
  bool has_group_ = true;
  std::optional<unsigned> group_;
};

/// As a shell does, but `*` also matches a slash, and letter case does not count.
bool matches_pattern(const std::string& pattern, const std::string& text);

/// A folder for temporary files that no other user can write; none if someone else holds its name.
std::optional<std::filesystem::path> private_folder(std::string_view name);
/// A part of a file's name that no other process or thread uses.
std::string unique_name();

/// Between the folders of a list such as PATH.
inline constexpr std::string_view path_separator = ":";
void set_variable(const std::string& name, const std::string& value);

/// In local time, as in ISO 8601.
std::string date_and_time();

/// The cores that this process may use, which in a container can be fewer than the machine has.
unsigned core_count();

/// Threads that start later take their memory from one heap, so that what one has freed serves the others.
void share_heap();

/// The program or shared library that holds this function.
std::filesystem::path file_holding(const void* function);
/// A symbol of a shared library or of those that it needs. The library stays loaded. Throws DataError.
void* symbol_in(const std::filesystem::path& library, const char* name);

struct ChildResult {
  bool succeeded = false;
  std::string output;
  std::string errors;
};

/// Runs a program, named by its path, to its end and with no shell. Throws DataError if it cannot be started.
ChildResult run_child(std::vector<std::string> command, std::string_view input = {});

/// Becomes another program, which is looked for in PATH. Returns only if it cannot, with the cause.
std::error_code become(const char* program, char** arguments);

}  // namespace proj_ign::os
