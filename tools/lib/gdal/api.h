// GDAL's C API, loaded on the first call. Inside our namespace these names hide GDAL's own, so a function
// that is missing from the list fails to link.
#pragma once

#include <cpl_conv.h>
#include <cpl_http.h>
#include <cpl_string.h>
#include <gdal.h>
#include <gdal_utils.h>
#include <gdalwarper.h>
#include <ogr_api.h>
#include <ogr_srs_api.h>

#include <atomic>
#include <memory>
#include <string>
#include <vector>

namespace proj_ign::gdal {

/// Loads the library if need be. Throws DataError.
void* symbol(const char* name);

template <class Result, class... Arguments>
class Function {
 public:
  /// `signature` is null, and gives the types.
  constexpr Function(const char* name, Result (*signature)(Arguments...))
      : name_{name}, address_{signature} {}
  Result operator()(Arguments... arguments) const {
    if (address_.load() == nullptr) address_ = reinterpret_cast<Result (*)(Arguments...)>(symbol(name_));
    return address_.load()(arguments...);
  }

 private:
  const char* name_;
  mutable std::atomic<Result (*)(Arguments...)> address_;
};

}  // namespace proj_ign::gdal

namespace proj_ign {

// clang-format off
#define PROJ_IGN_GDAL_FUNCTIONS(F) \
  F(CPLCalloc) F(CPLGetErrorHandlerUserData) F(CPLHTTPPopFetchCallback) F(CPLHTTPPushFetchCallback) \
  F(CPLPopErrorHandler) F(CPLPushErrorHandlerEx) F(CPLSetConfigOption) F(CPLSetErrorHandler) F(CPLStrdup) \
  F(CSLAddString) F(CSLDestroy) F(GDALAddBand) F(GDALAdjustValueToDataType) F(GDALAllRegister) \
  F(GDALBuildOverviews) F(GDALCloneColorTable) F(GDALClose) F(GDALCopyWords) F(GDALCreate) F(GDALCreateCopy) \
  F(GDALCreateDatasetMaskBand) F(GDALCreateWarpOperation) F(GDALCreateWarpOptions) F(GDALDataTypeIsComplex) \
  F(GDALDataTypeIsFloating) F(GDALDataTypeIsSigned) F(GDALDatasetAddFieldDomain) \
  F(GDALDatasetCommitTransaction) F(GDALDatasetCreateLayer) F(GDALDatasetGetFieldDomain) \
  F(GDALDatasetGetFieldDomainNames) F(GDALDatasetGetLayer) F(GDALDatasetGetLayerByName) \
  F(GDALDatasetGetLayerCount) F(GDALDatasetRasterIO) F(GDALDatasetRasterIOEx) F(GDALDatasetStartTransaction) \
  F(GDALDeinitGCPs) F(GDALDeregisterDriver) F(GDALDestroyColorTable) F(GDALDestroyWarpOperation) \
  F(GDALDestroyWarpOptions) F(GDALFlushRasterCache) F(GDALGetBlockSize) F(GDALGetColorEntry) \
  F(GDALGetColorEntryCount) F(GDALGetDataTypeName) F(GDALGetDataTypeSizeBytes) F(GDALGetDatasetDriver) \
  F(GDALGetDefaultRAT) F(GDALGetDescription) F(GDALGetDriver) F(GDALGetDriverByName) F(GDALGetDriverCount) \
  F(GDALGetDriverShortName) F(GDALGetGCPCount) F(GDALGetGCPSpatialRef) F(GDALGetGCPs) F(GDALGetGeoTransform) \
  F(GDALGetMaskBand) F(GDALGetMaskFlags) F(GDALGetMetadata) F(GDALGetMetadataItem) F(GDALGetOverviewCount) \
  F(GDALGetRasterBand) F(GDALGetRasterCategoryNames) F(GDALGetRasterColorInterpretation) \
  F(GDALGetRasterColorTable) F(GDALGetRasterCount) F(GDALGetRasterDataType) F(GDALGetRasterNoDataValue) \
  F(GDALGetRasterNoDataValueAsInt64) F(GDALGetRasterNoDataValueAsUInt64) F(GDALGetRasterOffset) \
  F(GDALGetRasterScale) F(GDALGetRasterUnitType) F(GDALGetRasterXSize) F(GDALGetRasterYSize) \
  F(GDALGetSpatialRef) F(GDALIdentifyDriver) F(GDALLoadTabFile) F(GDALOpenEx) F(GDALRATGetColOfUsage) \
  F(GDALRasterIO) F(GDALSetCacheMax64) F(GDALSetColorEntry) F(GDALSetDefaultRAT) F(GDALSetDescription) \
  F(GDALSetGCPs) F(GDALSetGeoTransform) F(GDALSetMetadata) F(GDALSetMetadataItem) \
  F(GDALSetRasterCategoryNames) F(GDALSetRasterColorInterpretation) F(GDALSetRasterColorTable) \
  F(GDALSetRasterNoDataValue) F(GDALSetRasterNoDataValueAsInt64) F(GDALSetRasterNoDataValueAsUInt64) \
  F(GDALSetRasterOffset) F(GDALSetRasterScale) F(GDALSetRasterUnitType) F(GDALSetSpatialRef) \
  F(GDALWarpInitDefaultBandMapping) F(GDALWarpRegionToBuffer) F(OGR_FD_GetFieldCount) F(OGR_FD_GetFieldDefn) \
  F(OGR_FD_GetFieldIndex) F(OGR_FD_GetGeomFieldCount) F(OGR_F_Create) F(OGR_F_Destroy) F(OGR_F_GetFID) \
  F(OGR_F_GetFieldAsDouble) F(OGR_F_GetFieldAsString) F(OGR_F_GetFieldDefnRef) F(OGR_F_GetGeometryRef) \
  F(OGR_F_GetStyleString) F(OGR_F_IsFieldSetAndNotNull) F(OGR_F_SetFID) F(OGR_F_SetFieldDouble) \
  F(OGR_F_SetFieldString) F(OGR_F_SetFromWithMap) F(OGR_F_SetGeometryDirectly) F(OGR_Fld_Create) \
  F(OGR_Fld_Destroy) F(OGR_Fld_GetNameRef) F(OGR_Fld_GetType) F(OGR_Fld_IsUnique) F(OGR_G_CreateFromWkbEx) \
  F(OGR_G_ExportToIsoWkb) F(OGR_G_WkbSizeEx) F(OGR_L_CreateFeature) F(OGR_L_CreateField) \
  F(OGR_L_GetFIDColumn) F(OGR_L_GetFeature) F(OGR_L_GetFeatureCount) F(OGR_L_GetGeomType) \
  F(OGR_L_GetGeometryColumn) F(OGR_L_GetLayerDefn) F(OGR_L_GetName) F(OGR_L_GetNextFeature) \
  F(OGR_L_GetSpatialRef) F(OGR_L_ResetReading) F(OSRClone) F(OSRDemoteTo2D) F(OSRExportToWkt) \
  F(OSRGetAxesCount) F(OSRImportFromESRI) F(OSRImportFromMICoordSys) F(OSRIsCompound) F(OSRIsGeocentric) \
  F(OSRIsSame) F(OSRNewSpatialReference) F(OSRReference) F(OSRRelease) F(OSRSetAxisMappingStrategy) \
  F(OSRSetFromUserInput) F(OSRSetPROJSearchPaths) F(VSIAllocFilesystemPluginCallbacksStruct) F(VSIFree) \
  F(VSIFreeFilesystemPluginCallbacksStruct) F(VSIGetFileSystemsPrefixes) F(VSIInstallPluginHandler)
// clang-format on

// NOLINTNEXTLINE(bugprone-macro-parentheses)
#define PROJ_IGN_DECLARE(name) inline constinit const gdal::Function name{#name, decltype(&::name){}};
PROJ_IGN_GDAL_FUNCTIONS(PROJ_IGN_DECLARE)
#undef PROJ_IGN_DECLARE
#undef PROJ_IGN_GDAL_FUNCTIONS

namespace gdal {

template <const auto& destroy>
struct Deleter {
  void operator()(auto* object) const { destroy(object); }
};
template <class Handle, const auto& destroy>
using Owner = std::unique_ptr<std::remove_pointer_t<Handle>, Deleter<destroy>>;

using DatasetHandle = Owner<GDALDatasetH, GDALClose>;
using Feature = Owner<OGRFeatureH, OGR_F_Destroy>;
using Field = Owner<OGRFieldDefnH, OGR_Fld_Destroy>;
using Reference = Owner<OGRSpatialReferenceH, OSRRelease>;

inline std::string text_of(const char* text) { return text != nullptr ? text : ""; }

/// A list of texts as GDAL takes it, valid while this lives.
class List {
 public:
  explicit List(std::vector<std::string> items) : items_{std::move(items)} {
    for (std::string& item : items_) pointers_.push_back(item.data());
    pointers_.push_back(nullptr);
  }
  List(const List&) = delete;
  List& operator=(const List&) = delete;
  operator char**() { return pointers_.data(); }

 private:
  std::vector<std::string> items_;
  std::vector<char*> pointers_;
};

/// The reverse. The second frees the list.
std::vector<std::string> items_of(CSLConstList list);
std::vector<std::string> take_items(char** list);

}  // namespace gdal
}  // namespace proj_ign
