#include "grids/gdal/bridge.h"

#include <cpl_conv.h>
#include <gdal_frmts.h>

namespace proj_ign::grids::gdal {

std::string text_of(const char* text) { return text == nullptr ? "" : printable(text); }

std::string item(GDALMajorObjectH object, const std::string& name) {
  return text_of(GDALGetMetadataItem(object, name.c_str(), nullptr));
}

void start() {
  CPLSetErrorHandler(CPLQuietErrorHandler);
  CPLSetConfigOption("GDAL_PAM_ENABLED", "NO");
  CPLSetConfigOption("GTIFF_POINT_GEO_IGNORE", "NO");
  CPLSetConfigOption("GTIFF_IGNORE_READ_ERRORS", "NO");
  GDALRegister_GTiff();
}

extern "C" [[gnu::visibility("default")]] const TiffBridge proj_ign_bridge{read_tiff, resolve_crs};

}  // namespace proj_ign::grids::gdal
