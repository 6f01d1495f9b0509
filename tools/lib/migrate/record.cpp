#include "migrate/record.h"

#include <algorithm>
#include <filesystem>
#include <map>
#include <set>

#include "base/encoding.h"
#include "base/locations.h"
#include "base/message.h"
#include "base/wording.h"
#include "points/row_edits.h"
#include "registry/registry.h"
#include "report/checksum.h"
#include "report/map_frame.h"
#include "report/page.h"
#include "route/crs.h"

namespace proj_ign::migrate {
namespace {

using report::Page;

/// A spreadsheet would run a name such as "=1+1".
std::string csv_cell(const std::string& text) {
  const bool is_like_formula = text.find_first_of("=+-@\t\r") == 0 && !parse_number(text);
  const std::string value = cat(is_like_formula ? "'" : "", as_utf8(text));
  return value.find_first_of(";,\"\r\n") != npos ? points::in_quotes(value) : value;
}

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
  std::set<std::string> names;
  for (const Entry& entry : entries) {
    for (const std::string& name : split(entry.status == Status::converted ? entry.grids : "", ", "))
      names.insert(name);
  }
  std::vector<Page::Row> rows;
  for (const std::string& name : names) {
    const auto file = find_grid_file(native_grid_file(lower(name)));
    if (file) rows.push_back({file->filename().string(), report::Sha256::of(*file)});
  }
  return rows;
}

std::vector<Page::Row> layer_rows(const Entry& entry) {
  std::vector<Page::Row> rows{
      {tr("Result"), entry.status == Status::converted ? tr("converted, in {file}", {{"file", entry.output}})
                                                       : tr("copied, in {file}", {{"file", entry.output}})},
      {tr("From"), entry.source_crs},
      {tr("Evidence"), entry.evidence},
      {tr("To"), entry.target_crs},
      {tr("Route"), entry.route},
      {tr("Grids"), entry.grids},
      {tr("Accuracy"), entry.accuracy.empty() ? "" : entry.accuracy + " m"}};
  if (!entry.features_before.empty()) {
    rows.push_back(
        {tr("Features or pixels"), tr("{before} before, {after} after",
                                      {{"before", entry.features_before}, {"after", entry.features_after}})});
  }
  if (!entry.control_source.empty()) {
    rows.push_back({tr("Control point"),
                    tr("{source} is read back as {result}, which is {gap} mm from the route's own result",
                       {{"source", entry.control_source},
                        {"result", entry.control_result},
                        {"gap", entry.control_gap}})});
  }
  rows.push_back({tr("Notes"), entry.notes});
  for (const auto& [name, sums] :
       {std::pair{tr("SHA-256 before"), entry.source_sha256}, {tr("SHA-256 after"), entry.output_sha256}})
    rows.push_back({name, sums});
  std::erase_if(rows, [](const Page::Row& row) { return row[1].empty(); });
  return rows;
}

}  // namespace

std::string title_of(const Entry& entry) {
  const bool is_plain = entry.layer.empty() || entry.layer == std::filesystem::path{entry.file}.stem();
  return printable(is_plain ? entry.file
                            : tr("{file}, layer {layer}", {{"file", entry.file}, {"layer", entry.layer}}));
}

std::size_t Record::count(Status status) const {
  return static_cast<std::size_t>(std::ranges::count(entries, status, &Entry::status));
}

std::string Record::totals() const {
  return tr("layers and files: {converted} converted, {copied} copied, {left_out} left out",
            {{"converted", count(Status::converted)},
             {"copied", count(Status::copied)},
             {"left_out", count(Status::left_out)}});
}

std::string Record::html() const {
  Page page{tr("Record of a migration")};
  page.facts({{tr("Source"), source},
              {tr("Destination"), destination},
              {tr("Target system"), target},
              {tr("Date"), date},
              {tr("Result"), totals()}});
  for (const auto& [territory, placed] : by_territory(entries)) {
    page.figure(map_of(placed),
                tr("{territory}: the extents of the layers. Blue ones are converted, green ones are "
                   "copied, and red ones are left out. The outlines are Natural Earth's.",
                   {{"territory", route::spoken(territory)}}));
  }
  if (count(Status::left_out) > 0) page.heading(tr("Left out"));
  for (const Entry& entry : entries) {
    if (entry.status != Status::left_out) continue;
    page.paragraph(title_of(entry), true);
    page.paragraph(entry.notes.empty() ? entry.reason : cat(entry.reason, "; ", entry.notes));
  }
  if (const auto grids = grid_rows(entries); !grids.empty()) {
    page.heading(tr("Grids"));
    page.table({tr("File"), "SHA-256"}, grids);
  }
  std::vector<const Entry*> others;
  for (const Entry& entry : entries) {
    if (entry.status == Status::left_out) continue;
    if (entry.source_crs.empty()) {
      others.push_back(&entry);
      continue;
    }
    page.heading(title_of(entry));
    page.facts(layer_rows(entry));
  }
  if (!others.empty()) page.heading(tr("Copied as they are"));
  for (const Entry* entry : others)
    page.paragraph(entry->notes.empty() ? title_of(*entry) : cat(title_of(*entry), " (", entry->notes, ')'));
  return page.html();
}

std::string Record::csv() const {
  // With this mark and semicolons, a French spreadsheet opens it as it is.
  std::string text = "\xEF\xBB\xBFstatus";
  for (const Column& column : columns) text += cat(';', column.name);
  for (const Entry& entry : entries) {
    text +=
        cat("\r\n", std::array{"converted", "copied", "left out"}.at(static_cast<std::size_t>(entry.status)));
    for (const Column& column : columns) text += ';' + csv_cell(entry.*column.text);
  }
  return text + "\r\n";
}

}  // namespace proj_ign::migrate
