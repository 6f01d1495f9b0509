// A MapInfo table. GDAL writes its objects again, in the .map and the .id, and its other files are kept.
#include "base/files.h"
#include "datasets/crs/coordsys.h"
#include "datasets/crs/stated.h"
#include "datasets/dbase.h"
#include "datasets/formats.h"
#include "datasets/gdal/opened.h"
#include "datasets/gdal/vectors.h"

namespace proj_ign::datasets {
namespace mapinfo {
namespace {

constexpr std::size_t max_tab_bytes = std::size_t{1} << 22U;

/// What GDAL's model of features lacks.
struct Census {
  std::size_t texts_and_collections = 0;
  std::size_t drawn_shapes = 0;
  std::size_t special_symbols = 0;
  std::size_t smooth_lines = 0;
};

/// The .id gives the place of each object in the .map, where its first byte is its type. Types come in
/// threes, of which the first is the compressed form (GDAL's mitab.h).
Census census_of(const Dataset& dataset) {
  enum Type : std::uint8_t {
    line = 2,
    arc = 3,
    text = 5,
    rectangle = 6,
    rounded = 7,
    ellipse = 8,
    lines = 12,
    font_symbol = 13,
    image = 14,
    long_lines = 16,
    collection = 18,
    longer_lines = 21,
    long_collection = 23
  };
  SourceFile places{dataset.folder / *dataset.file_with(".id")};
  SourceFile objects{dataset.folder / *dataset.file_with(".map")};
  Census census;
  for (std::uint64_t at = 0; at + 4 <= places.size(); at += 4) {
    const auto place = load<std::uint32_t>(places.at(at, 4).data());
    if (place == 0) continue;
    const int type = (load<std::uint8_t>(objects.at(place, 1).data()) - 1) / 3;
    census.texts_and_collections += type == text || type == collection || type == long_collection ? 1 : 0;
    census.drawn_shapes += type == arc || type == rectangle || type == rounded || type == ellipse ? 1 : 0;
    census.special_symbols += type == font_symbol || type == image ? 1 : 0;
    // It is the top bit of the size of a line's coordinates.
    if (type == line || type == lines || type == long_lines || type == longer_lines)
      census.smooth_lines += load<std::int32_t>(objects.at(place + 9, 4).data()) < 0 ? 1 : 0;
  }
  return census;
}

void report(const Census& census, LayerJob& job) {
  if (census.drawn_shapes > 0) {
    job.lose("shape_changed",
             trn("{count} arc, ellipse or rectangle becomes a line or a region",
                 "{count} arcs, ellipses or rectangles become lines or regions", census.drawn_shapes));
  }
  if (census.special_symbols + census.smooth_lines > 0) {
    job.lose("content_lost", trn("{count} object loses its smoothing, or a part of its symbol's style",
                                 "{count} objects lose their smoothing, or a part of their symbol's style",
                                 census.special_symbols + census.smooth_lines));
  }
}

/// The .tab has a line for each column, such as "X Decimal (10, 2) Index 1 ;", and the .dat has no true
/// types. True if a converted column had an index, in which case the table no longer names any.
bool write_rows(const Conversion& conversion, const fs::path& name, DbaseTable& table) {
  const Dataset& dataset = conversion.dataset;
  std::string header = read_file(dataset.path(), max_tab_bytes);
  std::vector<std::pair<std::size_t, std::size_t>> lines;
  std::size_t at = lower(header).find("fields ");
  for (DbaseColumn& column : table.layout.columns) {
    const std::size_t start = header.find_first_of("\r\n", at);
    at = header.find(';', start);
    const auto words = split(lower(at == npos ? "" : header.substr(start, at - start)), " \t\r\n(),");
    if (words.size() < 2) refuse_damaged(tr("the header of {file} cannot be read", {{"file", dataset.name}}));
    lines.emplace_back(start, at - start);
    using enum DbaseColumn::Storage;
    if (!has_extension(name, ".dat")) continue;
    column.storage = words[1] == "char"                           ? text
                     : words[1] == "decimal"                      ? decimal
                     : words[1] == "integer" && column.width == 4 ? integer
                     : words[1] == "float" && column.width == 8   ? real
                                                                  : other;
    table.layout.text_padding = '\0';
  }
  const auto before = table.layout.columns;
  table.convert(conversion.jobs[0], conversion.result(name));
  bool has_stale_index = false;
  for (std::size_t i = lines.size(); i-- > 0;) {
    const std::string line = header.substr(lines[i].first, lines[i].second);
    const DbaseColumn& column = table.layout.columns[i];
    const std::size_t open = line.find('(');
    has_stale_index =
        has_stale_index || (contains(lower(line), " index ") &&
                            std::ranges::any_of(conversion.jobs[0].field_pairs, [&](const FieldPair& pair) {
                              return pair.x.index == i || pair.y.index == i;
                            }));
    if (open == npos || (column.width == before[i].width && column.decimals == before[i].decimals)) continue;
    header.replace(
        lines[i].first + open + 1, line.find(')') - open - 1,
        cat(column.width, column.storage == DbaseColumn::Storage::decimal ? cat(", ", column.decimals) : ""));
  }
  for (std::size_t start = 0; has_stale_index && (start = lower(header).find(" index ", start)) != npos;
       ++start) {
    if (const std::size_t end = header.find_first_not_of("0123456789 ", start + 7);
        end != npos && header[end] == ';')
      header.replace(start, end - start, " ");
  }
  conversion.write(dataset.name, header);
  return has_stale_index;
}

const fs::path* rows_of(const Dataset& dataset) {
  return dataset.file_with(".dat") != nullptr ? dataset.file_with(".dat") : dataset.file_with(".dbf");
}

std::optional<Files> claim_tab(Folder& folder, const fs::path& name) {
  const std::string& text = folder.text(name);
  if (!has_extension(name, ".tab") || !(text.starts_with("!table") || folder.companion(name, ".map")))
    return std::nullopt;
  if (contains(text, "type \"raster\"")) return Files{name};
  return folder.with_companions(name,
                                contains(text, "type dbf") ? ".dbf .map .id .ind" : ".dat .map .id .ind");
}

std::vector<Layer> inspect_tab(const Dataset& dataset, const Inspection& inspection) {
  const std::string head = head_of(dataset.path());
  const std::string text = plain_head(head);
  // A seamless table, a view, or the georeferencing of an image.
  if (contains(text, "isseamless\" = \"true") || contains(text, "open table") ||
      contains(text, "type \"raster\"")) {
    const auto stated =
        inspection.depth == Depth::system ? definition_in(head, inspection.elsewhere) : std::nullopt;
    if (stated) return {{.kind = LayerKind::definition, .definition = stated}};
    if (inspection.depth != Depth::system || contains(text, "open table")) refuse_reference();
  }
  const bool has_objects = dataset.file_with(".map") != nullptr;
  if (has_objects != (dataset.file_with(".id") != nullptr)) refuse_missing(has_objects ? ".id" : ".map");
  if (!has_objects && rows_of(dataset) == nullptr && !contains(text, "type native"))
    return {};  // another program has the rows
  if (rows_of(dataset) == nullptr && contains(text, "type native")) refuse_missing(".dat");
  std::vector<Layer> layers = inspect_with_gdal(dataset, inspection);
  if (!has_objects) layers.at(0).kind = LayerKind::table;
  if (has_objects && inspection.depth != Depth::system && rows_of(dataset) != nullptr) {
    const std::size_t objects = file_size(dataset.folder / *dataset.file_with(".id")) / 4;
    if (const std::size_t rows = DbaseTable{dataset.folder / *rows_of(dataset)}.rows(); rows != objects)
      refuse_damaged(tr("it has {shapes} shapes, but {file} has {rows} rows",
                        {{"shapes", objects}, {"file", *rows_of(dataset)}, {"rows", rows}}));
  }
  return layers;
}

Written write_tab(const Conversion& conversion) {
  const Dataset& dataset = conversion.dataset;
  LayerJob& job = conversion.jobs[0];
  const Census census = census_of(dataset);
  report(census, job);
  const auto coordsys = coordsys_of(job.transform->target().horizontal);
  if (census.texts_and_collections > 0) {
    job.lose(
        "content_lost",
        trn("{count} text or collection becomes a plain geometry, with its style in the column OGR_STYLE",
            "{count} texts or collections become plain geometries, with their styles in the column OGR_STYLE",
            census.texts_and_collections));
  }
  if (!coordsys || census.texts_and_collections > 0 || rows_of(dataset) == nullptr)
    return write_vectors(conversion);
  DbaseTable table{dataset.folder / *rows_of(dataset)};
  if (write_vectors(
          conversion,
          {.kind = VectorOutput::Kind::mapinfo_objects, .coordsys = *coordsys, .rows = table.rows()})
          .main_file.empty())
    return {};
  if (!conversion.is_dry()) {
    for (const char* unused : {"objects.tab", "objects.dat"}) remove(conversion.result(unused));
    for (const char* extension : {".map", ".id"})
      rename(conversion.result(cat("objects", extension)), conversion.result(*dataset.file_with(extension)));
  }
  Written written{dataset.name};
  if (!job.field_pairs.empty() && write_rows(conversion, *rows_of(dataset), table) &&
      dataset.file_with(".ind") != nullptr) {
    written.superseded = {*dataset.file_with(".ind")};
    job.note(tr("the index {file} is dropped", {{"file", written.superseded[0]}}));
  }
  return written;
}

}  // namespace
}  // namespace mapinfo

constinit const Format tab_format{mapinfo::claim_tab, mapinfo::inspect_tab, mapinfo::write_tab};

}  // namespace proj_ign::datasets
