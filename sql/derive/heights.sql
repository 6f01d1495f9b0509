-- Rows between ellipsoidal heights and altitudes, and between altitudes. Their steps take radians, which is
-- what PROJ gives a vertical step inside a compound CRS.

-- Only a frame's main 3D CRSs get rows: PROJ reaches them from the others, and tries every row on the way.
CREATE TEMP TABLE ellipsoidal AS
SELECT frame, high.auth_name, high.code, high.name, flat.code AS flat_code
FROM ign_spelling high JOIN ign_spelling flat USING (auth_name, frame, datum, latitude_first)
WHERE auth_name = 'EPSG' AND latitude_first AND (high.type, flat.type) = ('geographic 3D', 'geographic 2D');

CREATE TEMP TABLE french_altitude AS
SELECT * FROM ign_altitude_code WHERE altitude IN (SELECT id FROM ign_altitude WHERE NOT shared);

-- Every stock row to a French altitude, or to a compound CRS that holds one, gives way to ours.
CREATE TEMP TABLE french_height AS
SELECT auth_name, code FROM french_altitude
UNION SELECT auth_name, code FROM compound_crs
WHERE (vertical_crs_auth_name, vertical_crs_code) IN (SELECT auth_name, code FROM french_altitude);
INSERT OR IGNORE INTO ign_changed (table_name, auth_name, code, field)
SELECT table_name, auth_name, code, 'deprecated' FROM stock_operation
WHERE (source_auth_name, source_code) IN french_height OR (target_auth_name, target_code) IN french_height;

CREATE TEMP TABLE surface_row AS
SELECT 'IGN_' || upper(grid) || '_' || e.code || '_TO_' || v.code AS code, surface.*,
  e.name || ' to ' || v.name AS ends, e.code AS source_code, v.auth_name AS target_auth_name, v.code AS target_code,
  coalesce(under.auth_name, 'EPSG') AS position_auth_name, coalesce(under.code, flat_code) AS position_code
FROM surface_in_use surface JOIN ellipsoidal e USING (frame) JOIN ign_altitude_code v USING (altitude)
LEFT JOIN ign_spelling under ON under.altitude = surface.altitude;

INSERT INTO new_operation
SELECT code, CASE WHEN missing THEN 'Refused: ' || ends || ' (' ELSE ends || ' (IGN: ' END || label || ')', NULL, subtracting, 1,
  'EPSG', source_code, target_auth_name, target_code, position_auth_name, position_code, west, south, east, north, accuracy
FROM surface_row;
INSERT INTO ign_operation (code, surface) SELECT code, grid FROM surface_row;

-- The same surfaces, and the older ones, by EPSG's method. Such a row also takes degrees, as when the target is
-- a vertical CRS alone or the row is asked for by its code. An older surface is superseded where PROJ would
-- see it beside the current one, and deprecated elsewhere.
CREATE TEMP TABLE gridded_row AS
SELECT code || '_GRID' AS code, grid, ends || ' (IGN: ' || label || ', as a TIFF)' AS name, source_code, target_auth_name,
  target_code, position_auth_name, position_code, west, south, east, north, accuracy, 1 AS in_use, NULL AS replacement
FROM surface_row WHERE NOT missing
UNION ALL
SELECT 'IGN_' || upper(grid) || '_' || e.code || '_TO_' || v.code || '_GRID', grid,
  e.name || ' to ' || v.name || ' (IGN: ' || grid || ', an older surface)', e.code, v.auth_name, v.code, 'EPSG', flat_code,
  NULL, NULL, NULL, NULL, accuracy, 0,
  (SELECT code || '_GRID' FROM surface_row WHERE (source_code, target_code) = (e.code, v.code) AND NOT missing)
FROM ign_surface surface JOIN ign_altitude ON (id, ign_altitude.territory) = (altitude, surface.territory)
JOIN ellipsoidal e ON e.frame = coalesce(surface.frame, ign_altitude.frame) JOIN ign_altitude_code v USING (altitude)
WHERE role <> 'current' AND lower(grid) IN installed AND grid NOT IN (SELECT grid FROM surface_in_use);

INSERT INTO grid_transformation (auth_name, code, name, description, method_auth_name, method_code, method_name,
  source_crs_auth_name, source_crs_code, target_crs_auth_name, target_crs_code, accuracy,
  grid_param_auth_name, grid_param_code, grid_param_name, grid_name, interpolation_crs_auth_name, interpolation_crs_code, deprecated)
SELECT 'PROJ', code, name, 'Added by proj-ign.', 'EPSG', 9665, 'Geographic3D to GravityRelatedHeight (gtx)',
  'EPSG', source_code, target_auth_name, target_code, accuracy,
  'EPSG', 8666, 'Geoid (height correction) model file', 'proj_ign_' || lower(grid) || '.tif', position_auth_name, position_code, 1
FROM gridded_row;
UPDATE grid_transformation SET deprecated = 0
WHERE auth_name = 'PROJ' AND code IN (SELECT code FROM gridded_row WHERE in_use OR replacement IS NOT NULL);
INSERT INTO new_usage SELECT 'grid_transformation', 'PROJ', code, west, south, east, north FROM gridded_row;
INSERT INTO ign_operation (code, surface) SELECT code, grid FROM gridded_row;
INSERT INTO supersession (superseded_table_name, superseded_auth_name, superseded_code, replacement_table_name,
  replacement_auth_name, replacement_code, source, same_source_target_crs)
SELECT 'grid_transformation', 'PROJ', code, 'grid_transformation', 'PROJ', replacement, 'proj-ign', 1
FROM gridded_row WHERE replacement IS NOT NULL;
INSERT INTO grid_alternatives (original_grid_name, proj_grid_name, proj_grid_format, proj_method, inverse_direction)
SELECT DISTINCT grid_name, grid_name, 'GTiff', 'geoid_like', 0 FROM grid_transformation WHERE grid_name GLOB 'proj_ign_*';

CREATE TEMP TABLE levelling_steps AS
WITH slopes AS (
  SELECT *, 3.141592653589793 / 180 AS degree,
    coalesce(north_slope * north_radius, 0) * 3.141592653589793 / 648000 AS per_latitude,
    coalesce(east_slope * east_radius, 0) * 3.141592653589793 / 648000 AS per_longitude
  FROM ign_levelling)
SELECT source, target, accuracy, reference, coalesce(missing, 0) AS missing, subtracting,
  grid IS NULL AND latitude IS NULL AS is_constant,
  coalesce(adding, printf(' +step +proj=affine +zoff=%s +s31=%s +s32=%s',
    offset - coalesce(per_latitude * latitude + per_longitude * longitude, 0) * degree, per_longitude, per_latitude)) AS steps,
  CASE WHEN missing THEN grid || ' is not installed' ELSE 'IGN: ' || coalesce(grid, 'offset') END AS label
FROM slopes LEFT JOIN height_step USING (grid);

CREATE TEMP TABLE levelling_row AS
SELECT 'IGN_' || a.code || '_TO_' || b.code AS code, source, target, NULL AS surface,
  CASE WHEN missing THEN 'Refused: ' ELSE '' END || a.name || ' to ' || b.name || ' (' || label || ')' AS name, reference, steps,
  a.auth_name AS source_auth_name, a.code AS source_code, b.auth_name AS target_auth_name, b.code AS target_code,
  -- Europe's altitudes are positioned in ETRS89, as in EPSG's rows. With RGF93 here, PROJ 9.9 would search all
  -- of Europe for ways to RGF93 between any two of them, until it ran out of memory.
  CASE WHEN is_constant THEN NULL WHEN shared THEN 4258
    ELSE (SELECT min(flat_code) FROM ellipsoidal WHERE frame = ign_altitude.frame) END AS position_code,
  CASE WHEN shared THEN west END AS west, south, east, north, accuracy
FROM levelling_steps JOIN ign_altitude_code a ON a.altitude = source JOIN ign_altitude_code b ON b.altitude = target
JOIN ign_altitude ON id = target
-- An altitude without a surface reaches the ellipsoid through the one that it was levelled to.
UNION ALL
SELECT 'IGN_' || upper(grid) || '_' || e.code || '_TO_' || v.code, source, target, grid,
  CASE WHEN levelling.missing OR surface.missing THEN 'Refused: ' ELSE '' END
    || e.name || ' to ' || v.name || ' (' || levelling.label || ', ' || surface.label || ')',
  reference, surface.subtracting || levelling.subtracting, e.auth_name, e.code, v.auth_name, v.code, flat_code,
  NULL, NULL, NULL, NULL, levelling.accuracy + surface.accuracy
FROM levelling_steps levelling JOIN surface_in_use surface ON surface.altitude = target
JOIN ellipsoidal e USING (frame) JOIN french_altitude v ON v.altitude = source;
INSERT INTO new_operation
SELECT code, name, reference, steps, 1, source_auth_name, source_code, target_auth_name, target_code,
  CASE WHEN position_code IS NOT NULL THEN 'EPSG' END, position_code, west, south, east, north, accuracy
FROM levelling_row;
INSERT INTO ign_operation (code, surface, levelling_source, levelling_target) SELECT code, surface, source, target FROM levelling_row;

-- The spellings of one system are the same altitudes.
INSERT INTO new_operation (code, name, steps, is_vertical, source_auth_name, source_code, target_auth_name, target_code, accuracy)
SELECT 'IGN_' || a.code || '_TO_' || b.code, a.name || ' to ' || b.name || ' (IGN: same altitudes)', ' +step +proj=noop', 1,
  a.auth_name, a.code, b.auth_name, b.code, 0
FROM ign_altitude_code a JOIN ign_altitude_code b USING (altitude) WHERE a.code < b.code;

INSERT INTO new_operation (code, name, steps, is_vertical, source_auth_name, source_code, target_auth_name, target_code, accuracy)
SELECT 'IGN_' || e.code || '_TO_' || v.code, 'Refused: IGN publishes no transformation from ' || e.name || ' to ' || v.name,
  CASE WHEN plugin THEN ' +step +proj=ign_refuse +system=' || id ELSE (SELECT steps FROM stock_refusal) END, 1,
  e.auth_name, e.code, v.auth_name, v.code, 0
FROM ign_altitude JOIN french_altitude v ON v.altitude = id JOIN ellipsoidal e USING (frame), option
WHERE id NOT IN (SELECT altitude FROM ign_surface) AND id NOT IN (SELECT source FROM ign_levelling);
