// The header of a MIF file, and the rows of its .mid.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "datasets/mapinfo/mif_words.h"

namespace proj_ign::datasets::mapinfo {

struct MifColumn {
  Field field;
  /// In lower case.
  std::string type;
  /// Those of Char and Decimal.
  std::optional<Number> width;
  std::optional<Number> decimals;
};

struct MifHeader {
  char delimiter = '\t';
  std::string coordsys;
  /// Of that clause, or else both are where it can go.
  std::uint64_t coordsys_start = 0;
  std::uint64_t coordsys_end = 0;
  /// The factors and the shifts of X and Y, if the coordinates are to be multiplied and then shifted.
  std::vector<Number> transform;
  std::vector<MifColumn> columns;
};

/// Leaves `words` at the first object. Throws DatasetError.
MifHeader read_mif_header(MifWords& words, const std::filesystem::path& path);

class MidRows {
 public:
  struct Cell {
    /// Without its quotes.
    std::string_view text;
    std::uint64_t offset;
  };

  MidRows(const std::filesystem::path& path, char delimiter) : file_{path}, delimiter_{delimiter} {}

  /// False at the end. Throws DatasetError.
  bool next();
  /// Until the next row.
  const std::vector<Cell>& cells() const { return cells_; }
  bool is_blank() const { return length_ == 0; }

 private:
  SourceFile file_;
  char delimiter_;
  std::uint64_t offset_ = 0;
  std::size_t length_ = 0;
  std::vector<Cell> cells_;
};

}  // namespace proj_ign::datasets::mapinfo
