-- Writes the new rows into PROJ's tables.

-- Rows go in deprecated and are then made live: PROJ's triggers want each live name to be unique, and each CRS of
-- a live row to be live.
INSERT INTO other_transformation (auth_name, code, name, description, method_auth_name, method_code, method_name,
  source_crs_auth_name, source_crs_code, target_crs_auth_name, target_crs_code,
  interpolation_crs_auth_name, interpolation_crs_code, accuracy, deprecated)
SELECT auth_name, code, name, 'Added by proj-ign.' || coalesce(' Source: ' || reference || '.', ''),
  CASE method WHEN 'pipeline' THEN 'IGNF' ELSE 'PROJ' END, 'PROJString',
  CASE method WHEN 'pipeline' THEN 'PROJ-based operation method: ' ELSE '' END
    || CASE steps WHEN '' THEN '+proj=noop' ELSE '+proj=pipeline' || steps END,
  source_auth_name, source_code, target_auth_name, target_code, position_auth_name, position_code, accuracy, 1
FROM new_operation WHERE method IN ('pipeline', 'string');

INSERT INTO other_transformation (auth_name, code, name, description, method_auth_name, method_code, method_name,
  source_crs_auth_name, source_crs_code, target_crs_auth_name, target_crs_code, accuracy,
  param1_auth_name, param1_code, param1_name, param1_value, param1_uom_auth_name, param1_uom_code,
  param2_auth_name, param2_code, param2_name, param2_value, param2_uom_auth_name, param2_uom_code, deprecated)
SELECT auth_name, code, name, 'Added by proj-ign.', 'EPSG', 9619, 'Geographic2D offsets',
  source_auth_name, source_code, target_auth_name, target_code, accuracy,
  'EPSG', 8601, 'Latitude offset', 0, 'EPSG', 9104, 'EPSG', 8602, 'Longitude offset', 0, 'EPSG', 9104, 1
FROM new_operation WHERE method = 'null offset';

INSERT INTO helmert_transformation_table (auth_name, code, name, description, method_auth_name, method_code,
  source_crs_auth_name, source_crs_code, target_crs_auth_name, target_crs_code, accuracy,
  tx, ty, tz, translation_uom_auth_name, translation_uom_code, deprecated)
SELECT auth_name, code, name, 'Added by proj-ign.', 'EPSG', 1031, source_auth_name, source_code, target_auth_name, target_code, 0,
  0, 0, 0, 'EPSG', 9001, 1
FROM new_operation WHERE method = 'null translation';

WITH methods (method, method_code, method_name, parameter, parameter_name) AS (VALUES
  ('geoid', 9665, 'Geographic3D to GravityRelatedHeight (gtx)', 8666, 'Geoid (height correction) model file'),
  ('height offset', 1084, 'Vertical Offset by Grid Interpolation (gtx)', 8732, 'Vertical offset file'))
INSERT INTO grid_transformation (auth_name, code, name, description, method_auth_name, method_code, method_name,
  source_crs_auth_name, source_crs_code, target_crs_auth_name, target_crs_code, accuracy,
  grid_param_auth_name, grid_param_code, grid_param_name, grid_name, interpolation_crs_auth_name, interpolation_crs_code, deprecated)
SELECT auth_name, code, name, 'Added by proj-ign.', 'EPSG', method_code, method_name,
  source_auth_name, source_code, target_auth_name, target_code, accuracy,
  'EPSG', parameter, parameter_name, 'proj_ign_' || lower(grid) || '.tif', position_auth_name, position_code, 1
FROM new_operation JOIN methods USING (method);
INSERT INTO grid_alternatives (original_grid_name, proj_grid_name, proj_grid_format, proj_method, inverse_direction)
SELECT DISTINCT grid_name, grid_name, 'GTiff', CASE method_code WHEN 9665 THEN 'geoid_like' ELSE 'vgridshift' END, 0
FROM grid_transformation WHERE grid_name GLOB 'proj_ign_*';

INSERT INTO concatenated_operation (auth_name, code, name, description, source_crs_auth_name, source_crs_code,
  target_crs_auth_name, target_crs_code, accuracy, deprecated)
SELECT auth_name, code, name, 'Added by proj-ign.', source_auth_name, source_code, target_auth_name, target_code, accuracy, 1
FROM new_sequence;
INSERT INTO concatenated_operation_step (operation_auth_name, operation_code, step_number, step_auth_name, step_code)
SELECT whole.auth_name, whole.code, row_number() OVER (PARTITION BY whole.rowid ORDER BY position),
  coalesce(new_step.auth_name, part.auth_name), step
FROM new_sequence whole JOIN new_step ON sequence = whole.code LEFT JOIN new_operation part ON part.code = CAST(step AS TEXT);

CREATE TEMP VIEW live AS SELECT auth_name, code FROM new_operation WHERE is_live;
UPDATE other_transformation SET deprecated = 0 WHERE (auth_name, code) IN live;
UPDATE grid_transformation SET deprecated = 0 WHERE (auth_name, code) IN live;
UPDATE concatenated_operation SET deprecated = 0 WHERE (auth_name, code) IN (SELECT auth_name, code FROM new_sequence);

INSERT INTO supersession (superseded_table_name, superseded_auth_name, superseded_code, replacement_table_name,
  replacement_auth_name, replacement_code, source, same_source_target_crs)
SELECT table_name, auth_name, code, table_name, new_auth_name, new_code, 'proj-ign', 1 FROM superseded;

INSERT INTO new_usage
SELECT CASE method WHEN 'null translation' THEN 'helmert_transformation' WHEN 'geoid' THEN 'grid_transformation'
    WHEN 'height offset' THEN 'grid_transformation' ELSE 'other_transformation' END, auth_name, code, west, south, east, north
FROM new_operation
UNION ALL SELECT 'concatenated_operation', auth_name, code, west, south, east, north FROM new_sequence WHERE reach = 'chained';
UPDATE new_usage SET west = -180, south = -90, east = 180, north = 90 WHERE west IS NULL;

-- PROJ's searches read every usage, but it does not give an operation one whose scope is unknown. A row that
-- stands apart has a speck of the Southern Ocean to itself.
CREATE TEMP TABLE boxed_usage AS
SELECT *, 'EPSG' AS scope_auth_name, 1181 AS scope_code FROM new_usage
UNION ALL
SELECT 'concatenated_operation', auth_name, code, speck, -60, speck + 0.001, -59.999, 'PROJ', 'SCOPE_UNKNOWN'
FROM (SELECT *, -170 + 0.01 * row_number() OVER (ORDER BY code) AS speck FROM new_sequence WHERE reach = 'apart');
CREATE TEMP VIEW named_usage AS SELECT *, printf('IGN_BOX_%g_%g_%g_%g', west, south, east, north) AS extent_code FROM boxed_usage;
INSERT INTO extent (auth_name, code, name, description, west_lon, south_lat, east_lon, north_lat, deprecated)
SELECT 'PROJ', extent_code, name, name, west, south, east, north, 0 FROM (
  SELECT DISTINCT extent_code, west, south, east, north,
    CASE WHEN west = -180 THEN 'Wherever both systems are in use'
      ELSE printf('Longitudes %g to %g, latitudes %g to %g', west, east, south, north) END AS name
  FROM named_usage);
INSERT INTO usage (auth_name, code, object_table_name, object_auth_name, object_code, extent_auth_name, extent_code,
  scope_auth_name, scope_code)
SELECT 'PROJ', 'IGN_USAGE_' || row_number() OVER (ORDER BY table_name, auth_name, code), * FROM (
  SELECT table_name, auth_name, code, 'PROJ', extent_code, scope_auth_name, scope_code FROM named_usage
  UNION ALL
  SELECT 'concatenated_operation', auth_name, code, 'PROJ', 'IGN_BOX_NONE', 'PROJ', 'SCOPE_UNKNOWN' FROM new_sequence WHERE reach = 'alone');
INSERT INTO extent (auth_name, code, name, description, deprecated) VALUES ('PROJ', 'IGN_BOX_NONE', 'That of the steps', 'That of the steps', 0);
