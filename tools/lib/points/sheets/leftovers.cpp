#include "points/sheets/leftovers.h"

#include <algorithm>

#include "base/wording.h"
#include "points/layout/doubt.h"
#include "points/layout/loose_positions.h"
#include "points/layout/statements.h"
#include "points/rewrite/labels.h"
#include "points/sheets/sheet_text.h"
#include "route/locator.h"

namespace proj_ign::points {
namespace {

constexpr std::size_t max_kept_rows = 1000;
constexpr std::size_t max_kept_bytes = 100'000;
/// A sheet that is longer is a table, whose cells do not speak of the workbook.
constexpr std::size_t max_rows_of_notice = 60;

}  // namespace

void Leftovers::begin_sheet(const std::string& name, const std::string& caption, bool has_points) {
  sheets_.push_back({name, caption, has_points});
}

void Leftovers::add(const SheetRow& row, std::span<const CellChange> changes, bool is_above_points) {
  for (const CellChange& change : is_above_points ? changes : std::span<const CellChange>{}) {
    if (const SheetCell* old = cell_in(row, change.column)) old_headings_.insert(lower(old->text));
  }
  for (const SheetCell& cell : row.cells) {
    if (!cell.formula || cell.formula->find('"') == npos || quoted_texts_.size() >= max_kept_rows) continue;
    const auto parts = split(' ' + *cell.formula, "\"");
    for (std::size_t i = 1; i < parts.size(); ++i) quoted_texts_.insert(lower(parts[i]));
  }
  Remainder& sheet = sheets_.back();
  if (sheet.has_points || ++sheet.rows > max_kept_rows || sheet.text.size() > max_kept_bytes) return;
  for (const SheetCell& cell : row.cells) sheet.text += cell.formula ? ";" : printable(cell.text) + ';';
  sheet.text += '\n';
}

std::vector<Note> Leftovers::notes_on_names(const Passage& passage, bool trusts_source) const {
  const route::Crs& source = passage.request.source;
  const route::Crs& target = passage.request.target;
  std::vector<Note> notes;
  std::optional<Doubt> doubt;
  for (const Remainder& sheet : sheets_) {
    std::vector<std::string> lines = split(sheet.rows <= max_rows_of_notice ? sheet.text : "", "\n");
    if (sheet.has_points) lines.push_back(sheet.caption);
    bool names_source = false;
    for (const std::string& line : lines) {
      for (const Mention& mention : mentions_in(line)) {
        if (mention.is_vertical || !mention.contradicts(target)) continue;
        names_source = names_source || !mention.contradicts(source);
        if (doubt || !mention.contradicts(source) || !is_about_system(line)) continue;
        const Argument system{"source", source.horizontal.label()};
        doubt.emplace(
            sheet.name, static_cast<std::size_t>(&line - lines.data()) + 1,
            tr("{place} names another system than {source}",
               {{"place", excerpt(line.substr(mention.begin, mention.end - mention.begin))}, system}),
            std::vector<Doubt::Answer>{
                {options_for(passage.layout.readings), tr("if it is in {source} all the same", {system})}});
      }
    }
    if (names_source)
      notes.push_back(
          {tr("{sheet} still names the old system", {{"sheet", sheet.name}}), Note::Kind::warning});
  }
  const bool is_stated = !notes.empty() || passage.layout.stated_system.says_something();
  if (doubt && !is_stated && !trusts_source && !passage.has_system_per_row) throw Doubt{*doubt};
  return notes;
}

std::vector<Note> Leftovers::notes(const Passage& passage, bool trusts_source) const {
  const route::Horizontal& source = passage.request.source.horizontal;
  if (gives_same_numbers(source, passage.request.target.horizontal)) return {};
  std::vector<Note> notes = notes_on_names(passage, trusts_source);
  const route::Locator locator{source};
  const auto fits = [&](Vec3 point) {
    const Vec3 place = locator.locate(point);
    return any_contains(source.areas, place.x, place.y);
  };
  for (const Remainder& sheet : sheets_) {
    if (!stacked_position_in(sheet.text, fits, source.geometry)) continue;
    notes.push_back(
        {.text = tr("{sheet} has an X above a Y, which are left as they are", {{"sheet", sheet.name}}),
         .kind = Note::Kind::loss,
         .is_of_coordinates = true});
  }
  for (const std::string& heading : old_headings_) {
    if (quoted_texts_.contains(heading))
      notes.push_back({tr("a formula still looks for the heading {heading}, which has changed",
                          {{"heading", excerpt(heading)}}),
                       Note::Kind::loss});
  }
  return notes;
}

}  // namespace proj_ign::points
