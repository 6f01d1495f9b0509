#include "datasets/raster/mosaic.h"

#include <algorithm>
#include <cmath>
#include <cstring>

namespace proj_ign::datasets {
namespace {

/// Black is 0 in some scans, and 1 in others.
std::vector<std::uint8_t> nearest_colours(GDALColorTableH from, GDALColorTableH to) {
  constexpr int colours = 256;
  std::vector<std::uint8_t> nearest(colours);
  for (int i = 0; i < std::min(GDALGetColorEntryCount(from), colours); ++i) {
    const GDALColorEntry& own = *GDALGetColorEntry(from, i);
    const auto distance = [&](int index) {
      const GDALColorEntry& other = *GDALGetColorEntry(to, index);
      return std::pair{
          std::abs(own.c1 - other.c1) + std::abs(own.c2 - other.c2) + std::abs(own.c3 - other.c3),
          index != i};
    };
    for (int index = 1; index < std::min(GDALGetColorEntryCount(to), colours); ++index) {
      if (distance(index) < distance(nearest[i])) nearest[i] = static_cast<std::uint8_t>(index);
    }
  }
  return nearest;
}

/// Calls `take` with the index of the first pixel of each row that a part has in a patch.
void for_each_row(const Window& shared, const Window& whole, const auto& take) {
  for (int row = shared.row; row < shared.end_row(); ++row) take(whole.index_of(shared.column, row));
}

}  // namespace

Mosaic::Mosaic(const Bands& sheet, const Treatment& treatment) : treatment_{treatment} {
  parts_.push_back({.bands = sheet, .window = sheet.window(), .nodata = treatment.nodata});
}

void Mosaic::add_neighbour(const Dataset& dataset, const Lattice& own) {
  try {
    auto opened = std::make_unique<OpenedDataset>(dataset, GDAL_OF_RASTER);
    const Bands bands{opened->get()};
    const auto window = own.window_of(bands.lattice().value_or(Lattice{}));
    if (!window || bands.count() != parts_[0].bands.count()) return unreadable_.push_back(dataset.name);
    Part part{bands, *window, dataset.name, std::move(opened)};
    for (int band = 0; band < bands.count(); ++band)
      part.nodata.push_back(bands.nodata(band) ? bands.nodata(band) : treatment_.nodata_of_vrt);
    if (GDALColorTableH palette = parts_[0].bands.palette();
        palette != nullptr && bands.palette() != nullptr && treatment_.working_type == GDT_Byte)
      part.colours = nearest_colours(bands.palette(), palette);
    parts_.push_back(std::move(part));
  } catch (const DataError&) {
    unreadable_.push_back(dataset.name);
  }
}

std::size_t Mosaic::bytes_of_rows(int rows, int slant) const {
  std::size_t bytes = 0;
  for (const Part& part : parts_) {
    int block_columns = 0;
    int block_rows = 0;
    GDALGetBlockSize(part.bands[0], &block_columns, &block_rows);
    const bool has_strips = block_columns == part.window.columns;
    // Of a neighbour, only an edge is read: a few rows, or a few columns.
    const bool is_beside = part.window.row < own_window().end_row() && part.window.end_row() > 0;
    if (part.opened && !(is_beside && has_strips)) continue;
    const Window held{0, 0, part.window.columns,
                      rows + block_rows + (has_strips && !part.opened ? slant : 0)};
    bytes += held.size() *
             static_cast<std::size_t>(part.bands.count() * GDALGetDataTypeSizeBytes(part.bands.type()));
  }
  return bytes;
}

/// False for a neighbour that cannot be read.
bool Mosaic::read_part(const Part& part, Patch& patch) {
  gdal::Session session;
  const Window& whole = patch.window;
  const Window shared = whole.within(part.window);
  const auto width = static_cast<std::size_t>(shared.columns);
  const auto bytes = static_cast<GSpacing>(treatment_.pixel_bytes());
  const std::size_t first = whole.index_of(shared.column, shared.row);
  const int column = shared.column - part.window.column;
  const int row = shared.row - part.window.row;
  std::vector<std::uint8_t> mask(part.has_mask ? whole.size() : 0);
  try {
    session.check(GDALDatasetRasterIOEx(part.bands.raster(), GF_Read, column, row, shared.columns,
                                        shared.rows, &patch.bytes[first * treatment_.pixel_bytes()],
                                        shared.columns, shared.rows, treatment_.working_type,
                                        part.bands.count(), nullptr, bytes, bytes * whole.columns,
                                        bytes * static_cast<GSpacing>(whole.size()), nullptr) == CE_None);
    session.check(!part.has_mask || GDALRasterIO(GDALGetMaskBand(part.bands[0]), GF_Read, column, row,
                                                 shared.columns, shared.rows, &mask[first], shared.columns,
                                                 shared.rows, GDT_Byte, 1, whole.columns) == CE_None);
  } catch (const DataError&) {
    if (!part.opened) throw;
    unreadable_.push_back(part.name);
    return false;
  }
  const bool is_masked = part.has_mask && (!patch.states.empty() || std::ranges::count(mask, 0) > 0);
  if (is_masked) patch.states.resize(whole.size() * treatment_.blanks.size(), PixelState::filled);
  for_each_row(shared, whole, [&](std::size_t start) {
    for (std::size_t i = start; !part.colours.empty() && i < start + width; ++i)
      patch.bytes[i] = static_cast<char>(part.colours[static_cast<std::uint8_t>(patch.bytes[i])]);
    for (std::size_t band = 0; band < patch.states.size(); band += whole.size()) {
      for (std::size_t i = start; i < start + width; ++i)
        patch.states[band + i] = is_masked && mask[i] == 0 ? PixelState::empty : PixelState::filled;
    }
  });
  return true;
}

template <class Value>
void Mosaic::mark_voids(const std::vector<const Part*>& parts, Patch& patch) const {
  const Window& whole = patch.window;
  for (std::size_t band = 0; band < treatment_.blanks.size(); ++band) {
    const std::span values{reinterpret_cast<const Value*>(patch.bytes.data()) + band * whole.size(),
                           whole.size()};
    if (std::ranges::none_of(parts,
                             [&](const Part* part) { return may_have_voids(values, part->nodata[band]); }))
      continue;
    patch.states.resize(whole.size() * treatment_.blanks.size(), PixelState::filled);
    const std::span states = std::span{patch.states}.subspan(band * whole.size(), whole.size());
    for (const Part* part : parts) {
      if (!part->nodata[band]) continue;
      const double declared = *part->nodata[band];
      const double nodata = part->bands.type() == GDT_Float32 ? static_cast<float>(declared) : declared;
      const Window shared = whole.within(part->window);
      for_each_row(shared, whole, [&](std::size_t start) {
        for (std::size_t i = start; i < start + static_cast<std::size_t>(shared.columns); ++i)
          states[i] = values[i] == nodata ? PixelState::empty : states[i];
      });
    }
    if constexpr (!std::is_integral_v<Value>) find_voids(values, states);
  }
  if (std::ranges::all_of(patch.states, [](PixelState state) { return state == PixelState::filled; }))
    patch.states.clear();
}

void Mosaic::read(Window wanted, Patch& patch) {
  std::unique_lock lock{reading_};
  std::vector<const Part*> parts;
  std::size_t covered = 0;
  patch.window = {};
  for (const Part& part : parts_) {
    const Window shared = wanted.within(part.window);
    if (shared.is_empty() || std::ranges::count(unreadable_, part.name) > 0) continue;
    parts.push_back(&part);
    covered += shared.size();
    patch.window = patch.window.with(shared);
  }
  const std::size_t size = patch.window.size();
  const std::size_t bytes = treatment_.pixel_bytes();
  patch.bytes.resize(size * bytes * treatment_.blanks.size());
  patch.states.assign(covered != size ? size * treatment_.blanks.size() : 0, PixelState::empty);
  for (std::size_t i = 0; i < patch.states.size(); ++i)
    std::memcpy(&patch.bytes[i * bytes], treatment_.blanks[i / size].data(), bytes);
  for (const Part* part : parts) {
    if (read_part(*part, patch)) continue;
    lock.unlock();
    return read(wanted, patch);
  }
  lock.unlock();
  if (!treatment_.blends() && !treatment_.converts_heights) return;
  if (treatment_.working_type == GDT_Byte) mark_voids<std::uint8_t>(parts, patch);
  if (treatment_.working_type == GDT_Float32) mark_voids<float>(parts, patch);
  if (treatment_.working_type == GDT_Float64) mark_voids<double>(parts, patch);
}

}  // namespace proj_ign::datasets
