#include "datasets/database/sqlite.h"

#include "base/wording.h"

namespace proj_ign::datasets::database {
namespace {

[[noreturn]] void fail(sqlite3* database) {
  const std::string sentence =
      tr("SQLite reports: {cause}", {{"cause", printable(sqlite3_errmsg(database))}});
  const int code = sqlite3_errcode(database);
  if (code == SQLITE_CORRUPT || code == SQLITE_NOTADB) refuse_damaged(sentence);
  if (code == SQLITE_ERROR || code == SQLITE_CONSTRAINT || code == SQLITE_MISMATCH)
    throw SchemaError{"not_converted", sentence};
  throw DataError{sentence};
}

std::string uri_of(const std::filesystem::path& file) {
  std::string uri = "file://";
  for (const char letter : std::filesystem::absolute(file).generic_string())
    uri += letter == '%' || letter == '?' || letter == '#' ? '%' + hexadecimal({&letter, 1}) : cat(letter);
  return uri;
}

}  // namespace

std::string quoted_name(std::string_view name) {
  // Between double quotes, the name of a missing column would be taken for a text.
  std::string text = "`";
  for (const char letter : name) text.append(letter == '`' ? 2 : 1, letter);
  return text + '`';
}

Statement::Statement(sqlite3* database, const std::string& text) : handle_{nullptr, sqlite3_finalize} {
  sqlite3_stmt* prepared = nullptr;
  if (sqlite3_prepare_v2(database, text.c_str(), -1, &prepared, nullptr) != SQLITE_OK) fail(database);
  handle_.reset(prepared);
}

Statement& Statement::with(std::initializer_list<Value> parameters) {
  reset();
  for (int index = 0; const Value& value : parameters) {
    ++index;
    if (const auto* integer = std::get_if<std::int64_t>(&value)) {
      sqlite3_bind_int64(handle(), index, *integer);
    } else if (const auto* real = std::get_if<double>(&value)) {
      sqlite3_bind_double(handle(), index, *real);
    } else if (const auto* text = std::get_if<std::string>(&value)) {
      sqlite3_bind_text64(handle(), index, text->c_str(), text->size(), SQLITE_TRANSIENT,
                          SQLITE_UTF8);  // NOLINT(performance-no-int-to-ptr)
    } else if (const auto* blob = std::get_if<Blob>(&value)) {
      sqlite3_bind_blob64(handle(), index, blob->bytes.data(), blob->bytes.size(), nullptr);
    } else {
      sqlite3_bind_null(handle(), index);
    }
  }
  return *this;
}

bool Statement::step() {
  const int status = sqlite3_step(handle());
  if (status != SQLITE_ROW && status != SQLITE_DONE) fail(sqlite3_db_handle(handle()));
  return status == SQLITE_ROW;
}

std::string_view Statement::text(int column) const {
  const auto* letters = reinterpret_cast<const char*>(sqlite3_column_text(handle(), column));
  return {letters, static_cast<std::size_t>(sqlite3_column_bytes(handle(), column))};
}

std::string_view Statement::blob(int column) const {
  const auto* bytes = static_cast<const char*>(sqlite3_column_blob(handle(), column));
  return {bytes, static_cast<std::size_t>(sqlite3_column_bytes(handle(), column))};
}

Connection::Connection(const std::filesystem::path& file, Access access) {
  const bool is_source = access == Access::source;
  sqlite3* opened = nullptr;
  const int status = sqlite3_open_v2(
      (uri_of(file) + (is_source ? "?immutable=1" : "")).c_str(), &opened,
      SQLITE_OPEN_URI | SQLITE_OPEN_NOMUTEX | (is_source ? SQLITE_OPEN_READONLY : SQLITE_OPEN_READWRITE),
      nullptr);
  handle_.reset(opened);
  if (status != SQLITE_OK) fail(opened);
  // For each virtual table whose module it has, SQLite goes through all the tables as it reads the schema.
  if (access != Access::copy_with_indexes) sqlite3_drop_modules(opened, nullptr);
  sqlite3_db_config(opened, SQLITE_DBCONFIG_ENABLE_TRIGGER, 0, nullptr);
  sqlite3_db_config(opened, SQLITE_DBCONFIG_ENABLE_FKEY, 0, nullptr);
}

int Connection::run(const std::string& text, std::initializer_list<Value> parameters) const {
  Statement statement = prepare(text);
  statement.with(parameters);
  while (statement.step()) {
  }
  return sqlite3_changes(handle());
}

std::vector<std::vector<std::string>> Connection::rows(const std::string& text,
                                                       std::initializer_list<Value> parameters) const {
  Statement statement = prepare(text);
  std::vector<std::vector<std::string>> found;
  for (statement.with(parameters); statement.step();) {
    std::vector<std::string>& row = found.emplace_back();
    for (int i = 0; i < sqlite3_column_count(statement.handle()); ++i) row.emplace_back(statement.text(i));
  }
  return found;
}

bool Connection::has_column(const std::string& table, const std::string& column) const {
  return !rows("SELECT 1 FROM pragma_table_info(?) WHERE name = ? COLLATE NOCASE", {table, column}).empty();
}

bool Connection::has_table(const std::string& table) const {
  return !rows("SELECT 1 FROM pragma_table_info(?) LIMIT 1", {table}).empty();
}

}  // namespace proj_ign::datasets::database
