-- PROJ scans its tables of operations to find those that end at a CRS, and its tables of names whenever it parses
-- a pipeline. With our rows in them, that would double the time to create a transformation.
CREATE INDEX IF NOT EXISTS ign_helmert_by_target ON helmert_transformation_table (target_crs_auth_name, target_crs_code);
CREATE INDEX IF NOT EXISTS ign_grid_by_target ON grid_transformation (target_crs_auth_name, target_crs_code);
CREATE INDEX IF NOT EXISTS ign_other_by_target ON other_transformation (target_crs_auth_name, target_crs_code);
CREATE INDEX IF NOT EXISTS ign_concatenated_by_target ON concatenated_operation (target_crs_auth_name, target_crs_code);
CREATE INDEX IF NOT EXISTS ign_datum_by_name ON geodetic_datum (name COLLATE NOCASE);
CREATE INDEX IF NOT EXISTS ign_crs_by_name ON geodetic_crs (name COLLATE NOCASE);
CREATE INDEX IF NOT EXISTS ign_alias_by_name ON alias_name (alt_name COLLATE NOCASE);

ANALYZE main.helmert_transformation_table;
ANALYZE main.grid_transformation;
ANALYZE main.other_transformation;
ANALYZE main.concatenated_operation;
ANALYZE main.geodetic_datum;
ANALYZE main.geodetic_crs;
ANALYZE main.alias_name;
