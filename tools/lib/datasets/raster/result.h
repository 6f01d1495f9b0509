// The file that a raster becomes.
#pragma once

#include <string>

#include "datasets/raster/treatment.h"

namespace proj_ign::datasets {

/// One page of it, in the format of `driver`. Its errors are DataErrors.
class RasterResult {
 public:
  struct Page {
    const Bands& source;
    const Treatment& treatment;
    /// None for a page that has no position.
    std::optional<Lattice> lattice;
    const route::Crs& system;
    bool is_first = true;
  };

  RasterResult(const Conversion& conversion, const fs::path& name, std::string driver, const Page& page);

  /// To be filled.
  Bands bands() const { return Bands{raster_.get()}; }
  void close();

 private:
  /// GDAL writes such a format only as the copy of another raster.
  bool needs_scratch() const { return driver_ == "PNG" || driver_ == "AAIGrid"; }
  fs::path scratch() const { return conversion_.staging / "scratch"; }
  bool can_hold_palette() const;
  std::vector<std::string> tiff_options() const;
  void describe_band(int band);
  void build_overviews();

  const Conversion& conversion_;
  fs::path path_;
  std::string driver_;
  Page page_;
  gdal::DatasetHandle raster_;
};

}  // namespace proj_ign::datasets
