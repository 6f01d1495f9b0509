// Lists of points in any format that `transform` reads, which its own code examines and converts.
#include "datasets/point_list.h"

#include <algorithm>

#include "datasets/crs/stated.h"
#include "datasets/editing/bounds.h"
#include "datasets/editing/files.h"
#include "datasets/formats.h"
#include "datasets/gdal/opened.h"
#include "points/layout/doubt.h"
#include "points/other_formats.h"
#include "points/rewrite/circe_blocks.h"
#include "points/sheets/any_file.h"
#include "points/text/file_source.h"

namespace proj_ign::datasets {
namespace {

using points::Evidence;

constexpr std::string_view workbook_extensions = ".xlsx .xlsm .ods";

std::vector<Layer> circe_blocks_in(const std::string& opening) {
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
    layers.push_back({.name = name, .kind = LayerKind::point_list, .code = code});
  }
  return layers;
}

void take_extent(Layer& list, const points::PointSet& set) {
  Bounds bounds;
  for (const Vec3& point : set.points) {
    if (point.x != 0 || point.y != 0) bounds.add(point.x, point.y);
  }
  list.median = points::median_of(set.points);
  if (!bounds.is_empty()) list.extent = bounds.box();
}

Layer layer_of(points::ExaminedList list) {
  Layer layer{
      .name = std::move(list.name), .kind = LayerKind::point_list, .point_sets = std::move(list.sets)};
  if (layer.point_sets.empty()) return layer;
  const points::PointSet& first = layer.point_sets[0];
  take_extent(layer, first);
  if (!first.stated_system.code.empty())
    layer.code = {first.stated_system.code, tr("its headings or its cells")};
  if (first.is_stacked) {
    layer.obstacle =
        tr("it has an X above a Y, which cannot be converted: put each point on a row of its own");
  } else if (first.evidence == Evidence::numbers) {
    layer.obstacle =
        tr("the numbers of {columns} could be coordinates, but nothing says that they are: if so, head them "
           "X and Y; if not, copy it by hand",
           {{"columns", first.columns}});
  }
  return layer;
}

std::vector<Layer> lists_in(const Dataset& dataset) {
  points::FileSource source{os::File::to_read(dataset.path())};
  std::vector<Layer> layers;
  for (points::ExaminedList& list : points::examine(source)) layers.push_back(layer_of(std::move(list)));
  return layers;
}

/// A .prj comes before what the headings say, which the conversion compares with it.
std::vector<Layer> with_prj(std::vector<Layer> layers, const Dataset& dataset, route::Elsewhere& elsewhere) {
  for (Layer& layer : layers) {
    state_system_of_prj(layer, dataset, elsewhere);
    if (layer.definition) layer.code.reset();
  }
  return layers;
}

class ListObserver final : public points::Observer {
 public:
  ListObserver(const Conversion& conversion, LayerJob& job) : conversion_{conversion}, job_{job} {}

  void began(const points::Passage& passage) override {
    for (const points::Note& note : passage.layout.notes) take(note, "old_coordinates");
  }
  void refused(const std::string& /*file*/, const points::RefusedLine& line) override {
    throw DatasetError{"outside_area", tr("line {line} cannot be converted: {cause}",
                                          {{"line", line.line}, {"cause", line.cause}})};
  }
  void advanced(std::size_t /*lines*/, std::optional<double> share) override {
    conversion_.advanced(share.value_or(0));
  }
  void noted(const points::Note& note) override {
    take(note, note.is_of_coordinates ? "old_coordinates" : "content_lost");
  }

 private:
  void take(const points::Note& note, const char* code) {
    using enum points::Note::Kind;
    if (note.kind == loss || note.kind == other_system) return job_.lose(code, note.text);
    if (job_.is_to_convert) note.kind == warning ? job_.warnings.push_back(note.text) : job_.note(note.text);
  }

  const Conversion& conversion_;
  LayerJob& job_;
};

/// GDAL opens such a list as a raster.
bool is_grid(const Layer& list) {
  constexpr std::size_t enough = 6;
  const std::vector<Vec3> none;
  const std::vector<Vec3>& points = list.point_sets.empty() ? none : list.point_sets[0].points;
  if (points.size() < 2 * enough) return false;
  const Vec3 step{points[1].x - points[0].x, points[1].y - points[0].y};
  const auto is_regular = [&](const Vec3& point) {
    const Vec3 gap = point - points[0] - static_cast<double>(&point - points.data()) * step;
    return std::hypot(gap.x, gap.y) < 1e-6 * std::hypot(step.x, step.y);
  };
  return (step.x == 0) != (step.y == 0) && std::all_of(points.begin(), points.begin() + enough, is_regular);
}

std::string name_for_transform(const route::Crs& crs) {
  return crs.horizontal.code.empty() ? crs.horizontal.definition : crs.code();
}

/// GDAL reads an .xls workbook, and nothing writes one.
std::vector<Layer> lists_in_old_workbook(const Dataset& dataset) {
  std::vector<Layer> layers;
  for (const auto& [name, text] : tables_as_text(dataset)) {
    points::MemorySource source{name, text};
    Layer& layer = layers.emplace_back(layer_of({name, points::examine(source).at(0).sets}));
    if (layer.extent) layer.obstacle = tr("an .xls workbook cannot be written: save it as .xlsx first");
  }
  return layers;
}

std::optional<Files> claim_list(Folder& folder, const fs::path& name) {
  const std::string& head = folder.head(name);
  const bool is_zip = head.starts_with("PK");
  const bool has_sheets = points::has_sheets(head) &&
                          (!is_zip || contains(head, "xl/") || contains(head, "opendocument.spreadsheet"));
  if (!has_sheets && !has_extension(name, workbook_extensions) &&
      !has_extension(name, ".csv .tsv .txt .xyz .xy .pts .pnt .pos .dbf .xls"))
    return std::nullopt;
  Files files = has_extension(name, ".dbf") ? folder.with_companions(name, ".cpg .dbt .fpt") : Files{name};
  if (const auto prj = is_zip ? std::nullopt : own_prj(folder, name)) files.push_back(*prj);
  return files;
}

std::vector<Layer> inspect_list(const Dataset& dataset, const Inspection& inspection) {
  if (file_size(dataset.path()) == 0 && inspection.depth != Depth::system) return {};
  if (points::is_old_workbook(head_of(dataset.path())) && has_extension(dataset.name, ".xls"))
    return lists_in_old_workbook(dataset);
  const bool must_have_sheets =
      has_extension(dataset.name, workbook_extensions) || has_extension(dataset.name, ".dbf");
  if (points::has_sheets(head_of(dataset.path()))) {
    std::vector<Layer> layers = with_prj(lists_in(dataset), dataset, inspection.elsewhere);
    if (!layers.empty() || !must_have_sheets) return layers;
  } else if (const auto opening = must_have_sheets ? std::nullopt : opening_of(dataset.path())) {
    return layers_in_text(dataset, inspection, *opening);
  }
  throw DatasetError{"damaged", tr("it is not in a format that can be read")};
}

}  // namespace

void settle_extent(Layer& list, const route::Horizontal& system) {
  const auto own = std::ranges::find_if(list.point_sets, [&](const points::PointSet& set) {
    return points::place_of({set}, system).has_value();
  });
  if (own != list.point_sets.end()) take_extent(list, *own);
}

std::vector<Layer> layers_in_text(const Dataset& dataset, const Inspection& inspection,
                                  const std::string& opening) {
  // A list may start with the code of its system, and is then not a definition to be copied.
  const bool is_prj = has_extension(dataset.name, ".prj .qpj");
  if (inspection.depth != Depth::system && (is_wkt1(trim(opening)) || is_prj))
    return {{.kind = LayerKind::definition}};
  if (auto stated =
          inspection.depth == Depth::system ? definition_in(opening, inspection.elsewhere) : std::nullopt)
    return {{.kind = LayerKind::definition, .definition = std::move(stated)}};
  if (points::has_circe_blocks(opening)) return circe_blocks_in(opening);
  if (std::error_code ignored; is_prj || !is_regular_file(dataset.path(), ignored)) {
    route::Fits fits;
    return {layer_of({"", points::point_sets_in({"", opening}, fits)})};
  }
  return with_prj(lists_in(dataset), dataset, inspection.elsewhere);
}

/// A list that is already in the target system is read to its last row all the same, and then copied.
Written write_list(const Conversion& conversion) {
  const Dataset& dataset = conversion.dataset;
  LayerJob& job = conversion.jobs[0];
  const LayerTransform& transform = *job.transform;
  // Circé's blocks each name their own system.
  const points::Settings settings{
      .from = job.layer.point_sets.empty() ? "" : name_for_transform(transform.source()),
      .to = name_for_transform(transform.target()),
      .least_evidence = Evidence::shape,
      .names_options = false};
  points::FileSource source{os::File::to_read(dataset.path())};
  ResultFile result{job.is_to_convert ? conversion.result(dataset.name) : fs::path{}};
  points::FunctionSink sink{[&](std::string_view bytes) { result.append(bytes); }};
  ListObserver observer{conversion, job};
  points::Outcome outcome;
  try {
    outcome = convert_any(settings, source, sink, std::nullopt, observer, transform.elsewhere());
  } catch (const points::Doubt& doubt) {
    throw DatasetError{
        "not_converted",
        tr("line {line}: {question}; convert it with `proj-ign transform`, which asks what to do",
           {{"line", doubt.line}, {"question", doubt.question}})};
  } catch (const points::NoPoints&) {
    throw DatasetError{"outside_area",
                       tr("none of its points lies in {system}: `proj-ign transform` says why, line by line",
                          {{"system", transform.source().label()}})};
  }
  result.flush();
  if (transform.moves_points() && has_extension(dataset.name, ".xyz") && is_grid(job.layer))
    job.lose("shape_changed", tr("its points no longer form a grid, so GDAL cannot open it as a raster: to "
                                 "keep one, save the source as GeoTIFF first"));
  job.layer.features = job.features_after = outcome.converted;
  if (outcome.without_position > 0)
    job.note(
        trn("{count} row without a position", "{count} rows without a position", outcome.without_position));
  for (const points::Passage& passage : outcome.passages) {
    if (!passage.operations.empty()) job.operation = passage.operations[0].operation;
  }
  if (job.is_to_convert && dataset.file_with(".prj") != nullptr) write_prj(conversion, transform);
  return {dataset.name};
}

constinit const Format point_list_format{
    .claim = claim_list, .inspect = inspect_list, .write = write_list, .has_layers = false};

}  // namespace proj_ign::datasets
