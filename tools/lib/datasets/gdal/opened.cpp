#include "datasets/gdal/opened.h"

#include <array>
#include <map>

#include "base/wording.h"
#include "datasets/crs/stated.h"
#include "datasets/editing/vertex_runs.h"
#include "datasets/gdal/reference.h"
#include "datasets/raster/bands.h"
#include "points/text/row_edits.h"

namespace proj_ign::datasets {
namespace {

/// The attributes of Esri's coverages are in a folder that they share.
Files readable_files(const Dataset& dataset) {
  Files files = dataset.files;
  std::error_code ignored;
  for (const char* shared : {"info", "INFO"}) {
    if (!is_directory(dataset.path(), ignored)) break;
    for (const auto& entry : fs::directory_iterator{dataset.folder / shared, ignored}) {
      if (!entry.is_symlink(ignored)) files.push_back(shared / entry.path().filename());
    }
  }
  return files;
}

Layer raster_layer(GDALDatasetH dataset) {
  Layer layer{.kind = LayerKind::raster};
  OGRSpatialReferenceH reference = GDALGetSpatialRef(dataset);
  layer.definition =
      definition_of_reference(reference != nullptr ? reference : GDALGetGCPSpatialRef(dataset));
  Bounds bounds;
  const Bands bands{dataset};
  if (const auto lattice = bands.count() > 0 ? bands.lattice() : std::nullopt) {
    layer.sheet = {*lattice,
                   cat(static_cast<int>(bands.type()), ' ', bands.count(), ' ',
                       bands.palette() != nullptr ? 'p' : ' ', bands.has_alpha() ? 'a' : ' ',
                       GDALGetRasterScale(bands[0], nullptr), ' ', GDALGetRasterOffset(bands[0], nullptr))};
    for (const int column : {0, lattice->columns}) {
      for (const int row : {0, lattice->rows})
        bounds.add(lattice->point_at(column, row).x, lattice->point_at(column, row).y);
    }
  }
  for (const GDAL_GCP& point :
       std::span{GDALGetGCPs(dataset), static_cast<std::size_t>(GDALGetGCPCount(dataset))})
    bounds.add(point.dfGCPX, point.dfGCPY);
  if (!bounds.is_empty()) layer.extent = bounds.box();
  return layer;
}

void survey_features(OGRLayerH handle, Depth depth, Survey& survey, gdal::Session& session) {
  OGRFeatureDefnH definition = OGR_L_GetLayerDefn(handle);
  const int fields = depth == Depth::fields ? OGR_FD_GetFieldCount(definition) : 0;
  std::vector<OGRFieldType> types;
  for (int i = 0; i < fields; ++i) {
    OGRFieldDefnH field = OGR_FD_GetFieldDefn(definition, i);
    types.push_back(OGR_Fld_GetType(field));
    survey.add_field({OGR_Fld_GetNameRef(field), OGR_Fld_IsUnique(field) != 0,
                      types.back() == OFTInteger || types.back() == OFTInteger64});
  }
  std::string bytes;
  std::vector<VertexRun> runs;
  OGR_L_ResetReading(handle);
  for (; const gdal::Feature feature{OGR_L_GetNextFeature(handle)}; survey.end_feature()) {
    bytes.clear();
    runs.clear();
    append_wkb(OGR_F_GetGeometryRef(feature.get()), bytes);
    if (!bytes.empty()) find_wkb_runs(bytes, 0, runs);
    add_to(survey, bytes.data(), runs);
    for (int i = 0; const OGRFieldType type : types) {
      const auto field = static_cast<std::size_t>(i);
      if (type == OFTString) survey.add_value(field, OGR_F_GetFieldAsString(feature.get(), i));
      if (type == OFTReal || type == OFTInteger || type == OFTInteger64)
        survey.add_value(field, OGR_F_GetFieldAsDouble(feature.get(), i));
      ++i;
    }
  }
  if (depth != Depth::system) session.check();
}

Layer vector_layer(OGRLayerH handle, const std::string& driver, Depth depth, gdal::Session& session) {
  Layer layer{OGR_L_GetName(handle),
              OGR_L_GetGeomType(handle) == wkbNone ? LayerKind::table : LayerKind::vector};
  try {
    layer.definition = definition_of_reference(OGR_L_GetSpatialRef(handle));
  } catch (const DataError& error) {
    layer.fault = {"doubtful_system", error.what()};
  }
  // A MapInfo table counts its deleted rows too.
  const GIntBig announced = driver == "MapInfo File" ? -1 : OGR_L_GetFeatureCount(handle, FALSE);
  session.forget_error();  // GDAL's own doubts on a definition, which we do not use
  Survey survey;
  // With its usual bounds, MapInfo rounds coordinates to as much as a decimetre.
  if (driver == "MapInfo File") survey.resolution = 0.1;
  try {
    survey_features(handle, depth, survey, session);
    survey.describe(layer);
    if (depth != Depth::system && announced > static_cast<GIntBig>(layer.features.value_or(0)))
      throw DataError{tr("only {read} of its {announced} features can be read",
                         {{"read", layer.features.value_or(0)}, {"announced", announced}})};
  } catch (const DataError& error) {
    layer.fault = {"damaged", tr("it is damaged: {cause}", {{"cause", error.what()}})};
  }
  if (OGR_FD_GetGeomFieldCount(OGR_L_GetLayerDefn(handle)) > 1)
    layer.obstacle = tr("it has several geometry columns: split it into one layer for each");
  return layer;
}

}  // namespace

OpenedDataset::OpenedDataset(const Dataset& dataset, unsigned kinds)
    : files_{dataset.folder, readable_files(dataset)} {
  gdal::Session session;
  std::string name = files_.name_of(dataset.name);
  // The libraries of these two open the file themselves, to read it alone.
  GDALDriverH driver = GDALIdentifyDriver(name.c_str(), nullptr);
  if (has_extension(dataset.name, ".xls") ||
      (driver != nullptr && gdal::text_of(GDALGetDriverShortName(driver)) == "netCDF"))
    name = dataset.path().string();
  session.forget_error();
  // "@" is for an option that only some drivers know.
  const auto open = [&](const char* option) {
    handle_.reset(GDALOpenEx(name.c_str(), GDAL_OF_READONLY | GDAL_OF_VERBOSE_ERROR | kinds, nullptr,
                             gdal::List{{"@DATE_AS_STRING=YES", option}}, nullptr));
  };
  open("@IMMUTABLE=YES");
  // GDAL would keep seven digits of each value.
  if (handle_ && this->driver() == "AAIGrid" && Bands{get()}.type() == GDT_Float32) open("DATATYPE=Float64");
  try {
    if (!handle_) session.check(false);
  } catch (const DataError& error) {
    throw DatasetError{"damaged", tr("it is damaged, or in a format that this GDAL cannot read: {cause}",
                                     {{"cause", error.what()}})};
  }
  // GDAL reads the points of a .tab for some formats alone.
  if (const fs::path* table = dataset.file_with(".tab");
      table != nullptr && GDALGetRasterCount(get()) > 0 && !Bands{get()}.lattice()) {
    std::array<double, 6> affine{};
    int count = 0;
    GDAL_GCP* points = nullptr;
    const bool is_read =
        GDALLoadTabFile(files_.name_of(*table).c_str(), affine.data(), nullptr, &count, &points) != 0;
    if (is_read && count == 0) GDALSetGeoTransform(get(), affine.data());
    if (count > 0) GDALSetGCPs(get(), count, points, "");
    GDALDeinitGCPs(count, points);
    VSIFree(points);
  }
  // An .aux.xml may name any file as the overviews.
  if (GDALGetRasterCount(get()) > 0 && GDALGetMetadataItem(get(), "OVERVIEW_FILE", "OVERVIEWS") != nullptr)
    GDALSetMetadataItem(get(), "OVERVIEW_FILE", nullptr, "OVERVIEWS");
}

std::string OpenedDataset::driver_of(const Dataset& dataset) {
  const gdal::Session session;
  const gdal::SourceFiles files{dataset.folder, dataset.files};
  GDALDriverH driver = GDALIdentifyDriver(files.name_of(dataset.name).c_str(), nullptr);
  return driver != nullptr ? GDALGetDriverShortName(driver) : "";
}

std::vector<Layer> inspect_with_gdal(const Dataset& dataset, const Inspection& inspection) {
  gdal::Session session;
  const OpenedDataset opened{dataset, GDAL_OF_RASTER | GDAL_OF_VECTOR};
  const std::string driver = opened.driver();
  std::vector<Layer> layers(GDALDatasetGetLayerCount(opened.get()));
  for (int i = 0; Layer & layer : layers)
    layer = vector_layer(GDALDatasetGetLayer(opened.get(), i++), driver, inspection.depth, session);
  const auto parts = gdal::items_of(GDALGetMetadata(opened.get(), "SUBDATASETS"));
  if (GDALGetRasterCount(opened.get()) > 0) layers.push_back(raster_layer(opened.get()));
  // The list has a name and a description for each raster.
  for (std::size_t i = 0; GDALGetRasterCount(opened.get()) == 0 && i < parts.size(); i += 2) {
    const std::string name = parts[i].substr(parts[i].find('=') + 1);
    const gdal::DatasetHandle part{GDALOpenEx(name.c_str(), GDAL_OF_READONLY | GDAL_OF_RASTER,
                                              gdal::List{{driver, driver + "Image"}}, nullptr, nullptr)};
    if (part) layers.emplace_back(raster_layer(part.get())).name = name.substr(name.rfind(':') + 1);
  }
  for (Layer& layer : layers) {
    if (layer.kind == LayerKind::raster && layers.size() > 1)
      layer.obstacle = tr("this raster shares its file with other layers: save it as a GeoTIFF first");
    if (layer.definition && layer.definition->name.starts_with("Undefined ")) layer.definition.reset();
    if (!layer.definition) {
      if (layer.kind != LayerKind::table) state_system_of_prj(layer, dataset, inspection.elsewhere);
      continue;
    }
    layer.definition->origin = tr("a dataset that GDAL opens as {driver}", {{"driver", driver}});
    // GDAL calls MapInfo's own unnamed datum on GRS 80 "NAD83".
    if (driver == "MapInfo File" && layer.definition->datum == "North_American_Datum_1983")
      layer.definition->datum.clear();
  }
  return layers;
}

std::vector<std::pair<std::string, std::string>> tables_as_text(const Dataset& dataset) {
  constexpr int max_rows = 70'000;
  const gdal::Session session;
  const OpenedDataset opened{dataset, GDAL_OF_VECTOR};
  std::vector<std::pair<std::string, std::string>> tables;
  for (int i = 0; i < GDALDatasetGetLayerCount(opened.get()); ++i) {
    OGRLayerH layer = GDALDatasetGetLayer(opened.get(), i);
    OGRFeatureDefnH definition = OGR_L_GetLayerDefn(layer);
    std::string& text = tables.emplace_back(OGR_L_GetName(layer), "").second;
    const auto add_row = [&](const auto& cell_at) {
      for (int field = 0; field < OGR_FD_GetFieldCount(definition); ++field)
        text += cat(field > 0 ? ";" : "", points::in_quotes(printable(cell_at(field))));
      text += '\n';
    };
    const auto name_of = [&](int field) {
      return OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(definition, field));
    };
    // This is GDAL's own name, for a sheet that has no header.
    if (OGR_FD_GetFieldCount(definition) > 0 && gdal::text_of(name_of(0)) != "Field1") add_row(name_of);
    for (int row = 0; const gdal::Feature feature{row++ < max_rows ? OGR_L_GetNextFeature(layer) : nullptr};)
      add_row([&](int field) { return OGR_F_GetFieldAsString(feature.get(), field); });
  }
  return tables;
}

Dataset staged(const Conversion& conversion, const fs::path& name) {
  return {nullptr, conversion.staging, name, Folder{conversion.staging}.names()};
}

gdal::Reference reference_of(const route::Crs& crs) {
  gdal::Session session;
  // GDAL's context for a thread is made first, so that it outlives these.
  [[maybe_unused]] thread_local const OGRErr primed =
      OSRSetFromUserInput(gdal::Reference{OSRNewSpatialReference(nullptr)}.get(), "EPSG:4326");
  thread_local std::map<std::string, gdal::Reference> references;
  const std::string text = crs.horizontal.code.empty() ? crs.horizontal.definition
                           : crs.altitudes             ? crs.code()
                                                       : crs.horizontal.code;
  gdal::Reference& known = references[text];
  if (!known) {
    gdal::Reference reference{OSRNewSpatialReference(nullptr)};
    if (OSRSetFromUserInput(reference.get(), text.c_str()) != OGRERR_NONE) session.check(false);
    OSRSetAxisMappingStrategy(reference.get(), OAMS_TRADITIONAL_GIS_ORDER);
    known = std::move(reference);
  }
  OSRReference(known.get());
  return gdal::Reference{known.get()};
}

void note_new_format(const Conversion& conversion, const std::string& driver, const fs::path& name) {
  if (name == conversion.dataset.name) return;
  for (LayerJob& job : conversion.jobs) {
    if (!job.refusal)
      job.note(tr("GDAL cannot write it back faithfully as {format}, so it becomes {file}",
                  {{"format", driver}, {"file", name}}));
  }
}

void append_wkb(OGRGeometryH geometry, std::string& bytes) {
  if (geometry == nullptr) return;
  const std::size_t start = bytes.size();
  bytes.resize(start + OGR_G_WkbSizeEx(geometry));
  if (OGR_G_ExportToIsoWkb(geometry, wkbNDR, reinterpret_cast<unsigned char*>(&bytes[start])) != OGRERR_NONE)
    refuse_geometry();
}

}  // namespace proj_ign::datasets
