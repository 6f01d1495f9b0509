// Text files and workbooks of points, which `transform`'s own code converts.
#include "datasets/point_list.h"

#include <algorithm>

#include "base/files.h"
#include "datasets/crs/stated.h"
#include "datasets/editing/files.h"
#include "datasets/formats.h"
#include "gdal/session.h"
#include "gdal/source_files.h"
#include "points/layout/doubt.h"
#include "points/rewrite/circe_blocks.h"
#include "points/sheets/workbook.h"
#include "points/text/file_source.h"
#include "points/text/row_edits.h"

namespace proj_ign::datasets {
namespace {

constexpr std::string_view workbook_extensions = ".xlsx .xlsm .ods";
constexpr std::size_t opening_rows = 1000;

std::vector<Layer> lists_in(const std::string& opening) {
  if (!points::has_circe_blocks(opening)) return {{.kind = LayerKind::point_list, .opening = opening}};
  constexpr std::string_view option = "--sourceCRS=";
  std::vector<Layer> layers;
  for (const std::string& word : split(opening, " \t\r\n")) {
    const std::size_t at = word.find(option);
    if (at == npos) continue;
    std::string name = word.substr(at + option.size());
    // These two name no system of altitudes.
    if (name.ends_with(".AUTHORITATIVE") || name.ends_with(".UNDEFINED")) name.erase(name.rfind('.'));
    if (std::ranges::count(layers, name, &Layer::name) > 0) continue;
    const StatedCode code{cat(name.find(':') == npos ? "IGNF:" : "", name),
                          tr("the heading of one of Circé's blocks")};
    layers.push_back({.name = name, .kind = LayerKind::point_list, .code = code, .opening = opening});
  }
  return layers;
}

/// The first rows may have no position. If the first line names an X, this gives the list that line and the
/// first block of lines that has points. `next_block` is empty at the end.
void look_further(Layer& list, const std::function<std::string()>& next_block) {
  const std::string header = list.opening.substr(0, list.opening.find_first_of("\r\n"));
  const auto names_x = [](const std::string& cell) {
    return points::read_heading(cell).role == points::Role::x;
  };
  if (list.code || std::ranges::none_of(split(header, ";,\t|\" "), names_x)) return;
  route::Fits fits;
  const auto has_points = [&](const Layer& layer) {
    return !layouts_of(layer, Geometry::projected, fits).empty() ||
           !layouts_of(layer, Geometry::geographic, fits).empty();
  };
  if (has_points(list)) return;
  for (Layer later = list; !(later.opening = next_block()).empty();) {
    // Rows that have too few digits for a position would hide those that have one.
    std::string rows = header + '\n';
    std::size_t count = 0;
    for (const std::string& line : split(later.opening, "\r\n")) {
      if (std::ranges::count_if(line, is_digit) >= 8 && ++count < opening_rows) rows += line + '\n';
    }
    later.opening = rows;
    if (count == 0 || !has_points(later)) continue;
    list.opening = rows;
    return;
  }
}

std::vector<Layer> sheets_in(const Dataset& dataset) {
  const auto format =
      has_extension(dataset.name, ".ods") ? points::WorkbookFormat::ods : points::WorkbookFormat::xlsx;
  std::vector<Layer> layers;
  for (points::Sheet& sheet :
       points::read_sheets(read_file(dataset.path(), points::max_workbook_bytes), format)) {
    if (!sheet.headings.empty()) sheet.rows.insert(sheet.rows.begin(), sheet.headings);
    auto row = sheet.rows.begin();
    const auto next_block = [&] {
      std::string text;
      for (std::size_t count = 0; row != sheet.rows.end() && count < opening_rows; ++row, ++count) {
        for (std::string& cell : *row) {
          if (cell.find_first_of(";\"\r\n") != npos) cell = points::in_quotes(cell);
        }
        text += joined(*row, ";") + '\n';
      }
      return text;
    };
    Layer& layer = layers.emplace_back(
        Layer{.name = sheet.name, .kind = LayerKind::point_list, .opening = next_block()});
    look_further(layer, next_block);
    if (has_extension(dataset.name, ".xlsm"))
      layer.obstacle = tr("a workbook with macros is not converted: save it as .xlsx first");
  }
  return layers;
}

/// Only the values of a workbook are written again.
bool has_more_than_values(const Dataset& dataset) {
  const gdal::Session session;
  const gdal::SourceFiles files{dataset.folder, dataset.files};
  const std::string archive = cat("/vsizip/{", files.name_of(dataset.name), "}/");
  for (const std::string& member : gdal::take_items(VSIReadDirRecursive(archive.c_str()))) {
    for (const char* part : {"xl/comments", "xl/drawings/", "xl/pivot", "Pictures/", "Object "}) {
      if (member.starts_with(part) && !member.ends_with('/')) return true;
    }
    if (!member.starts_with("xl/work") && member != "content.xml") continue;
    GByte* bytes = nullptr;
    vsi_l_offset size = 0;
    VSIIngestFile(nullptr, (archive + member).c_str(), &bytes, &size, INT_MAX);
    const gdal::Owner<GByte*, VSIFree> owner{bytes};
    for (const char* mark : {"<f>", "<f ", "state=\"hidden", "state=\"veryHidden", "<mergeCell ",
                             "table:formula=", "<office:annotation", "table:display=\"false"}) {
      if (contains({reinterpret_cast<const char*>(bytes), static_cast<std::size_t>(size)}, mark)) return true;
    }
  }
  return false;
}

class ListObserver final : public points::Observer {
 public:
  ListObserver(const Conversion& conversion, LayerJob& job) : conversion_{conversion}, job_{job} {}

  void began(const points::Passage& passage) override {
    for (const std::string& sentence : passage.layout.notes) job_.note(sentence);
  }
  void refused(const std::string& /*file*/, const points::RefusedLine& line) override {
    throw DatasetError{"outside_area", tr("line {line} cannot be converted: {cause}",
                                          {{"line", line.line}, {"cause", line.cause}})};
  }
  void advanced(std::size_t /*lines*/, std::optional<double> share) override {
    conversion_.advanced(share.value_or(0));
  }
  void noted(const std::string& sentence) override { job_.note(sentence); }

 private:
  const Conversion& conversion_;
  LayerJob& job_;
};

std::string name_for_transform(const route::Crs& crs) {
  return crs.horizontal.code.empty() ? crs.horizontal.definition : crs.code();
}

std::optional<Files> claim_list(Folder& folder, const fs::path& name) {
  if (has_extension(name, workbook_extensions)) return Files{name};
  if (!has_extension(name, ".csv .tsv .txt .xyz .xy .pts .pnt .pos")) return std::nullopt;
  Files files{name};
  if (const auto prj = own_prj(folder, name)) files.push_back(*prj);
  return files;
}

std::vector<Layer> inspect_list(const Dataset& dataset, const Inspection& inspection) {
  if (file_size(dataset.path()) == 0 && inspection.depth != Depth::system) return {};
  if (has_extension(dataset.name, workbook_extensions)) return sheets_in(dataset);
  std::vector<Layer> layers = layers_in_text(dataset, inspection);
  if (layers.empty()) throw DatasetError{"damaged", tr("it is not in a format that can be read")};
  return layers;
}

Written write_list(const Conversion& conversion) {
  const Dataset& dataset = conversion.dataset;
  LayerJob& job = conversion.jobs[0];
  const LayerTransform& transform = *job.transform;
  // Circé's blocks each name their own system.
  const points::Settings settings{job.layer.code ? "" : name_for_transform(transform.source()),
                                  name_for_transform(transform.target())};
  points::FileSource source{os::File::to_read(dataset.path())};
  ResultFile result{conversion.result(dataset.name)};
  points::FunctionSink sink{[&](std::string_view bytes) { result.append(bytes); }};
  ListObserver observer{conversion, job};
  points::Outcome outcome;
  try {
    outcome = convert_any(settings, source, sink, points::workbook_format_for(dataset.name.string()),
                          observer, transform.elsewhere());
  } catch (const points::Doubt& doubt) {
    throw DatasetError{"not_converted",
                       tr("convert it with `proj-ign transform`, which has a question: {question}",
                          {{"question", doubt.what()}})};
  }
  if (outcome.converted == 0) throw DatasetError{"not_converted", tr("none of its points can be converted")};
  result.flush();
  job.layer.features = job.features_after = outcome.converted;
  for (const points::Passage& passage : outcome.passages) {
    if (!passage.operations.empty()) job.operation = passage.operations[0].operation;
  }
  if (has_extension(dataset.name, workbook_extensions) && has_more_than_values(dataset))
    job.lose("content_lost",
             tr("it has formulas, hidden sheets, merged cells, comments or drawings, which are not kept"));
  if (dataset.file_with(".prj") != nullptr) write_prj(conversion, transform);
  return {dataset.name};
}

}  // namespace

std::vector<points::Layout> layouts_of(const Layer& list, Geometry geometry, route::Fits& fits) {
  // Small numbers are in some Lambert zone, but are far likelier to be angles, or no coordinates at all.
  const auto fits_some = [&](Vec3 point) {
    return route::geometry_of(point) == geometry && !fits.of(geometry, point).empty();
  };
  const points::Unit unit = geometry == Geometry::geographic ? points::Unit::deg : points::Unit::m;
  return points::plausible_layouts({list.name, list.opening}, {geometry, unit, fits_some});
}

std::vector<Layer> layers_in_text(const Dataset& dataset, const Inspection& inspection) {
  const auto text = opening_of(dataset.path());
  if (!text) return {};
  // A list may start with the code of its system, and is then not a definition to be copied.
  if (inspection.depth != Depth::system && (is_wkt1(trim(*text)) || has_extension(dataset.name, ".prj .qpj")))
    return {{.kind = LayerKind::definition}};
  if (auto stated =
          inspection.depth == Depth::system ? definition_in(*text, inspection.elsewhere) : std::nullopt)
    return {{.kind = LayerKind::definition, .definition = std::move(stated)}};
  std::vector<Layer> layers = lists_in(*text);
  if (layers[0].code) return layers;
  if (!has_extension(dataset.name, ".prj .qpj"))
    state_system_of_prj(layers[0], dataset, inspection.elsewhere);
  if (std::error_code ignored;
      is_regular_file(dataset.path(), ignored) && file_size(dataset.path()) > text->size() + 3) {
    points::FileSource source{os::File::to_read(dataset.path())};
    points::TextInput input{source};
    look_further(layers[0], [&] {
      std::string block;
      input.next_block({}, block);
      return block;
    });
  }
  return layers;
}

constinit const Format point_list_format{
    .claim = claim_list, .inspect = inspect_list, .write = write_list, .has_layers = false};

}  // namespace proj_ign::datasets
