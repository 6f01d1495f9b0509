// The table of a shapefile or of a MapInfo table: dBASE III, whose values are text. MapInfo's .dat has the
// same layout, with some binary values.
#pragma once

#include <string>
#include <vector>

#include "datasets/editing/files.h"
#include "datasets/editing/number.h"
#include "datasets/editing/survey.h"
#include "datasets/format.h"

namespace proj_ign::datasets {

/// Its errors are DataErrors.
class DbaseTable {
 public:
  enum class Storage : std::uint8_t { other, text, decimal, integer, real };
  struct Column {
    Field field;
    Storage storage;
    std::size_t offset;
    std::size_t width;
    std::size_t decimals;
  };

  explicit DbaseTable(const fs::path& path);

  std::size_t rows() const { return rows_; }
  bool is_deleted(std::size_t row) { return file_.at(start_of(row), 1)[0] == '*'; }
  std::size_t count_live_rows();

  void add_fields_to(Survey& survey) const;
  void add_row_to(Survey& survey, std::size_t row);

  /// Writes it with the job's pairs of fields converted. `columns` then has their new widths and decimals.
  void convert(LayerJob& job, const fs::path& result);

  std::vector<Column> columns;
  char text_padding = ' ';

 private:
  std::uint64_t start_of(std::size_t row) const { return header_size_ + std::uint64_t{row} * row_size_; }
  /// Calls `take` with each row and the new bytes of its converted cells, by column. Others are empty.
  std::size_t for_each_row(
      const LayerJob& job, const std::vector<Column>& formats,
      const std::function<void(std::string_view, const std::vector<std::string>&)>& take);

  SourceFile file_;
  std::size_t rows_ = 0;
  std::size_t header_size_ = 0;
  std::size_t row_size_ = 0;
};

/// A table that has no geometry.
Layer table_layer(DbaseTable& table);

}  // namespace proj_ign::datasets
