-- Spain's ED50 rows and the North Sea's claim a better accuracy than France's, and their boxes reach Bayonne and
-- Paris. Each is cut along ign_abroad: the row keeps its first piece, and a copy takes each of the others.
-- A copy has a name of its own, or PROJ would drop it as a repeat.

CREATE TEMP TABLE piece AS
SELECT stock.table_name, stock.code, 'IGN_' || stock.code || '_PART_' || abroad.id AS piece_code, abroad.id,
  max(box.west, abroad.west) AS west, max(box.south, abroad.south) AS south,
  min(box.east, abroad.east) AS east, min(box.north, abroad.north) AS north
FROM stock_operation stock JOIN box_of box USING (table_name, auth_name, code)
JOIN ign_abroad abroad ON box.west < abroad.east AND box.east > abroad.west AND box.south < abroad.north AND box.north > abroad.south
WHERE auth_name = 'EPSG' AND (source_auth_name, source_code) = ('EPSG', 4230) AND target_code IN (4258, 4326)
  AND accuracy < 2 AND box.east > -1.8 AND box.west < 3.2
  AND CASE side WHEN 'south' THEN box.north BETWEEN 42.3 AND 45 ELSE box.south BETWEEN 45 AND 50 END
  AND NOT EXISTS (SELECT 1 FROM supersession
    WHERE (superseded_table_name, superseded_auth_name, superseded_code) = (stock.table_name, stock.auth_name, stock.code)
      AND same_source_target_crs AND replacement_table_name = stock.table_name);
CREATE TEMP TABLE first_piece AS SELECT table_name, code, west, south, east, north, min(id) AS id FROM piece GROUP BY code;
DELETE FROM piece WHERE (code, id) IN (SELECT code, id FROM first_piece);

INSERT INTO ign_changed
SELECT table_name, 'EPSG', first_piece.code, 'extent', extent_auth_name, extent_code
FROM first_piece JOIN usage ON (object_table_name, object_auth_name, object_code) = (table_name, 'EPSG', first_piece.code);
INSERT INTO new_usage SELECT table_name, 'EPSG', code, west, south, east, north FROM first_piece;
INSERT INTO new_usage SELECT table_name, 'PROJ', piece_code, west, south, east, north FROM piece;

-- PROJ treats an area apart if its description says "offshore".
CREATE TEMP TABLE described_box AS
SELECT west, south, east, north, description
FROM (SELECT table_name, code, west, south, east, north FROM piece UNION SELECT table_name, code, west, south, east, north FROM first_piece) p
JOIN usage ON (object_table_name, object_auth_name, object_code) = (p.table_name, 'EPSG', p.code)
JOIN extent ON (extent.auth_name, extent.code) = (extent_auth_name, extent_code)
GROUP BY west, south, east, north;

INSERT INTO helmert_transformation_table (auth_name, code, name, description, method_auth_name, method_code,
  source_crs_auth_name, source_crs_code, target_crs_auth_name, target_crs_code, accuracy,
  tx, ty, tz, translation_uom_auth_name, translation_uom_code, rx, ry, rz, rotation_uom_auth_name, rotation_uom_code,
  scale_difference, scale_difference_uom_auth_name, scale_difference_uom_code, deprecated)
SELECT 'PROJ', piece_code, name || ', part ' || id, 'Added by proj-ign. Part of EPSG:' || code, method_auth_name, method_code,
  source_crs_auth_name, source_crs_code, target_crs_auth_name, target_crs_code, accuracy,
  tx, ty, tz, translation_uom_auth_name, translation_uom_code, rx, ry, rz, rotation_uom_auth_name, rotation_uom_code,
  scale_difference, scale_difference_uom_auth_name, scale_difference_uom_code, 1
FROM piece JOIN helmert_transformation_table USING (code) WHERE auth_name = 'EPSG';

INSERT INTO grid_transformation (auth_name, code, name, description, method_auth_name, method_code, method_name,
  source_crs_auth_name, source_crs_code, target_crs_auth_name, target_crs_code, accuracy,
  grid_param_auth_name, grid_param_code, grid_param_name, grid_name, deprecated)
SELECT 'PROJ', piece_code, name || ', part ' || id, 'Added by proj-ign. Part of EPSG:' || code, method_auth_name, method_code, method_name,
  source_crs_auth_name, source_crs_code, target_crs_auth_name, target_crs_code, accuracy,
  grid_param_auth_name, grid_param_code, grid_param_name, grid_name, 1
FROM piece JOIN grid_transformation USING (code) WHERE auth_name = 'EPSG';

UPDATE helmert_transformation_table SET deprecated = 0 WHERE auth_name = 'PROJ' AND code IN (SELECT piece_code FROM piece);
UPDATE grid_transformation SET deprecated = 0 WHERE auth_name = 'PROJ' AND code IN (SELECT piece_code FROM piece);
