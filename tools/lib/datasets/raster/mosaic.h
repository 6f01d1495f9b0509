// A sheet and its neighbours, read as one raster.
#pragma once

#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "datasets/gdal/opened.h"
#include "datasets/raster/treatment.h"
#include "datasets/raster/voids.h"

namespace proj_ign::datasets {

/// Pixels of the working type, band after band.
struct Patch {
  Window window;
  std::vector<char> bytes;
  /// In the same order. Empty if all are filled.
  std::vector<PixelState> states;
};

/// Its pixels are counted from the corner of its own sheet. Threads may share one.
class Mosaic {
 public:
  Mosaic(const Bands& sheet, const Treatment& treatment);

  /// It is passed over if it cannot be read.
  void add_neighbour(const Dataset& dataset, const Lattice& own);
  /// Reads as much of `wanted` as it has. Throws DataError.
  void read(Window wanted, Patch& patch);

  /// What GDAL holds in memory to give this many rows, along a line that crosses `slant` more.
  std::size_t bytes_of_rows(int rows, int slant) const;
  const Window& own_window() const { return parts_[0].window; }
  /// The names of those that were passed over.
  std::vector<fs::path> unreadable() const { return unreadable_; }

 private:
  struct Part {
    Bands bands;
    Window window;
    fs::path name;
    std::unique_ptr<OpenedDataset> opened;
    bool has_mask = bands.has_mask();
    /// For each band.
    std::vector<std::optional<double>> nodata;
    /// From its colours to those of the sheet's palette. Empty if they are the same.
    std::vector<std::uint8_t> colours;
  };

  bool read_part(const Part& part, Patch& patch);
  template <class Value>
  void mark_voids(const std::vector<const Part*>& parts, Patch& patch) const;

  const Treatment& treatment_;
  std::vector<Part> parts_;
  std::vector<fs::path> unreadable_;
  std::mutex reading_;
};

}  // namespace proj_ign::datasets
