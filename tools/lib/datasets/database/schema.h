// The tables in which a database describes its geometries and their systems.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "datasets/database/sqlite.h"
#include "datasets/editing/bounds.h"
#include "datasets/format.h"

namespace proj_ign::datasets::database {

struct GeometryColumn {
  /// Or a view.
  std::string table;
  std::string column;
  std::int64_t srid = 0;
  /// Otherwise only its values show what it is.
  bool is_registered = true;
  /// Of a view that SpatiaLite describes: the table and the column that it shows.
  std::string shown_table;
  std::string shown_column;
};

/// A row of a table of systems.
struct SystemRow {
  std::string authority;
  std::string code;
  /// The best first.
  std::vector<std::string> definitions;
};

class Schema {
 public:
  explicit Schema(const Connection& connection) : connection_{connection} {}
  virtual ~Schema() = default;

  virtual std::vector<GeometryColumn> columns() const = 0;
  /// With their names, their extents, and their srid as their details.
  virtual std::vector<Layer> rasters() const { return {}; }
  /// `table` is in lower case.
  virtual bool is_own_table(const std::string& table) const = 0;
  virtual bool is_own_trigger(const std::string& trigger) const = 0;
  virtual std::optional<SystemRow> system(std::int64_t srid) const = 0;
  /// The name that its R-tree has, if it has one.
  virtual std::string rtree_of(const GeometryColumn& column) const = 0;

  /// The srid of a system, for which a row is added if need be.
  std::int32_t srid_of(const route::Crs& crs, route::Elsewhere& elsewhere) const;
  /// Records the new system and the new extent of a column.
  virtual void relabel(const GeometryColumn& column, std::int64_t srid, const Bounds& bounds) const = 0;

 protected:
  struct SystemTable {
    std::string name, srid, authority, code;
  };
  virtual SystemTable system_table() const = 0;
  virtual void add_system(std::int64_t srid, const std::string& authority, std::int64_t code,
                          const route::CrsTexts& texts) const = 0;
  /// NULL for those of nothing.
  static Value side(const Bounds& bounds, double value) { return bounds.is_empty() ? Value{} : value; }

  const Connection& connection_;
};

/// Null if it is not one.
std::unique_ptr<Schema> geopackage_schema(const Connection& connection);
/// Also serves for GDAL's plain SQLite, and for a database that has no geometries.
std::unique_ptr<Schema> spatialite_schema(const Connection& connection);

}  // namespace proj_ign::datasets::database
