#include <cpl_string.h>
#include <ogr_api.h>
#include <ogr_srs_api.h>

#include <array>
#include <memory>

#include "gdal/offline.h"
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
  Dataset::Layer raster{"", wkt_of(reference != nullptr ? reference : GDALGetGCPSpatialRef(dataset))};
  if (std::array<double, 6> affine{}; GDALGetGeoTransform(dataset, affine.data()) == CE_None) {
    Vec3& centre = raster.centre.emplace();
    GDALApplyGeoTransform(affine.data(), GDALGetRasterXSize(dataset) / 2.0, GDALGetRasterYSize(dataset) / 2.0,
                          &centre.x, &centre.y);
  }
  return raster;
}

Dataset::Layer layer_of(OGRLayerH handle) {
  Dataset::Layer layer{OGR_L_GetName(handle), wkt_of(OGR_L_GetSpatialRef(handle))};
  OGREnvelope extent;
  if (OGR_L_GetExtent(handle, &extent, TRUE) == OGRERR_NONE && (extent.MaxX != 0 || extent.MaxY != 0))
    layer.centre = Vec3{(extent.MinX + extent.MaxX) / 2, (extent.MinY + extent.MaxY) / 2};
  return layer;
}

std::optional<Dataset> open(const std::string& path) {
  const Offline offline;
  Offline::register_drivers();
  const std::unique_ptr<void, decltype(&GDALClose)> handle{
      GDALOpenEx(path.c_str(), GDAL_OF_READONLY | GDAL_OF_RASTER | GDAL_OF_VECTOR, nullptr, nullptr, nullptr),
      GDALClose};
  if (!handle) return std::nullopt;
  Dataset dataset{GDALGetDriverShortName(GDALGetDatasetDriver(handle.get()))};
  if (GDALGetRasterCount(handle.get()) > 0) dataset.layers.push_back(raster_of(handle.get()));
  for (int i = 0; i < GDALDatasetGetLayerCount(handle.get()); ++i)
    dataset.layers.push_back(layer_of(GDALDatasetGetLayer(handle.get(), i)));
  return dataset;
}

}  // namespace

extern "C"
    [[gnu::visibility("default")]] const DatasetBridge proj_ign_bridge{open, from_mapinfo, from_arcinfo};

}  // namespace proj_ign::identify::gdal
