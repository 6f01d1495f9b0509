#include "datasets/raster/resampling.h"

#include <algorithm>
#include <cmath>

namespace proj_ign::datasets {
namespace {

/// What GDAL takes for a transformer.
struct Lookup {
  /// GDAL looks here for the signature of its own.
  std::array<char, 64> signature{};
  const Origins& origins;
  Window tile;
  Window source;

  static int run(void* self, int /*backwards*/, int count, double* x, double* y, double* /*z*/,
                 int* succeeded) {
    const Lookup& own = *static_cast<const Lookup*>(self);
    const bool is_row = count == own.tile.columns && count > 1 && x[0] == 0.5 &&
                        x[count - 1] == count - 0.5 && y[0] == y[count - 1];
    const auto index_of = [&](int i) {
      return static_cast<std::size_t>(std::clamp(y[i], 0.0, own.tile.rows - 1.0)) *
                 static_cast<std::size_t>(own.tile.columns) +
             static_cast<std::size_t>(std::clamp(x[i], 0.0, own.tile.columns - 1.0));
    };
    const auto fill = [&](int start, int size, std::size_t index) {
      const double left = own.source.column;
      const double top = own.source.row;
      for (int i = 0; i < size; ++i) x[start + i] = own.origins.columns[index + i] - left;
      for (int i = 0; i < size; ++i) y[start + i] = own.origins.rows[index + i] - top;
    };
    for (int i = 0; i < (is_row ? 1 : count); ++i) fill(i, is_row ? count : 1, index_of(i));
    std::fill_n(succeeded, count, TRUE);
    for (int i = 0; own.origins.has_gaps && i < count; ++i) succeeded[i] = std::isnan(x[i]) ? FALSE : TRUE;
    return TRUE;
  }
};

/// Some bands of a patch, which GDAL reads where they are.
gdal::DatasetHandle raster_over(const Patch& patch, const Treatment& treatment, std::size_t first,
                                std::size_t count) {
  gdal::DatasetHandle raster{GDALCreate(gdal::driver_named("MEM"), "", patch.window.columns,
                                        patch.window.rows, 0, treatment.working_type, nullptr)};
  for (std::size_t band = first; raster && band < first + count; ++band) {
    const void* const start = &patch.bytes[band * patch.window.size() * treatment.pixel_bytes()];
    GDALAddBand(raster.get(), treatment.working_type,
                gdal::List{{cat("DATAPOINTER=", reinterpret_cast<std::uintptr_t>(start))}});
  }
  return raster;
}

void add_mask(GDALDatasetH raster, const Window& window, std::span<const PixelState> states) {
  std::vector<std::uint8_t> mask(states.size());
  std::ranges::transform(states, mask.begin(),
                         [](PixelState state) { return state == PixelState::filled ? 255 : 0; });
  gdal::Session session;
  session.check(GDALCreateDatasetMaskBand(raster, GMF_PER_DATASET) == CE_None &&
                GDALRasterIO(GDALGetMaskBand(GDALGetRasterBand(raster, 1)), GF_Write, 0, 0, window.columns,
                             window.rows, mask.data(), window.columns, window.rows, GDT_Byte, 0,
                             0) == CE_None);
}

}  // namespace

void interpolate(const Patch& source, const Origins& origins, const Treatment& treatment, Patch& tile) {
  gdal::Session session;
  const std::size_t size = source.window.size();
  const auto states_of = [&](std::size_t band) {
    return source.states.empty() ? std::span<const PixelState>{}
                                 : std::span{source.states}.subspan(band * size, size);
  };
  Lookup lookup{.origins = origins, .tile = tile.window, .source = source.window};
  // GDAL is several times as fast without a mask, and has one mask for all the bands.
  for (std::size_t first = 0, count = 1; first < treatment.blanks.size(); first += std::exchange(count, 1)) {
    const auto states = states_of(first);
    while (first + count < treatment.blanks.size() && std::ranges::equal(states, states_of(first + count)))
      ++count;
    const auto filled = static_cast<std::size_t>(std::ranges::count(states, PixelState::filled));
    if (filled == 0 && !states.empty()) continue;
    const gdal::DatasetHandle from = raster_over(source, treatment, first, count);
    const gdal::DatasetHandle to = raster_over(tile, treatment, first, count);
    session.check(from && to);
    if (filled < states.size()) add_mask(from.get(), source.window, states);
    const gdal::Owner<GDALWarpOptions*, GDALDestroyWarpOptions> options{GDALCreateWarpOptions()};
    options->hSrcDS = from.get();
    options->hDstDS = to.get();
    options->eResampleAlg = treatment.resampling;
    options->eWorkingDataType = treatment.working_type;
    options->pfnTransformer = Lookup::run;
    options->pTransformerArg = &lookup;
    GDALWarpInitDefaultBandMapping(options.get(), static_cast<int>(count));
    // With a fixed scale, the kernel is the same in every tile.
    for (const char* option : {"XSCALE=1", "YSCALE=1", "NUM_THREADS=1"})
      options->papszWarpOptions = CSLAddString(options->papszWarpOptions, option);
    const gdal::Owner<GDALWarpOperationH, GDALDestroyWarpOperation> operation{
        GDALCreateWarpOperation(options.get())};
    session.check(operation &&
                  GDALWarpRegionToBuffer(operation.get(), 0, 0, tile.window.columns, tile.window.rows,
                                         &tile.bytes[first * tile.window.size() * treatment.pixel_bytes()],
                                         treatment.working_type, 0, 0, source.window.columns,
                                         source.window.rows) == CE_None);
  }
}

}  // namespace proj_ign::datasets
