#include "migrate/gdal_calls.h"

#include <ogr_srs_api.h>

#include <algorithm>
#include <map>
#include <memory>
#include <utility>

#include "base/error.h"
#include "base/wording.h"
#include "gdal/offline.h"
#include "gdal/open.h"
#include "libproj/catalogue.h"

namespace proj_ign::migrate {

void set_up_gdal() {
  const gdal::Offline offline;
  CPLStringList folders;
  for (const auto& folder : libproj::patched_search_path()) folders.AddString(folder.string().c_str());
  OSRSetPROJSearchPaths(folders.List());
  gdal::Offline::register_drivers();
  // GDAL would search its whole database for each .prj, which we read ourselves.
  CPLSetConfigOption("USE_OSR_FIND_MATCHES", "NO");
  CPLSetConfigOption("GDAL_TIFF_INTERNAL_MASK", "YES");
  CPLSetConfigOption("GTIFF_REPORT_COMPD_CS", "YES");
  CPLSetConfigOption("GDAL_ERROR_ON_LIBJPEG_WARNING", "YES");
  constexpr GIntBig cache_bytes = GIntBig{128} << 20U;
  GDALSetCacheMax64(cache_bytes);
}

std::string driver_of(const std::filesystem::path& file) {
  GDALDriverH driver = GDALIdentifyDriver(file.string().c_str(), nullptr);
  return driver != nullptr ? GDALGetDriverShortName(driver) : "";
}

Complaints::Complaints() {
  CPLPushErrorHandlerEx(
      [](CPLErr level, CPLErrorNum, const char* message) {
        constexpr std::size_t max_warnings = 3;
        auto& self = *static_cast<Complaints*>(CPLGetErrorHandlerUserData());
        if (level >= CE_Failure && self.error_.empty()) self.error_ = printable(message);
        if (level == CE_Warning && self.warnings_.size() < max_warnings)
          self.warnings_.push_back(printable(message));
      },
      this);
}

Complaints::~Complaints() { CPLPopErrorHandler(); }

void Complaints::check(bool succeeded) {
  if (!error_.empty()) throw DataError{tr("GDAL reports: {cause}", {{"cause", std::exchange(error_, {})}})};
  if (!succeeded) throw DataError{tr("GDAL has failed, and gives no cause")};
}

std::vector<std::string> Complaints::take_warnings() {
  for (std::string& warning : warnings_) warning = tr("GDAL warns: {warning}", {{"warning", warning}});
  return std::exchange(warnings_, {});
}

GDALDatasetUniquePtr open_dataset(const std::filesystem::path& path, unsigned kind) {
  Complaints complaints;
  GDALDatasetUniquePtr dataset{GDALDataset::FromHandle(gdal::open_untouched(path.string(), kind).release())};
  if (!dataset) complaints.check(false);
  return dataset;
}

GDALDriver& driver_named(const std::string& name) {
  GDALDriver* driver = GetGDALDriverManager()->GetDriverByName(name.c_str());
  if (driver == nullptr) throw DataError{tr("this GDAL lacks the driver {driver}", {{"driver", name}})};
  return *driver;
}

OGRSpatialReference& reference_of(const route::Crs& crs) {
  // GDAL's context for a thread is made first, so that it outlives these.
  [[maybe_unused]] thread_local const OGRErr primed = OGRSpatialReference{}.importFromEPSG(4326);
  thread_local std::map<std::string, OGRSpatialReference> references;
  const std::string text = crs.horizontal.code.empty() ? crs.horizontal.definition
                           : crs.altitudes             ? crs.code()
                                                       : crs.horizontal.code;
  OGRSpatialReference& reference = references[text];
  if (reference.IsEmpty()) {
    Complaints complaints;
    if (reference.SetFromUserInput(text.c_str()) != OGRERR_NONE) complaints.check(false);
    reference.SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
  }
  return reference;
}

}  // namespace proj_ign::migrate
