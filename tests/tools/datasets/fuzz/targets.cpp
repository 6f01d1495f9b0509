#include "tools/datasets/fuzz/targets.h"

#include <algorithm>

#include "base/files.h"
#include "datasets/crs/coordsys.h"
#include "datasets/crs/spellings.h"
#include "datasets/database/geometry_blob.h"
#include "datasets/editing/fields.h"
#include "migrate/ledger.h"
#include "migrate/migrate.h"
#include "route/names.h"

namespace proj_ign::datasets::fuzz {
namespace {

/// It knows neither PROJ's systems nor its routes.
route::Elsewhere nowhere;

const LayerTransform& to_lambert93() {
  static const LayerTransform transform{route::crs_named("EPSG:27572", nowhere),
                                        route::crs_named("EPSG:2154", nowhere), nowhere};
  return transform;
}

}  // namespace

std::string convert(const std::vector<std::string>& names, std::string_view input) {
  const ScratchFolder source;
  const ScratchFolder staging;
  for (const std::string& name : names) {
    const std::string_view part = &name == &names.back() ? input : input.substr(0, input.find(separator));
    os::File::to_write(source.path() / name).write(part);
    input.remove_prefix(std::min(input.size(), part.size() + separator.size()));
  }
  Folder folder{source.path()};
  const Dataset dataset = claim(folder, names[0]).value_or(Dataset{});
  std::vector<LayerJob> jobs;
  for (Layer& layer : dataset.format->inspect(dataset, {nowhere, Depth::fields})) {
    LayerJob& job = jobs.emplace_back(LayerJob{std::move(layer)});
    if (job.layer.kind != LayerKind::vector) continue;
    job.transform = &to_lambert93();
    job.is_to_convert = true;
    plan_fields(job);
  }
  if (dataset.format->write == nullptr || std::ranges::none_of(jobs, &LayerJob::is_to_convert)) return {};
  const fs::path result = dataset.format->write({dataset, jobs, staging.path(), [](double) {}}).main_file;
  return result.empty() || !exists(staging.path() / result) ? ""
                                                            : read_file(staging.path() / result, 1U << 28U);
}

void shapefile(std::string_view input) { convert({"a.shp", "a.shx", "a.dbf"}, input); }
void geojson(std::string_view input) { convert({"a.geojson"}, input); }
void gml(std::string_view input) { convert({"a.gml", "a.gfs"}, input); }
void mif(std::string_view input) { convert({"a.mif", "a.mid"}, input); }
void tab(std::string_view input) { convert({"a.tab", "a.dat", "a.id", "a.map"}, input); }
void edigeo(std::string_view input) {
  convert({"T.THF", "LOTS1.VEC", "LOTSE.GEO", "LOTSE.GEN", "LOTSE.DIC", "LOTSE.SCD", "LOTSE.QAL"}, input);
}
void database(std::string_view input) { convert({"a.gpkg"}, input); }
void any(std::string_view input) { convert({"a"}, input); }

void blob(std::string_view input) {
  GeometryBatch batch;
  datasets::database::bounds_of_geometry(input);
  datasets::database::append_geometry(input, batch.bytes, batch.runs);
  batch.end_geometry();
  batch.transform(to_lambert93());
  datasets::database::set_header(batch.bytes, 2154, batch.bounds_of(0), true);
}

void system_name(std::string_view input) {
  codes_in(input);
  read_coordsys(input);
}

void project(std::string_view input) {
  const ScratchFolder source;
  const ScratchFolder destination;
  write_file(source.path() / "a.geojson",
             R"({"type":"Feature","crs":{"type":"name","properties":{"name":"EPSG:27572"}},"properties":{},)"
             R"("geometry":{"type":"Point","coordinates":[95655.15,2398672.67]}})");
  write_file(source.path() / (input.starts_with("PK")  ? "a.zip"
                              : contains(input, "VRT") ? "a.vrt"
                                                       : "a.qgs"),
             input);
  migrate::Observer observer;
  for (const migrate::Entry& entry :
       migrate::migrate(
           {.source = source.path(), .destination = destination.path(), .to = "2154", .is_dry_run = true},
           observer)
           .entries) {
    if (entry.reason) throw DataError{entry.reason->text};
  }
}

void ledger(std::string_view input) {
  const ScratchFolder folder;
  os::File::to_write(folder.path() / "ledger").write(input);
  for (const migrate::OutputSet& set : migrate::read_ledger(folder.path() / "ledger")) ledger_line(set);
}

}  // namespace proj_ign::datasets::fuzz
