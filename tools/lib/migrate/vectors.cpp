#include "migrate/vectors.h"

#include <algorithm>
#include <numeric>

#include "base/error.h"
#include "base/files.h"
#include "migrate/gdal_calls.h"
#include "migrate/vector_formats.h"
#include "migrate/vertices.h"

namespace proj_ign::migrate {
namespace fs = std::filesystem;
namespace {

constexpr std::size_t batch_vertices = 4096;
constexpr std::size_t batch_features = 256;

/// GDAL would write a text object of MapInfo's as a bare point.
struct HasTextObjects {};

/// Takes one layer across, or only reads it if there is nowhere to write.
class LayerPass {
 public:
  LayerPass(const Job& job, Task& task, OGRLayer& source, const std::string& driver, Complaints& complaints)
      : job_{job}, task_{task}, source_{source}, driver_{driver}, complaints_{complaints} {}

  void run(GDALDataset* output, const std::function<void(double)>& advanced) {
    if (source_.GetLayerDefn()->GetGeomFieldCount() > 1)
      throw DataError{tr("it has several geometry columns: split it into one layer for each")};
    if (output != nullptr) create_layer(*output);
    // A MapInfo table counts its deleted rows too.
    const GIntBig announced = job_.driver == mapinfo ? -1 : source_.GetFeatureCount(FALSE);
    const auto expected = static_cast<double>(std::max(source_.GetFeatureCount(FALSE), GIntBig{1}));
    // GDAL has its own doubts on a definition, which we do not use.
    source_.GetSpatialRef();
    complaints_.forget_error();
    if (job_.driver == shapefile) ignore_fields();
    source_.ResetReading();
    while (OGRFeatureUniquePtr feature{source_.GetNextFeature()}) {
      complaints_.check();
      if (OGRGeometry* geometry = feature->GetGeometryRef()) vertices_.add(*geometry, batch_.size());
      batch_.push_back(std::move(feature));
      if (!control_ && vertices_.size() > 0) choose_control();
      if (vertices_.size() < batch_vertices && batch_.size() < batch_features) continue;
      flush();
      advanced(std::min(1.0, static_cast<double>(features_) / expected));
    }
    complaints_.check();
    flush();
    if (job_.driver == shapefile) {
      skip_deleted_rows(announced);
    } else if (announced > features_) {
      throw DataError{tr("it is damaged: only {read} of its {announced} features can be read",
                         {{"read", features_}, {"announced", announced}})};
    }
    row_.reset();
    task_.entry.features_before = cat(features_);
    for (const std::string& warning : complaints_.take_warnings()) task_.entry.note(warning);
  }

  /// Holds the layer, as it is read back, against what was meant to be written.
  void verify(OGRLayer& written) {
    GIntBig count = 0;
    Vertices vertices;
    const auto look_at = [&](const OGRFeatureUniquePtr& feature) {
      if (feature && feature->GetGeometryRef() != nullptr) vertices.add(*feature->GetGeometryRef(), 0);
    };
    if (driver_ == shapefile || driver_ == geopackage) {
      // These are written in order or in a transaction, so the last feature answers for all.
      count = written.GetFeatureCount() - (rows_ - features_);
      if (control_) look_at(OGRFeatureUniquePtr{written.GetFeature(control_->id)});
      if (features_ > 0) complaints_.check(OGRFeatureUniquePtr{written.GetFeature(last_id_)} != nullptr);
    } else {
      for (const auto& feature : written) {
        if (control_ && count == control_->index) look_at(feature);
        ++count;
      }
    }
    if (count != features_)
      throw DataError{tr("{read} features were read, but {written} were written",
                         {{"read", features_}, {"written", count}})};
    task_.entry.features_after = cat(count);
    if (control_)
      task_.carrier->control(task_.entry, control_->point, control_->expected,
                             vertices.nearest_to(control_->expected));
  }

 private:
  struct Control {
    Vec3 point;
    GIntBig index;
    Vec3 expected;
    /// In the output.
    GIntBig id = OGRNullFID;
  };

  bool is_converted() const { return task_.entry.status == Status::converted; }

  void ignore_fields() {
    OGRFeatureDefn& fields = *source_.GetLayerDefn();
    for (int i = 0; i < fields.GetFieldCount(); ++i) fields.GetFieldDefn(i)->SetIgnored(TRUE);
  }

  void choose_control() {
    if (task_.carrier == nullptr) throw DataError{tr("it has coordinates, but defines no system")};
    control_ = {vertices_.first().value_or(Vec3{}), features_ + std::ssize(batch_) - 1};
    control_->expected = control_->point;
  }

  void create_layer(GDALDataset& output) {
    CPLStringList options = layer_options(job_, task_, source_, driver_);
    const OGRwkbGeometryType type = source_.GetGeomType();
    // Most formats let a layer of polygons hold multipolygons too, which GeoPackage does not.
    target_ = output.CreateLayer(
        source_.GetName(), task_.carrier != nullptr ? &reference_of(task_.carrier->target()) : nullptr,
        job_.driver == driver_ || type == wkbNone || job_.driver == "OpenFileGDB" ? type : wkbUnknown,
        options.List());
    complaints_.check(target_ != nullptr);
    if (driver_ != shapefile) create_fields();
    row_.reset(OGRFeature::CreateFeature(target_->GetLayerDefn()));
    complaints_.take_warnings();
  }

  void create_fields() {
    OGRFeatureDefn& fields = *source_.GetLayerDefn();
    for (int i = 0; i < fields.GetFieldCount(); ++i)
      complaints_.check(target_->CreateField(fields.GetFieldDefn(i)) == OGRERR_NONE);
    field_map_.resize(static_cast<std::size_t>(fields.GetFieldCount()) + 1);
    std::iota(field_map_.begin(), field_map_.end(), 0);
    if (job_.driver == geopackage) target_->SetMetadata(source_.GetMetadata());
    if (job_.driver != mapinfo || driver_ == mapinfo) return;
    OGRFieldDefn style{"OGR_STYLE", OFTString};
    complaints_.check(target_->CreateField(&style) == OGRERR_NONE);
    style_field_ = fields.GetFieldCount();
  }

  void flush() {
    if (is_converted()) {
      if (const auto refused = vertices_.carry(*task_.carrier)) {
        throw DataError{tr("feature {id} cannot be converted: {cause}",
                           {{"id", batch_[refused->index]->GetFID()}, {"cause", refused->cause}})};
      }
      if (control_ && control_->index >= features_) control_->expected = expected_for(control_->point);
    }
    for (const OGRFeatureUniquePtr& feature : batch_) {
      if (target_ != nullptr) write(*feature);
      ++features_;
    }
    vertices_.clear();
    batch_.clear();
  }

  Vec3 expected_for(Vec3 point) const {
    return task_.carrier->carry(
        point, batch_[static_cast<std::size_t>(control_->index - features_)]->GetGeometryRef()->Is3D() != 0);
  }

  /// A shapefile's table is copied as it is, so each of its rows needs a shape.
  void skip_deleted_rows(GIntBig up_to) {
    while (target_ != nullptr && rows_ < up_to) {
      row_->SetGeometryDirectly(nullptr);
      add_row(OGRNullFID);
    }
  }

  void add_row(GIntBig id) {
    row_->SetFID(id);
    complaints_.check(target_->CreateFeature(row_.get()) == OGRERR_NONE);
    ++rows_;
  }

  void write(OGRFeature& feature) {
    const char* style = job_.driver == mapinfo ? feature.GetStyleString() : nullptr;
    if (driver_ == mapinfo && style != nullptr && std::string_view{style}.starts_with("LABEL"))
      throw HasTextObjects{};
    std::unique_ptr<OGRGeometry> geometry{feature.StealGeometry()};
    if (driver_ == shapefile) {
      skip_deleted_rows(feature.GetFID());
    } else {
      complaints_.check(row_->SetFrom(&feature, field_map_.data()) == OGRERR_NONE);
      if (style_field_) row_->SetField(*style_field_, style != nullptr ? style : "");
    }
    row_->SetGeometryDirectly(geometry.release());
    add_row(driver_ == geopackage && *source_.GetFIDColumn() != '\0' ? feature.GetFID() : OGRNullFID);
    last_id_ = row_->GetFID();
    if (control_ && control_->index == features_) control_->id = last_id_;
  }

  const Job& job_;
  Task& task_;
  OGRLayer& source_;
  const std::string& driver_;
  Complaints& complaints_;
  OGRLayer* target_ = nullptr;
  OGRFeatureUniquePtr row_;
  std::vector<int> field_map_;
  std::optional<int> style_field_;
  std::vector<OGRFeatureUniquePtr> batch_;
  Vertices vertices_;
  GIntBig features_ = 0;
  GIntBig rows_ = 0;
  GIntBig last_id_ = OGRNullFID;
  std::optional<Control> control_;
};

/// Byte for byte, and so with its encoding, its widths and its deleted rows.
void copy_shapefile_table(const Job& job, const fs::path& output) {
  for (const char* extension : {".dbf", ".cpg"}) {
    const fs::path written = fs::path{output}.replace_extension(extension);
    remove(written);
    if (const fs::path* file = job.item.file_with(extension)) copy_file(job.root / *file, written);
  }
}

/// False if a layer has just been left out, so that the dataset must be written again without it.
bool write_layers(const Job& job, std::span<Task> tasks, const std::string& driver, const fs::path& path) {
  Complaints complaints;
  const auto input = open_dataset(job.input(), GDAL_OF_VECTOR);
  GDALDatasetUniquePtr output;
  if (!job.workshop.empty()) {
    output.reset(driver_named(driver).Create(path.string().c_str(), 0, 0, 0, GDT_Unknown, nullptr));
    complaints.check(output != nullptr);
    if (job.driver == geopackage) output->SetMetadata(input->GetMetadata());
    for (const std::string& name : input->GetFieldDomainNames()) {
      std::string cause;
      output->AddFieldDomain(std::unique_ptr<OGRFieldDomain>{input->GetFieldDomain(name)->Clone()}, cause);
    }
    if (driver == geopackage) complaints.check(output->StartTransaction() == OGRERR_NONE);
  }
  std::vector<std::pair<Task*, std::unique_ptr<LayerPass>>> passes;
  Task* current = nullptr;
  try {
    for (int index = 0; index < input->GetLayerCount(); ++index) {
      current = &tasks[static_cast<std::size_t>(index)];
      if (current->is_left_out()) continue;
      passes.emplace_back(
          current, std::make_unique<LayerPass>(job, *current, *input->GetLayer(index), driver, complaints));
      passes.back().second->run(
          output.get(), [&](double share) { job.advanced((index + share) / input->GetLayerCount()); });
    }
    current = nullptr;
    if (!output) return true;
    if (driver == geopackage) complaints.check(output->CommitTransaction() == OGRERR_NONE);
    output.reset();
    complaints.check();
    // Only on closing does GDAL say that it has moved a point inside MapInfo's bounds.
    if (const auto warnings = complaints.take_warnings(); driver == mapinfo && !warnings.empty())
      throw DataError{warnings[0]};
    const auto written = open_dataset(path, GDAL_OF_VECTOR);
    for (const auto& [task, pass] : passes) {
      current = task;
      OGRLayer* layer =
          driver == geopackage ? written->GetLayerByName(task->layer.name.c_str()) : written->GetLayer(0);
      complaints.check(layer != nullptr);
      pass->verify(*layer);
    }
  } catch (const DataError& error) {
    if (current == nullptr) throw;
    current->entry.leave_out(error.what());
    return false;
  }
  return true;
}

}  // namespace

fs::path convert_vectors(const Job& job, std::span<Task> tasks, std::string driver) {
  while (!std::ranges::all_of(tasks, &Task::is_left_out)) {
    fs::path name = driver == job.driver ? job.item.path.filename() : job.item.renamed(".gpkg");
    if (driver == shapefile) name.replace_extension(".shp");
    try {
      if (write_layers(job, tasks, driver, job.workshop / name)) {
        if (driver == shapefile && !job.workshop.empty()) copy_shapefile_table(job, job.workshop / name);
        return name;
      }
    } catch (const HasTextObjects&) {
      driver = geopackage;
      tasks[0].entry.note(tr("its text objects and its styles are kept in the column OGR_STYLE"));
    }
    if (job.workshop.empty()) continue;
    remove_all(job.workshop);
    make_folder(job.workshop);
  }
  return {};
}

}  // namespace proj_ign::migrate
