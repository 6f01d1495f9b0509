// proj-ign list
#include <algorithm>
#include <array>
#include <iostream>
#include <memory>

#include "base/error.h"
#include "base/text.h"
#include "client/commands.h"
#include "client/environment.h"
#include "points/system_names.h"
#include "registry/cache.h"

namespace proj_ign {
namespace {

/// IGNF code, EPSG code, name, territory.
using Line = std::array<std::string, 4>;

constexpr const char* systems_then_altitudes =
    "SELECT 'IGNF:' || entry.id, 'EPSG:' || epsg, entry.name, ign_territory.name, territory FROM ("
    "  SELECT id, epsg, name, territory, 0 AS is_vertical, rowid AS position FROM ign_system"
    "  UNION ALL SELECT id, epsg, 'Altitudes ' || name, territory, 1, rowid FROM ign_altitude WHERE "
    "id_is_igns) entry "
    "JOIN ign_territory ON ign_territory.id = territory "
    "ORDER BY territory <> 'FR', ign_territory.name, is_vertical, position";

/// In characters of UTF-8.
std::size_t width_of(const std::string& text) {
  return static_cast<std::size_t>(
      std::count_if(text.begin(), text.end(), [](char byte) { return (byte & 0xC0) != 0x80; }));
}

void print_columns(const std::vector<Line>& lines) {
  std::array<std::size_t, 3> widths{};
  for (const Line& line : lines) {
    for (std::size_t i = 0; i < widths.size(); ++i) widths[i] = std::max(widths[i], width_of(line[i]));
  }
  for (const Line& line : lines) {
    for (std::size_t i = 0; i < widths.size(); ++i)
      std::cout << line[i] << std::string(widths[i] + 2 - width_of(line[i]), ' ');
    std::cout << line.back() << '\n';
  }
}

int list(const std::vector<std::string>& words) {
  const StockData stock = stock_data_for("cs2cs");
  const Database registry{cached_database(stock.database)};
  std::vector<Line> lines;
  for (const Database::Row& row : registry.query(systems_then_altitudes)) {
    std::string keys;
    for (const auto& cell : row) keys += cat(name_key(cell.value_or("")), ' ');
    const auto is_in_row = [&](const std::string& word) {
      return keys.find(name_key(word)) != std::string::npos;
    };
    if (std::all_of(words.begin(), words.end(), is_in_row))
      lines.push_back({row[0].value_or(""), row[1].value_or("-"), row[2].value_or(""), row[3].value_or("")});
  }
  if (lines.empty()) throw DataError{"no system matches: `proj-ign list` alone gives them all"};
  print_columns(lines);
  return 0;
}

}  // namespace

void add_list(Command& parent) {
  const auto words = std::make_shared<std::vector<std::string>>();
  Command command = parent.subcommand("list", "List the French systems and their codes");
  command.option("WORD", *words, "Part of a name, code or territory; case and accents do not count")
      .shown_as("");
  command.example("proj-ign list reunion\n  proj-ign list lambert 93");
  command.action([words] { return list(*words); });
}

}  // namespace proj_ign
