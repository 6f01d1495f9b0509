// OGC's GeoPackage, 1.0 to 1.4.
#include "datasets/database/schema.h"

namespace proj_ign::datasets::database {
namespace {

class GeoPackage final : public Schema {
 public:
  using Schema::Schema;

  std::vector<GeometryColumn> columns() const override {
    std::vector<GeometryColumn> found;
    if (!connection_.has_table("gpkg_geometry_columns")) return found;
    for (Statement row =
             connection_.prepare("SELECT table_name, column_name, srs_id FROM gpkg_geometry_columns");
         row.step();)
      found.push_back({cat(row.text(0)), cat(row.text(1)), row.integer(2)});
    return found;
  }

  std::vector<Layer> rasters() const override {
    std::vector<Layer> found;
    if (!connection_.has_table("gpkg_tile_matrix_set")) return found;
    for (Statement row = connection_.prepare(
             "SELECT table_name, tiles.srs_id, coalesce(own.min_x, tiles.min_x), coalesce(own.min_y, "
             "tiles.min_y), "
             "coalesce(own.max_x, tiles.max_x), coalesce(own.max_y, tiles.max_y) "
             "FROM gpkg_tile_matrix_set tiles LEFT JOIN gpkg_contents own USING (table_name)");
         row.step();) {
      found.push_back({.name = cat(row.text(0)),
                       .kind = LayerKind::raster,
                       .extent = Box{row.real(2), row.real(3), row.real(4), row.real(5)},
                       .details = row.integer(1)});
    }
    return found;
  }

  bool is_own_table(const std::string& table) const override {
    return table.starts_with("gpkg_") || table.starts_with("gpkgext_") || table.starts_with("rtree_");
  }
  bool is_own_trigger(const std::string& trigger) const override {
    return trigger.starts_with("rtree_") || trigger.starts_with("trigger_insert_feature_count_") ||
           trigger.starts_with("trigger_delete_feature_count_") || trigger.starts_with("fgti_") ||
           trigger.starts_with("fgtu_") || trigger.starts_with("fgsi_") || trigger.starts_with("fgsu_");
  }

  std::optional<SystemRow> system(std::int64_t srid) const override {
    const auto rows = connection_.rows(
        cat("SELECT organization, organization_coordsys_id, definition",
            has_wkt2_ ? ", definition_12_063" : "", " FROM gpkg_spatial_ref_sys WHERE srs_id = ?"),
        {srid});
    // The standard keeps 0 and -1 for the lack of a system.
    if (rows.empty() || srid == 0 || srid == -1) return std::nullopt;
    return {{rows[0][0], rows[0][1], {rows[0].rbegin(), rows[0].rend() - 2}}};
  }

  std::string rtree_of(const GeometryColumn& column) const override {
    return cat("rtree_", column.table, '_', column.column);
  }

  void relabel(const GeometryColumn& column, std::int64_t srid, const Bounds& bounds) const override {
    connection_.run("UPDATE gpkg_geometry_columns SET srs_id = ? WHERE table_name = ? AND column_name = ?",
                    {srid, column.table, column.column});
    for (const char* comparison : {"", " COLLATE NOCASE"}) {
      if (connection_.run(cat("UPDATE gpkg_contents SET srs_id = ?, min_x = ?, min_y = ?, max_x = ?, max_y = "
                              "? WHERE table_name = ?",
                              comparison),
                          {srid, side(bounds, bounds.low.x), side(bounds, bounds.low.y),
                           side(bounds, bounds.high.x), side(bounds, bounds.high.y), column.table}) > 0)
        return;
    }
  }

 private:
  SystemTable system_table() const override {
    return {"gpkg_spatial_ref_sys", "srs_id", "organization", "organization_coordsys_id"};
  }

  void add_system(std::int64_t srid, const std::string& authority, std::int64_t code,
                  const route::CrsTexts& texts) const override {
    const std::string wkt1 = texts.has_ellipsoidal_height || texts.wkt1.empty() ? "undefined" : texts.wkt1;
    connection_.run(
        cat("INSERT INTO gpkg_spatial_ref_sys (srs_name, srs_id, organization, organization_coordsys_id, "
            "definition",
            has_wkt2_ ? ", definition_12_063) VALUES (?, ?, ?, ?, ?, ?)" : ") VALUES (?, ?, ?, ?, ?)"),
        {texts.name, srid, authority, code, wkt1, texts.wkt2});
  }

  bool has_wkt2_ = connection_.has_column("gpkg_spatial_ref_sys", "definition_12_063");
};

}  // namespace

std::unique_ptr<Schema> geopackage_schema(const Connection& connection) {
  return connection.has_table("gpkg_contents") ? std::make_unique<GeoPackage>(connection) : nullptr;
}

}  // namespace proj_ign::datasets::database
