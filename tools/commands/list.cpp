// proj-ign list
#include <algorithm>
#include <array>
#include <memory>

#include "base/wording.h"
#include "commands/commands.h"
#include "route/names.h"

namespace proj_ign::commands {
namespace {

int list(const std::vector<std::string>& words) {
  std::vector<std::array<std::string, 4>> lines;
  std::array<std::size_t, 3> widths{};
  for (const route::Entry& entry : route::search(joined(words, " "))) {
    const std::string code = cat("IGNF:", entry.id);
    lines.push_back({code, entry.usual_code == code ? "-" : cat(entry.usual_code),
                     entry.is_vertical ? tr("Altitudes {name}", {{"name", route::spoken(entry.name)}})
                                       : route::spoken(entry.name),
                     route::spoken(entry.territory->name)});
    for (std::size_t i = 0; i < widths.size(); ++i)
      widths[i] = std::max(widths[i], character_count(lines.back()[i]));
  }
  if (lines.empty()) throw DataError{tr("no system matches: `proj-ign list` alone gives them all")};
  for (const auto& cells : lines) {
    std::string line;
    for (std::size_t i = 0; i < widths.size(); ++i)
      line += cells[i] + std::string(widths[i] + 2 - character_count(cells[i]), ' ');
    print(line + cells.back());
  }
  return 0;
}

}  // namespace

void add_list(Command& parent) {
  const auto words = std::make_shared<std::vector<std::string>>();
  Command command = parent.subcommand("list", tr("List the French systems and their codes"));
  command.option("WORD", *words, tr("Part of a name, code or territory; case and accents do not count"))
      .shown_as("");
  command.example("proj-ign list reunion\n  proj-ign list lambert 93");
  command.action([words] { return list(*words); });
}

}  // namespace proj_ign::commands
