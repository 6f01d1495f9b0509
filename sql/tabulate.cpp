// Run by the build: writes the rows of plugin/registry/registry.h, as tabulate.sql describes them.
// usage: tabulate SQL TABLES_CPP CATALOGUE_TSV
#include <algorithm>
#include <iostream>
#include <map>

#include "base/error.h"
#include "base/files.h"
#include "patch/database.h"

namespace proj_ign {
namespace {

using patch::Database;

/// The place of each key in each table.
using Keys = std::map<std::string, std::map<std::string, std::size_t>>;

std::string member(const std::string& column, const std::string& value, const Keys& keys) {
  const std::size_t mark = column.find_first_of("=>");
  const std::string start = cat('.', column.substr(0, mark), " = ");
  if (mark == std::string::npos) return cat(start, "R\"(", value, ")\", ");
  if (column[mark] == '=') return cat(start, value, ", ");
  const std::string table = column.substr(mark + 1);
  if (!keys.at(table).contains(value)) throw DataError{table, "no row has the key " + value};
  return cat(start, '&', table, "_rows[", keys.at(table).at(value), "], ");
}

std::string tables_of(const Database& figures) {
  std::string code =
      "// Written by the build, from sql/.\n#include \"registry/registry.h\"\n\nnamespace proj_ign::registry "
      "{\n";
  Keys keys;
  for (const Database::Row& table : figures.query("SELECT name, type, is_public FROM tabulated")) {
    const std::string name = table[0].value_or("");
    const std::string type = table[1].value_or("");
    const auto columns = figures.query("SELECT name FROM pragma_table_info(?)", {"table_" + name});
    const auto rows = figures.query("SELECT * FROM table_" + name);
    for (std::size_t i = 0; i < rows.size(); ++i) keys[name].emplace(rows[i][0].value_or(""), i);
    code += cat("\nconstexpr ", type, ' ', name, "_rows[", rows.size(), "]{\n");
    for (const Database::Row& row : rows) {
      code += '{';
      for (std::size_t i = 1; i < row.size(); ++i) {
        if (const auto& value = row[i]) code += member(columns[i][0].value_or(""), *value, keys);
      }
      code += "},\n";
    }
    code += "};\n";
    if (table[2] == "1")
      code += cat("std::span<const ", type, "> ", name, "() { return ", name, "_rows; }\n");
  }
  return code + "\n}\n";
}

std::string catalogue_of(const Database& figures) {
  std::string text;
  for (const Database::Row& row : figures.query("SELECT line FROM catalogue"))
    text += row[0].value_or("") + '\n';
  return text;
}

}  // namespace
}  // namespace proj_ign

int main(int argc, char** argv) {
  using namespace proj_ign;
  try {
    if (argc != 4) return 2;
    Database figures = Database::in_memory(argv[1]);
    figures.execute(read_file(argv[1], 1U << 24U));
    write_file(argv[2], tables_of(figures));
    write_file(argv[3], catalogue_of(figures));
    return 0;
  } catch (const std::exception& error) {
    std::cerr << "tabulate: " << error.what() << '\n';
    return 1;
  }
}
