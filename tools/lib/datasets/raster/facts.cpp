#include "datasets/raster/facts.h"

#include "datasets/formats.h"
#include "datasets/gdal/opened.h"
#include "datasets/raster/bands.h"
#include "datasets/vrt/vrt.h"

namespace proj_ign::datasets {

std::optional<RasterFacts> facts_of(const Dataset& raster) {
  if (raster.format == &virtual_format) return vrt::facts_of(vrt::tree_of(raster)->root());
  const gdal::Session session;
  const OpenedDataset opened{raster, GDAL_OF_RASTER};
  const Bands bands{opened.get()};
  const auto lattice = bands.count() > 0 ? bands.lattice() : std::nullopt;
  if (!lattice) return std::nullopt;
  RasterFacts facts{*lattice,
                    GDALGetDataTypeName(bands.type()),
                    {},
                    bands.has_mask() && !bands.has_alpha(),
                    bands.has_alpha()};
  for (int band = 0; band < bands.count(); ++band) facts.nodata.push_back(bands.nodata(band));
  GDALGetBlockSize(bands[0], facts.block.data(), &facts.block[1]);
  return facts;
}

}  // namespace proj_ign::datasets
