#include "migrate/record.h"

#include <algorithm>
#include <filesystem>

#include "base/encoding.h"
#include "base/wording.h"
#include "migrate/entry_json.h"
#include "points/text/row_edits.h"
#include "route/fits.h"

namespace proj_ign::migrate {
namespace {

/// A spreadsheet would run a name such as "=1+1".
std::string csv_cell(const std::string& text) {
  const bool is_like_formula = text.find_first_of("=+-@\t\r") == 0 && !parse_number(text);
  const std::string value = cat(is_like_formula ? "'" : "", as_utf8(text));
  return value.find_first_of(";,\"\r\n") != npos ? points::in_quotes(value) : value;
}

/// The columns of migration.csv.
std::vector<std::pair<const char*, std::string>> cells_of(const Entry& entry) {
  const auto& control = entry.control;
  return {{"status", name_of(entry.status)},
          {"file", entry.file},
          {"layer", entry.layer},
          {"reason", entry.reason.value_or(Remark{}).text},
          {"source_crs", entry.source_crs.value_or(SystemName{}).name},
          {"evidence", entry.evidence},
          {"target_crs", entry.target_crs.value_or(SystemName{}).name},
          {"route", entry.route},
          {"grids", grids_text(entry)},
          {"accuracy_m", entry.accuracy ? rounded(*entry.accuracy, 3) : ""},
          {"features_before", count_text(entry.features_before, entry.size_before)},
          {"features_after", count_text(entry.features_after, entry.size_after)},
          {"control_source", control ? point_text(control->source) : ""},
          {"control_result", control ? point_text(control->result) : ""},
          {"control_gap_mm", control ? fixed(control->gap_mm, 2) : ""},
          {"output", entry.output},
          {"source_sha256", checksums_text(entry.source_files)},
          {"output_sha256", checksums_text(entry.output_files)},
          {"notes", notes_text(entry)},
          {"losses", losses_text(entry)}};
}

template <class Item>
std::string joined_texts(const std::vector<Item>& items, std::string_view separator, const auto& text_of) {
  std::vector<std::string> texts(items.size());
  std::ranges::transform(items, texts.begin(), text_of);
  return joined(texts, separator);
}

}  // namespace

std::string count_text(std::optional<std::size_t> features, std::optional<std::array<int, 2>> size) {
  return size ? cat((*size)[0], " × ", (*size)[1]) : features ? cat(*features) : "";
}

std::string point_text(Vec3 point) {
  const int decimals = route::geometry_of({point.x, point.y}) == Geometry::geographic ? 9 : 4;
  return cat(fixed(point.x, decimals), ' ', fixed(point.y, decimals));
}

std::string checksums_text(const std::vector<Checksum>& files) {
  return joined_texts(files, "; ", [](const Checksum& file) {
    return cat(file.sha256.empty() ? "(none)" : file.sha256, ' ', file.name);
  });
}

std::string grids_text(const Entry& entry) { return joined_texts(entry.grids, ", ", &Checksum::name); }
std::string losses_text(const Entry& entry) { return joined_texts(entry.losses, "; ", &Remark::text); }

std::string notes_text(const Entry& entry) {
  std::vector<std::string> sentences = entry.warnings;
  sentences.insert(sentences.end(), entry.notes.begin(), entry.notes.end());
  return joined(sentences, "; ");
}

bool Record::is_complete() const { return std::ranges::all_of(entries, &Entry::is_complete); }

std::string title_of(const Entry& entry) {
  const bool is_plain = entry.layer.empty() || entry.layer == std::filesystem::path{entry.file}.stem();
  return printable(is_plain ? entry.file
                            : tr("{file}, layer {layer}", {{"file", entry.file}, {"layer", entry.layer}}));
}

std::size_t Record::count(Status status) const {
  return static_cast<std::size_t>(std::ranges::count(entries, status, &Entry::status));
}

std::string Record::totals() const {
  const auto lacking = static_cast<std::size_t>(
      std::ranges::count_if(entries, [](const Entry& entry) { return !entry.losses.empty(); }));
  return tr("layers and files: {converted} converted, {copied} copied, {left_out} left out",
            {{"converted", count(Status::converted)},
             {"copied", count(Status::copied)},
             {"left_out", count(Status::left_out)}}) +
         (lacking > 0 ? ", " + trn("{count} with a loss", "{count} with losses", lacking) : "");
}

std::string Record::csv() const {
  // With this mark and semicolons, a French spreadsheet opens it as it is.
  std::string text =
      "\xEF\xBB\xBF" + joined_texts(cells_of({}), ";", [](const auto& cell) { return cell.first; }) + "\r\n";
  for (const Entry& entry : entries)
    text +=
        joined_texts(cells_of(entry), ";", [](const auto& cell) { return csv_cell(cell.second); }) + "\r\n";
  return text;
}

std::string Record::json() const {
  Json rows = Json::array();
  for (const Entry& entry : entries) rows.push_back(json_of(entry));
  Json others = Json::array();
  for (const std::string& file : other_files) others.push_back(as_utf8(file));
  return one_line({{"source", as_utf8(source)},
                   {"destination", as_utf8(destination)},
                   {"target", target},
                   {"date", date},
                   {"dry_run", is_dry_run},
                   {"complete", is_complete()},
                   {"warnings", warnings},
                   {"entries", std::move(rows)},
                   {"other_files", std::move(others)}});
}

}  // namespace proj_ign::migrate
