// migration.html
#include <algorithm>
#include <functional>
#include <map>
#include <utility>

#include "base/locations.h"
#include "base/wording.h"
#include "migrate/record.h"
#include "report/map_frame.h"
#include "report/page.h"

namespace proj_ign::migrate {
namespace {

using report::Page;

/// One map for each territory, since they are an ocean apart.
std::map<std::string_view, std::vector<const Entry*>> by_territory(const std::vector<Entry>& entries) {
  std::map<std::string_view, std::vector<const Entry*>> groups;
  for (const Entry& entry : entries) {
    if (!entry.extent) continue;
    const Box& box = *entry.extent;
    for (const registry::Area& area : registry::areas()) {
      if (area.frame->territory == nullptr ||
          !area.box.contains((box.west + box.east) / 2, (box.south + box.north) / 2))
        continue;
      groups[area.frame->territory->name].push_back(&entry);
      break;
    }
  }
  return groups;
}

report::Drawing map_of(const std::vector<const Entry*>& entries) {
  constexpr std::array<report::Colour, 3> colours{0x1A5FB4, 0x26A269, 0xB3261E};  // in the order of Status
  Box close{180, 90, -180, -90};
  for (const Entry* entry : entries) close.extend_to(entry->extent.value_or(close));
  Box wide{close.west - 1.5, close.south - 1.5, close.east + 1.5, close.north + 1.5};
  report::Drawing drawing{780, 350};
  const auto detail = report::MapFrame::around(drawing, {76, 4, 370, 320}, close);
  const auto overview = report::MapFrame::around(drawing, {510, 4, 250, 320}, wide);
  detail.scale_bar();
  for (const report::MapFrame& frame : {detail, overview}) {
    frame.land();
    frame.graticule();
    for (const Entry* entry : entries) {
      const Box box = entry->extent.value_or(close);
      const report::Colour colour = colours.at(static_cast<std::size_t>(entry->status));
      frame.outline(box, colour, 1.5);
      frame.dots(std::array{report::Drawing::Point{(box.west + box.east) / 2, (box.south + box.north) / 2}},
                 colour, 5);
    }
  }
  return drawing;
}

std::vector<Page::Row> grid_rows(const std::vector<Entry>& entries) {
  std::vector<Page::Row> rows;
  for (const Entry& entry : entries) {
    for (const auto& [name, sha256] : entry.grids) {
      const Page::Row row{native_grid_file(lower(name)), sha256};
      if (entry.status == Status::converted && !sha256.empty() && std::ranges::count(rows, row) == 0)
        rows.push_back(row);
    }
  }
  return rows;
}

std::vector<Page::Row> layer_rows(const Entry& entry) {
  std::vector<Page::Row> rows{
      {tr("Result"), entry.status == Status::converted ? tr("converted, in {file}", {{"file", entry.output}})
                                                       : tr("copied, in {file}", {{"file", entry.output}})},
      {tr("From"), entry.source_crs.value_or(SystemName{}).name},
      {tr("Evidence"), entry.evidence},
      {tr("To"), entry.target_crs.value_or(SystemName{}).name},
      {tr("Route"), entry.route},
      {tr("Grids"), grids_text(entry)},
      {tr("Accuracy"), entry.accuracy ? rounded(*entry.accuracy, 3) + " m" : ""}};
  if (const std::string before = count_text(entry.features_before, entry.size_before); !before.empty()) {
    rows.push_back({tr("Features or pixels"),
                    tr("{before} before, {after} after",
                       {{"before", before}, {"after", count_text(entry.features_after, entry.size_after)}})});
  }
  if (const auto& control = entry.control) {
    rows.push_back({tr("Control point"),
                    tr("{source} is read back as {result}, which is {gap} mm from the route's own result",
                       {{"source", point_text(control->source)},
                        {"result", point_text(control->result)},
                        {"gap", fixed(control->gap_mm, 2)}})});
  }
  rows.insert(rows.end(), {{tr("Notes"), notes_text(entry)},
                           {tr("Losses"), losses_text(entry)},
                           {tr("SHA-256 before"), checksums_text(entry.source_files)},
                           {tr("SHA-256 after"), checksums_text(entry.output_files)}});
  std::erase_if(rows, [](const Page::Row& row) { return row[1].empty(); });
  return rows;
}

bool is_excluded(const Entry& entry) { return entry.reason && entry.reason->code == "excluded"; }

/// What the user must look at: each entry for which `text_of` gives a text.
void add_findings(Page& page, const std::string& heading, const std::vector<Entry>& entries,
                  std::string (*text_of)(const Entry&)) {
  bool has_heading = false;
  for (const Entry& entry : entries) {
    const std::string text = text_of(entry);
    if (text.empty()) continue;
    if (!std::exchange(has_heading, true)) page.heading(heading);
    page.paragraph(title_of(entry), true);
    page.paragraph(text);
  }
}

void add_list(Page& page, const std::string& heading, const std::vector<Entry>& entries,
              const std::function<bool(const Entry&)>& is_listed) {
  if (std::ranges::any_of(entries, is_listed)) page.heading(heading);
  for (const Entry& entry : entries) {
    const std::string notes = notes_text(entry);
    if (is_listed(entry))
      page.paragraph(notes.empty() ? title_of(entry) : cat(title_of(entry), " (", notes, ')'));
  }
}

}  // namespace

std::string Record::html() const {
  Page page{tr("Record of a migration")};
  page.facts({{tr("Source"), source},
              {tr("Destination"), destination},
              {tr("Target system"), target},
              {tr("Date"), date},
              {tr("Result"), totals()}});
  for (const std::string& warning : warnings) page.paragraph(warning, true);
  for (const auto& [territory, placed] : by_territory(entries)) {
    page.figure(map_of(placed),
                tr("{territory}: the extents of the layers. Blue ones are converted, green ones are "
                   "copied, and red ones are left out. The outlines are Natural Earth's.",
                   {{"territory", route::spoken(territory)}}));
  }
  add_findings(page, tr("Left out"), entries, [](const Entry& entry) {
    return entry.reason && !is_excluded(entry) ? entry.reason->text : "";
  });
  add_findings(page, tr("Losses"), entries, losses_text);
  add_findings(page, tr("Warnings"), entries,
               [](const Entry& entry) { return joined(entry.warnings, "; "); });
  for (const auto& [category, heading] :
       {std::pair{Category::project, tr("Projects, copied as they are")},
        {Category::original, tr("Originals that stay in WGS 84")},
        {Category::unknown_format, tr("Files of unknown formats, copied as they are")},
        {Category::earlier_result, tr("Results of earlier runs")}})
    add_list(page, heading, entries,
             [wanted = category](const Entry& entry) { return entry.category == wanted; });
  add_list(page, tr("Excluded"), entries, is_excluded);
  if (!other_files.empty()) page.heading(tr("Other files in the destination"));
  for (const std::string& file : other_files) page.paragraph(printable(file));
  if (const auto grids = grid_rows(entries); !grids.empty()) {
    page.heading(tr("Grids"));
    page.table({tr("File"), "SHA-256"}, grids);
  }
  for (const Entry& entry : entries) {
    if (entry.reason || !entry.source_crs) continue;
    page.heading(title_of(entry));
    page.facts(layer_rows(entry));
  }
  add_list(page, tr("Copied as they are"), entries, [](const Entry& entry) {
    return !entry.reason && !entry.source_crs && entry.category == Category::known;
  });
  return page.html();
}

}  // namespace proj_ign::migrate
