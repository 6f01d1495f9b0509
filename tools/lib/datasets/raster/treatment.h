// How the values of one raster are resampled, and what fills the edges that it no longer covers.
#pragma once

#include <optional>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "datasets/format.h"
#include "datasets/raster/bands.h"

namespace proj_ign::datasets {

/// What hides the edges. Nothing does where they are opaque, so they must show the neighbours.
enum class Edges : std::uint8_t { nodata, alpha, mask, opaque };

struct Treatment {
  GDALResampleAlg resampling = GRA_NearestNeighbour;
  bool converts_heights = false;
  /// Of the result, and of the pixels on their way.
  GDALDataType result_type = GDT_Byte;
  GDALDataType working_type = GDT_Byte;
  Edges edges = Edges::opaque;
  /// For each band, its nodata value in the result, and the bytes of a pixel that has no value.
  std::vector<std::optional<double>> nodata;
  std::vector<std::string> blanks;
  /// For a sheet of the mosaic that declares none.
  std::optional<double> nodata_of_vrt;

  bool blends() const { return resampling != GRA_NearestNeighbour; }
  std::size_t pixel_bytes() const { return blanks[0].size(); }
};

/// GDAL finds the mask of a TIFF's first page alone, and not when that is opened as one page among others.
enum class PageRank : std::uint8_t { only, first, later };

/// Whether its pixels are to be converted as heights. Throws DatasetError if they should be, and cannot.
bool has_heights_to_convert(const Bands& bands, const LayerTransform& transform);

/// It may read the whole raster, and gives the job its notes. Throws DataError.
Treatment treatment_of(const Bands& bands, const LayerTransform& transform, const Conversion& conversion,
                       PageRank rank);

/// Some rows of a raster, by which the record may suggest another resampling.
class ValueSample {
 public:
  void add_row(std::span<const double> values);
  /// Empty if there is nothing to suggest.
  std::string suggestion(const Bands& bands, const Treatment& treatment) const;

 private:
  static constexpr std::size_t max_values = 100;

  std::set<double> values_;
  std::size_t steps_ = 0;
  std::size_t level_steps_ = 0;
  std::size_t small_steps_ = 0;
  std::size_t like_heights_ = 0;
};

}  // namespace proj_ign::datasets
