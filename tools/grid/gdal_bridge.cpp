// Reads Geodetic TIFF (PROJ's "Geodetic TIFF grids" specification) through GDAL. GDAL gets the bytes, never a
// name, so it opens no other file and no URL.
#include <cpl_conv.h>
#include <cpl_string.h>
#include <cpl_vsi.h>
#include <gdal.h>
#include <gdal_frmts.h>
#include <ogr_srs_api.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <memory>
#include <numbers>

#include "base/text.h"
#include "grid/bridges.h"

namespace proj_ign {
namespace {

struct Closer {
  void operator()(GDALDatasetH dataset) const { GDALClose(dataset); }
};
using Dataset = std::unique_ptr<void, Closer>;

struct Releaser {
  void operator()(OGRSpatialReferenceH crs) const { OSRRelease(crs); }
};
using Crs = std::unique_ptr<std::remove_pointer_t<OGRSpatialReferenceH>, Releaser>;

std::string text_of(const char* text) { return text == nullptr ? "" : printable(text); }
std::string item(GDALMajorObjectH object, const std::string& name) {
  return text_of(GDALGetMetadataItem(object, name.c_str(), nullptr));
}

void start_gdal() {
  CPLSetErrorHandler(CPLQuietErrorHandler);
  CPLSetConfigOption("GDAL_PAM_ENABLED", "NO");
  CPLSetConfigOption("GTIFF_POINT_GEO_IGNORE", "NO");
  CPLSetConfigOption("GTIFF_IGNORE_READ_ERRORS", "NO");
  GDALRegister_GTiff();
}

std::string epsg_code(OGRSpatialReferenceH crs) {
  if (text_of(OSRGetAuthorityName(crs, nullptr)) != "EPSG") return "";
  return "EPSG:" + text_of(OSRGetAuthorityCode(crs, nullptr));
}

bool in_greenwich_degrees(OGRSpatialReferenceH crs) {
  return OSRGetPrimeMeridian(crs, nullptr) == 0 &&
         std::abs(OSRGetAngularUnits(crs, nullptr) - std::numbers::pi / 180) < 1e-9;
}

Datum datum_of(OGRSpatialReferenceH crs) {
  Datum datum{text_of(OSRGetName(crs)), epsg_code(crs)};
  if (datum.crs == "EPSG:4275" || text_of(OSRGetAuthorityCode(crs, nullptr)) == "NTF") return Datum::ntf();
  if (datum.crs == "EPSG:4171" || datum.crs == "EPSG:4964") datum.name = Datum::rgf93().name;
  if (datum.crs.empty()) {
    const std::array<const char*, 2> options{"FORMAT=WKT2", nullptr};
    char* wkt = nullptr;
    OSRExportToWktEx(crs, &wkt, options.data());
    datum.crs = text_of(wkt);
    CPLFree(wkt);
  }
  // GDAL fills the gaps of a CRS with WGS 84, which the file has not stated.
  if (datum.crs.find("unretrievable") != std::string::npos) return {};
  if (OSRIsVertical(crs) == 0) {
    datum.semi_major = OSRGetSemiMajor(crs, nullptr);
    datum.semi_minor = OSRGetSemiMinor(crs, nullptr);
  }
  return datum;
}

Crs crs_from_code(const std::string& code) {
  // GDAL would also take a file name or a URL, but not inside a URN.
  const std::size_t colon = code.find(':');
  const auto plain = [](unsigned char letter) {
    return std::isalnum(letter) != 0 || letter == '_' || letter == ':';
  };
  if (std::ranges::count(code, ':') != 1 || !std::ranges::all_of(code, plain)) return nullptr;
  Crs crs{OSRNewSpatialReference(nullptr)};
  std::string authority = code.substr(0, colon);
  for (char& letter : authority) letter = static_cast<char>(std::toupper(letter));
  const std::string urn = cat("urn:ogc:def:crs:", authority, ':', code.substr(colon));
  return OSRSetFromUserInput(crs.get(), urn.c_str()) == OGRERR_NONE ? std::move(crs) : nullptr;
}

std::optional<ResolvedCrs> resolve_crs(const std::string& code) {
  start_gdal();
  const Crs crs = crs_from_code(code);
  if (!crs || OSRIsProjected(crs.get()) != 0 || OSRIsCompound(crs.get()) != 0) return std::nullopt;
  ResolvedCrs resolved{datum_of(crs.get()), OSRIsVertical(crs.get()) != 0};
  if (OSRIsGeographic(crs.get()) != 0) {
    if (!in_greenwich_degrees(crs.get())) return std::nullopt;
    resolved.geographic_crs = epsg_code(crs.get());
  }
  return resolved;
}

/// `side` is "source" or "target".
std::optional<Datum> stated_datum(GDALDatasetH dataset, const std::string& side) {
  if (const std::string code = item(dataset, side + "_crs_epsg_code"); !code.empty()) {
    const Crs crs = crs_from_code("EPSG:" + code);
    // The code may be newer than this PROJ.
    return crs ? datum_of(crs.get()) : Datum{"", "EPSG:" + code};
  }
  std::string wkt = item(dataset, side + "_crs_wkt");
  const Crs crs{OSRNewSpatialReference(nullptr)};
  char* start = wkt.data();
  if (wkt.empty() || OSRImportFromWkt(crs.get(), &start) != OGRERR_NONE) return std::nullopt;
  return datum_of(crs.get());
}

/// The bands that hold a grid's values and its accuracies, in a Grid's order, numbered from 1.
struct Bands {
  std::vector<int> values;
  std::vector<int> accuracies;
};

class TiffReader {
 public:
  TiffReader(std::string_view bytes, Findings& findings) : findings_{findings} {
    start_gdal();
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
      findings_.fatal({}, "too many sub-grids", cat(count), cat("at most ", max_subgrids));
    read_subgrid(first.get());
    for (std::size_t i = 2; i <= count; ++i) {
      place_ = {0, cat("directory ", i)};
      read_subgrid(open(CSLFetchNameValueDef(directories, cat("SUBDATASET_", i, "_NAME").c_str(), "")).get());
    }
    return std::move(file_);
  }

 private:
  static constexpr const char* memory_name = "/vsimem/grid.tif";

  [[noreturn]] void unreadable() {
    findings_.fatal(place_, "damaged or truncated TIFF",
                    cat("that GDAL says \"", text_of(CPLGetLastErrorMsg()), '"'), "a readable image");
  }

  Dataset open(const char* name) {
    const std::array<const char*, 2> drivers{"GTiff", nullptr};
    CPLErrorReset();
    Dataset dataset{
        GDALOpenEx(name, GDAL_OF_RASTER | GDAL_OF_VERBOSE_ERROR, drivers.data(), nullptr, nullptr)};
    if (!dataset) unreadable();
    // A broken chain of directories shows only as an error left behind by this call.
    GDALGetMetadata(dataset.get(), "SUBDATASETS");
    if (CPLGetLastErrorType() >= CE_Failure) unreadable();
    return dataset;
  }

  static std::vector<int> find_bands(GDALDatasetH dataset, const std::vector<std::string>& names) {
    std::vector<int> found;
    for (const std::string& name : names) {
      for (int band = 1; band <= GDALGetRasterCount(dataset); ++band) {
        if (text_of(GDALGetDescription(GDALGetRasterBand(dataset, band))) != name) continue;
        found.push_back(band);
        break;
      }
    }
    return found.size() == names.size() ? found : std::vector<int>{};
  }

  /// By their descriptions, or else by TYPE and position, as PROJ does.
  void identify_bands(GDALDatasetH dataset) {
    struct Type {
      std::string name;
      GridKind kind;
      std::vector<std::string> values;
      std::vector<std::string> accuracies;
      std::vector<int> positions;
    };
    const std::array<Type, 4> types{{
        {"HORIZONTAL_OFFSET",
         GridKind::horizontal_offset,
         {"longitude_offset", "latitude_offset"},
         {"longitude_offset_accuracy", "latitude_offset_accuracy"},
         {2, 1}},
        {"GEOCENTRIC_TRANSLATION",
         GridKind::geocentric_translation,
         {"x_translation", "y_translation", "z_translation"},
         {"translation_accuracy"},
         {1, 2, 3}},
        {"VERTICAL_OFFSET_GEOGRAPHIC_TO_VERTICAL",
         GridKind::vertical,
         {"geoid_undulation"},
         {"geoid_undulation_accuracy"},
         {1}},
        {"VERTICAL_OFFSET_VERTICAL_TO_VERTICAL",
         GridKind::vertical,
         {"vertical_offset"},
         {"vertical_offset_accuracy"},
         {1}},
    }};
    const std::string stated = item(dataset, "TYPE");
    const int count = GDALGetRasterCount(dataset);
    const bool described = count > 0 && *GDALGetDescription(GDALGetRasterBand(dataset, 1)) != '\0';
    for (const Type& type : types) {
      if (!stated.empty() && stated != type.name) continue;
      bands_ = {find_bands(dataset, type.values), find_bands(dataset, type.accuracies)};
      const bool lone_band = count == 1 && type.kind == GridKind::vertical;
      if (!described && (!stated.empty() || lone_band) && count >= std::ssize(type.positions)) {
        bands_.values = type.positions;
      }
      if (bands_.values.empty()) continue;
      if (stated.empty()) findings_.warning(place_, "no TYPE in the metadata", "nothing", type.name);
      kind_ = type.kind;
      file_.between_altitudes = &type == &types.back();
      return;
    }
    findings_.fatal(place_, "not a Geodetic TIFF of a known kind",
                    cat("TYPE ", excerpt(stated), " and ", count, " bands"),
                    "horizontal offsets, geocentric translations or vertical offsets, with their bands");
  }

  /// What turns a band's values into arc-seconds east and north, or into metres.
  double factor_of(GDALRasterBandH band) {
    const std::string unit = lower(text_of(GDALGetRasterUnitType(band)));
    const double sign = item(band, "positive_value") == "west" ? -1 : 1;
    if (kind_ != GridKind::horizontal_offset) {
      if (unit.empty() || unit == "metre" || unit == "meter" || unit == "m") return 1;
      findings_.fatal(place_, "unknown unit", excerpt(unit), "metre");
    }
    if (unit.empty() || unit == "arc-second") return sign;
    if (unit == "degree") return sign * 3600;
    if (unit == "radian") return sign * Angle::from_radians(1).arc_seconds();
    findings_.fatal(place_, "unknown unit", excerpt(unit), "arc-second, degree or radian");
  }

  /// The first directory speaks for the others.
  void read_description(GDALDatasetH dataset) {
    identify_bands(dataset);
    for (const int band : bands_.values) factors_.push_back(factor_of(GDALGetRasterBand(dataset, band)));
    if (!bands_.accuracies.empty()) {
      file_.accuracies_in_arc_seconds =
          text_of(GDALGetRasterUnitType(GDALGetRasterBand(dataset, bands_.accuracies[0]))) == "arc-second";
    }
    title_ = item(dataset, "TIFFTAG_IMAGEDESCRIPTION");
    file_.copyright = item(dataset, "TIFFTAG_COPYRIGHT");
    file_.area_of_use = item(dataset, "area_of_use");

    Datum index;
    OGRSpatialReferenceH crs = GDALGetSpatialRef(dataset);
    if (crs != nullptr &&
        (OSRIsProjected(crs) != 0 || (OSRIsGeographic(crs) != 0 && !in_greenwich_degrees(crs)))) {
      findings_.fatal(place_, "nodes not placed by longitude and latitude", excerpt(text_of(OSRGetName(crs))),
                      "degrees from Greenwich");
    }
    if (crs != nullptr && OSRIsGeographic(crs) != 0) {
      index = datum_of(crs);
      file_.index_crs = epsg_code(crs);
    }
    const bool by_source = kind_ != GridKind::geocentric_translation && !file_.between_altitudes;
    file_.source = stated_datum(dataset, "source").value_or(by_source ? index : Datum{});
    file_.target = stated_datum(dataset, "target").value_or(Datum{});
  }

  Lattice lattice_of(GDALDatasetH dataset) {
    std::array<double, 6> corner{};
    if (GDALGetGeoTransform(dataset, corner.data()) != CE_None || corner[2] != 0 || corner[4] != 0) {
      findings_.fatal(place_, "no usable georeferencing", "none, or a rotation",
                      "a tie point and a pixel scale");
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
      findings_.fatal(place_, "grids past the size limit", cat(nodes_, " nodes"),
                      cat("at most ", max_grid_nodes));
    }
    return lattice;
  }

  /// Row by row, so that memory follows what the file holds rather than what it claims.
  std::vector<double> read_bands(GDALDatasetH dataset, std::vector<int> bands, const Lattice& lattice) {
    std::vector<double> values;
    if (bands.empty()) return values;
    const int count = static_cast<int>(bands.size());
    const int columns = static_cast<int>(lattice.columns);
    const int node_size = count * static_cast<int>(sizeof(double));
    for (int row = 0; row < static_cast<int>(lattice.rows); ++row) {
      const std::size_t start = values.size();
      values.resize(start + lattice.columns * bands.size());
      if (GDALDatasetRasterIO(dataset, GF_Read, 0, row, columns, 1, &values[start], columns, 1, GDT_Float64,
                              count, bands.data(), node_size, 0, sizeof(double)) != CE_None) {
        unreadable();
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
    Subgrid subgrid{.grid = {kind_, title_, lattice_of(dataset)}, .name = item(dataset, "grid_name")};
    Grid& grid = subgrid.grid;
    grid.values = read_bands(dataset, bands_.values, grid.lattice);
    const auto present = [&](int band) { return band <= GDALGetRasterCount(dataset); };
    if (std::ranges::all_of(bands_.accuracies, present)) {
      subgrid.accuracies = read_bands(dataset, bands_.accuracies, grid.lattice);
    }
    for (std::size_t i = 0; i < grid.values.size(); ++i) {
      double& value = grid.values[i] *= factors_[i % factors_.size()];
      if (is_plausible(value) || std::isnan(value)) continue;
      findings_.error({0, cat("node at ", node_name(grid.lattice, i / factors_.size()))}, "bad value",
                      shortest(value), "a finite number below a million");
    }
    if (kind_ != GridKind::horizontal_offset) recover_decimals(grid.values);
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
      findings_.error(place_, "unknown parent_grid_name", excerpt(name), "an earlier grid_name");
    return named;
  }

  Findings& findings_;
  Place place_;
  GridFile file_{GridFormat::tiff};
  GridKind kind_ = GridKind::vertical;
  Bands bands_;
  std::vector<double> factors_;
  std::string title_;
  std::size_t nodes_ = 0;
};

GridFile read_tiff(std::string_view bytes, Findings& findings) { return TiffReader{bytes, findings}.read(); }

}  // namespace

extern "C" [[gnu::visibility("default")]] const GdalBridge proj_ign_bridge{read_tiff, resolve_crs};

}  // namespace proj_ign
