#include "patch/database.h"

#include <sqlite3.h>

#include <utility>

#include "base/error.h"

namespace proj_ign::patch {

Database::Database(std::string name, const char* location, int flags)
    : name_{std::move(name)}, handle_{nullptr, sqlite3_close} {
  sqlite3* opened = nullptr;
  const int status = sqlite3_open_v2(location, &opened, flags, nullptr);
  handle_.reset(opened);
  if (status != SQLITE_OK) fail();
}

Database::Database(const std::filesystem::path& file)
    : Database{file, std::filesystem::absolute(file).c_str(), SQLITE_OPEN_READONLY} {}

Database Database::in_memory(const std::string& name) {
  Database database{name, ":memory:", SQLITE_OPEN_READWRITE};
  database.execute("PRAGMA temp_store = MEMORY");
  return database;
}

Database Database::copy() const {
  Database copy = in_memory(name_);
  copy.execute("PRAGMA page_size = " + query("PRAGMA page_size").at(0).at(0).value_or("0"));
  sqlite3_backup* backup = sqlite3_backup_init(copy.handle_.get(), "main", handle_.get(), "main");
  if (backup == nullptr) copy.fail();
  const int status = sqlite3_backup_step(backup, -1);
  sqlite3_backup_finish(backup);
  if (status != SQLITE_DONE) throw DataError{name_, sqlite3_errstr(status)};
  return copy;
}

void Database::execute(const std::string& statements) {
  if (sqlite3_exec(handle_.get(), statements.c_str(), nullptr, nullptr, nullptr) != SQLITE_OK) fail();
}

std::vector<Database::Row> Database::query(std::string_view statement,
                                           std::initializer_list<std::string_view> parameters) const {
  sqlite3_stmt* prepared = nullptr;
  const int size = static_cast<int>(statement.size());
  if (sqlite3_prepare_v2(handle_.get(), statement.data(), size, &prepared, nullptr) != SQLITE_OK) fail();
  const std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)> owner{prepared, sqlite3_finalize};
  int index = 0;
  for (const std::string_view value : parameters) {
    sqlite3_bind_text(prepared, ++index, value.empty() ? "" : value.data(), static_cast<int>(value.size()),
                      nullptr);
  }

  std::vector<Row> rows;
  int status = SQLITE_OK;
  while ((status = sqlite3_step(prepared)) == SQLITE_ROW) {
    Row& row = rows.emplace_back();
    for (int column = 0; column < sqlite3_column_count(prepared); ++column) {
      const auto* text = reinterpret_cast<const char*>(sqlite3_column_text(prepared, column));
      row.push_back(text == nullptr ? std::nullopt : std::optional<std::string>{text});
    }
  }
  if (status != SQLITE_DONE) fail();
  return rows;
}

std::string Database::bytes() const {
  sqlite3_int64 size = 0;
  const std::unique_ptr<unsigned char, void (*)(void*)> data{
      sqlite3_serialize(handle_.get(), "main", &size, 0), sqlite3_free};
  if (!data) fail();
  return {reinterpret_cast<const char*>(data.get()), static_cast<std::size_t>(size)};
}

void Database::fail() const { throw DataError{name_, sqlite3_errmsg(handle_.get())}; }

}  // namespace proj_ign::patch
