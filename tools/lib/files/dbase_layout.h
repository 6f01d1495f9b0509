// The header of a dBASE table, and its rows once some of their fields have been widened.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace proj_ign {

struct DbaseColumn {
  enum class Storage : std::uint8_t { other, text, decimal, integer, real };

  /// In UTF-8.
  std::string name;
  Storage storage;
  std::size_t offset;
  std::size_t width;
  std::size_t decimals;
};

/// Its errors are DatasetErrors.
struct DbaseLayout {
  static constexpr std::size_t max_header_size = UINT16_MAX;

  /// `start` has the file's first max_header_size bytes, or all of them.
  DbaseLayout(std::string_view start, std::uint64_t file_size, const std::string& file);

  std::uint64_t start_of(std::size_t row) const { return header.size() + std::uint64_t{row} * row_size; }

  /// With the widths and the decimals of `formats`, and the names that they have changed.
  std::string header_for(const std::vector<DbaseColumn>& formats) const;
  /// Appends a row in those formats. A field whose cell is empty keeps its value.
  void append_row(std::string& out, std::string_view row, const std::vector<DbaseColumn>& formats,
                  const std::vector<std::string>& cells) const;

  std::string header;
  std::vector<DbaseColumn> columns;
  std::size_t rows = 0;
  std::size_t row_size = 0;
  char text_padding = ' ';
};

}  // namespace proj_ign
