#include "datasets/gdal/vectors.h"

#include <numeric>

#include "base/files.h"
#include "base/wording.h"
#include "datasets/crs/coordsys.h"
#include "datasets/editing/fields.h"
#include "datasets/editing/number.h"
#include "datasets/editing/vertex_runs.h"
#include "datasets/gdal/opened.h"

namespace proj_ign::datasets {
namespace {

using OutputKind = VectorOutput::Kind;

void add_field(OGRLayerH layer, const std::string& name, gdal::Session& session) {
  session.check(OGR_L_CreateField(layer, gdal::Field{OGR_Fld_Create(name.c_str(), OFTString)}.get(), TRUE) ==
                OGRERR_NONE);
}

void add_table(GDALDatasetH output, const ExtraTable& table, gdal::Session& session) {
  OGRLayerH layer = GDALDatasetCreateLayer(output, table.name.c_str(), nullptr, wkbNone, nullptr);
  session.check(layer != nullptr);
  for (const std::string& column : table.columns) add_field(layer, column, session);
  for (const std::vector<std::string>& row : table.rows) {
    const gdal::Feature feature{OGR_F_Create(OGR_L_GetLayerDefn(layer))};
    for (int i = 0; const std::string& value : row) OGR_F_SetFieldString(feature.get(), i++, value.c_str());
    session.check(OGR_L_CreateFeature(layer, feature.get()) == OGRERR_NONE);
  }
}

/// Takes one layer across, or only reads it if there is nowhere to write.
class LayerCopy {
 public:
  LayerCopy(LayerJob& job, OGRLayerH source, const std::string& source_driver, const VectorOutput& output,
            gdal::Session& session)
      : job_{job}, source_{source}, source_driver_{source_driver}, output_{output}, session_{session} {}

  void write(GDALDatasetH dataset, const std::function<void(double)>& advanced) {
    if (dataset != nullptr) create_layer(dataset);
    OGR_L_GetSpatialRef(source_);
    session_.forget_error();
    OGR_L_ResetReading(source_);
    std::size_t done = 0;
    while (gdal::Feature feature{OGR_L_GetNextFeature(source_)}) {
      add(std::move(feature));
      ++done;
      if (!batch_.is_full()) continue;
      write_batch();
      advanced(static_cast<double>(done) / static_cast<double>(job_.layer.features.value_or(done)));
    }
    session_.check();
    write_batch();
    add_empty_rows(static_cast<GIntBig>(output_.rows));
    if (has_fields()) report_unconverted_rows(job_, fields_.unconverted_rows);
    for (const std::string& warning : session_.take_warnings()) job_.note(warning);
  }

  /// Names the first difference of each kind as a loss.
  void compare_with(OGRLayerH written) {
    OGR_L_ResetReading(source_);
    std::vector<bool> is_reported(static_cast<std::size_t>(field_count()) + 2);
    const auto report = [&](int kind, OGRFeatureH feature, const char* sentence,
                            const std::string& field = {}) {
      if (is_reported[static_cast<std::size_t>(kind)]) return;
      is_reported[static_cast<std::size_t>(kind)] = true;
      job_.lose(kind == 0 ? "shape_changed" : "content_lost",
                tr(sentence, {{"id", OGR_F_GetFID(feature)}, {"field", printable(field)}}));
    };
    for (const FieldPair& pair : job_.field_pairs)
      is_reported[pair.x.index + 2] = is_reported[pair.y.index + 2] = true;
    while (const gdal::Feature before{OGR_L_GetNextFeature(source_)}) {
      const gdal::Feature after{has_fields() ? OGR_L_GetNextFeature(written)
                                             : OGR_L_GetFeature(written, OGR_F_GetFID(before.get()))};
      session_.check(after != nullptr);
      if (vertex_count(before.get()) != vertex_count(after.get()))
        report(0, before.get(),
               translatable("GDAL has changed the vertices of some features, first that of {id}"));
      if (!has_fields() && gdal::text_of(OGR_F_GetStyleString(before.get())) !=
                               gdal::text_of(OGR_F_GetStyleString(after.get())))
        report(1, before.get(),
               translatable("GDAL has changed the style of some features, first that of {id}"));
      for (int i = 0; has_fields() && i < field_count(); ++i) {
        if (!has_same_value(before.get(), after.get(), i))
          report(i + 2, before.get(),
                 translatable("GDAL has changed some values of {field}, first that of feature {id}"),
                 OGR_Fld_GetNameRef(OGR_F_GetFieldDefnRef(before.get(), i)));
      }
    }
  }

 private:
  bool has_fields() const { return output_.kind != OutputKind::mapinfo_objects; }
  int field_count() const { return OGR_FD_GetFieldCount(OGR_L_GetLayerDefn(source_)); }

  static std::size_t vertex_count(OGRFeatureH feature) {
    std::string bytes;
    std::vector<VertexRun> runs;
    append_wkb(OGR_F_GetGeometryRef(feature), bytes);
    if (!bytes.empty()) find_wkb_runs(bytes, 0, runs);
    return std::accumulate(runs.begin(), runs.end(), std::size_t{0},
                           [](std::size_t sum, const VertexRun& run) { return sum + run.count; });
  }

  static bool has_same_value(OGRFeatureH before, OGRFeatureH after, int field) {
    const bool is_set = OGR_F_IsFieldSetAndNotNull(before, field) != 0;
    const OGRFieldType type = OGR_Fld_GetType(OGR_F_GetFieldDefnRef(before, field));
    if (type == OFTReal && is_set && std::isnan(OGR_F_GetFieldAsDouble(before, field))) return true;
    if (is_set != (OGR_F_IsFieldSetAndNotNull(after, field) != 0)) return false;
    if (type == OFTReal) return OGR_F_GetFieldAsDouble(before, field) == OGR_F_GetFieldAsDouble(after, field);
    std::string one = OGR_F_GetFieldAsString(before, field);
    const std::string other = OGR_F_GetFieldAsString(after, field);
    // A GeoPackage has lists as texts, and may add that a time is in UTC.
    const bool is_list =
        type == OFTIntegerList || type == OFTInteger64List || type == OFTRealList || type == OFTStringList;
    return is_list || one == other || (type == OFTDateTime && one + "+00" == other);
  }

  void create_layer(GDALDatasetH dataset) {
    std::vector<std::string> options;
    const auto set = [&](const char* name, const char* value) {
      if (value != nullptr && *value != '\0') options.push_back(cat(name, '=', value));
    };
    gdal::Reference reference;
    if (output_.kind == OutputKind::mapinfo_objects) {
      const Box bounds = mapinfo_bounds(job_);
      options = {cat("BOUNDS=", fixed(bounds.west, 1), ',', fixed(bounds.south, 1), ',',
                     fixed(bounds.east, 1), ',', fixed(bounds.north, 1))};
      reference.reset(OSRNewSpatialReference(nullptr));
      session_.check(OSRImportFromMICoordSys(reference.get(), output_.coordsys.c_str()) == OGRERR_NONE);
    } else if (job_.transform != nullptr) {
      reference = reference_of(job_.transform->target());
    }
    if (output_.kind == OutputKind::flatgeobuf) {
      set("SPATIAL_INDEX", "NO");  // it would reorder the features, and drop those without a geometry
      for (const char* name : {"TITLE", "DESCRIPTION"})
        set(name, GDALGetMetadataItem(source_, name, nullptr));
    } else if (output_.kind == OutputKind::geopackage) {
      const bool has_fid_field = OGR_FD_GetFieldIndex(OGR_L_GetLayerDefn(source_), "fid") >= 0;
      set("FID", *OGR_L_GetFIDColumn(source_) != '\0' ? OGR_L_GetFIDColumn(source_)
                 : has_fid_field                      ? "gpkg_fid"
                                                      : "");
      set("GEOMETRY_NAME", OGR_L_GetGeometryColumn(source_));
    }
    // Most formats let a layer of polygons hold multipolygons too, which GeoPackage does not.
    const OGRwkbGeometryType type = OGR_L_GetGeomType(source_);
    const bool keeps_type =
        output_.kind != OutputKind::geopackage || type == wkbNone || source_driver_ == "OpenFileGDB";
    target_ = GDALDatasetCreateLayer(dataset, OGR_L_GetName(source_), reference.get(),
                                     keeps_type ? type : wkbUnknown, gdal::List{options});
    session_.check(target_ != nullptr);
    for (int i = 0; has_fields() && i < field_count(); ++i) {
      session_.check(OGR_L_CreateField(target_, OGR_FD_GetFieldDefn(OGR_L_GetLayerDefn(source_), i), TRUE) ==
                     OGRERR_NONE);
      field_map_.push_back(i);
    }
    field_map_.resize(static_cast<std::size_t>(field_count()) + 1, -1);
    // A MapInfo table needs one field.
    if (source_driver_ == "MapInfo File") add_field(target_, has_fields() ? "OGR_STYLE" : "n", session_);
    session_.take_warnings();
  }

  std::optional<Number> value_of(OGRFeatureH feature, const Field& field) const {
    const auto index = static_cast<int>(field.index);
    if (OGR_F_IsFieldSetAndNotNull(feature, index) == 0) return std::nullopt;
    return is_text(feature, index) ? read_value(OGR_F_GetFieldAsString(feature, index))
                                   : Number{OGR_F_GetFieldAsDouble(feature, index)};
  }
  static bool is_text(OGRFeatureH feature, int field) {
    return OGR_Fld_GetType(OGR_F_GetFieldDefnRef(feature, field)) == OFTString;
  }

  void add(gdal::Feature feature) {
    starts_.push_back(batch_.bytes.size());
    if (job_.is_to_convert) append_wkb(OGR_F_GetGeometryRef(feature.get()), batch_.bytes);
    if (batch_.bytes.size() > starts_.back()) find_wkb_runs(batch_.bytes, starts_.back(), batch_.runs);
    batch_.end_geometry();
    for (std::size_t i = 0; has_fields() && i < job_.field_pairs.size(); ++i)
      added_.push_back(fields_.add(value_of(feature.get(), job_.field_pairs[i].x),
                                   value_of(feature.get(), job_.field_pairs[i].y)));
    features_.push_back(std::move(feature));
  }

  void set_value(OGRFeatureH feature, const FieldPair& pair, const Field& field, double value) const {
    const Number old = value_of(feature, field).value_or(Number{});
    const Precision precision = precision_of(old, *job_.transform, pair);
    const auto index = static_cast<int>(field.index);
    if (is_text(feature, index))
      return OGR_F_SetFieldString(feature, index, number_text(value, precision, old.mark).c_str());
    OGR_F_SetFieldDouble(feature, index, precision.rounded == 0 ? std::round(value) : value);
  }

  void write_batch() {
    if (const auto refused = job_.is_to_convert ? batch_.transform(*job_.transform) : std::nullopt)
      refuse_feature(cat(OGR_F_GetFID(features_[refused->index].get())), refused->cause);
    if (job_.is_to_convert) fields_.transform(*job_.transform);
    starts_.push_back(batch_.bytes.size());
    auto is_added = added_.begin();
    for (std::size_t i = 0; i < features_.size(); ++i) {
      for (std::size_t rank = 0; has_fields() && rank < job_.field_pairs.size(); ++rank) {
        const auto point = *is_added++ ? fields_.next() : std::nullopt;
        if (!point) continue;
        set_value(features_[i].get(), job_.field_pairs[rank], job_.field_pairs[rank].x, point->x);
        set_value(features_[i].get(), job_.field_pairs[rank], job_.field_pairs[rank].y, point->y);
      }
      if (target_ != nullptr)
        write_feature(features_[i].get(),
                      std::string_view{batch_.bytes}.substr(starts_[i], starts_[i + 1] - starts_[i]));
    }
    batch_.clear();
    fields_.clear();
    features_.clear();
    starts_.clear();
    added_.clear();
  }

  void add_row(const gdal::Feature& row) {
    session_.check(OGR_L_CreateFeature(target_, row.get()) == OGRERR_NONE);
    ++rows_;
  }
  /// The table's own .dat is kept, so each of its deleted rows needs a row here too.
  void add_empty_rows(GIntBig up_to) {
    while (target_ != nullptr && !has_fields() && rows_ < up_to)
      add_row(gdal::Feature{OGR_F_Create(OGR_L_GetLayerDefn(target_))});
  }

  void write_feature(OGRFeatureH feature, std::string_view wkb) {
    add_empty_rows(OGR_F_GetFID(feature) - 1);
    const gdal::Feature row{OGR_F_Create(OGR_L_GetLayerDefn(target_))};
    // MapInfo's style is asked for first, since it depends on the geometry.
    const std::string style =
        source_driver_ == "MapInfo File" ? gdal::text_of(OGR_F_GetStyleString(feature)) : "";
    OGRGeometryH geometry = nullptr;
    if (!wkb.empty()) {
      session_.check(OGR_G_CreateFromWkbEx(wkb.data(), nullptr, &geometry, wkb.size()) == OGRERR_NONE);
      OGR_F_SetGeometryDirectly(feature, geometry);
    }
    session_.check(OGR_F_SetFromWithMap(row.get(), feature, TRUE, field_map_.data()) == OGRERR_NONE);
    if (!style.empty() && has_fields()) OGR_F_SetFieldString(row.get(), field_count(), style.c_str());
    if (output_.kind == OutputKind::geopackage && *OGR_L_GetFIDColumn(source_) != '\0')
      OGR_F_SetFID(row.get(), OGR_F_GetFID(feature));
    add_row(row);
  }

  LayerJob& job_;
  OGRLayerH source_;
  const std::string& source_driver_;
  const VectorOutput& output_;
  gdal::Session& session_;
  OGRLayerH target_ = nullptr;
  std::vector<int> field_map_;
  GIntBig rows_ = 0;

  GeometryBatch batch_;
  FieldBatch fields_;
  std::vector<gdal::Feature> features_;
  std::vector<std::size_t> starts_;
  std::vector<bool> added_;
};

/// False if layers have just been left out, so that the dataset must be written again without them.
bool write_layers(const Conversion& conversion, const OpenedDataset& input, const VectorOutput& output,
                  const fs::path& name) {
  gdal::Session session;
  const bool is_geopackage = output.kind == OutputKind::geopackage;
  gdal::DatasetHandle result;
  if (!conversion.is_dry()) {
    const char* driver = is_geopackage                           ? "GPKG"
                         : output.kind == OutputKind::flatgeobuf ? "FlatGeobuf"
                                                                 : "MapInfo File";
    result.reset(GDALCreate(gdal::driver_named(driver), conversion.result(name).string().c_str(), 0, 0, 0,
                            GDT_Unknown, nullptr));
    session.check(result != nullptr);
    for (const std::string& domain : gdal::take_items(GDALDatasetGetFieldDomainNames(input.get(), nullptr))) {
      if (!GDALDatasetAddFieldDomain(result.get(), GDALDatasetGetFieldDomain(input.get(), domain.c_str()),
                                     nullptr))
        conversion.jobs[0].lose(
            "content_lost", tr("GDAL cannot keep the list of values {name}", {{"name", excerpt(domain)}}));
    }
    if (is_geopackage) session.check(GDALDatasetStartTransaction(result.get(), FALSE) == OGRERR_NONE);
  }
  const std::string driver = input.driver();
  const int count = GDALDatasetGetLayerCount(input.get());
  const auto for_each_layer = [&](const std::function<void(LayerCopy&, int)>& action) {
    bool is_whole = true;
    for (int i = 0; i < count; ++i) {
      LayerJob& job = conversion.jobs[static_cast<std::size_t>(i)];
      try {
        if (LayerCopy copy{job, GDALDatasetGetLayer(input.get(), i), driver, output, session}; !job.refusal)
          action(copy, i);
      } catch (const DataError& error) {
        job.refusal = remark_on(error);
        is_whole = false;
      }
    }
    return is_whole;
  };
  const bool is_whole = for_each_layer([&](LayerCopy& copy, int i) {
    copy.write(result.get(), [&](double share) { conversion.advanced((i + share) / count); });
  });
  if (!is_whole || !result) return !result;
  for (const ExtraTable& table : output.tables) add_table(result.get(), table, session);
  if (is_geopackage) session.check(GDALDatasetCommitTransaction(result.get()) == OGRERR_NONE);
  result.reset();
  session.check();
  // Only on closing does GDAL say that it has moved a point inside MapInfo's bounds.
  if (const auto warnings = session.take_warnings();
      output.kind == OutputKind::mapinfo_objects && !warnings.empty())
    throw DataError{warnings[0]};
  if (output.keeps_original) return true;
  const OpenedDataset written{staged(conversion, name), GDAL_OF_VECTOR};
  return for_each_layer([&](LayerCopy& copy, int i) {
    OGRLayerH layer =
        is_geopackage ? GDALDatasetGetLayerByName(
                            written.get(), conversion.jobs[static_cast<std::size_t>(i)].layer.name.c_str())
                      : GDALDatasetGetLayer(written.get(), 0);
    session.check(layer != nullptr);
    copy.compare_with(layer);
  });
}

}  // namespace

Written write_vectors(const Conversion& conversion, const VectorOutput& output) {
  const Dataset& dataset = conversion.dataset;
  const gdal::Session session;
  const OpenedDataset input{dataset, GDAL_OF_VECTOR};
  // GDAL goes by extensions, in lower case.
  const fs::path name = output.kind == OutputKind::geopackage   ? dataset.renamed(".gpkg")
                        : output.kind == OutputKind::flatgeobuf ? "layer.fgb"
                                                                : "objects.tab";
  const auto is_placed = [](const LayerJob& job) { return job.transform != nullptr && !job.refusal; };
  while (std::ranges::any_of(conversion.jobs, is_placed) && !write_layers(conversion, input, output, name)) {
    remove_all(conversion.staging);
    make_folder(conversion.staging);
  }
  if (std::ranges::none_of(conversion.jobs, is_placed)) return {};
  if (output.kind == OutputKind::flatgeobuf) {
    if (!conversion.is_dry()) rename(conversion.result(name), conversion.result(dataset.name));
    return {dataset.name};
  }
  if (output.kind == OutputKind::geopackage) note_new_format(conversion, input.driver(), name);
  return {name, output.keeps_original ? Files{} : dataset.files};
}

}  // namespace proj_ign::datasets
