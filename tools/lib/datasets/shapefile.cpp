// Esri's shapefile, as in its Technical Description (1998). A record keeps its size, so each is changed where
// it is. shapelib would lay the records out anew and hold the whole index in memory; it only writes the .qix.
#include <shapefil.h>

#include <memory>

#include "datasets/crs/spellings.h"
#include "datasets/crs/stated.h"
#include "datasets/dbase.h"
#include "datasets/editing/vertex_runs.h"
#include "datasets/formats.h"

namespace proj_ign::datasets {
namespace shapefile {
namespace {

constexpr std::size_t header_size = 100;
constexpr std::size_t entry_size = 8;
constexpr std::size_t box_in_header = 36;
/// A record has its number and its length, then its type.
constexpr std::size_t box_in_record = 12;

/// The .shp, through its .shx.
class Shapes {
 public:
  explicit Shapes(const Dataset& dataset)
      : file{dataset.path()}, index{dataset.folder / index_name(dataset)} {
    if (load<std::int32_t>(file.at(0, header_size).data(), std::endian::big) != 9994)
      refuse_damaged(tr("the header of {file} cannot be read", {{"file", dataset.name}}));
    const std::uint64_t size = words_at(index.at(0, header_size), 24);
    if (size < header_size || size > index.size())
      refuse_damaged(tr("{file} is cut short", {{"file", index_name(dataset)}}));
    count = (size - header_size) / entry_size;
  }

  static const fs::path& index_name(const Dataset& dataset) {
    if (dataset.file_with(".shx") == nullptr) refuse_missing(".shx");
    return *dataset.file_with(".shx");
  }

  struct Place {
    std::uint64_t offset;
    std::size_t size;
  };
  /// Some programs give no record to a row that has no shape.
  Place place_of(std::size_t shape) {
    const std::string_view entry = index.at(header_size + shape * entry_size, entry_size);
    const Place place{words_at(entry, 0), words_at(entry, 4) + entry_size};
    if (place.offset == 0 && place.size == entry_size) return {};
    if (place.offset < header_size) refuse_geometry();
    return place;
  }

  SourceFile file;
  SourceFile index;
  std::size_t count = 0;

 private:
  static std::uint64_t words_at(std::string_view bytes, std::size_t at) {
    return 2 * std::uint64_t{load<std::uint32_t>(&bytes[at], std::endian::big)};
  }
};

/// Of the record from `start` to the end of `bytes`. None if it has no vertex.
std::optional<VertexRun> run_of(std::string_view bytes, std::size_t start) {
  constexpr std::uint32_t multipatch = 31;
  if (bytes.size() < start + box_in_record) return std::nullopt;
  BinaryReader reader{bytes, start + entry_size};
  const auto type = reader.take<std::uint32_t>();
  if (type == 0) return std::nullopt;
  const std::uint32_t shape = type == multipatch ? 5 : type % 10;
  const bool has_z = type == multipatch || type / 10 == 1;
  if (type > multipatch || (shape != 1 && shape != 3 && shape != 5 && shape != 8)) refuse_geometry();
  if (shape == 1) {
    const VertexRun run = reader.take_run(1, has_z, false);
    // Some programs write an empty point as NaN, or as the least of all numbers.
    return std::abs(run.vertex(bytes.data(), 0).x) < 1e38 ? std::optional{run} : std::nullopt;
  }
  reader.skip(4, 8);
  const std::size_t parts = shape == 8 ? 0 : reader.take<std::uint32_t>();
  const std::size_t count = reader.take<std::uint32_t>();
  reader.skip(parts, type == multipatch ? 8 : 4);
  VertexRun run = reader.take_run(count, false, false);
  if (has_z && count > 0) {
    run.z_offset = reader.skip(2 + count, 8) + 16;
    run.z_stride = 8;
  }
  return count > 0 ? std::optional{run} : std::nullopt;
}

void store_bounds(char* box, char* heights, const Bounds& bounds) {
  if (bounds.is_empty()) return;
  for (int i = 0; const double side : {bounds.low.x, bounds.low.y, bounds.high.x, bounds.high.y})
    store(box + std::ptrdiff_t{8} * i++, side);
  if (heights == nullptr || !bounds.has_heights()) return;
  store(heights, bounds.low.z);
  store(heights + 8, bounds.high.z);
}

DbaseTable table_of(const Dataset& dataset, Shapes& shapes) {
  if (dataset.file_with(".dbf") == nullptr) refuse_missing(".dbf");
  DbaseTable table{dataset.folder / *dataset.file_with(".dbf")};
  if (table.rows() != shapes.count) {
    refuse_damaged(
        tr("it has {shapes} shapes, but {file} has {rows} rows",
           {{"shapes", shapes.count}, {"file", *dataset.file_with(".dbf")}, {"rows", table.rows()}}));
  }
  return table;
}

std::optional<Files> claim(Folder& folder, const fs::path& name) {
  if (!has_extension(name, ".shp")) return std::nullopt;
  return folder.with_companions(name, ".shx .dbf .cpg .prj .qpj .qix .sbn .sbx");
}

Survey survey_of(Shapes& shapes, DbaseTable* table, std::size_t stride, bool with_fields) {
  Survey survey;
  if (with_fields) table->add_fields_to(survey);
  for (std::size_t shape = 0; shape < shapes.count; shape += survey.has_vertices() ? stride : 1) {
    if (table != nullptr && table->is_deleted(shape)) continue;
    const auto [offset, size] = shapes.place_of(shape);
    const std::string_view record = shapes.file.at(offset, size);
    if (const auto run = run_of(record, 0)) add_to(survey, record.data(), {&*run, 1});
    if (with_fields) table->add_row_to(survey, shape);
    survey.end_feature();
  }
  return survey;
}

std::vector<Layer> inspect(const Dataset& dataset, const Inspection& inspection) {
  Shapes shapes{dataset};
  std::optional<DbaseTable> table;
  if (inspection.depth != Depth::system) table.emplace(table_of(dataset, shapes));
  DbaseTable* rows = table ? &*table : nullptr;
  const bool with_fields = inspection.depth == Depth::fields;
  const std::size_t stride = shapes.count / Survey::enough_features + 1;
  Survey survey = survey_of(shapes, rows, stride, with_fields);
  if (with_fields && stride > 1 && survey.has_points()) survey = survey_of(shapes, rows, 1, true);
  Layer layer{dataset.name.stem().string()};
  survey.describe(layer);
  layer.features = table ? table->count_live_rows() : shapes.count;
  for (std::size_t shape = 0; table && shape < shapes.count; ++shape) {
    if (const auto [offset, size] = shapes.place_of(shape); offset + size > shapes.file.size())
      refuse_damaged(tr("{file} is cut short", {{"file", dataset.name}}));
  }
  state_system_of_prj(layer, dataset, inspection.elsewhere);
  return {layer};
}

class Editor {
 public:
  explicit Editor(const Conversion& conversion)
      : conversion_{conversion},
        transform_{*conversion.jobs[0].transform},
        shapes_{conversion.dataset},
        table_{table_of(conversion.dataset, shapes_)},
        result_{conversion.result(conversion.dataset.name)} {}

  void run() {
    for (std::size_t shape = 0; shape < shapes_.count; ++shape) {
      add(shape);
      if (batch_.is_full()) write_batch();
    }
    write_batch();
    shapes_.file.copy_to(result_, result_.size(), shapes_.file.size());
    finish(shapes_.file, result_);
    ResultFile index{conversion_.result(Shapes::index_name(conversion_.dataset))};
    shapes_.index.copy_to(index, 0, shapes_.index.size());
    finish(shapes_.index, index);
    if (LayerJob& job = conversion_.jobs[0]; !job.field_pairs.empty())
      table_.convert(job, conversion_.result(*conversion_.dataset.file_with(".dbf")));
  }

 private:
  struct Record {
    std::size_t shape;
    Shapes::Place place;
    std::size_t start;
  };

  void add(std::size_t shape) {
    const Record record{shape, shapes_.place_of(shape), batch_.bytes.size()};
    batch_.bytes += shapes_.file.at(record.place.offset, record.place.size);
    if (const auto run = run_of(batch_.bytes, record.start)) batch_.runs.push_back(*run);
    batch_.end_geometry();
    records_.push_back(record);
  }

  void write_batch() {
    while (const auto refused = batch_.transform(transform_)) {
      const std::size_t shape = records_[refused->index].shape;
      if (!table_.is_deleted(shape)) refuse_feature(cat(shape), refused->cause);
      // No program shows a deleted row, so its stray shape is no obstacle.
      batch_.runs[static_cast<std::size_t>(batch_.runs_of(refused->index).data() - batch_.runs.data())]
          .count = 0;
    }
    for (std::size_t i = 0; i < records_.size(); ++i) {
      const auto& [shape, place, start] = records_[i];
      const Bounds bounds = batch_.bounds_of(i);
      bounds_.add(bounds);
      for (const VertexRun& run : batch_.runs_of(i)) {
        const bool has_range = run.z_offset != 0 && transform_.converts_heights();
        if (run.offset > start + box_in_record)
          store_bounds(&batch_.bytes[start + box_in_record],
                       has_range ? &batch_.bytes[run.z_offset - 16] : nullptr, bounds);
      }
      // A shape that was edited is at the end of the file, out of its turn.
      const std::string_view bytes = std::string_view{batch_.bytes}.substr(start, place.size);
      if (place.offset < result_.size()) {
        shapes_.file.copy_to(result_, result_.size(), place.offset + place.size);
        result_.overwrite(place.offset, bytes);
      } else {
        shapes_.file.copy_to(result_, result_.size(), place.offset);
        result_.append(bytes);
      }
    }
    if (!records_.empty())
      conversion_.advanced(static_cast<double>(records_.back().shape) / static_cast<double>(shapes_.count));
    batch_.clear();
    records_.clear();
  }

  void finish(SourceFile& source, ResultFile& result) {
    std::string header{source.at(0, header_size)};
    store_bounds(&header[box_in_header],
                 transform_.converts_heights() ? &header[box_in_header + 32] : nullptr, bounds_);
    result.overwrite(0, header);
    result.flush();
  }

  const Conversion& conversion_;
  const LayerTransform& transform_;
  Shapes shapes_;
  DbaseTable table_;
  ResultFile result_;
  GeometryBatch batch_;
  std::vector<Record> records_;
  Bounds bounds_;
};

/// False if shapelib cannot, as with a name in mixed letter case. An index is never a loss.
bool write_quadtree(const fs::path& shapes, const fs::path& index) {
  SAHooks hooks;
  SASetupDefaultHooks(&hooks);
  hooks.Error = [](const char*) {};
  const std::unique_ptr<SHPInfo, decltype(&SHPClose)> file{SHPOpenLL(shapes.string().c_str(), "rb", &hooks),
                                                           SHPClose};
  if (!file) return false;
  const std::unique_ptr<SHPTree, decltype(&SHPDestroyTree)> tree{
      SHPCreateTree(file.get(), 2, 0, nullptr, nullptr), SHPDestroyTree};
  if (!tree) return false;
  SHPTreeTrimExtraNodes(tree.get());
  if (SHPWriteTree(tree.get(), index.string().c_str()) == 0) return false;
  // shapelib does not see a full disk. The root node says how many bytes its children take.
  SourceFile written{index};
  const std::string_view root = written.at(16, 40);
  if (written.size() !=
      60 + load<std::uint32_t>(root.data()) + std::uint64_t{4} * load<std::uint32_t>(&root[36]))
    throw DataError{tr("{file} cannot be written: is the disk full?", {{"file", index.filename()}})};
  return true;
}

Written write(const Conversion& conversion) {
  const Dataset& dataset = conversion.dataset;
  LayerJob& job = conversion.jobs[0];
  Editor{conversion}.run();
  write_prj(conversion, *job.transform);
  if (const fs::path* qpj = dataset.file_with(".qpj"))
    conversion.write(*qpj, texts_of(job.transform->target(), job.transform->elsewhere()).wkt1 + '\n');
  Written written{dataset.name};
  for (const fs::path& file : dataset.files) {
    if (!has_extension(file, ".qix .sbn .sbx")) continue;
    written.superseded.push_back(file);
    if (!has_extension(file, ".qix") ||
        !(conversion.is_dry() || write_quadtree(conversion.result(dataset.name), conversion.result(file))))
      job.note(tr("the index {file} is dropped", {{"file", file}}));
  }
  return written;
}

}  // namespace
}  // namespace shapefile

constinit const Format shapefile_format{shapefile::claim, shapefile::inspect, shapefile::write};

}  // namespace proj_ign::datasets
