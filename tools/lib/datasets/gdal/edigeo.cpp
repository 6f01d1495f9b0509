// EDIGEO (AFNOR Z 52000), the cadastre's exchange format. GDAL reads its objects, but not their associations.
// It takes the code for Mayotte for a geocentric system, and lacks others.
#include <map>

#include "base/encoding.h"
#include "base/files.h"
#include "datasets/formats.h"
#include "datasets/gdal/opened.h"
#include "datasets/gdal/vectors.h"

namespace proj_ign::datasets {
namespace edigeo {
namespace {

constexpr std::size_t max_part_bytes = std::size_t{1} << 29U;

/// A record is a name of three letters, a type, a length, a colon and the value: "RELSA06:LAMB93".
void for_each_record(std::string_view text,
                     const std::function<void(std::string_view, std::string_view)>& take) {
  constexpr std::size_t colon = 7;
  while (!text.empty()) {
    const std::string_view line = text.substr(0, text.find_first_of("\r\n"));
    if (line.size() > colon && line[colon] == ':') take(line.substr(0, 3), trim(line.substr(colon + 1)));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
  }
}

/// The files of its first lot, which is the one that GDAL reads.
std::optional<Files> claim(Folder& folder, const fs::path& name) {
  if (!has_extension(name, ".thf")) return std::nullopt;
  static const std::map<std::string_view, const char*> parts{
      {"GNN", ".GEN"}, {"GON", ".GEO"}, {"QAN", ".QAL"}, {"DIN", ".DIC"}, {"SCN", ".SCD"}, {"GDN", ".VEC"}};
  Files files{name};
  std::vector<std::string> lots;
  for_each_record(folder.head(name), [&](std::string_view key, std::string_view value) {
    if (key == "LON") lots.emplace_back(value);
    const auto part = parts.find(key);
    if (const auto file = lots.size() == 1 && part != parts.end()
                              ? folder.find(cat(lots[0], value, part->second))
                              : std::nullopt)
      files.push_back(*file);
  });
  return files;
}

std::vector<Layer> inspect(const Dataset& dataset, const Inspection& inspection) {
  if (dataset.file_with(".geo") == nullptr) refuse_missing(".GEO");
  std::map<std::string, std::string> reference;
  for_each_record(read_file(dataset.folder / *dataset.file_with(".geo"), max_part_bytes),
                  [&](std::string_view key, std::string_view value) { reference.emplace(key, value); });
  std::vector<Layer> layers = inspect_with_gdal(dataset, inspection);
  for (Layer& layer : layers) {
    layer.definition.reset();
    if (!reference["REL"].empty())
      layer.code = {"IGNF:" + reference["REL"], tr("the .GEO file of an EDIGEO lot"),
                    reference["RET"] == "MAP"};
  }
  return layers;
}

struct Objects {
  /// How many of each type.
  std::map<std::string, std::size_t> counts;
  std::map<std::string, ExtraTable> associations;
};

/// A reference is "lot;subset;kind;identifier".
void read_objects(const std::string& text, Objects& objects) {
  std::string block;
  ExtraTable* association = nullptr;
  std::string first;
  for_each_record(text, [&](std::string_view key, std::string_view value) {
    if (key == "RTY") std::tie(block, association, first) = std::tuple{value, nullptr, ""};
    const auto parts = key == "SCP" || key == "FTP" ? split(as_utf8(value), ";") : std::vector<std::string>{};
    if (parts.size() != 4) return;
    if (block == "FEA" && key == "SCP") ++objects.counts[parts[3]];
    if (block == "LNK" && key == "SCP" && parts[2] == "ASS") {
      association = &objects.associations.try_emplace(parts[3], ExtraTable{parts[3], {"from_rid", "to_rid"}})
                         .first->second;
    } else if (association != nullptr && key == "FTP" && first.empty()) {
      first = parts[3];
    } else if (association != nullptr && key == "FTP") {
      association->rows.push_back({first, parts[3]});
    }
  });
}

Written write(const Conversion& conversion) {
  Objects objects;
  for (const fs::path& file : conversion.dataset.files) {
    if (has_extension(file, ".vec"))
      read_objects(read_file(conversion.dataset.folder / file, max_part_bytes), objects);
  }
  VectorOutput output;
  for (auto& [name, table] : objects.associations) output.tables.push_back(std::move(table));
  for (const LayerJob& job : conversion.jobs)
    objects.counts[job.layer.name] -=
        std::min(objects.counts[job.layer.name], job.layer.features.value_or(0));
  Written written = write_vectors(conversion, output);
  const auto kept = std::ranges::find_if(conversion.jobs, &LayerJob::is_converted);
  for (const auto& [type, missing] : objects.counts) {
    if (missing > 0 && kept != conversion.jobs.end())
      kept->lose("content_lost",
                 trn("GDAL cannot read {count} object of the type {type}",
                     "GDAL cannot read {count} objects of the type {type}", missing, {{"type", type}}));
  }
  return written;
}

}  // namespace
}  // namespace edigeo

constinit const Format edigeo_format{
    .claim = edigeo::claim, .inspect = edigeo::inspect, .write = edigeo::write, .has_separate_layers = true};

}  // namespace proj_ign::datasets
