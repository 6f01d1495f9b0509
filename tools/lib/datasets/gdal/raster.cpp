// The raster is warped into a plain GeoTIFF, from which GDAL then makes the format wanted.
#include "datasets/gdal/raster.h"

#include <algorithm>
#include <cmath>

#include "datasets/crs/stated.h"
#include "datasets/gdal/lattice.h"
#include "datasets/gdal/opened.h"

namespace proj_ign::datasets {
namespace {

std::optional<double> nodata_of(GDALRasterBandH band) {
  int has_one = 0;
  const double value = GDALGetRasterNoDataValue(band, &has_one);
  return has_one != 0 ? std::optional{value} : std::nullopt;
}

/// Less the statistics, which resampling changes.
void copy_metadata(GDALMajorObjectH from, GDALMajorObjectH to) {
  std::vector<std::string> kept = gdal::items_of(GDALGetMetadata(from, nullptr));
  std::erase_if(kept, [](const std::string& item) { return item.starts_with("STATISTICS_"); });
  GDALSetMetadata(to, gdal::List{kept}, nullptr);
}

void copy_description(GDALRasterBandH from, GDALRasterBandH to, std::optional<double> nodata) {
  copy_metadata(from, to);
  GDALSetDescription(to, GDALGetDescription(from));
  if (GDALGetRasterColorTable(from) != nullptr) {
    const gdal::Owner<GDALColorTableH, GDALDestroyColorTable> palette{
        GDALCloneColorTable(GDALGetRasterColorTable(from))};
    const GDALColorEntry clear{};
    if (nodata && *nodata >= GDALGetColorEntryCount(palette.get()) && *nodata < 256)
      GDALSetColorEntry(palette.get(), static_cast<int>(*nodata), &clear);
    GDALSetRasterColorTable(to, palette.get());
  }
  if (nodata) GDALSetRasterNoDataValue(to, *nodata);
  GDALSetRasterColorInterpretation(to, GDALGetRasterColorInterpretation(from));
  GDALSetRasterCategoryNames(to, GDALGetRasterCategoryNames(from));
  if (GDALGetDefaultRAT(from) != nullptr) GDALSetDefaultRAT(to, GDALGetDefaultRAT(from));
  GDALSetRasterUnitType(to, GDALGetRasterUnitType(from));
  GDALSetRasterScale(to, GDALGetRasterScale(from, nullptr));
  GDALSetRasterOffset(to, GDALGetRasterOffset(from, nullptr));
}

std::string structure_of(GDALMajorObjectH object, const char* name) {
  return gdal::text_of(GDALGetMetadataItem(object, name, "IMAGE_STRUCTURE"));
}

class RasterPass {
 public:
  explicit RasterPass(const Conversion& conversion)
      : conversion_{conversion},
        job_{conversion.jobs[0]},
        transform_{*job_.transform},
        input_{conversion.dataset, GDAL_OF_RASTER} {
    source_ = {{}, GDALGetRasterXSize(input_.get()), GDALGetRasterYSize(input_.get())};
    if (GDALGetGeoTransform(input_.get(), source_.affine.data()) != CE_None)
      throw DatasetError{
          "not_converted",
          tr("it is placed by control points: rectify it first, with gdalwarp or QGIS's georeferencer")};
    target_ = lattice_for(source_, transform_);
    if (transform_.converts_heights() && (bands() != 1 || !has_floats()))
      throw DatasetError{"not_converted",
                         tr("its heights can be converted only in a single band of floating-point numbers")};
    nodata_ = nodata_of(band());
    has_alpha_ = bands() > 1 && GDALGetRasterColorInterpretation(band(bands())) == GCI_AlphaBand;

    session_.forget_error();  // on its definition, which we do not use
  }

  fs::path run() {
    // Any other format loses something each time it is written, or cannot be.
    const bool is_kept = driver_ == "GTiff" || driver_ == "PNG" || driver_ == "AAIGrid" || driver_ == "HFA" ||
                         driver_ == "EHdr";
    fs::path name = is_kept ? conversion_.dataset.name : conversion_.dataset.renamed(".tif");
    note_new_format(conversion_, driver_, name);
    // The list has a name and a description for each page.
    if (const std::size_t pages = gdal::items_of(GDALGetMetadata(input_.get(), "SUBDATASETS")).size() / 2;
        pages > 1)
      job_.lose("content_lost", tr("only the first of its {pages} pages is converted", {{"pages", pages}}));
    if (conversion_.is_dry()) return name;
    if (!nodata_ && !has_alpha_ && transform_.moves_points()) choose_edges();
    const fs::path scratch = conversion_.staging / "scratch";
    create_directory(scratch);
    const PixelMap map{source_, target_, transform_};
    {
      const auto warped = create(scratch / "warped.tif");
      warp(map, warped.get());
      if (transform_.converts_heights()) convert_heights(map, GDALGetRasterBand(warped.get(), 1));
      translate(warped.get(), is_kept ? driver_ : "GTiff", conversion_.staging / name);
    }
    session_.check();
    remove_all(scratch);
    verify(name);
    return name;
  }

 private:
  int bands() const { return GDALGetRasterCount(input_.get()); }
  GDALRasterBandH band(int number = 1) const { return GDALGetRasterBand(input_.get(), number); }
  bool has_floats() const { return GDALDataTypeIsFloating(GDALGetRasterDataType(band())) != 0; }

  /// The edges that the sheet no longer covers must not hide its neighbours, or pass for heights of 0. A mask
  /// is for pictures alone: programs for elevation models ignore one, and QGIS then ignores a palette.
  void choose_edges() {
    const GDALDataType type = GDALGetRasterDataType(band());
    if (bands() == 1 && type != GDT_Byte) {
      choose_nodata(type);
    } else if (bands() == 1 && GDALGetRasterColorTable(band()) != nullptr) {
      const std::vector<std::size_t> counts = count_colours();
      const auto spare = std::find(counts.rbegin(), counts.rend(), 0);
      if (spare != counts.rend()) nodata_ = static_cast<double>(counts.rend() - spare - 1);
      background_ = static_cast<double>(std::ranges::max_element(counts) - counts.begin());
    } else {
      needs_mask_ = true;
    }
    job_.note(nodata_       ? tr("the edges that it no longer covers get the new nodata value {value}",
                                 {{"value", *nodata_}})
              : needs_mask_ ? tr("a mask hides the edges that it no longer covers")
                            : tr("the edges that it no longer covers get its commonest colour"));
  }

  /// A value that no true pixel has. Voids that the source does not declare take it too, and are not blended.
  void choose_nodata(GDALDataType type) {
    constexpr double usual = -9999;
    std::array<double, 2> range{};
    GDALComputeRasterMinMax(band(), FALSE, range.data());
    session_.forget_error();  // all its pixels may be NaN
    const auto [least, most] = range;
    const double largest = GDALAdjustValueToDataType(type, 4e9, nullptr, nullptr);
    if (GDALDataTypeIsSigned(type) != 0) {
      has_undeclared_voids_ =
          least == usual || least == -99999 || least == -32767 || least == -32768 || least < -1e30;
      if (has_undeclared_voids_ || least > usual)
        nodata_ = has_undeclared_voids_ ? least : GDALAdjustValueToDataType(type, usual, nullptr, nullptr);
    } else if (most < largest || least > 0) {
      nodata_ = most < largest ? largest : 0;
    }
    needs_mask_ = !nodata_;
    if (has_undeclared_voids_)
      job_.note(tr("its pixels of the value {value} are taken for voids", {{"value", least}}));
  }

  std::vector<std::size_t> count_colours() {
    std::vector<std::size_t> counts(256);
    std::vector<GByte> pixels(static_cast<std::size_t>(source_.columns));
    for (int row = 0; row < source_.rows; ++row) {
      session_.check(GDALRasterIO(band(), GF_Read, 0, row, source_.columns, 1, pixels.data(), source_.columns,
                                  1, GDT_Byte, 0, 0) == CE_None);
      for (const GByte pixel : pixels) ++counts[pixel];
    }
    if (const std::string bits = structure_of(band(), "NBITS"); !bits.empty())
      counts.resize(std::size_t{1} << std::clamp(std::stoi(bits), 1, 8));
    return counts;
  }

  GDALResampleAlg resampling() const {
    if (!transform_.moves_points()) return GRA_NearestNeighbour;
    if (has_floats()) {
      job_.note(tr("its values are interpolated bilinearly"));
      return GRA_Bilinear;
    }
    if (bands() >= 3) {
      job_.note(tr("its colours are interpolated by cubic convolution"));
      return GRA_Cubic;
    }
    // Whole numbers in one band may be classes, between which there is nothing.
    job_.note(tr("each pixel takes the value of the nearest one"));
    return GRA_NearestNeighbour;
  }

  gdal::DatasetHandle create(const fs::path& path) {
    gdal::DatasetHandle warped{
        GDALCreate(gdal::driver_named("GTiff"), path.string().c_str(), target_.columns, target_.rows,
                   bands() + (needs_mask_ ? 1 : 0), GDALGetRasterDataType(band()),
                   gdal::List{{"TILED=YES", "BIGTIFF=IF_SAFER", "PHOTOMETRIC=MINISBLACK"}})};
    session_.check(warped != nullptr);
    GDALSetGeoTransform(warped.get(), target_.affine.data());
    GDALSetSpatialRef(warped.get(), reference_of(transform_.target()).get());
    copy_metadata(input_.get(), warped.get());
    for (int i = 1; i <= bands(); ++i) copy_description(band(i), GDALGetRasterBand(warped.get(), i), nodata_);
    session_.check();
    return warped;
  }

  void warp(const PixelMap& map, GDALDatasetH warped) {
    const gdal::Owner<GDALWarpOptions*, GDALDestroyWarpOptions> options{GDALCreateWarpOptions()};
    options->hSrcDS = input_.get();
    options->hDstDS = warped;
    options->eResampleAlg = resampling();
    GDALWarpInitDefaultBandMapping(options.get(), bands() - (has_alpha_ ? 1 : 0));
    if (has_alpha_) options->nSrcAlphaBand = bands();
    if (has_alpha_ || needs_mask_) options->nDstAlphaBand = GDALGetRasterCount(warped);
    if (nodata_of(band()) || has_undeclared_voids_)
      GDALWarpInitSrcNoDataReal(options.get(), nodata_.value_or(0));
    if (nodata_) GDALWarpInitDstNoDataReal(options.get(), *nodata_);
    // With a fixed scale, the kernel is the same in every sheet.
    const std::string start = cat("INIT_DEST=", nodata_ ? "NO_DATA" : cat(background_));
    for (const char* option : {start.c_str(), "XSCALE=1", "YSCALE=1", "UNIFIED_SRC_NODATA=PARTIAL"})
      options->papszWarpOptions = CSLAddString(options->papszWarpOptions, option);
    options->pTransformerArg = const_cast<PixelMap*>(&map);
    options->pfnTransformer = [](void* self, int backwards, int count, double* x, double* y, double*,
                                 int* succeeded) {
      const auto size = static_cast<std::size_t>(count);
      static_cast<const PixelMap*>(self)->run(backwards != 0, {x, size}, {y, size});
      for (std::size_t i = 0; i < size; ++i) succeeded[i] = std::isnan(x[i]) ? FALSE : TRUE;
      return TRUE;
    };
    options->pProgressArg = const_cast<Conversion*>(&conversion_);
    options->pfnProgress = [](double share, const char*, void* conversion) {
      static_cast<const Conversion*>(conversion)->advanced(0.9 * share);
      return TRUE;
    };
    const gdal::Owner<GDALWarpOperationH, GDALDestroyWarpOperation> operation{
        GDALCreateWarpOperation(options.get())};
    session_.check(operation &&
                   GDALChunkAndWarpImage(operation.get(), 0, 0, target_.columns, target_.rows) == CE_None);
  }

  void convert_heights(const PixelMap& map, GDALRasterBandH heights) {
    const auto width = static_cast<std::size_t>(target_.columns);
    std::vector<double> values(width);
    const auto exchange_row = [&](GDALRWFlag direction, int row) {
      session_.check(GDALRasterIO(heights, direction, 0, row, target_.columns, 1, values.data(),
                                  target_.columns, 1, GDT_Float64, 0, 0) == CE_None);
    };
    const double scale = GDALGetRasterScale(heights, nullptr);
    const double offset = GDALGetRasterOffset(heights, nullptr);
    for (int row = 0; row < target_.rows; ++row) {
      exchange_row(GF_Read, row);
      std::vector<double> xs(width);
      std::vector<double> ys(width, row + 0.5);
      for (std::size_t i = 0; i < width; ++i) xs[i] = static_cast<double>(i) + 0.5;
      map.run(true, xs, ys);
      route::PointBlock points;
      std::vector<std::size_t> places;
      for (std::size_t i = 0; i < width; ++i) {
        const bool is_covered = xs[i] >= 0 && xs[i] <= source_.columns && ys[i] >= 0 && ys[i] <= source_.rows;
        if (!is_covered || std::isnan(values[i]) ||
            (nodata_ && static_cast<float>(values[i]) == static_cast<float>(*nodata_)))
          continue;
        const Vec3 point = source_.point_at(xs[i], ys[i]);
        points.x.push_back(point.x);
        points.y.push_back(point.y);
        points.z.push_back(values[i] * scale + offset);
        places.push_back(i);
      }
      if (const auto refused = transform_.apply(points, true))
        throw DatasetError{"outside_area",
                           tr("a part of it cannot be converted: {cause}", {{"cause", refused->cause}})};
      for (std::size_t i = 0; i < places.size(); ++i) values[places[i]] = (points.z[i] - offset) / scale;
      exchange_row(GF_Write, row);
    }
  }

  std::vector<std::string> tiff_options() const {
    if (driver_ != "GTiff") return {"BIGTIFF=IF_SAFER", "TILED=YES", "COMPRESS=DEFLATE"};
    std::vector<std::string> options{"BIGTIFF=IF_SAFER"};
    const std::string compression = structure_of(input_.get(), "COMPRESSION");
    if (compression == "YCbCr JPEG") options.emplace_back("PHOTOMETRIC=YCBCR");
    if (!compression.empty())
      options.push_back("COMPRESS=" + (compression.ends_with("JPEG") ? "JPEG" : compression));
    for (const char* name : {"PREDICTOR", "INTERLEAVE", "JPEG_QUALITY"}) {
      if (!structure_of(input_.get(), name).empty())
        options.push_back(cat(name, '=', structure_of(input_.get(), name)));
    }
    for (const char* name : {"NBITS", "PIXELTYPE"}) {
      if (!structure_of(band(), name).empty()) options.push_back(cat(name, '=', structure_of(band(), name)));
    }
    int width = 0;
    int height = 0;
    GDALGetBlockSize(band(), &width, &height);
    if (width != source_.columns)
      options.insert(options.end(), {"TILED=YES", cat("BLOCKXSIZE=", width), cat("BLOCKYSIZE=", height)});
    if (conversion_.dataset.file_with(".tfw") != nullptr) options.emplace_back("TFW=YES");
    return options;
  }

  void translate(GDALDatasetH warped, const std::string& driver, const fs::path& path) {
    std::vector<std::string> words{"-of", driver};
    for (int i = 1; i <= bands(); ++i) words.insert(words.end(), {"-b", cat(i)});
    if (needs_mask_) words.insert(words.end(), {"-mask", cat(bands() + 1)});
    if (driver == "AAIGrid" && GDALGetRasterDataType(band()) == GDT_Float32)
      words.insert(words.end(), {"-co", "SIGNIFICANT_DIGITS=8"});
    if (driver == "PNG") words.insert(words.end(), {"-co", "WORLDFILE=YES"});
    for (const std::string& option : driver == "GTiff" ? tiff_options() : std::vector<std::string>{})
      words.insert(words.end(), {"-co", option});
    const gdal::Owner<GDALTranslateOptions*, GDALTranslateOptionsFree> options{
        GDALTranslateOptionsNew(gdal::List{words}, nullptr)};
    const gdal::DatasetHandle output{GDALTranslate(path.string().c_str(), warped, options.get(), nullptr)};
    session_.check(output != nullptr);

    std::vector<int> factors;
    for (int i = 0; driver_ == driver && i < GDALGetOverviewCount(band()); ++i) factors.push_back(2 << i);
    if (factors.empty()) return;
    session_.check(GDALBuildOverviews(output.get(), has_floats() || bands() >= 3 ? "AVERAGE" : "NEAREST",
                                      static_cast<int>(factors.size()), factors.data(), 0, nullptr, nullptr,
                                      nullptr) == CE_None);
  }

  /// The middle pixel, as the file places it, is held against the route from where its value was taken.
  void verify(const fs::path& name) {
    const OpenedDataset output{staged(conversion_, name), GDAL_OF_RASTER};
    Lattice written{{}, GDALGetRasterXSize(output.get()), GDALGetRasterYSize(output.get())};
    double last_pixel = 0;
    session_.check(GDALGetGeoTransform(output.get(), written.affine.data()) == CE_None &&
                   GDALRasterIO(GDALGetRasterBand(output.get(), bands()), GF_Read, written.columns - 1,
                                written.rows - 1, 1, 1, &last_pixel, 1, 1, GDT_Float64, 0, 0) == CE_None);
    const Vec3 pixel{std::floor(target_.columns / 2.0), std::floor(target_.rows / 2.0)};
    Vec3 origin = pixel;
    PixelMap{source_, target_, transform_}.run(true, {&origin.x, 1}, {&origin.y, 1});
    const Vec3 point = source_.point_at(origin.x, origin.y);
    job_.control = control_point(transform_, {point}, written.point_at(pixel.x, pixel.y));
    job_.size_before = {source_.columns, source_.rows};
    job_.size_after = {written.columns, written.rows};
  }

  const Conversion& conversion_;
  LayerJob& job_;
  const LayerTransform& transform_;
  gdal::Session session_;
  OpenedDataset input_;
  std::string driver_ = input_.driver();
  Lattice source_;
  Lattice target_;
  std::optional<double> nodata_;
  double background_ = 0;
  bool has_alpha_ = false;
  bool needs_mask_ = false;
  bool has_undeclared_voids_ = false;
};

}  // namespace

Written write_raster(const Conversion& conversion) {
  const Dataset& dataset = conversion.dataset;
  const fs::path name = RasterPass{conversion}.run();
  for (const fs::path& file : dataset.files) {
    // GDAL writes extensions in lower case.
    const fs::path written = fs::path{file}.replace_extension(extension_of(file));
    if (!conversion.is_dry() && written != name && exists(conversion.result(written)))
      rename(conversion.result(written), conversion.result(file));
    if (has_extension(file, ".tab"))
      conversion.jobs[0].note(
          tr("{file} is not written again: the result holds its own position", {{"file", file}}));
  }
  if (dataset.file_with(".prj") != nullptr) write_prj(conversion, *conversion.jobs[0].transform);
  return {name, dataset.files};
}

}  // namespace proj_ign::datasets
