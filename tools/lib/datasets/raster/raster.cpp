#include "datasets/raster/raster.h"

#include <algorithm>
#include <cmath>

#include "base/wording.h"
#include "datasets/raster/position_files.h"
#include "datasets/raster/result.h"
#include "datasets/raster/warp.h"

namespace proj_ign::datasets {
namespace {

/// Of those that have a value, how many the route refuses.
std::size_t count_refused_pixels(const Bands& bands, const Lattice& lattice,
                                 const LayerTransform& transform) {
  gdal::Session session;
  std::vector<std::uint8_t> mask(static_cast<std::size_t>(lattice.columns));
  std::size_t count = 0;
  for (int row = 0; row < lattice.rows; ++row) {
    session.check(GDALRasterIO(GDALGetMaskBand(bands[0]), GF_Read, 0, row, lattice.columns, 1, mask.data(),
                               lattice.columns, 1, GDT_Byte, 0, 0) == CE_None);
    route::PointBlock points;
    for (std::size_t column = 0; column < mask.size(); ++column) {
      if (mask[column] == 0) continue;
      const Vec3 point = lattice.point_at(static_cast<double>(column) + 0.5, row + 0.5);
      points.x.push_back(point.x);
      points.y.push_back(point.y);
    }
    points.z.resize(points.size());
    if (points.size() > 0 && transform.apply(points, false))
      count +=
          static_cast<std::size_t>(std::ranges::count_if(points.x, [](double x) { return std::isnan(x); }));
  }
  return count;
}

class RasterConversion {
 public:
  explicit RasterConversion(const Conversion& conversion)
      : conversion_{conversion},
        job_{conversion.jobs[0]},
        transform_{*job_.transform},
        input_{conversion.dataset, GDAL_OF_RASTER} {
    const auto lattice = first_page().lattice();
    if (!lattice)
      throw DatasetError{
          "not_converted",
          tr("it is placed by control points: rectify it first, with gdalwarp or QGIS's georeferencer")};
    source_ = *lattice;
    // Any other format loses something each time it is written, or cannot be.
    const bool gets_floats = has_heights_to_convert(first_page(), transform_);
    if (!contains("|GTiff|PNG|AAIGrid|HFA|EHdr|", cat('|', driver_, '|')) ||
        (driver_ == "PNG" && gets_floats)) {
      name_ = conversion.dataset.renamed(".tif");
      note_new_format(conversion, std::exchange(driver_, "GTiff"), name_);
    } else if (const std::string method = first_page().structure("COMPRESSION");
               method.ends_with("JPEG") || method == "WEBP" || method == "JXL") {
      job_.note(tr("it is compressed without loss, so it may grow"));
    }
    if (first_page().structure("SOURCE_COLOR_SPACE") == "CMYK")
      job_.warnings.push_back(tr("its CMYK colours become RGB ones"));
    if (first_page().structure("LAYOUT") == "COG")
      job_.warnings.push_back(
          tr("it is no longer a cloud-optimised GeoTIFF: make it one again with `gdal_translate -of COG`"));
    open_other_pages();
    session_.forget_error();  // on its definition, which we do not use
  }

  fs::path run() {
    const Lattice target = convert_page(first_page(), source_, true);
    for (const gdal::DatasetHandle& page : other_pages_) {
      const Bands bands{page.get()};
      // A page that is not placed lies over the first, if it has its size.
      convert_page(bands, bands.lattice() || bands.window() != source_.window() ? bands.lattice() : source_,
                   false);
    }
    if (!conversion_.is_dry()) restore_letter_case();
    write_position_files(conversion_, name_, target);
    if (!conversion_.is_dry()) verify(target);
    return name_;
  }

 private:
  Bands first_page() const { return Bands{input_.get()}; }

  void open_other_pages() {
    // The list has a name and a description for each page.
    const auto pages =
        gdal::items_of(input_.driver() == "GTiff" ? GDALGetMetadata(input_.get(), "SUBDATASETS") : nullptr);
    for (std::size_t i = 2; i < pages.size(); i += 2) {
      const std::string name = pages[i].substr(pages[i].find('=') + 1);
      GDALDatasetH page =
          other_pages_
              .emplace_back(GDALOpenEx(name.c_str(), GDAL_OF_RASTER, gdal::List{{"GTiff"}}, nullptr, nullptr))
              .get();
      if (page == nullptr) session_.check(false);
      OGRSpatialReferenceH own = GDALGetSpatialRef(page);
      OGRSpatialReferenceH first = GDALGetSpatialRef(input_.get());
      if (GDALGetGCPCount(page) > 0 || (own != nullptr && (first == nullptr || OSRIsSame(own, first) == 0)))
        throw DatasetError{"not_converted",
                           tr("its pages are not all placed in one system: save each in a file of its own")};
    }
  }

  void report_overhang(const Bands& bands, const Lattice& source, const std::string& cause) {
    if (const std::size_t count = count_refused_pixels(bands, source, transform_); count > 0)
      job_.lose("content_lost",
                trn("{count} pixel lies where the route ends, and is not in the result: {cause}",
                    "{count} pixels lie where the route ends, and are not in the result: {cause}", count,
                    {{"cause", cause}}));
  }

  Lattice convert_page(const Bands& bands, const std::optional<Lattice>& placed, bool is_first) {
    const LayerTransform identity{transform_.target(), transform_.target(), transform_.elsewhere()};
    const LayerTransform& transform = placed ? transform_ : identity;
    const Lattice source =
        placed.value_or(Lattice{{0, 1, 0, 0, 0, 1}, bands.window().columns, bands.window().rows});
    const auto [target, overhang] = image_of(source, transform);
    if (!overhang.empty()) report_overhang(bands, source, overhang);
    if (conversion_.is_dry()) return target;
    const PageRank rank = other_pages_.empty() ? PageRank::only
                          : is_first           ? PageRank::first
                                               : PageRank::later;
    const Treatment treatment = treatment_of(bands, transform, conversion_, rank);
    Mosaic mosaic{bands, treatment};
    for (const Dataset* neighbour :
         is_first&& transform.moves_points() ? conversion_.neighbours : std::vector<const Dataset*>{})
      mosaic.add_neighbour(*neighbour, source);
    RasterResult result{
        conversion_,
        name_,
        driver_,
        {bands, treatment, placed ? std::optional{target} : std::nullopt, transform.target(), is_first}};
    const PixelMap map{source, target, transform};
    const WarpOutcome outcome =
        warp({mosaic,
              treatment,
              source,
              map,
              transform,
              {GDALGetRasterScale(bands[0], nullptr), GDALGetRasterOffset(bands[0], nullptr)}},
             result.bands(), [&](double share) { conversion_.advanced(0.95 * share); });
    result.close();
    if (!outcome.lost_heights.empty())
      job_.lose("content_lost", tr("some of its heights cannot be converted, and become voids: {cause}",
                                   {{"cause", outcome.lost_heights}}));
    const std::string suggestion = outcome.sample.suggestion(bands, treatment);
    if (is_first && conversion_.resampling == Resampling::by_content && !suggestion.empty())
      job_.warnings.push_back(suggestion);
    for (const fs::path& name : mosaic.unreadable())
      job_.warnings.push_back(
          tr("its neighbour {file} cannot be read, so their join may show", {{"file", name}}));
    return target;
  }

  /// GDAL writes extensions in lower case.
  void restore_letter_case() const {
    for (const fs::path& file : conversion_.dataset.files) {
      const fs::path written = fs::path{file}.replace_extension(extension_of(file));
      if (written != name_ && exists(conversion_.result(written)))
        rename(conversion_.result(written), conversion_.result(file));
    }
  }

  /// The middle pixel, as the file places it, is held against the route from where its value was taken.
  void verify(const Lattice& target) {
    const OpenedDataset output{staged(conversion_, name_), GDAL_OF_RASTER};
    const Bands bands{output.get()};
    const Lattice written = bands.lattice().value_or(Lattice{});
    double last_pixel = 0;
    session_.check(GDALRasterIO(bands[bands.count() - 1], GF_Read, written.columns - 1, written.rows - 1, 1,
                                1, &last_pixel, 1, 1, GDT_Float64, 0, 0) == CE_None);
    const Vec3 middle = target.pixel_of(transform_.apply(Vertex{source_.middle()}));
    const Window pixel{static_cast<int>(middle.x), static_cast<int>(middle.y), 1, 1};
    Origins origin;
    PixelMap{source_, target, transform_}.find(pixel, origin);
    job_.control = control_point(transform_, {source_.point_at(origin.columns[0], origin.rows[0])},
                                 written.point_at(pixel.column + 0.5, pixel.row + 0.5));
    job_.size_before = {source_.columns, source_.rows};
    job_.size_after = {written.columns, written.rows};
  }

  const Conversion& conversion_;
  LayerJob& job_;
  const LayerTransform& transform_;
  gdal::Session session_;
  OpenedDataset input_;
  std::vector<gdal::DatasetHandle> other_pages_;
  /// Of the result.
  std::string driver_ = input_.driver();
  fs::path name_ = conversion_.dataset.name;
  Lattice source_;
};

}  // namespace

Written write_raster(const Conversion& conversion) {
  return {RasterConversion{conversion}.run(), conversion.dataset.files};
}

}  // namespace proj_ign::datasets
