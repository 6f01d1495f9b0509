// SpatiaLite 2 to 5, and the plainer tables of GDAL's SQLite driver.
#include <algorithm>

#include "datasets/database/schema.h"

namespace proj_ign::datasets::database {
namespace {

class SpatiaLite final : public Schema {
 public:
  using Schema::Schema;

  std::vector<GeometryColumn> columns() const override {
    std::vector<GeometryColumn> found;
    if (!connection_.has_column("geometry_columns", "f_table_name")) return found;
    for (Statement row =
             connection_.prepare("SELECT f_table_name, f_geometry_column, srid FROM geometry_columns");
         row.step();)
      found.push_back({cat(row.text(0)), cat(row.text(1)), row.integer(2)});
    if (!connection_.has_table("views_geometry_columns")) return found;
    for (const auto& row : connection_.rows(
             "SELECT view_name, view_geometry, f_table_name, f_geometry_column FROM views_geometry_columns"))
      found.push_back({row[0], row[1], 0, true, row[2], row[3]});
    return found;
  }

  bool is_own_table(const std::string& table) const override {
    const auto starts = split(
        "spatial_ref_sys geometry_columns views_geometry_columns virts_geometry_columns spatialite_history "
        "sql_statements_log layer_statistics views_layer_statistics virts_layer_statistics data_licenses "
        "idx_ "
        "vector_layers geom_cols_ref_sys spatialindex elementarygeometries knn vector_coverages "
        "raster_coverages "
        "stored_procedures stored_variables se_ wms_ rl2map_",
        " ");
    return std::ranges::any_of(starts, [&](const std::string& start) { return table.starts_with(start); });
  }
  bool is_own_trigger(const std::string& trigger) const override {
    return trigger.size() > 4 &&
           contains(" ggi_ ggu_ gii_ giu_ gid_ gci_ gcu_ gcd_ gti_ gtu_ gsi_ gsu_ tmi_ tmu_ tmd_ ",
                    ' ' + trigger.substr(0, 4) + ' ');
  }

  std::optional<SystemRow> system(std::int64_t srid) const override {
    if (srid <= 0 || !connection_.has_table("spatial_ref_sys")) return std::nullopt;
    const auto rows =
        connection_.rows(cat("SELECT auth_name, auth_srid, ", joined(definition_columns(), ", "),
                             " FROM spatial_ref_sys WHERE srid = ?"),
                         {srid});
    // SpatiaLite's own numbers are EPSG's.
    if (rows.empty()) return {{"EPSG", cat(srid)}};
    return {{rows[0][0], rows[0][1], {rows[0].begin() + 2, rows[0].end()}}};
  }

  std::string rtree_of(const GeometryColumn& column) const override {
    return cat("idx_", column.table, '_', column.column);
  }

  void relabel(const GeometryColumn& column, std::int64_t srid, const Bounds& bounds) const override {
    const auto set_extent = [&](const std::string& table, const char* table_column,
                                const char* geometry_column) {
      if (!connection_.has_column(table, "extent_min_x")) return;
      connection_.run(
          cat("UPDATE ", table,
              " SET extent_min_x = ?, extent_min_y = ?, extent_max_x = ?, extent_max_y = ? WHERE ",
              table_column, " = ? COLLATE NOCASE AND ", geometry_column,
              " = ? COLLATE NOCASE AND extent_min_x NOT NULL"),
          {side(bounds, bounds.low.x), side(bounds, bounds.low.y), side(bounds, bounds.high.x),
           side(bounds, bounds.high.y), column.table, column.column});
    };
    if (!column.shown_table.empty()) {
      set_extent("views_geometry_columns_statistics", "view_name", "view_geometry");
      return set_extent("views_layer_statistics", "view_name", "view_geometry");
    }
    connection_.run("UPDATE geometry_columns SET srid = ? WHERE f_table_name = ? AND f_geometry_column = ?",
                    {srid, column.table, column.column});
    set_extent("geometry_columns_statistics", "f_table_name", "f_geometry_column");
    set_extent("layer_statistics", "table_name", "geometry_column");
  }

 private:
  std::vector<std::string> definition_columns() const {
    std::vector<std::string> names{"srtext", "srs_wkt", "proj4text"};
    std::erase_if(names,
                  [&](const std::string& name) { return !connection_.has_column("spatial_ref_sys", name); });
    if (names.empty()) names.emplace_back("NULL");
    return names;
  }

  SystemTable system_table() const override { return {"spatial_ref_sys", "srid", "auth_name", "auth_srid"}; }

  void add_system(std::int64_t srid, const std::string& authority, std::int64_t code,
                  const route::CrsTexts& texts) const override {
    std::string names = "srid, auth_name, auth_srid";
    std::string values = "?1, ?2, ?3";
    for (const auto& [name, value] :
         {std::pair{"ref_sys_name", "?4"}, {"proj4text", "?5"}, {"srtext", "?6"}, {"srs_wkt", "?6"}}) {
      if (!connection_.has_column("spatial_ref_sys", name)) continue;
      names += cat(", ", name);
      values += cat(", ", value);
    }
    connection_.run(cat("INSERT INTO spatial_ref_sys (", names, ") VALUES (", values, ')'),
                    {srid, authority == "EPSG" ? "epsg" : authority, code, texts.name,
                     texts.proj_string.substr(0, texts.proj_string.find(" +type=crs")), texts.wkt1});
  }
};

}  // namespace

std::unique_ptr<Schema> spatialite_schema(const Connection& connection) {
  return std::make_unique<SpatiaLite>(connection);
}

}  // namespace proj_ign::datasets::database
