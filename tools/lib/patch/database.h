#pragma once

#include <filesystem>
#include <initializer_list>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

struct sqlite3;

namespace proj_ign::patch {

/// A SQLite database. Errors are DataErrors that name its file.
class Database {
 public:
  /// Each column as text; none for NULL.
  using Row = std::vector<std::optional<std::string>>;

  /// Read-only.
  explicit Database(const std::filesystem::path& file);
  static Database in_memory(const std::string& name);

  /// A copy in memory, which can be written.
  Database copy() const;

  void execute(const std::string& statements);
  std::vector<Row> query(std::string_view statement,
                         std::initializer_list<std::string_view> parameters = {}) const;

  /// The database as the content of a file.
  std::string bytes() const;

 private:
  Database(std::string name, const char* location, int flags);
  [[noreturn]] void fail() const;

  std::string name_;
  std::unique_ptr<sqlite3, int (*)(sqlite3*)> handle_;
};

}  // namespace proj_ign::patch
