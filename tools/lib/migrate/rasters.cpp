// The raster is warped into a plain GeoTIFF, from which GDAL then makes the format wanted.
#include "migrate/rasters.h"

#include <gdal_utils.h>
#include <gdalwarper.h>

#include <algorithm>
#include <cmath>
#include <memory>

#include "base/error.h"
#include "migrate/gdal_calls.h"
#include "migrate/lattice.h"

namespace proj_ign::migrate {
namespace fs = std::filesystem;
namespace {

std::optional<double> nodata_of(GDALRasterBand& band) {
  int has_one = 0;
  const double value = band.GetNoDataValue(&has_one);
  return has_one != 0 ? std::optional{value} : std::nullopt;
}

/// Less the statistics, which resampling changes.
void copy_metadata(GDALMajorObject& from, GDALMajorObject& to) {
  CPLStringList kept;
  for (CSLConstList item = from.GetMetadata(); item != nullptr && *item != nullptr; ++item) {
    if (!std::string_view{*item}.starts_with("STATISTICS_")) kept.AddString(*item);
  }
  to.SetMetadata(kept.List());
}

void copy_description(GDALRasterBand& from, GDALRasterBand& to, std::optional<double> nodata) {
  copy_metadata(from, to);
  to.SetDescription(from.GetDescription());
  if (from.GetColorTable() != nullptr) {
    GDALColorTable palette = *from.GetColorTable();
    const GDALColorEntry clear{};
    if (nodata && *nodata >= palette.GetColorEntryCount() && *nodata < 256)
      palette.SetColorEntry(static_cast<int>(*nodata), &clear);
    to.SetColorTable(&palette);
  }
  if (nodata) to.SetNoDataValue(*nodata);
  to.SetColorInterpretation(from.GetColorInterpretation());
  to.SetCategoryNames(from.GetCategoryNames());
  if (from.GetDefaultRAT() != nullptr) to.SetDefaultRAT(from.GetDefaultRAT());
  to.SetUnitType(from.GetUnitType());
  to.SetScale(from.GetScale());
  to.SetOffset(from.GetOffset());
}

class RasterPass {
 public:
  RasterPass(const Job& job, Task& task)
      : job_{job},
        entry_{task.entry},
        carrier_{*task.carrier},
        input_{open_dataset(job.input(), GDAL_OF_RASTER)} {
    source_ = {{}, input_->GetRasterXSize(), input_->GetRasterYSize()};
    if (input_->GetGeoTransform(source_.affine.data()) != CE_None)
      throw DataError{
          tr("it is placed by control points: rectify it first, with gdalwarp or QGIS's georeferencer")};
    target_ = lattice_for(source_, carrier_);
    if (carrier_.converts_heights() && (bands() != 1 || !has_floats()))
      throw DataError{tr("its heights can be converted only in a single band of floating-point numbers")};
    nodata_ = nodata_of(band());
    has_alpha_ = bands() > 1 && input_->GetRasterBand(bands())->GetColorInterpretation() == GCI_AlphaBand;

    complaints_.forget_error();  // on its definition, which we do not use
  }

  fs::path run() {
    // Any other format loses something each time it is written, or cannot be.
    const bool is_kept = job_.driver == "GTiff" || job_.driver == "PNG" || job_.driver == "AAIGrid" ||
                         job_.driver == "HFA" || job_.driver == "EHdr";
    fs::path name = is_kept ? job_.item.path.filename() : job_.item.renamed(".tif");
    if (job_.workshop.empty()) return name;
    if (!nodata_ && !has_alpha_ && carrier_.moves_points()) choose_edges();
    const fs::path scratch = job_.workshop / "scratch";
    create_directory(scratch);
    const PixelMap map{source_, target_, carrier_};
    {
      const auto warped = create(scratch / "warped.tif");
      warp(map, *warped);
      if (carrier_.converts_heights()) convert_heights(map, *warped->GetRasterBand(1));
      translate(*warped, is_kept ? job_.driver : "GTiff", job_.workshop / name);
    }
    complaints_.check();
    remove_all(scratch);
    verify(job_.workshop / name);
    return name;
  }

 private:
  int bands() const { return input_->GetRasterCount(); }
  GDALRasterBand& band() const { return *input_->GetRasterBand(1); }
  bool has_floats() const { return GDALDataTypeIsFloating(band().GetRasterDataType()) != 0; }

  /// The edges that the sheet no longer covers must not hide its neighbours, or pass for heights of 0. A mask
  /// is for pictures alone: programs for elevation models ignore one, and QGIS then ignores a palette.
  void choose_edges() {
    const GDALDataType type = band().GetRasterDataType();
    if (bands() == 1 && type != GDT_Byte) {
      nodata_ =
          GDALAdjustValueToDataType(type, GDALDataTypeIsSigned(type) != 0 ? -9999 : 4e9, nullptr, nullptr);
    } else if (bands() == 1 && band().GetColorTable() != nullptr) {
      const std::vector<std::size_t> counts = count_colours();
      const auto spare = std::find(counts.rbegin(), counts.rend(), 0);
      if (spare != counts.rend()) nodata_ = static_cast<double>(counts.rend() - spare - 1);
      background_ = static_cast<double>(std::ranges::max_element(counts) - counts.begin());
    } else {
      needs_mask_ = true;
    }
    entry_.note(nodata_       ? tr("the edges that it no longer covers get the new nodata value {value}",
                                   {{"value", *nodata_}})
                : needs_mask_ ? tr("a mask hides the edges that it no longer covers")
                              : tr("the edges that it no longer covers get its commonest colour"));
  }

  std::vector<std::size_t> count_colours() {
    std::vector<std::size_t> counts(256);
    std::vector<GByte> pixels(static_cast<std::size_t>(source_.columns));
    for (int row = 0; row < source_.rows; ++row) {
      complaints_.check(band().RasterIO(GF_Read, 0, row, source_.columns, 1, pixels.data(), source_.columns,
                                        1, GDT_Byte, 0, 0) == CE_None);
      for (const GByte pixel : pixels) ++counts[pixel];
    }
    if (const char* bits = band().GetMetadataItem("NBITS", "IMAGE_STRUCTURE"))
      counts.resize(std::size_t{1} << std::clamp(std::stoi(bits), 1, 8));
    return counts;
  }

  GDALResampleAlg resampling() const {
    if (!carrier_.moves_points()) return GRA_NearestNeighbour;
    if (has_floats()) {
      entry_.note(tr("its values are interpolated bilinearly"));
      return GRA_Bilinear;
    }
    if (bands() >= 3) {
      entry_.note(tr("its colours are interpolated by cubic convolution"));
      return GRA_Cubic;
    }
    // Whole numbers in one band may be classes, between which there is nothing.
    entry_.note(tr("each pixel takes the value of the nearest one"));
    return GRA_NearestNeighbour;
  }

  GDALDatasetUniquePtr create(const fs::path& path) {
    CPLStringList options;
    for (const char* option : {"TILED=YES", "BIGTIFF=IF_SAFER", "PHOTOMETRIC=MINISBLACK"})
      options.AddString(option);
    GDALDatasetUniquePtr warped{driver_named("GTiff").Create(path.string().c_str(), target_.columns,
                                                             target_.rows, bands() + (needs_mask_ ? 1 : 0),
                                                             band().GetRasterDataType(), options.List())};
    complaints_.check(warped != nullptr);
    warped->SetGeoTransform(target_.affine.data());
    warped->SetSpatialRef(&reference_of(carrier_.target()));
    copy_metadata(*input_, *warped);
    for (int i = 1; i <= bands(); ++i)
      copy_description(*input_->GetRasterBand(i), *warped->GetRasterBand(i), nodata_);
    complaints_.check();
    return warped;
  }

  void warp(const PixelMap& map, GDALDataset& warped) {
    const std::unique_ptr<GDALWarpOptions, decltype(&GDALDestroyWarpOptions)> options{GDALCreateWarpOptions(),
                                                                                      GDALDestroyWarpOptions};
    options->hSrcDS = input_.get();
    options->hDstDS = &warped;
    options->eResampleAlg = resampling();
    GDALWarpInitDefaultBandMapping(options.get(), bands() - (has_alpha_ ? 1 : 0));
    if (has_alpha_) options->nSrcAlphaBand = bands();
    if (has_alpha_ || needs_mask_) options->nDstAlphaBand = warped.GetRasterCount();
    if (nodata_of(band())) GDALWarpInitSrcNoDataReal(options.get(), nodata_.value_or(0));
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
    options->pProgressArg = const_cast<Job*>(&job_);
    options->pfnProgress = [](double share, const char*, void* job) {
      static_cast<const Job*>(job)->advanced(0.9 * share);
      return TRUE;
    };
    GDALWarpOperation operation;
    complaints_.check(operation.Initialize(options.get()) == CE_None &&
                      operation.ChunkAndWarpImage(0, 0, target_.columns, target_.rows) == CE_None);
  }

  void convert_heights(const PixelMap& map, GDALRasterBand& heights) {
    const auto width = static_cast<std::size_t>(target_.columns);
    std::vector<double> values(width);
    const auto exchange_row = [&](GDALRWFlag direction, int row) {
      complaints_.check(heights.RasterIO(direction, 0, row, target_.columns, 1, values.data(),
                                         target_.columns, 1, GDT_Float64, 0, 0) == CE_None);
    };
    const double scale = heights.GetScale();
    const double offset = heights.GetOffset();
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
      if (const auto refused = carrier_.carry(points, true))
        throw DataError{tr("a part of it cannot be converted: {cause}", {{"cause", refused->cause}})};
      for (std::size_t i = 0; i < places.size(); ++i) values[places[i]] = (points.z[i] - offset) / scale;
      exchange_row(GF_Write, row);
    }
  }

  std::vector<std::string> tiff_options() const {
    const auto structure = [](GDALMajorObject& object, const char* name) -> std::string {
      const char* value = object.GetMetadataItem(name, "IMAGE_STRUCTURE");
      return value != nullptr ? value : "";
    };
    if (job_.driver != "GTiff") return {"BIGTIFF=IF_SAFER", "TILED=YES", "COMPRESS=DEFLATE"};
    std::vector<std::string> options{"BIGTIFF=IF_SAFER"};
    const std::string compression = structure(*input_, "COMPRESSION");
    if (compression == "YCbCr JPEG") options.emplace_back("PHOTOMETRIC=YCBCR");
    if (!compression.empty())
      options.push_back("COMPRESS=" + (compression.ends_with("JPEG") ? "JPEG" : compression));
    for (const char* name : {"PREDICTOR", "INTERLEAVE", "JPEG_QUALITY"}) {
      if (!structure(*input_, name).empty()) options.push_back(cat(name, '=', structure(*input_, name)));
    }
    for (const char* name : {"NBITS", "PIXELTYPE"}) {
      if (!structure(band(), name).empty()) options.push_back(cat(name, '=', structure(band(), name)));
    }
    int width = 0;
    int height = 0;
    band().GetBlockSize(&width, &height);
    if (width != source_.columns)
      options.insert(options.end(), {"TILED=YES", cat("BLOCKXSIZE=", width), cat("BLOCKYSIZE=", height)});
    if (job_.item.file_with(".tfw") != nullptr) options.emplace_back("TFW=YES");
    return options;
  }

  void translate(GDALDataset& warped, const std::string& driver, const fs::path& path) {
    std::vector<std::string> words{"-of", driver};
    for (int i = 1; i <= bands(); ++i) words.insert(words.end(), {"-b", cat(i)});
    if (needs_mask_) words.insert(words.end(), {"-mask", cat(bands() + 1)});
    if (driver == "AAIGrid" && band().GetRasterDataType() == GDT_Float32)
      words.insert(words.end(), {"-co", "SIGNIFICANT_DIGITS=8"});
    if (driver == "PNG") words.insert(words.end(), {"-co", "WORLDFILE=YES"});
    for (const std::string& option : driver == "GTiff" ? tiff_options() : std::vector<std::string>{})
      words.insert(words.end(), {"-co", option});
    CPLStringList arguments;
    for (const std::string& word : words) arguments.AddString(word.c_str());
    const std::unique_ptr<GDALTranslateOptions, decltype(&GDALTranslateOptionsFree)> options{
        GDALTranslateOptionsNew(arguments.List(), nullptr), GDALTranslateOptionsFree};
    const GDALDatasetUniquePtr output{
        GDALDataset::FromHandle(GDALTranslate(path.string().c_str(), &warped, options.get(), nullptr))};
    complaints_.check(output != nullptr);

    std::vector<int> factors;
    for (int i = 0; job_.driver == driver && i < band().GetOverviewCount(); ++i) factors.push_back(2 << i);
    if (factors.empty()) return;
    complaints_.check(GDALBuildOverviews(output.get(), has_floats() || bands() >= 3 ? "AVERAGE" : "NEAREST",
                                         static_cast<int>(factors.size()), factors.data(), 0, nullptr,
                                         nullptr, nullptr) == CE_None);
  }

  /// The middle pixel, as the file places it, is held against the route from where its value was taken.
  void verify(const fs::path& path) {
    const auto output = open_dataset(path, GDAL_OF_RASTER);
    Lattice written{{}, output->GetRasterXSize(), output->GetRasterYSize()};
    double last_pixel = 0;
    complaints_.check(output->GetGeoTransform(written.affine.data()) == CE_None &&
                      output->GetRasterBand(bands())->RasterIO(GF_Read, written.columns - 1, written.rows - 1,
                                                               1, 1, &last_pixel, 1, 1, GDT_Float64, 0,
                                                               0) == CE_None);
    const Vec3 pixel{std::floor(target_.columns / 2.0), std::floor(target_.rows / 2.0)};
    Vec3 origin = pixel;
    PixelMap{source_, target_, carrier_}.run(true, {&origin.x, 1}, {&origin.y, 1});
    const Vec3 point = source_.point_at(origin.x, origin.y);
    carrier_.control(entry_, point, carrier_.carry(point), written.point_at(pixel.x, pixel.y));
    entry_.features_before = cat(source_.columns, " × ", source_.rows);
    entry_.features_after = cat(written.columns, " × ", written.rows);
  }

  const Job& job_;
  Entry& entry_;
  const Carrier& carrier_;
  Complaints complaints_;
  GDALDatasetUniquePtr input_;
  Lattice source_;
  Lattice target_;
  std::optional<double> nodata_;
  double background_ = 0;
  bool has_alpha_ = false;
  bool needs_mask_ = false;
};

}  // namespace

fs::path convert_raster(const Job& job, Task& task) { return RasterPass{job, task}.run(); }

}  // namespace proj_ign::migrate
