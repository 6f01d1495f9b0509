-- Writes the new rows into PROJ's tables, and retires those that they replace.

-- Rows go in deprecated and are then made live, here and elsewhere: from PROJ 9.5, a trigger wants each live
-- name to be unique, and the spellings of a system share theirs.
-- PROJ gives a vertical step its interpolation CRS only if it is a transformation, which this method name makes it.
INSERT INTO other_transformation (auth_name, code, name, description, method_auth_name, method_code, method_name,
  source_crs_auth_name, source_crs_code, target_crs_auth_name, target_crs_code,
  interpolation_crs_auth_name, interpolation_crs_code, accuracy, deprecated)
SELECT 'PROJ', code, name, 'Added by proj-ign.' || coalesce(' Source: ' || reference || '.', ''),
  CASE WHEN is_vertical THEN 'IGNF' ELSE 'PROJ' END, 'PROJString',
  CASE WHEN is_vertical THEN 'PROJ-based operation method: ' ELSE '' END
    || CASE steps WHEN '' THEN '+proj=noop' ELSE '+proj=pipeline' || steps END,
  source_auth_name, source_code, target_auth_name, target_code, position_auth_name, position_code, accuracy, 1
FROM new_operation;
UPDATE other_transformation SET deprecated = 0 WHERE auth_name = 'PROJ' AND code IN (SELECT code FROM new_operation);
INSERT INTO new_usage SELECT 'other_transformation', 'PROJ', code, west, south, east, north FROM new_operation;

UPDATE helmert_transformation_table SET deprecated = 1 WHERE ('helmert_transformation', auth_name, code) IN retired;
UPDATE grid_transformation SET deprecated = 1 WHERE ('grid_transformation', auth_name, code) IN retired;
UPDATE other_transformation SET deprecated = 1 WHERE ('other_transformation', auth_name, code) IN retired;
UPDATE concatenated_operation SET deprecated = 1 WHERE ('concatenated_operation', auth_name, code) IN retired;

UPDATE new_usage SET west = -180, south = -90, east = 180, north = 90 WHERE west IS NULL;
CREATE TEMP VIEW boxed_usage AS SELECT *, printf('IGN_BOX_%g_%g_%g_%g', west, south, east, north) AS extent_code FROM new_usage;
INSERT INTO extent (auth_name, code, name, description, west_lon, south_lat, east_lon, north_lat, deprecated)
SELECT 'PROJ', extent_code, name, name, west, south, east, north, 0 FROM (
  SELECT DISTINCT extent_code, west, south, east, north,
    CASE WHEN description IS NOT NULL THEN 'Part of: ' || description WHEN west = -180 THEN 'Wherever both systems are in use'
      ELSE printf('Longitudes %g to %g, latitudes %g to %g', west, east, south, north) END AS name
  FROM boxed_usage LEFT JOIN described_box USING (west, south, east, north));

CREATE TEMP VIEW cut AS SELECT table_name, auth_name, code FROM ign_changed WHERE field = 'extent';
UPDATE usage AS t
SET extent_auth_name = 'PROJ', extent_code = (
  SELECT extent_code FROM boxed_usage b
  WHERE (b.table_name, b.auth_name, b.code) = (t.object_table_name, t.object_auth_name, t.object_code))
WHERE (object_table_name, object_auth_name, object_code) IN cut;
INSERT INTO usage (auth_name, code, object_table_name, object_auth_name, object_code, extent_auth_name, extent_code,
  scope_auth_name, scope_code)
SELECT 'PROJ', 'IGN_USAGE_' || table_name || '_' || code, table_name, auth_name, code, 'PROJ', extent_code, 'EPSG', 1181
FROM boxed_usage WHERE (table_name, auth_name, code) NOT IN cut;

-- PROJ swaps the names of an Esri file for official ones through aliases from that source.
DELETE FROM ign_alias WHERE (table_name, name) IN (SELECT table_name, alt_name FROM alias_name WHERE source = 'ESRI');
INSERT INTO alias_name (table_name, auth_name, code, alt_name, source) SELECT table_name, 'EPSG', epsg, name, 'ESRI' FROM ign_alias;
