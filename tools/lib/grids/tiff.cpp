// Follows PROJ's "Geodetic TIFF grids" specification. Written with libtiff rather than GDAL, which would take
// longer to load than this takes to run, and drops the EPSG codes that its own PROJ does not know.
#include "grids/tiff.h"

#include <tiffio.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <memory>

#include "base/text.h"
#include "grids/tiff_metadata.h"

namespace proj_ign::grids {
namespace {

constexpr float nodata = -32768;

enum Tag : std::uint16_t {
  pixel_scale = 33550,
  tie_point = 33922,
  geo_keys = 34735,
  geo_doubles = 34736,
  gdal_metadata = 42112,
  gdal_nodata = 42113,
};

/// A file in memory, for libtiff.
struct Memory {
  std::string bytes;
  std::size_t at = 0;

  static Memory& of(thandle_t handle) { return *static_cast<Memory*>(handle); }

  static tmsize_t read(thandle_t handle, void* data, tmsize_t size) {
    Memory& memory = of(handle);
    if (memory.at >= memory.bytes.size()) return 0;
    const std::size_t got =
        memory.bytes.copy(static_cast<char*>(data), static_cast<std::size_t>(size), memory.at);
    memory.at += got;
    return static_cast<tmsize_t>(got);
  }

  static tmsize_t write(thandle_t handle, void* data, tmsize_t size) {
    Memory& memory = of(handle);
    const auto length = static_cast<std::size_t>(size);
    memory.bytes.resize(std::max(memory.bytes.size(), memory.at + length));
    std::memcpy(&memory.bytes[memory.at], data, length);
    memory.at += length;
    return size;
  }

  static toff_t seek(thandle_t handle, toff_t offset, int whence) {
    Memory& memory = of(handle);
    return memory.at = offset + (whence == SEEK_CUR   ? memory.at
                                 : whence == SEEK_END ? memory.bytes.size()
                                                      : 0);
  }

  static toff_t size(thandle_t handle) { return of(handle).bytes.size(); }
};

void check(bool done) {
  if (!done) throw DataError{tr("libtiff could not encode the grid")};
}

/// libtiff forgets them with each directory.
void declare_tags(TIFF* tiff) {
  static std::array<char, 8> name{"GeoTIFF"};
  const auto field = [](Tag tag, TIFFDataType type) {
    const auto counted = static_cast<unsigned char>(type != TIFF_ASCII);
    return TIFFFieldInfo{tag, TIFF_VARIABLE, TIFF_VARIABLE, type, FIELD_CUSTOM, 1, counted, name.data()};
  };
  const std::array fields{field(pixel_scale, TIFF_DOUBLE),  field(tie_point, TIFF_DOUBLE),
                          field(geo_keys, TIFF_SHORT),      field(geo_doubles, TIFF_DOUBLE),
                          field(gdal_metadata, TIFF_ASCII), field(gdal_nodata, TIFF_ASCII)};
  check(TIFFMergeFieldInfo(tiff, fields.data(), fields.size()) == 0);
}

void set_georeferencing(TIFF* tiff, const GridFile& file, const Lattice& lattice) {
  const std::array scale{lattice.longitude_step, lattice.latitude_step, 0.0};
  const std::array north_west{0.0, 0.0, 0.0, lattice.west, lattice.north(), 0.0};
  TIFFSetField(tiff, pixel_scale, 3, scale.data());
  TIFFSetField(tiff, tie_point, 6, north_west.data());

  // After a header, each key is its number, the tag that holds its value (0: itself), a count and a value.
  // 1024 = 2 is a geographic model, and 1025 = 2 is PixelIsPoint.
  std::vector<std::uint16_t> keys{1, 1, 1, 0, 1024, 0, 1, 2, 1025, 0, 1, 2};
  constexpr std::uint16_t user_defined = 32767;
  const double code =
      file.index_crs.starts_with("EPSG:") ? parse_number(file.index_crs.substr(5)).value_or(0) : 0;
  const Datum& datum = file.kind() == GridKind::geocentric_translation ? file.target : file.source;
  if (code > 0 && code < user_defined) {
    keys.insert(keys.end(), {2048, 0, 1, static_cast<std::uint16_t>(code)});
  } else if (datum.ellipsoid()) {
    keys.insert(keys.end(), {2048, 0,           1, user_defined,
                             2050, 0,           1, user_defined,
                             2054, 0,           1, 9102,
                             2056, 0,           1, user_defined,
                             2057, geo_doubles, 1, 0,
                             2058, geo_doubles, 1, 1});
    const std::array axes{datum.semi_major, datum.semi_minor};
    TIFFSetField(tiff, geo_doubles, 2, axes.data());
  }
  keys[3] = static_cast<std::uint16_t>(keys.size() / 4 - 1);
  TIFFSetField(tiff, geo_keys, static_cast<int>(keys.size()), keys.data());
}

/// The samples of a strip or tile, whose rows run from the north.
std::vector<float> block(const Lattice& lattice, const std::vector<TiffBand>& bands, std::size_t left,
                         std::size_t top, std::size_t width, std::size_t height) {
  std::vector<float> samples(width * height * bands.size());
  for (std::size_t y = 0; y < std::min(height, lattice.rows - top); ++y) {
    float* sample = &samples[y * width * bands.size()];
    const std::size_t first = (lattice.rows - 1 - top - y) * lattice.columns + left;
    for (std::size_t node = first; node < first + std::min(width, lattice.columns - left); ++node) {
      for (const TiffBand& band : bands) {
        const double value = (*band.values)[node * band.stride + band.first];
        *sample++ = std::isnan(value) ? nodata : static_cast<float>(value);
      }
    }
  }
  return samples;
}

void write_samples(TIFF* tiff, const Lattice& lattice, const std::vector<TiffBand>& bands) {
  // PROJ keeps twelve decoded blocks, so one strip is by far the quickest until it weighs on memory.
  constexpr std::size_t largest_strip = 12'000'000;  // samples
  constexpr std::uint32_t tile = 256;
  if (lattice.nodes() * bands.size() <= largest_strip) {
    TIFFSetField(tiff, TIFFTAG_ROWSPERSTRIP, static_cast<std::uint32_t>(lattice.rows));
    std::vector<float> samples = block(lattice, bands, 0, 0, lattice.columns, lattice.rows);
    return check(TIFFWriteEncodedStrip(tiff, 0, samples.data(), std::ssize(samples) * 4) > 0);
  }
  TIFFSetField(tiff, TIFFTAG_TILEWIDTH, tile);
  TIFFSetField(tiff, TIFFTAG_TILELENGTH, tile);
  std::uint32_t index = 0;
  for (std::size_t top = 0; top < lattice.rows; top += tile) {
    for (std::size_t left = 0; left < lattice.columns; left += tile) {
      std::vector<float> samples = block(lattice, bands, left, top, tile, tile);
      check(TIFFWriteEncodedTile(tiff, index++, samples.data(), std::ssize(samples) * 4) > 0);
    }
  }
}

void write_directory(TIFF* tiff, const GridFile& file, const Subgrid& subgrid) {
  const Grid& grid = subgrid.grid;
  const std::vector<TiffBand> bands = tiff_bands(file, subgrid);
  const int count = static_cast<int>(bands.size());
  declare_tags(tiff);
  TIFFSetField(tiff, TIFFTAG_IMAGEWIDTH, static_cast<std::uint32_t>(grid.lattice.columns));
  TIFFSetField(tiff, TIFFTAG_IMAGELENGTH, static_cast<std::uint32_t>(grid.lattice.rows));
  TIFFSetField(tiff, TIFFTAG_SAMPLESPERPIXEL, count);
  TIFFSetField(tiff, TIFFTAG_BITSPERSAMPLE, 32);
  TIFFSetField(tiff, TIFFTAG_SAMPLEFORMAT, SAMPLEFORMAT_IEEEFP);
  TIFFSetField(tiff, TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MINISBLACK);
  TIFFSetField(tiff, TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG);
  const std::vector<std::uint16_t> extra(bands.size(), EXTRASAMPLE_UNSPECIFIED);
  if (count > 1) TIFFSetField(tiff, TIFFTAG_EXTRASAMPLES, count - 1, extra.data());
  check(TIFFSetField(tiff, TIFFTAG_COMPRESSION, COMPRESSION_ADOBE_DEFLATE) == 1);
  TIFFSetField(tiff, TIFFTAG_PREDICTOR, PREDICTOR_FLOATINGPOINT);
  TIFFSetField(tiff, TIFFTAG_ZIPQUALITY, 4);
  if (!grid.title.empty()) TIFFSetField(tiff, TIFFTAG_IMAGEDESCRIPTION, grid.title.c_str());
  if (!file.copyright.empty()) TIFFSetField(tiff, TIFFTAG_COPYRIGHT, file.copyright.c_str());
  TIFFSetField(tiff, gdal_metadata, tiff_metadata(file, subgrid, bands).c_str());
  const auto is_hole = [](double value) { return std::isnan(value); };
  if (std::ranges::any_of(grid.values, is_hole) || std::ranges::any_of(subgrid.accuracies, is_hole)) {
    TIFFSetField(tiff, gdal_nodata, shortest(nodata).c_str());
  }
  set_georeferencing(tiff, file, grid.lattice);
  write_samples(tiff, grid.lattice, bands);
  check(TIFFWriteDirectory(tiff) == 1);
}

}  // namespace

std::string write_tiff(const GridFile& file) {
  TIFFSetWarningHandler(nullptr);
  Memory memory;
  {
    const std::unique_ptr<TIFF, decltype(&TIFFClose)> tiff{
        TIFFClientOpen(
            "grid", "wlm", &memory, Memory::read, Memory::write, Memory::seek, [](thandle_t) { return 0; },
            Memory::size, nullptr, nullptr),
        TIFFClose};
    check(tiff != nullptr);
    for (const Subgrid& subgrid : file.subgrids) write_directory(tiff.get(), file, subgrid);
  }
  return std::move(memory.bytes);
}

}  // namespace proj_ign::grids
