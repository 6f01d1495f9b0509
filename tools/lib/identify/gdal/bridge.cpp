#include <cpl_string.h>
#include <ogr_api.h>
#include <ogr_srs_api.h>

#include <array>
#include <memory>
#include <span>

#include "gdal/offline.h"
#include "gdal/open.h"
#include "identify/dataset_bridge.h"

namespace proj_ign::identify::gdal {
namespace {

using proj_ign::gdal::Offline;
using Reference = std::unique_ptr<void, decltype(&OSRDestroySpatialReference)>;

std::string wkt_of(OGRSpatialReferenceH reference) {
  if (reference == nullptr) return {};
  const Reference flat{OSRClone(reference), OSRDestroySpatialReference};
  if (OSRIsCompound(reference) == 0) OSRDemoteTo2D(flat.get(), nullptr);
  char* text = nullptr;
  OSRExportToWkt(flat.get(), &text);
  const std::unique_ptr<char, decltype(&VSIFree)> owner{text, VSIFree};
  return text == nullptr ? "" : text;
}

std::string from_mapinfo(const std::string& clause) {
  const Offline offline;
  const Reference reference{OSRNewSpatialReference(nullptr), OSRDestroySpatialReference};
  OSRImportFromMICoordSys(reference.get(), clause.c_str());
  return wkt_of(reference.get());
}

std::string from_arcinfo(const std::string& text) {
  const Offline offline;
  CPLStringList lines{CSLTokenizeString2(text.c_str(), "\r\n", 0)};
  const Reference reference{OSRNewSpatialReference(nullptr), OSRDestroySpatialReference};
  OSRImportFromESRI(reference.get(), lines.List());
  return wkt_of(reference.get());
}

Dataset::Layer raster_of(GDALDatasetH dataset) {
  OGRSpatialReferenceH reference = GDALGetSpatialRef(dataset);
  Dataset::Layer raster{"", Kind::raster,
                        wkt_of(reference != nullptr ? reference : GDALGetGCPSpatialRef(dataset))};
  std::vector<Vec3> marks;
  if (std::array<double, 6> affine{}; GDALGetGeoTransform(dataset, affine.data()) == CE_None) {
    for (const int column : {0, GDALGetRasterXSize(dataset)}) {
      for (const int row : {0, GDALGetRasterYSize(dataset)}) {
        Vec3& corner = marks.emplace_back();
        GDALApplyGeoTransform(affine.data(), column, row, &corner.x, &corner.y);
      }
    }
  }
  for (const GDAL_GCP& point :
       std::span{GDALGetGCPs(dataset), static_cast<std::size_t>(GDALGetGCPCount(dataset))})
    marks.push_back({point.dfGCPX, point.dfGCPY});
  for (const Vec3& mark : marks) {
    if (!raster.extent) raster.extent = Box{mark.x, mark.y, mark.x, mark.y};
    raster.extent->extend_to(mark.x, mark.y);
  }
  return raster;
}

Dataset::Layer layer_of(OGRLayerH handle) {
  if (OGR_L_GetGeomType(handle) == wkbNone) return {OGR_L_GetName(handle), Kind::table};
  Dataset::Layer layer{OGR_L_GetName(handle), Kind::vector, wkt_of(OGR_L_GetSpatialRef(handle))};
  OGREnvelope extent;
  if (OGR_L_GetFeatureCount(handle, FALSE) != 0 && OGR_L_GetExtent(handle, &extent, TRUE) == OGRERR_NONE &&
      (extent.MaxX != 0 || extent.MaxY != 0))
    layer.extent = Box{extent.MinX, extent.MinY, extent.MaxX, extent.MaxY};
  return layer;
}

Dataset open(const std::string& path) {
  const Offline offline;
  Offline::register_drivers();
  const auto handle = proj_ign::gdal::open_untouched(path, GDAL_OF_RASTER | GDAL_OF_VECTOR);
  if (!handle) return {.error = CPLGetLastErrorMsg()};
  Dataset dataset{GDALGetDriverShortName(GDALGetDatasetDriver(handle.get()))};
  for (int i = 0; i < GDALDatasetGetLayerCount(handle.get()); ++i)
    dataset.layers.push_back(layer_of(GDALDatasetGetLayer(handle.get(), i)));
  if (GDALGetRasterCount(handle.get()) > 0) {
    dataset.layers.push_back(raster_of(handle.get()));
    return dataset;
  }
  // The list has a name and a description for each raster.
  CSLConstList parts = GDALGetMetadata(handle.get(), "SUBDATASETS");
  for (int i = 0; i < CSLCount(parts); i += 2) {
    const std::string name = CPLParseNameValue(parts[i], nullptr);
    const auto part = proj_ign::gdal::open_untouched(name, GDAL_OF_RASTER);
    if (!part) continue;
    dataset.layers.push_back(raster_of(part.get()));
    dataset.layers.back().name = name.substr(name.rfind(':') + 1);
  }
  return dataset;
}

}  // namespace

extern "C"
    [[gnu::visibility("default")]] const DatasetBridge proj_ign_bridge{open, from_mapinfo, from_arcinfo};

}  // namespace proj_ign::identify::gdal
