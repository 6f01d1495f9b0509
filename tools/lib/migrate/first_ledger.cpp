// Version 1 of the ledger: words and quoted texts, in the order of the columns that migration.csv then had.
#include <algorithm>
#include <iomanip>
#include <istream>

#include "migrate/ledger.h"

namespace proj_ign::migrate {
namespace {

/// From a label such as "RGF93 Lambert-93 (EPSG:2154) + NGF-IGN69 (EPSG:5720)".
std::optional<SystemName> system_of_label(const std::string& label) {
  if (label.empty()) return std::nullopt;
  std::vector<std::string> codes = split(label, "()");
  std::erase_if(codes,
                [](const std::string& part) { return part.find(':') == npos || part.find(' ') != npos; });
  return SystemName{joined(codes, "+"), label};
}

std::vector<Checksum> checksums_in(const std::string& text) {
  constexpr std::size_t digits = 64;
  std::vector<Checksum> files;
  for (const std::string& item : split(text, ";")) {
    if (const std::string_view file = trim(item); file.size() > digits)
      files.push_back({cat(file.substr(digits + 1)), cat(file.substr(0, digits))});
  }
  return files;
}

std::vector<double> numbers_in(const std::string& text) {
  std::vector<double> numbers;
  for (const std::string& word : split(text, " ")) {
    if (const auto number = parse_number(word)) numbers.push_back(*number);
  }
  return numbers;
}

void read_count(const std::string& text, std::optional<std::size_t>& features,
                std::optional<std::array<int, 2>>& size) {
  const auto numbers = numbers_in(text);
  if (!std::ranges::all_of(numbers, [](double number) { return number >= 0 && number < 2e9; })) return;
  if (numbers.size() == 1) features = static_cast<std::size_t>(numbers[0]);
  if (numbers.size() == 2) size = {static_cast<int>(numbers[0]), static_cast<int>(numbers[1])};
}

Entry read_first_entry(std::istream& in) {
  std::array<std::string, 18> texts;
  for (std::string& text : texts) in >> std::quoted(text);
  const auto& [file, layer, reason, source_crs, evidence, target_crs, route, grids, accuracy, before, after,
               control_source, control_result, gap, output, source_sums, output_sums, notes] = texts;
  int status = 0;
  Box box;
  in >> status >> box.west >> box.south >> box.east >> box.north;
  Entry entry{.file = file,
              .layer = layer,
              .status = static_cast<Status>(std::clamp(status, 0, static_cast<int>(Status::left_out))),
              .source_crs = system_of_label(source_crs),
              .evidence = evidence,
              .target_crs = system_of_label(target_crs),
              .route = route,
              .accuracy = parse_number(accuracy),
              .output = output,
              .source_files = checksums_in(source_sums),
              .output_files = checksums_in(output_sums)};
  if (!reason.empty()) entry.reason = {"failed", reason};
  for (const std::string& grid : split(grids, ", ")) entry.grids.push_back({grid});
  read_count(before, entry.features_before, entry.size_before);
  read_count(after, entry.features_after, entry.size_after);
  if (const auto numbers = numbers_in(cat(control_source, ' ', control_result, ' ', gap));
      numbers.size() == 5)
    entry.control = {{numbers[0], numbers[1]}, {numbers[2], numbers[3]}, numbers[4]};
  if (!notes.empty()) entry.notes = {notes};
  if (box != Box{}) entry.extent = box;
  return entry;
}

}  // namespace

std::vector<OutputSet> read_first_ledger(std::istream& in) {
  std::vector<OutputSet> sets;
  for (std::string word; in >> word && word == "delivery-1";) {
    // The signature is dropped, since that release may have damaged what it wrote.
    OutputSet set;
    std::size_t files = 0;
    std::size_t entries = 0;
    in >> std::quoted(set.source) >> std::quoted(word) >> files >> entries;
    for (; in && files > 0; --files) {
      auto& [path, sha256, stamp] = set.files.emplace_back();
      in >> path >> std::quoted(sha256) >> std::quoted(stamp);
    }
    for (; in && entries > 0; --entries) set.entries.push_back(read_first_entry(in));
    if (in >> word && word == "end") sets.push_back(std::move(set));
  }
  return sets;
}

}  // namespace proj_ign::migrate
