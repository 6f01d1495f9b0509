// What an open raster says of its pixels.
#pragma once

#include <optional>
#include <string>

#include "datasets/raster/lattice.h"
#include "gdal/api.h"

namespace proj_ign::datasets {

/// It does not own the raster. Bands count from 0.
class Bands {
 public:
  explicit Bands(GDALDatasetH raster) : raster_{raster} {}

  GDALDatasetH raster() const { return raster_; }
  int count() const { return GDALGetRasterCount(raster_); }
  GDALRasterBandH operator[](int band) const { return GDALGetRasterBand(raster_, band + 1); }
  GDALDataType type() const { return GDALGetRasterDataType((*this)[0]); }
  bool has_floats() const { return GDALDataTypeIsFloating(type()) != 0; }
  GDALColorTableH palette() const { return GDALGetRasterColorTable((*this)[0]); }
  bool has_alpha() const {
    return count() > 1 && GDALGetRasterColorInterpretation((*this)[count() - 1]) == GCI_AlphaBand;
  }
  /// One for all its bands, which may be its alpha band.
  bool has_mask() const { return (GDALGetMaskFlags((*this)[0]) & GMF_PER_DATASET) != 0; }

  std::optional<double> nodata(int band = 0) const {
    int has_one = 0;
    const double value = GDALGetRasterNoDataValue((*this)[band], &has_one);
    return has_one != 0 ? std::optional{value} : std::nullopt;
  }

  /// How it is stored, such as its COMPRESSION or its NBITS. Empty if it does not say.
  std::string structure(const char* name) const {
    const char* const own = GDALGetMetadataItem(raster_, name, "IMAGE_STRUCTURE");
    return gdal::text_of(own != nullptr ? own : GDALGetMetadataItem((*this)[0], name, "IMAGE_STRUCTURE"));
  }

  Window window() const { return {0, 0, GDALGetRasterXSize(raster_), GDALGetRasterYSize(raster_)}; }
  /// None if it has no geotransform.
  std::optional<Lattice> lattice() const {
    Lattice own{{}, window().columns, window().rows};
    return GDALGetGeoTransform(raster_, own.affine.data()) == CE_None ? std::optional{own} : std::nullopt;
  }

 private:
  GDALDatasetH raster_;
};

}  // namespace proj_ign::datasets
