// Reads Geodetic TIFF (PROJ's "Geodetic TIFF grids" specification) through GDAL. GDAL gets the bytes, never a
// name, so it opens no other file and no URL.
#include <cpl_string.h>
#include <cpl_vsi.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <memory>

#include "base/text.h"
#include "grid/figures.h"
#include "grids/gdal/bridge.h"

namespace proj_ign::grids::gdal {
namespace {

struct Closer {
  void operator()(GDALDatasetH dataset) const { GDALClose(dataset); }
};
using Dataset = std::unique_ptr<void, Closer>;

class TiffReader {
 public:
  TiffReader(std::string_view bytes, Findings& findings)
      : findings_{findings}, size_{static_cast<double>(bytes.size())} {
    start();
    auto* data = reinterpret_cast<GByte*>(const_cast<char*>(bytes.data()));
    VSIFCloseL(VSIFileFromMemBuffer(memory_name, data, bytes.size(), FALSE));
  }
  TiffReader(const TiffReader&) = delete;
  TiffReader& operator=(const TiffReader&) = delete;
  ~TiffReader() { VSIUnlink(memory_name); }

  GridFile read() {
    const Dataset first = open(memory_name);
    read_description(first.get());
    CSLConstList directories = GDALGetMetadata(first.get(), "SUBDATASETS");
    const auto count = static_cast<std::size_t>(CSLCount(directories) / 2);
    if (count > max_subgrids)
      findings_.fatal({}, tr("too many sub-grids"), cat(count),
                      tr("at most {limit}", {{"limit", max_subgrids}}));
    read_subgrid(first.get());
    for (std::size_t i = 2; i <= count; ++i) {
      place_ = {0, tr("directory {number}", {{"number", i}})};
      const Dataset next =
          open(CSLFetchNameValueDef(directories, cat("SUBDATASET_", i, "_NAME").c_str(), ""));
      if (const std::string type = item(next.get(), "TYPE"); !type.empty()) {
        bands_ = identify_bands(next.get(), findings_);
        if (bands_.kind != file_.kind())
          findings_.fatal(place_, tr("grids of several kinds"), type, tr("the TYPE of the first"));
      }
      read_subgrid(next.get());
    }
    return std::move(file_);
  }

 private:
  static constexpr const char* memory_name = "/vsimem/grid.tif";

  [[noreturn]] void unreadable(std::string_view cause) {
    findings_.fatal(place_, tr("damaged or truncated TIFF"),
                    tr("that GDAL says \"{cause}\"", {{"cause", printable(cause)}}), tr("a readable image"));
  }

  /// GDAL goes on without a tag or a directory that it cannot read, be it the nodata value or a sub-grid.
  static void keep_first_complaint(CPLErr level, CPLErrorNum, const char* message) {
    std::string& first = *static_cast<std::string*>(CPLGetErrorHandlerUserData());
    const bool lost_tag = std::string_view{message}.find("IO error") != std::string_view::npos;
    if (first.empty() && (level >= CE_Failure || lost_tag)) first = message;
  }

  Dataset open(const char* name) {
    const std::array<const char*, 2> drivers{"GTiff", nullptr};
    std::string complaint;
    CPLPushErrorHandlerEx(keep_first_complaint, &complaint);
    Dataset dataset{
        GDALOpenEx(name, GDAL_OF_RASTER | GDAL_OF_VERBOSE_ERROR, drivers.data(), nullptr, nullptr)};
    if (dataset) GDALGetMetadata(dataset.get(), "SUBDATASETS");  // walks the chain of directories
    CPLPopErrorHandler();
    if (!dataset || !complaint.empty()) unreadable(complaint);
    return dataset;
  }

  /// The first directory speaks for the others, unless they have a TYPE of their own.
  void read_description(GDALDatasetH dataset) {
    bands_ = identify_bands(dataset, findings_);
    file_.between_altitudes = bands_.between_altitudes;
    file_.accuracy_unit = bands_.accuracy_unit;
    file_.copyright = item(dataset, "TIFFTAG_COPYRIGHT");
    file_.area_of_use = item(dataset, "area_of_use");
    title_ = item(dataset, "TIFFTAG_IMAGEDESCRIPTION");
    read_datums(dataset, bands_.kind, file_, findings_);
  }

  /// GDAL allocates a block before it looks for it in the file, and reads an absent one as zeros.
  void check_blocks(GDALDatasetH dataset, int number, const Lattice& lattice) {
    GDALRasterBandH band = GDALGetRasterBand(dataset, number);
    if (band == nullptr)
      findings_.fatal(place_, tr("too few bands"), cat(GDALGetRasterCount(dataset)), cat(number));
    int width = 0;
    int height = 0;
    int has_nodata = 0;
    GDALGetBlockSize(band, &width, &height);
    GDALGetRasterNoDataValue(band, &has_nodata);
    const std::string compression = text_of(GDALGetMetadataItem(dataset, "COMPRESSION", "IMAGE_STRUCTURE"));
    const double best_ratio = compression.empty() ? 1 : compression == "DEFLATE" ? 1032 : 1e5;
    const double needed = std::max(static_cast<double>(lattice.nodes()), 1.0 * width * height) *
                          GDALGetDataTypeSizeBytes(GDALGetRasterDataType(band)) / best_ratio;
    if (needed > size_) {
      findings_.fatal(place_, tr("the header claims more than the file holds"),
                      tr("{number} bytes", {{"number", size_}}),
                      tr("at least {number}", {{"number", std::ceil(needed)}}));
    }
    const int status =
        GDALGetDataCoverageStatus(band, 0, 0, GDALGetRasterXSize(dataset), GDALGetRasterYSize(dataset),
                                  GDAL_DATA_COVERAGE_STATUS_EMPTY, nullptr);
    if ((status & GDAL_DATA_COVERAGE_STATUS_EMPTY) != 0 && has_nodata == 0) {
      findings_.fatal(place_, tr("missing nodes"), tr("a strip or tile that was never written"),
                      tr("values, or a nodata value"));
    }
  }

  Lattice lattice_of(GDALDatasetH dataset) {
    std::array<double, 6> corner{};
    if (GDALGetGeoTransform(dataset, corner.data()) != CE_None || corner[2] != 0 || corner[4] != 0) {
      findings_.fatal(place_, tr("no usable georeferencing"), tr("none, or a rotation"),
                      tr("a tie point and a pixel scale"));
    }
    // GDAL gives the corner of a pixel, half a step from its node: the sum is off in its last digits.
    const auto tidy = [](double degrees) { return std::round(degrees * 1e12) / 1e12; };
    const int rows = GDALGetRasterYSize(dataset);
    const double south = corner[3] + corner[5] * (rows - 0.5);
    const double round_south = std::round(south * 1e6) / 1e6;
    const Lattice lattice{tidy(corner[0] + corner[1] / 2),
                          std::abs(round_south - south) < 1e-10 ? round_south : south,
                          corner[1],
                          -corner[5],
                          static_cast<std::size_t>(GDALGetRasterXSize(dataset)),
                          static_cast<std::size_t>(rows)};
    validate(lattice, place_, findings_);
    nodes_ += lattice.nodes();
    if (nodes_ > max_grid_nodes) {
      findings_.fatal(place_, tr("grids past the size limit"), tr("{nodes} nodes", {{"nodes", nodes_}}),
                      tr("at most {limit}", {{"limit", max_grid_nodes}}));
    }
    return lattice;
  }

  /// Row by row, so that memory follows what the file holds rather than what it claims.
  std::vector<double> read_bands(GDALDatasetH dataset, std::vector<int> bands, const Lattice& lattice) {
    std::vector<double> values;
    if (bands.empty()) return values;
    for (const int band : bands) check_blocks(dataset, band, lattice);
    const int count = static_cast<int>(bands.size());
    const int columns = static_cast<int>(lattice.columns);
    const int node_size = count * static_cast<int>(sizeof(double));
    for (int row = 0; row < static_cast<int>(lattice.rows); ++row) {
      const std::size_t start = values.size();
      values.resize(start + lattice.columns * bands.size());
      if (GDALDatasetRasterIO(dataset, GF_Read, 0, row, columns, 1, &values[start], columns, 1, GDT_Float64,
                              count, bands.data(), node_size, 0, sizeof(double)) != CE_None) {
        unreadable(CPLGetLastErrorMsg());
      }
    }
    const auto width = static_cast<std::ptrdiff_t>(lattice.columns * bands.size());
    for (auto top = values.begin(), bottom = values.end() - width; top < bottom;
         top += width, bottom -= width) {
      std::swap_ranges(top, top + width, bottom);
    }
    for (std::size_t i = 0; i < bands.size(); ++i)
      unpack(GDALGetRasterBand(dataset, bands[i]), values, i, bands.size());
    return values;
  }

  static void unpack(GDALRasterBandH band, std::vector<double>& values, std::size_t first,
                     std::size_t stride) {
    int has_nodata = 0;
    const double nodata = GDALGetRasterNoDataValue(band, &has_nodata);
    const double scale = GDALGetRasterScale(band, nullptr);
    const double offset = GDALGetRasterOffset(band, nullptr);
    for (std::size_t i = first; i < values.size(); i += stride) {
      if (has_nodata != 0 && static_cast<float>(values[i]) == static_cast<float>(nodata)) {
        values[i] = std::numeric_limits<double>::quiet_NaN();
      } else if (scale != 1 || offset != 0) {
        values[i] = values[i] * scale + offset;
      }
    }
  }

  void read_subgrid(GDALDatasetH dataset) {
    Subgrid subgrid{.grid = {bands_.kind, title_, lattice_of(dataset)}, .name = item(dataset, "grid_name")};
    Grid& grid = subgrid.grid;
    grid.values = read_bands(dataset, bands_.values, grid.lattice);
    const auto present = [&](int band) { return band <= GDALGetRasterCount(dataset); };
    if (std::ranges::all_of(bands_.accuracies, present)) {
      subgrid.accuracies = read_bands(dataset, bands_.accuracies, grid.lattice);
    }
    for (std::size_t i = 0; i < grid.values.size(); ++i) {
      double& value = grid.values[i] *= bands_.factors[i % bands_.factors.size()];
      if (is_plausible(value) || std::isnan(value)) continue;
      findings_.error(
          {0, tr("node at {place}", {{"place", node_name(grid.lattice, i / bands_.factors.size())}})},
          tr("bad value"), shortest(value), tr("a finite number below a million"));
    }
    if (bands_.kind != GridKind::horizontal_offset) recover_decimals(grid.values);
    subgrid.parent = parent_of(grid.lattice, item(dataset, "parent_grid_name"));
    file_.add(std::move(subgrid));
  }

  /// The named grid, or else the last one that encloses this one, as in PROJ.
  std::optional<std::size_t> parent_of(const Lattice& lattice, const std::string& name) {
    std::optional<std::size_t> named;
    for (std::size_t i = file_.subgrids.size(); i-- > 0;) {
      if (!name.empty() && file_.subgrids[i].name != name) continue;
      if (encloses(file_.subgrids[i].grid.lattice, lattice)) return i;
      if (!name.empty()) named = i;
    }
    if (!name.empty() && !named)
      findings_.error(place_, tr("unknown parent_grid_name"), excerpt(name), tr("an earlier grid_name"));
    return named;
  }

  Findings& findings_;
  double size_;
  Place place_;
  GridFile file_{GridFormat::tiff};
  Bands bands_;
  std::string title_;
  std::size_t nodes_ = 0;
};

}  // namespace

GridFile read_tiff(std::string_view bytes, Findings& findings) { return TiffReader{bytes, findings}.read(); }

}  // namespace proj_ign::grids::gdal
