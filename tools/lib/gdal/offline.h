#pragma once

#include <cpl_conv.h>
#include <cpl_http.h>
#include <gdal.h>

namespace proj_ign::gdal {

/// While it lives, GDAL is quiet on this thread, and stays off the network, at which a dataset may point.
class Offline {
 public:
  Offline() {
    CPLPushErrorHandler(CPLQuietErrorHandler);
    CPLSetThreadLocalConfigOption(allowed_address, "none");
    CPLHTTPPushFetchCallback(
        [](const char*, CSLConstList, GDALProgressFunc, void*, CPLHTTPFetchWriteFunc, void*, void*) {
          auto* refusal = static_cast<CPLHTTPResult*>(CPLCalloc(1, sizeof(CPLHTTPResult)));
          refusal->nStatus = 1;
          refusal->pszErrBuf = CPLStrdup("proj-ign does not use the network");
          return refusal;
        },
        nullptr);
  }
  Offline(const Offline&) = delete;
  Offline& operator=(const Offline&) = delete;
  ~Offline() {
    CPLHTTPPopFetchCallback();
    CPLSetThreadLocalConfigOption(allowed_address, nullptr);
    CPLPopErrorHandler();
  }

  /// Unless a host has registered its own drivers: all but those that talk to servers.
  static void register_drivers() {
    if (GDALGetDriverByName("GPKG") != nullptr) return;
    CPLSetThreadLocalConfigOption(
        "GDAL_SKIP", "PostgreSQL PostGISRaster MySQL MSSQLSpatial ODBC OGR_OGDI MongoDBv3 WMS WMTS");
    GDALAllRegister();
    CPLSetThreadLocalConfigOption("GDAL_SKIP", nullptr);
  }

 private:
  static constexpr const char* allowed_address = "CPL_VSIL_CURL_ALLOWED_FILENAME";
};

}  // namespace proj_ign::gdal
