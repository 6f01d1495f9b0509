#include "gdal/session.h"

#include <algorithm>
#include <mutex>
#include <utility>

#include "base/error.h"
#include "base/locations.h"
#include "base/os.h"
#include "base/wording.h"
#include "gdal/source_files.h"

namespace proj_ign::gdal {
namespace {

/// The drivers of files that hold their own data. Others, such as VRT, may name other files and servers.
constexpr std::string_view allowed_drivers =
    "|MapInfo "
    "File|GPKG|ESRIJSON|TopoJSON|FlatGeobuf|KML|LIBKML|GPX|EDIGEO|Geoconcept|AVCE00|AVCBin|OpenFileGDB"
    "|DXF|DGN|CAD|XLS|GTiff|PNG|JPEG|GIF|BIGGIF|BMP|WEBP|JP2OpenJPEG|JP2ECW|ECW|MrSID|HFA|EHdr|ENVI"
    "|AAIGrid|AIG|GRASSASCIIGrid|GSAG|GSBG|GS7BG|MEM|Memory|PDF|netCDF|GRIB|HDF4|HDF4Image|HDF5|HDF5Image|BAG"
    "|NITF|DTED|SRTMHGT|USGSDEM|RST|SAGA|ERS|PCIDSK|PCRaster|ILWIS|GXF|ZMap|BT|KRO|RRASTER|NWT_GRD|NWT_GRC|"
    "BSB"
    "|MBTiles|S57|OSM|JML|GeoRSS|Selafin|WAsP|OGR_GMT|Idrisi|SXF|Parquet|Arrow|JSONFG|";

std::function<std::vector<std::filesystem::path>()> proj_folders;

void refuse_other_file_systems() {
  std::vector<std::string> prefixes = take_items(VSIGetFileSystemsPrefixes());
  prefixes.emplace_back("/vsicurl?");  // which GDAL does not list
  // GDAL keeps the pointers.
  static const std::vector<std::string> refused = std::move(prefixes);
  VSIFilesystemPluginCallbacksStruct* none = VSIAllocFilesystemPluginCallbacksStruct();
  none->open = [](void*, const char*, const char*) -> void* { return nullptr; };
  none->stat = [](void*, const char*, VSIStatBufL*, int) { return -1; };
  for (const std::string& prefix : refused) {
    if (prefix != "/vsimem/" && prefix != "/vsizip/" && prefix != "/vsisubfile/" && prefix != "/vsisparse/")
      VSIInstallPluginHandler(prefix.c_str(), none);
  }
  VSIFreeFilesystemPluginCallbacksStruct(none);
}

void add_to_cache(std::int64_t bytes) {
  constexpr std::int64_t least = std::int64_t{32} << 20U;
  constexpr std::int64_t most = std::int64_t{2} << 30U;
  static std::mutex claiming;
  static std::int64_t claimed = 0;
  const std::lock_guard lock{claiming};
  claimed += bytes;
  GDALSetCacheMax64(std::clamp(claimed + claimed / 4, least, most));
}

void set_up() {
  CPLSetErrorHandler([](CPLErr, CPLErrorNum, const char*) {});
  if (proj_folders) {
    const auto folders = proj_folders();
    OSRSetPROJSearchPaths(List{{folders.begin(), folders.end()}});
  }
  GDALAllRegister();
  for (int i = GDALGetDriverCount() - 1; i >= 0; --i) {
    GDALDriverH driver = GDALGetDriver(i);
    if (allowed_drivers.find(cat('|', GDALGetDriverShortName(driver), '|')) == npos)
      GDALDeregisterDriver(driver);
  }
  refuse_other_file_systems();
  SourceFiles::install();
  CPLSetConfigOption("GDAL_TIFF_INTERNAL_MASK", "YES");
  CPLSetConfigOption("GTIFF_REPORT_COMPD_CS", "YES");
  CPLSetConfigOption("GDAL_ERROR_ON_LIBJPEG_WARNING", "YES");
  add_to_cache(0);
}

CPLHTTPResult* refuse_request(const char* /*address*/, CSLConstList /*options*/,
                              GDALProgressFunc /*progress*/, void* /*progress_data*/,
                              CPLHTTPFetchWriteFunc /*write*/, void* /*write_data*/, void* /*data*/) {
  auto* refusal = static_cast<CPLHTTPResult*>(CPLCalloc(1, sizeof(CPLHTTPResult)));
  refusal->nStatus = 1;
  refusal->pszErrBuf = CPLStrdup("proj-ign does not use the network");
  return refusal;
}

}  // namespace

void* symbol(const char* name) {
  return os::symbol_in(variable("PROJ_IGN_GDAL").value_or(PROJ_IGN_GDAL_LIBRARY), name);
}

std::vector<std::string> items_of(CSLConstList list) {
  std::vector<std::string> items;
  for (; list != nullptr && *list != nullptr; ++list) items.emplace_back(*list);
  return items;
}

std::vector<std::string> take_items(char** list) { return items_of(Owner<char**, CSLDestroy>{list}.get()); }

void set_proj_folders(std::function<std::vector<std::filesystem::path>()> folders) {
  proj_folders = std::move(folders);
}

Session::Session() {
  [[maybe_unused]] static const bool is_set_up = (set_up(), true);
  CPLHTTPPushFetchCallback(refuse_request, nullptr);
  CPLPushErrorHandlerEx(
      [](CPLErr level, CPLErrorNum, const char* message) {
        constexpr std::size_t max_warnings = 3;
        auto& self = *static_cast<Session*>(CPLGetErrorHandlerUserData());
        if (level >= CE_Failure && self.error_.empty()) self.error_ = SourceFiles::plain(message);
        if (level == CE_Warning && self.warnings_.size() < max_warnings)
          self.warnings_.push_back(SourceFiles::plain(message));
      },
      this);
}

Session::~Session() {
  CPLPopErrorHandler();
  CPLHTTPPopFetchCallback();
}

void Session::check(bool succeeded) {
  if (!error_.empty()) throw DataError{tr("GDAL reports: {cause}", {{"cause", std::exchange(error_, {})}})};
  if (!succeeded) throw DataError{tr("GDAL has failed, and gives no cause")};
}

std::vector<std::string> Session::take_warnings() {
  for (std::string& warning : warnings_) warning = tr("GDAL warns: {warning}", {{"warning", warning}});
  return std::exchange(warnings_, {});
}

CacheClaim::CacheClaim(std::size_t bytes) : bytes_{static_cast<std::int64_t>(bytes)} { add_to_cache(bytes_); }
CacheClaim::~CacheClaim() { add_to_cache(-bytes_); }

GDALDriverH driver_named(const std::string& name) {
  GDALDriverH driver = GDALGetDriverByName(name.c_str());
  if (driver == nullptr) throw DataError{tr("this GDAL lacks the driver {driver}", {{"driver", name}})};
  return driver;
}

}  // namespace proj_ign::gdal
