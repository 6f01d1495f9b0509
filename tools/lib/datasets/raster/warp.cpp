#include "datasets/raster/warp.h"

#include <algorithm>
#include <cmath>
#include <cstring>

#include "base/os.h"
#include "datasets/raster/resampling.h"
#include "points/rewrite/ordered_work.h"

namespace proj_ign::datasets {
namespace {

/// The origins of a tile stay in a core's cache.
constexpr int tile_pixels = 1 << 15;
constexpr int max_tile_rows = 128;
constexpr int min_strip_rows = 16;
constexpr std::size_t strip_bytes = 1U << 21U;
constexpr unsigned max_threads = 8;
constexpr std::size_t sampled_pixels = 100'000;

template <std::size_t size>
void gather(const char* from, std::span<const std::ptrdiff_t> places, char* to) {
  for (const std::ptrdiff_t place : places) {
    if (place >= 0) std::memcpy(to, from + place * static_cast<std::ptrdiff_t>(size), size);
    to += size;
  }
}

/// Whole blocks of the result, with what one thread needs to fill them.
class Strip {
 public:
  void start(const Window& window) { rows_.window = window; }

  std::size_t size() const { return rows_.window.size(); }

  void fill(const Warp& job) {
    job_ = &job;
    const Window& all = rows_.window;
    rows_.bytes.resize(all.size() * bands() * pixel_bytes());
    mask_.assign(treatment().edges == Edges::mask ? all.size() : 0, UINT8_MAX);
    samples_.clear();
    const int tile_rows = std::min(all.rows, max_tile_rows);
    const int tile_columns = std::min(tile_pixels / tile_rows, 8 * max_tile_rows);
    for (int row = all.row; row < all.end_row(); row += tile_rows) {
      for (int column = all.column; column < all.end_column(); column += tile_columns) {
        tile_.window = all.within({column, row, tile_columns, tile_rows});
        fill_tile();
        store_tile();
      }
    }
  }

  void write(const Bands& result, WarpOutcome& outcome) {
    gdal::Session session;
    const Window& all = rows_.window;
    session.check(GDALDatasetRasterIO(result.raster(), GF_Write, all.column, all.row, all.columns, all.rows,
                                      rows_.bytes.data(), all.columns, all.rows, treatment().working_type,
                                      result.count(), nullptr, 0, 0, 0) == CE_None);
    // Blocks that waited in GDAL's cache would be written in any order, and by any thread.
    for (int band = 0; band < result.count(); ++band)
      session.check(GDALFlushRasterCache(result[band]) == CE_None);
    if (GDALRasterBandH mask = mask_.empty() ? nullptr : GDALGetMaskBand(result[0])) {
      session.check(GDALRasterIO(mask, GF_Write, all.column, all.row, all.columns, all.rows, mask_.data(),
                                 all.columns, all.rows, GDT_Byte, 0, 0) == CE_None &&
                    GDALFlushRasterCache(mask) == CE_None);
    }
    for (const std::vector<double>& values : samples_) outcome.sample.add_row(values);
    if (outcome.lost_heights.empty()) outcome.lost_heights = lost_heights_;
  }

 private:
  const Treatment& treatment() const { return job_->treatment; }
  std::size_t bands() const { return treatment().blanks.size(); }
  std::size_t pixel_bytes() const { return treatment().pixel_bytes(); }
  char* pixel(Patch& patch, std::size_t band, std::size_t index) const {
    return &patch.bytes[(band * patch.window.size() + index) * pixel_bytes()];
  }
  void clear(std::size_t band, std::size_t index) {
    std::memcpy(pixel(tile_, band, index), treatment().blanks[band].data(), pixel_bytes());
  }
  bool is_own(std::size_t index) const {
    return job_->mosaic.own_window().contains(origins_.columns[index], origins_.rows[index]);
  }
  void hide(std::size_t index) {
    const auto width = static_cast<std::size_t>(tile_.window.columns);
    if (!mask_.empty())
      mask_[rows_.window.index_of(tile_.window.column, tile_.window.row + static_cast<int>(index / width)) +
            index % width] = 0;
    if (treatment().edges == Edges::alpha) clear(bands() - 1, index);
    for (std::size_t band = 0; treatment().edges == Edges::nodata && band < bands(); ++band)
      clear(band, index);
  }

  void fill_tile() {
    job_->map.find(tile_.window, origins_);
    const Window& own = job_->mosaic.own_window();
    const int reach = treatment().blends() ? kernel_reach : 0;
    // A program that ignores a mask or an alpha band then shows the neighbours under it.
    const Window useful =
        treatment().edges == Edges::nodata ? own.grown(reach) : origins_.bounds.grown(reach);
    job_->mosaic.read(origins_.bounds.is_empty() ? Window{} : origins_.bounds.grown(reach).within(useful),
                      source_);
    tile_.bytes.resize(tile_.window.size() * bands() * pixel_bytes());
    const bool is_plain =
        !origins_.has_gaps && source_.states.empty() && origins_.bounds.within(own) == origins_.bounds;
    if (!is_plain || !treatment().blends()) find_places();
    if (treatment().blends() && !source_.window.is_empty()) {
      interpolate(source_, origins_, treatment(), tile_);
      avoid_nodata();
    }
    for (std::size_t band = 0; !treatment().blends() && !source_.window.is_empty() && band < bands(); ++band)
      copy_nearest(band);
    if (!is_plain) fill_the_rest();
    if (treatment().converts_heights) convert_heights(is_plain);
    if (bands() == 1 && job_->transform.moves_points()) take_sample();
  }

  /// For each pixel of the tile, the nearest of the source, or -1.
  void find_places() {
    places_.resize(tile_.window.size());
    const Window& from = source_.window;
    for (std::size_t i = 0; i < places_.size(); ++i) {
      const double x = origins_.columns[i] - from.column;
      const double y = origins_.rows[i] - from.row;
      const bool is_inside = x >= 0 && y >= 0 && x < from.columns && y < from.rows;
      places_[i] =
          is_inside ? static_cast<std::ptrdiff_t>(y) * from.columns + static_cast<std::ptrdiff_t>(x) : -1;
    }
  }

  void copy_nearest(std::size_t band) {
    const std::size_t size = pixel_bytes();
    const auto copy = size == 1   ? gather<1>
                      : size == 2 ? gather<2>
                      : size == 4 ? gather<4>
                      : size == 8 ? gather<8>
                                  : gather<16>;
    copy(pixel(source_, band, 0), places_, pixel(tile_, band, 0));
  }

  /// The pixels that come from no filled pixel, or from a neighbour's.
  void fill_the_rest() {
    for (std::size_t i = 0; i < places_.size(); ++i) {
      const auto place = static_cast<std::size_t>(places_[i]);
      bool has_value = places_[i] >= 0 && source_.states.empty();
      for (std::size_t band = 0; !has_value && places_[i] < 0 && band < bands(); ++band) clear(band, i);
      for (std::size_t band = 0; places_[i] >= 0 && !source_.states.empty() && band < bands(); ++band) {
        const PixelState state = source_.states[band * source_.window.size() + place];
        has_value = has_value || state != PixelState::empty;
        if (state == PixelState::empty && treatment().nodata[band]) {
          clear(band, i);
        } else if (state != PixelState::filled) {
          std::memcpy(pixel(tile_, band, i), pixel(source_, band, place), pixel_bytes());
        }
      }
      if (!has_value || !is_own(i)) hide(i);
    }
  }

  /// A whole number that is interpolated must not fall on the nodata value, and become a hole.
  template <class Value>
  void avoid(double nodata, std::span<Value> values) const {
    const GDALDataType type = treatment().result_type;
    const bool is_least = GDALAdjustValueToDataType(type, nodata - 1, nullptr, nullptr) == nodata;
    const bool is_most = GDALAdjustValueToDataType(type, nodata + 1, nullptr, nullptr) == nodata;
    const double low = is_least ? -HUGE_VAL : nodata - 0.5;
    const double high = is_most ? HUGE_VAL : nodata + 0.5;
    for (Value& value : values) {
      if (value >= low && value <= high)
        value = static_cast<Value>(is_most || (value < nodata && !is_least) ? nodata - 1 : nodata + 1);
    }
  }

  void avoid_nodata() {
    for (std::size_t band = 0; GDALDataTypeIsFloating(treatment().result_type) == 0 && band < bands();
         ++band) {
      const std::optional<double> nodata = treatment().nodata[band];
      char* const start = pixel(tile_, band, 0);
      const std::size_t size = nodata ? tile_.window.size() : 0;
      if (treatment().working_type == GDT_Byte)
        avoid(nodata.value_or(0), std::span{reinterpret_cast<std::uint8_t*>(start), size});
      if (treatment().working_type == GDT_Float32)
        avoid(nodata.value_or(0), std::span{reinterpret_cast<float*>(start), size});
      if (treatment().working_type == GDT_Float64)
        avoid(nodata.value_or(0), std::span{reinterpret_cast<double*>(start), size});
    }
  }

  void convert_heights(bool is_plain) {
    auto* const values = reinterpret_cast<double*>(tile_.bytes.data());
    const auto [scale, offset] = job_->scale_and_offset;
    route::PointBlock points;
    std::vector<std::size_t> indexes;
    for (std::size_t i = 0; i < tile_.window.size(); ++i) {
      const bool is_filled =
          is_plain || (places_[i] >= 0 && is_own(i) &&
                       (source_.states.empty() ||
                        source_.states[static_cast<std::size_t>(places_[i])] == PixelState::filled));
      if (!is_filled) continue;
      const Vec3 point = job_->source.point_at(origins_.columns[i], origins_.rows[i]);
      points.x.push_back(point.x);
      points.y.push_back(point.y);
      points.z.push_back(values[i] * scale + offset);
      indexes.push_back(i);
    }
    if (indexes.empty()) return;
    if (const auto refused = job_->transform.apply(points, true)) lost_heights_ = refused->cause;
    for (std::size_t i = 0; i < indexes.size(); ++i) {
      values[indexes[i]] = (points.z[i] - offset) / scale;
      if (std::isnan(points.x[i])) hide(indexes[i]);
    }
  }

  void take_sample() {
    const Window& from = source_.window;
    const std::size_t step =
        std::clamp<std::size_t>(job_->mosaic.own_window().size() / sampled_pixels, 1, max_tile_rows);
    for (std::size_t start = 0; start < from.size(); start += step * static_cast<std::size_t>(from.columns)) {
      std::vector<double>& values = samples_.emplace_back(from.columns);
      GDALCopyWords(pixel(source_, 0, start), treatment().working_type, static_cast<int>(pixel_bytes()),
                    values.data(), GDT_Float64, sizeof(double), from.columns);
      for (std::size_t i = 0; i < values.size(); ++i) {
        if (values[i] == treatment().nodata[0] ||
            (!source_.states.empty() && source_.states[start + i] != PixelState::filled))
          values[i] = NAN;
      }
    }
  }

  void store_tile() {
    const Window& own = tile_.window;
    for (std::size_t band = 0; band < bands(); ++band) {
      for (int row = own.row; row < own.end_row(); ++row)
        std::memcpy(pixel(rows_, band, rows_.window.index_of(own.column, row)),
                    pixel(tile_, band, own.index_of(own.column, row)),
                    static_cast<std::size_t>(own.columns) * pixel_bytes());
    }
  }

  const Warp* job_ = nullptr;
  Patch rows_;
  std::vector<std::uint8_t> mask_;
  std::vector<std::vector<double>> samples_;
  std::string lost_heights_;

  Patch tile_;
  Patch source_;
  Origins origins_;
  std::vector<std::ptrdiff_t> places_;
};

}  // namespace

WarpOutcome warp(const Warp& job, const Bands& result, const std::function<void(double)>& advanced) {
  const Window all = result.window();
  int block_columns = 0;
  int block_rows = 0;
  GDALGetBlockSize(result[0], &block_columns, &block_rows);
  // A compressed block is written once, and whole.
  const auto pixels =
      static_cast<int>(strip_bytes / (job.treatment.pixel_bytes() * job.treatment.blanks.size()));
  const int rows =
      block_rows * std::max(std::clamp(pixels / all.columns, min_strip_rows, max_tile_rows) / block_rows, 1);
  const int columns = block_columns * std::max(pixels / rows / block_columns, 1);
  const unsigned threads =
      std::min({os::core_count(), max_threads, static_cast<unsigned>(all.rows / rows + 1)});
  // The rows of the result run across those of the source, which GDAL must then keep.
  const int slant = std::abs(all.rows - job.source.rows);
  const gdal::CacheClaim claim{
      job.mosaic.bytes_of_rows(rows * static_cast<int>(columns < all.columns ? 1 : threads + 1), slant)};
  WarpOutcome outcome;
  Window next{0, 0, columns, rows};
  double done = 0;
  points::run_in_order<Strip>(
      threads,
      [&](Strip& strip) {
        const Window own = all.within(next);
        strip.start(own);
        next = next.end_column() < all.columns ? Window{next.end_column(), next.row, columns, rows}
                                               : Window{0, next.end_row(), columns, rows};
        return !own.is_empty();
      },
      [&](Strip& strip) { strip.fill(job); },
      [&](Strip& strip) {
        strip.write(result, outcome);
        advanced(done += static_cast<double>(strip.size()) / static_cast<double>(all.size()));
      });
  return outcome;
}

}  // namespace proj_ign::datasets
