// The table of a shapefile or of a MapInfo table: dBASE III, whose values are text. MapInfo's .dat has the
// same layout, with some binary values.
#pragma once

#include <string>
#include <vector>

#include "datasets/editing/files.h"
#include "datasets/editing/number.h"
#include "datasets/editing/survey.h"
#include "datasets/format.h"
#include "files/dbase_layout.h"

namespace proj_ign::datasets {

/// Its errors are DataErrors.
class DbaseTable {
 public:
  explicit DbaseTable(const fs::path& path);

  std::size_t rows() const { return layout.rows; }
  bool is_deleted(std::size_t row) { return file_.at(layout.start_of(row), 1)[0] == '*'; }
  std::size_t count_live_rows();

  void add_fields_to(Survey& survey) const;
  void add_row_to(Survey& survey, std::size_t row);

  /// Writes it with the job's pairs of fields converted. `layout` then has their new widths and decimals.
  void convert(LayerJob& job, const fs::path& result);

 private:
  /// Calls `take` with each row and the new bytes of its converted cells, by column. Others are empty.
  std::size_t for_each_row(
      const LayerJob& job, const std::vector<DbaseColumn>& formats,
      const std::function<void(std::string_view, const std::vector<std::string>&)>& take);

  SourceFile file_;

 public:
  DbaseLayout layout;
};

/// A table that has no geometry.
Layer table_layer(DbaseTable& table);

}  // namespace proj_ign::datasets
