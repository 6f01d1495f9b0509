#pragma once

#include <sqlite3.h>

#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "files/remark.h"

namespace proj_ign::datasets::database {

/// A statement that the database's own schema makes impossible, as a CHECK can.
class SchemaError : public DatasetError {
 public:
  using DatasetError::DatasetError;
};

struct Blob {
  std::string_view bytes;
};
using Value = std::variant<std::monostate, std::int64_t, double, std::string, Blob>;

/// A table's or a column's name, for a statement.
std::string quoted_name(std::string_view name);

class Statement {
 public:
  Statement(sqlite3* database, const std::string& text);

  /// Starts again with these parameters. A blob must outlive the run.
  Statement& with(std::initializer_list<Value> parameters);
  /// False after the last row.
  bool step();
  void reset() { sqlite3_reset(handle_.get()); }

  int type(int column) const { return sqlite3_column_type(handle_.get(), column); }
  std::int64_t integer(int column) const { return sqlite3_column_int64(handle_.get(), column); }
  double real(int column) const { return sqlite3_column_double(handle_.get(), column); }
  /// Until the next step. Both are empty for NULL.
  std::string_view text(int column) const;
  std::string_view blob(int column) const;
  sqlite3_stmt* handle() const { return handle_.get(); }

 private:
  std::unique_ptr<sqlite3_stmt, decltype(&sqlite3_finalize)> handle_;
};

/// No trigger fires in it. Its errors are DataErrors.
class Connection {
 public:
  /// A source is opened as immutable: SQLite then takes no lock, and neither reads nor makes a log.
  /// Virtual tables, such as R-trees, work only with the last.
  enum class Access : std::uint8_t { source, copy, copy_with_indexes };
  Connection(const std::filesystem::path& file, Access access);

  Statement prepare(const std::string& text) const { return {handle_.get(), text}; }
  /// Gives how many rows it has changed.
  int run(const std::string& text, std::initializer_list<Value> parameters = {}) const;
  /// Each column as text.
  std::vector<std::vector<std::string>> rows(const std::string& text,
                                             std::initializer_list<Value> parameters = {}) const;
  bool has_column(const std::string& table, const std::string& column) const;
  bool has_table(const std::string& table) const;
  sqlite3* handle() const { return handle_.get(); }

 private:
  std::unique_ptr<sqlite3, decltype(&sqlite3_close)> handle_{nullptr, sqlite3_close};
};

}  // namespace proj_ign::datasets::database
