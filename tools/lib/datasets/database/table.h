// One of the user's tables: what its rows hold, and their conversion.
#pragma once

#include <string>
#include <vector>

#include "datasets/database/schema.h"
#include "datasets/editing/vertex_runs.h"

namespace proj_ign::datasets::database {

struct Table {
  Table(const Connection& connection, std::string its_name);

  std::string name;
  /// As a statement names it: the rowid, or the integer key of a table without one.
  std::string key = "_rowid_";
  std::vector<Field> fields;
  /// The columns whose type lets them hold geometries.
  std::vector<std::string> blob_columns;
};

/// Empty for NULL.
std::string_view geometry_in(const Statement& row, int column);
/// As append_geometry(), but its error names the feature, and an empty blob is no error.
void append_geometry_of(std::int64_t id, std::string_view blob, std::string& bytes,
                        std::vector<VertexRun>& runs);

/// `column` is empty for a table without geometry.
void describe_rows(const Connection& connection, const Table& table, const std::string& column, Depth depth,
                   Layer& layer);

struct ConvertedColumn {
  Bounds bounds;
  /// Those that are not empty.
  std::size_t geometries = 0;
};

/// Without an `srid`, the rows are only checked.
ConvertedColumn convert_rows(const Connection& connection, const Table& table, const GeometryColumn& column,
                             LayerJob& job, std::optional<std::int32_t> srid,
                             const std::function<void(double)>& advanced);

/// Makes an R-tree true of the column's geometries, of which `count` are not empty. False if it was out of
/// date already, and is to be rebuilt.
bool refit_rtree(const Connection& connection, const std::string& rtree, const Table& table,
                 const std::string& column, std::size_t count);
void rebuild_rtree(const Connection& connection, const std::string& rtree, const Table& table,
                   const std::string& column);

}  // namespace proj_ign::datasets::database
