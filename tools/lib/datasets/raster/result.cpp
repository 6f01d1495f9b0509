#include "datasets/raster/result.h"

#include <algorithm>

#include "datasets/editing/files.h"
#include "datasets/gdal/opened.h"

namespace proj_ign::datasets {
namespace {

constexpr int widest_strip = 4096;

/// Less the statistics, which resampling changes.
void copy_metadata(GDALMajorObjectH from, GDALMajorObjectH to) {
  std::vector<std::string> kept = gdal::items_of(GDALGetMetadata(from, nullptr));
  std::erase_if(kept, [](const std::string& item) { return item.starts_with("STATISTICS_"); });
  if (!kept.empty()) GDALSetMetadata(to, gdal::List{kept}, nullptr);
}

/// A new nodata value gets a colour that does not show.
void copy_palette(GDALColorTableH from, GDALRasterBandH to, std::optional<double> nodata) {
  const gdal::Owner<GDALColorTableH, GDALDestroyColorTable> palette{GDALCloneColorTable(from)};
  const GDALColorEntry clear{};
  if (nodata && *nodata >= GDALGetColorEntryCount(from) && *nodata < 256)
    GDALSetColorEntry(palette.get(), static_cast<int>(*nodata), &clear);
  GDALSetRasterColorTable(to, palette.get());
}

/// The option that writes an ASCII grid with as many decimals as this one has.
std::string precision_of(const fs::path& grid, bool converts_heights) {
  constexpr int most = 8;
  SourceFile file{grid};
  int decimals = 0;
  int own = -1;
  bool is_in_header = false;
  char before = '\n';
  for (std::uint64_t offset = 0; offset < file.size(); offset += SourceFile::block_size) {
    for (const char letter : file.from(offset)) {
      if (std::exchange(before, letter) <= '\r') is_in_header = letter > '9';
      if (own >= 0 && is_digit(letter)) {
        ++own;
        continue;
      }
      // Voids of -3.4e+38 do not count.
      if (!is_in_header && (letter | ' ') != 'e') decimals = std::max(decimals, own);
      if (own == -2 && letter == '-') decimals = most + 1;
      own = letter == '.' || letter == ',' ? 0 : (letter | ' ') == 'e' && !is_in_header ? -2 : -1;
    }
  }
  decimals = std::max({decimals, own, converts_heights ? 3 : 1});
  return decimals > most ? "SIGNIFICANT_DIGITS=9" : cat("DECIMAL_PRECISION=", decimals);
}

bool has_colours(const Bands& bands) {
  return bands.count() >= 3 && GDALGetRasterColorInterpretation(bands[0]) == GCI_RedBand &&
         GDALGetRasterColorInterpretation(bands[1]) == GCI_GreenBand &&
         GDALGetRasterColorInterpretation(bands[2]) == GCI_BlueBand;
}

}  // namespace

RasterResult::RasterResult(const Conversion& conversion, const fs::path& name, std::string driver,
                           const Page& page)
    : conversion_{conversion}, path_{conversion.result(name)}, driver_{std::move(driver)}, page_{page} {
  gdal::Session session;
  const Bands& source = page.source;
  std::vector<std::string> options;
  if (driver_ == "GTiff" || needs_scratch()) options = tiff_options();
  if (driver_ == "HFA" && source.structure("COMPRESSION") == "RLE") options.emplace_back("COMPRESSED=YES");
  for (const char* option : {"NBITS", "PIXELTYPE"}) {
    if (!source.structure(option).empty() && page.treatment.result_type == source.type())
      options.push_back(cat(option, '=', source.structure(option)));
  }
  if (needs_scratch()) create_directory(scratch());
  const Window size = page.lattice ? page.lattice->window() : source.window();
  raster_.reset(GDALCreate(gdal::driver_named(needs_scratch() ? "GTiff" : driver_),
                           (needs_scratch() ? scratch() / "warped.tif" : path_).string().c_str(),
                           size.columns, size.rows, source.count(), page.treatment.result_type,
                           gdal::List{options}));
  session.check(raster_ != nullptr);
  if (page_.lattice) {
    GDALSetGeoTransform(raster_.get(), page_.lattice->affine.data());
    GDALSetSpatialRef(raster_.get(), reference_of(page.system).get());
  }
  copy_metadata(source.raster(), raster_.get());
  for (int band = 0; band < source.count(); ++band) describe_band(band);
  if (page.treatment.edges == Edges::mask) GDALCreateDatasetMaskBand(raster_.get(), GMF_PER_DATASET);
  session.check();
}

bool RasterResult::can_hold_palette() const {
  const GDALDataType type = page_.treatment.result_type;
  return driver_ == "HFA" || driver_ == "EHdr" ||
         ((type == GDT_Byte || type == GDT_UInt16) && page_.source.count() <= 2);
}

std::vector<std::string> RasterResult::tiff_options() const {
  const Bands& source = page_.source;
  const bool is_negative = driver_ == "GTiff" && source.structure("MINISWHITE") == "YES";
  std::vector<std::string> options{"BIGTIFF=IF_SAFER"};
  if (source.palette() == nullptr || is_negative)
    options.push_back(cat("PHOTOMETRIC=", is_negative           ? "MINISWHITE"
                                          : has_colours(source) ? "RGB"
                                                                : "MINISBLACK"));
  if (!page_.is_first) options.emplace_back("APPEND_SUBDATASET=YES");
  if (needs_scratch()) return options;
  const bool was_tiff =
      gdal::text_of(GDALGetDriverShortName(GDALGetDatasetDriver(source.raster()))) == "GTiff";
  const std::string compression = source.structure("COMPRESSION");
  if (was_tiff && compression == "WEBP" && source.structure("COMPRESSION_REVERSIBILITY") == "LOSSLESS") {
    options.insert(options.end(), {"COMPRESS=WEBP", "WEBP_LOSSLESS=YES"});
  } else if (!was_tiff || compression.ends_with("JPEG") || compression == "WEBP" || compression == "JXL") {
    // The higher levels take several times as long, and gain a few hundredths on a photograph.
    options.insert(options.end(), {"COMPRESS=DEFLATE", "ZLEVEL=1"});
    if (source.palette() == nullptr && source.structure("NBITS").empty() &&
        GDALGetDataTypeSizeBytes(page_.treatment.result_type) <= 4)
      options.emplace_back("PREDICTOR=2");
  } else if (!compression.empty()) {
    options.push_back("COMPRESS=" + compression);
    if (!source.structure("PREDICTOR").empty())
      options.push_back("PREDICTOR=" + source.structure("PREDICTOR"));
  }
  if (was_tiff && source.structure("INTERLEAVE") == "BAND") options.emplace_back("INTERLEAVE=BAND");
  int columns = 0;
  int rows = 0;
  GDALGetBlockSize(source[0], &columns, &rows);
  const bool has_tiles = was_tiff && (columns != source.window().columns ||
                                      (columns == rows && rows % 16 == 0 && rows != source.window().rows));
  // Some programs that show pictures cannot read tiles, which only a large one needs.
  if (has_tiles || (!was_tiff && source.window().columns > widest_strip)) options.emplace_back("TILED=YES");
  if (has_tiles) options.insert(options.end(), {cat("BLOCKXSIZE=", columns), cat("BLOCKYSIZE=", rows)});
  return options;
}

void RasterResult::describe_band(int band) {
  GDALRasterBandH from = page_.source[band];
  GDALRasterBandH to = bands()[band];
  const Treatment& treatment = page_.treatment;
  const std::optional<double> nodata = treatment.nodata[static_cast<std::size_t>(band)];
  copy_metadata(from, to);
  if (*GDALGetDescription(from) != 0) GDALSetDescription(to, GDALGetDescription(from));
  const bool is_negative = driver_ == "GTiff" && page_.source.structure("MINISWHITE") == "YES";
  if (GDALGetRasterColorTable(from) != nullptr && can_hold_palette() && !is_negative)
    copy_palette(GDALGetRasterColorTable(from), to, nodata);
  const bool has_own_nodata = page_.source.nodata(band) && treatment.result_type == page_.source.type();
  if (nodata && treatment.result_type == GDT_Int64) {
    GDALSetRasterNoDataValueAsInt64(to, has_own_nodata ? GDALGetRasterNoDataValueAsInt64(from, nullptr)
                                                       : static_cast<std::int64_t>(*nodata));
  } else if (nodata && treatment.result_type == GDT_UInt64) {
    GDALSetRasterNoDataValueAsUInt64(to, has_own_nodata ? GDALGetRasterNoDataValueAsUInt64(from, nullptr)
                                                        : static_cast<std::uint64_t>(*nodata));
  } else if (nodata) {
    GDALSetRasterNoDataValue(to, *nodata);
  }
  const GDALColorInterp colour = GDALGetRasterColorInterpretation(from);
  if (colour != GCI_PaletteIndex && colour != GCI_Undefined && colour != GDALGetRasterColorInterpretation(to))
    GDALSetRasterColorInterpretation(to, colour);
  if (GDALGetRasterCategoryNames(from) != nullptr)
    GDALSetRasterCategoryNames(to, GDALGetRasterCategoryNames(from));
  // In Erdas Imagine, the palette and the histogram are such a table too.
  GDALRasterAttributeTableH table = GDALGetDefaultRAT(from);
  const auto has_column = [&](GDALRATFieldUsage usage) { return GDALRATGetColOfUsage(table, usage) >= 0; };
  if (table != nullptr && (driver_ != "HFA" || has_column(GFU_Name) || has_column(GFU_Generic)))
    GDALSetDefaultRAT(to, table);
  if (*GDALGetRasterUnitType(from) != 0) GDALSetRasterUnitType(to, GDALGetRasterUnitType(from));
  if (GDALGetRasterScale(from, nullptr) != 1) GDALSetRasterScale(to, GDALGetRasterScale(from, nullptr));
  if (GDALGetRasterOffset(from, nullptr) != 0) GDALSetRasterOffset(to, GDALGetRasterOffset(from, nullptr));
}

void RasterResult::build_overviews() {
  const Bands& source = page_.source;
  // GDAL gives any JPEG overviews of its own.
  const bool has_own =
      gdal::text_of(GDALGetDriverShortName(GDALGetDatasetDriver(source.raster()))) != "JPEG" ||
      conversion_.dataset.file_with(".ovr") != nullptr;
  std::vector<int> factors;
  for (int i = 0; has_own && page_.is_first && i < GDALGetOverviewCount(source[0]); ++i)
    factors.push_back(2 << i);
  if (factors.empty()) return;
  gdal::Session session;
  session.check(GDALBuildOverviews(raster_.get(), page_.treatment.blends() ? "AVERAGE" : "NEAREST",
                                   static_cast<int>(factors.size()), factors.data(), 0, nullptr, nullptr,
                                   nullptr) == CE_None);
}

void RasterResult::close() {
  gdal::Session session;
  if (needs_scratch()) {
    std::vector<std::string> options;
    if (driver_ == "AAIGrid" && bands().has_floats())
      options.push_back(precision_of(conversion_.dataset.path(), page_.treatment.converts_heights));
    raster_.reset(GDALCreateCopy(gdal::driver_named(driver_), path_.string().c_str(), raster_.get(), FALSE,
                                 gdal::List{options}, nullptr, nullptr));
    session.check(raster_ != nullptr);
    remove_all(scratch());
  }
  build_overviews();
  raster_.reset();
  if (page_.source.palette() != nullptr && !can_hold_palette() && page_.is_first) {
    // In a file that is open to be read, GDAL puts it in the .aux.xml.
    const gdal::DatasetHandle again{
        GDALOpenEx(path_.string().c_str(), GDAL_OF_RASTER, nullptr, nullptr, nullptr)};
    session.check(again != nullptr);
    copy_palette(page_.source.palette(), Bands{again.get()}[0], std::nullopt);
  }
  session.check();
}

}  // namespace proj_ign::datasets
