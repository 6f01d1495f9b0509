// migration.html
#include <algorithm>
#include <filesystem>
#include <map>
#include <set>
#include <utility>

#include "base/locations.h"
#include "base/wording.h"
#include "migrate/record.h"
#include "migrate/tasks.h"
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
  report::Drawing drawing{780, 290};
  const auto detail = report::MapFrame::around(drawing, {76, 4, 370, 260}, close);
  const auto overview = report::MapFrame::around(drawing, {510, 4, 250, 260}, wide);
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

/// With the zones of `--to cc`.
std::string targets_of(const Record& record) {
  std::set<std::string> names;
  for (const Entry& entry : record.entries) {
    if (entry.target_crs && !entry.reason) names.insert(entry.target_crs->name);
  }
  const bool says_more =
      names.size() > 1 || (names.size() == 1 && !record.target.starts_with(*names.begin()));
  return says_more ? tr("{target}: {systems}",
                        {{"target", record.target}, {"systems", joined({names.begin(), names.end()}, ", ")}})
                   : record.target;
}

void add_tasks(Page& page, const std::vector<Entry>& entries) {
  constexpr std::size_t max_names = 3;
  constexpr std::size_t max_letters = 60;
  std::vector<Page::Row> rows;
  for (const auto& [text, concerned] : tasks_of(entries)) {
    std::vector<std::string> names;
    for (const Entry* entry : concerned) {
      const std::string name = printable(std::filesystem::path{entry->file}.filename().string());
      if (names.size() == max_names ||
          (!names.empty() && joined(names, ", ").size() + name.size() > max_letters))
        break;
      names.push_back(name);
    }
    if (names.size() < concerned.size())
      names.push_back(tr("and {count} more", {{"count", concerned.size() - names.size()}}));
    rows.push_back({cat(concerned.size()), text, joined(names, ", ")});
  }
  page.heading(tr("What is left to do"));
  rows.empty()
      ? page.paragraph(tr("Nothing: every coordinate that was found is in the target system."))
      : page.compact_table({tr("Count"), tr("Cause, and what to do"), tr("Files")}, {8, 56, 36}, rows);
}

/// The table of all the entries. What several of them share is written once, under a number.
class Details {
 public:
  explicit Details(const std::vector<Entry>& entries) : entries_{entries} {
    for (const Entry& entry : entries) {
      for (const std::string& remark : remarks_of(entry)) ++uses_[remark];
    }
  }

  void add_to(Page& page) {
    std::vector<Page::Row> rows;
    std::ranges::transform(entries_, std::back_inserter(rows),
                           [&](const Entry& entry) { return row_of(entry); });
    if (!routes_.empty()) {
      page.heading(tr("Transformations"));
      page.compact_table({tr("No."), tr("From"), tr("To"), tr("Route"), tr("Accuracy"), tr("Control point")},
                         {5, 15, 15, 19, 10, 36}, routes_);
    }
    page.heading(tr("Files"));
    page.compact_table({tr("File"), tr("Result"), tr("Features or pixels"), tr("Notes")}, {41, 14, 10, 35},
                       rows);
    if (!notes_.empty()) {
      page.heading(tr("Notes"));
      page.compact_table({tr("No."), tr("Note")}, {5, 95}, notes_);
    }
  }

 private:
  static std::vector<std::string> remarks_of(const Entry& entry) {
    std::vector<std::string> remarks;
    if (entry.reason) remarks.push_back(entry.reason->text);
    for (const Remark& loss : entry.losses) remarks.push_back(tr("loss: {loss}", {{"loss", loss.text}}));
    remarks.insert(remarks.end(), entry.warnings.begin(), entry.warnings.end());
    if (entry.category == Category::unknown_format) remarks.push_back(tr("its format is not known"));
    // migration.csv has the figures that lead to this conclusion.
    if (const std::size_t last = entry.evidence.rfind("; "); !entry.reason && !entry.evidence.empty())
      remarks.push_back(entry.evidence.substr(last == npos ? 0 : last + 2));
    remarks.insert(remarks.end(), entry.notes.begin(), entry.notes.end());
    return remarks;
  }

  std::string route_of(const Entry& entry) {
    const std::string from = entry.source_crs.value_or(SystemName{}).name;
    const std::string to = entry.target_crs.value_or(SystemName{}).name;
    auto row = std::ranges::find_if(routes_, [&](const Page::Row& each) {
      return each[1] == from && each[2] == to &&
             (each[3] == entry.route || each[3].empty() || entry.route.empty());
    });
    if (row == routes_.end()) row = routes_.insert(row, {cat('T', routes_.size() + 1), from, to, "", "", ""});
    if (!entry.route.empty()) (*row)[3] = entry.route;
    if (entry.accuracy) (*row)[4] = rounded(*entry.accuracy, 3) + " m";
    if (const auto& control = entry.control; control && row->back().empty()) {
      row->back() =
          tr("in {file}, {source} is read back as {result}, which is {gap} mm from the route's own result",
             {{"file", title_of(entry)},
              {"source", point_text(control->source)},
              {"result", point_text(control->result)},
              {"gap", fixed(control->gap_mm, 2)}});
    }
    return row->front();
  }

  Page::Row row_of(const Entry& entry) {
    std::vector<std::string> remarks;
    for (const std::string& remark : remarks_of(entry)) {
      const auto [known, is_new] =
          numbers_.try_emplace(remark, uses_[remark] > 1 ? cat('(', notes_.size() + 1, ')') : remark);
      if (is_new && uses_[remark] > 1) notes_.push_back({known->second, remark});
      remarks.push_back(known->second);
    }
    std::string result = entry.status == Status::copied ? tr("copied")
                         : entry.reason                 ? tr("left out")
                                                        : tr("converted");
    if (entry.status == Status::converted && entry.source_crs) result += ", " + route_of(entry);
    const bool is_renamed = !entry.output.empty() && entry.output != entry.file;
    return {
        title_of(entry) +
            (is_renamed ? " → " + printable(std::filesystem::path{entry.output}.filename().string()) : ""),
        result, count_text(entry.features_before, entry.size_before), joined(remarks, tr("; "))};
  }

  const std::vector<Entry>& entries_;
  std::map<std::string, std::size_t> uses_;
  std::map<std::string, std::string> numbers_;
  std::vector<Page::Row> routes_;
  std::vector<Page::Row> notes_;
};

}  // namespace

std::string Record::html() const {
  Page page{tr("Record of a migration")};
  page.facts({{tr("Source"), source},
              {tr("Destination"), destination},
              {tr("Target system"), targets_of(*this)},
              {tr("Date"), date},
              {tr("Result"), totals()}});
  for (const std::string& warning : warnings) page.paragraph(warning, true);
  const auto add_map = [&](const auto& territory) {
    page.figure(map_of(territory.second),
                tr("{territory}: the extents of the layers. Blue ones are converted, green ones are "
                   "copied, and red ones are left out. The outlines are Natural Earth's.",
                   {{"territory", route::spoken(territory.first)}}));
  };
  // The first page has room for one map.
  auto territories = by_territory(entries);
  const auto chief =
      std::ranges::max_element(territories, {}, [](const auto& each) { return each.second.size(); });
  if (chief != territories.end()) {
    add_map(*chief);
    territories.erase(chief);
  }
  add_tasks(page, entries);
  page.new_page();
  std::ranges::for_each(territories, add_map);
  Details{entries}.add_to(page);
  if (!other_files.empty()) {
    page.heading(tr("Other files in the destination"));
    page.paragraph(printable(joined(other_files, ", ")));
  }
  if (const auto grids = grid_rows(entries); !grids.empty()) {
    page.heading(tr("Grids"));
    page.compact_table({tr("File"), "SHA-256"}, {31, 69}, grids);
  }
  page.paragraph(tr("migration.csv has the checksum of each file, and the control point of each layer."));
  return page.html();
}

}  // namespace proj_ign::migrate
