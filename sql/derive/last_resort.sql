-- The last guards between two of Europe's altitudes.
--
-- Stock PROJ gives a point that has failed three times to its widest chain that reads no grid, whichever country
-- that is for. The third guard takes that chain's place, and fails in France. Before 9.2.1, a point that no box
-- holds goes the same way, so there the guard does the chain's work abroad.

-- Wider than any such chain and narrower than the selector. It keeps clear of most neighbours' own datums.
CREATE TEMP VIEW western_box (west, south, east, north) AS VALUES (-12, 41.2, 5.8, 49.4);

-- EPSG's unit 9110 writes 48°30' as 48.30. The origins of the widest chains are in whole minutes.
CREATE TEMP TABLE stock_offset AS
SELECT source_crs_code AS source, target_crs_code AS target, accuracy, west, south, east, north,
  CASE method_code WHEN 9616 THEN '+proj=geogoffset +dh=' || param1_value
    ELSE printf('+proj=vertoffset +ellps=GRS80 +lat_0=%s +lon_0=%s +dh=%s +slope_lat=%s +slope_lon=%s',
      param1_value + (param1_uom_code = 9110) * (param1_value - CAST(param1_value AS INTEGER)) * 2 / 3,
      param2_value + (param2_uom_code = 9110) * (param2_value - CAST(param2_value AS INTEGER)) * 2 / 3,
      param3_value, param4_value, param5_value) END AS step
FROM other_transformation JOIN box_of USING (auth_name, code), proj
WHERE (table_name, auth_name, deprecated) = ('other_transformation', 'EPSG', 0)
  AND (target_crs_auth_name, target_crs_code) IN (SELECT 'EPSG', epsg FROM ign_altitude WHERE shared)
  AND release < 902.1 AND (method_code = 9616 OR method_code = 1046 AND release >= 901);

-- The area is in square degrees, with two terms of the cosine of the latitude.
CREATE TEMP TABLE stock_chain AS
WITH chains AS (
  SELECT a.target AS source, b.target, ' +step +inv ' || a.step || ' +step ' || b.step AS steps, a.accuracy + b.accuracy AS accuracy,
    min(a.east, b.east) - max(a.west, b.west) AS width, max(a.south, b.south) AS south, min(a.north, b.north) AS north
  FROM stock_offset a JOIN stock_offset b ON b.source = a.source AND b.target <> a.target)
SELECT source, target, steps, accuracy, width * (north - south) * (1 - (north + south) * (north + south) / 26262) AS area
FROM chains WHERE width > 0 AND north > south;

CREATE TEMP VIEW last_resort AS
SELECT guard_family.*, arrival_code FROM guard_family JOIN levelling_row USING (code) WHERE guard_family.in_france_only;

-- A guard that changes nothing abroad covers all of France, since later releases leave it out for an area of
-- interest that it does not meet.
INSERT INTO new_operation (auth_name, code, name, method, steps, source_auth_name, source_code, target_auth_name, target_code,
  position_auth_name, position_code, west, south, east, north, accuracy, is_live)
SELECT 'PROJ', guard || 3, name || 3, 'pipeline', (SELECT unseen_abroad FROM mask)
    || coalesce((SELECT steps FROM stock_chain WHERE (source, target) = (source_code, arrival_code) ORDER BY area DESC, accuracy LIMIT 1), ''),
  source_auth_name, source_code, 'PROJ', code, position_auth_name, position_code, west, south, east, north, 903, 1
FROM last_resort, (SELECT western_box.* FROM western_box, proj WHERE release < 902.1
  UNION ALL SELECT west + 0.01, south, east, north FROM mask, proj WHERE release >= 902.1);

-- Before 9.2.1, an area of interest in the north or the east misses that guard. This one states no accuracy, so
-- it comes after every neighbour's chain, and before the ballpark.
INSERT INTO new_operation (auth_name, code, name, method, steps, source_auth_name, source_code, target_auth_name, target_code,
  position_auth_name, position_code, west, south, east, north, accuracy, is_live)
SELECT 'PROJ', guard || 5, name || 5, 'pipeline', unseen_abroad || ' +ign_for=areas',
  source_auth_name, source_code, 'PROJ', code, position_auth_name, position_code, west + 0.01, south, east, north, NULL, 1
FROM last_resort, mask, proj WHERE release < 902.1;

-- PROJ sees NTF's grid on the way to that guard's position. So another guard has none: a chain loses its position
-- if a step without one follows a step that has one. PROJ drops a chain that has the box of a shorter one.
INSERT INTO new_operation (code, name, method, steps, source_auth_name, source_code, target_auth_name, target_code,
  position_auth_name, position_code, west, south, east, north, accuracy)
SELECT guard || '4_STEP', name || 4, 'pipeline', printf(stock_refusal.steps, '+ign=outside', code, code), source_auth_name, source_code,
  'PROJ', code, position_auth_name, position_code, west + 0.01, south, east, north, 990
FROM last_resort, western_box, stock_refusal
UNION ALL
SELECT guard || '4_PAUSE', 'no change', 'string', '', 'PROJ', code, 'PROJ', code, NULL, NULL, NULL, NULL, NULL, NULL, 0 FROM last_resort;
INSERT INTO new_sequence (auth_name, code, name, source_auth_name, source_code, target_auth_name, target_code, reach, west, south, east, north)
SELECT 'PROJ', guard || 4, name || 4, source_auth_name, source_code, 'PROJ', code, 'chained', west, south, east, north
FROM last_resort, western_box;
INSERT INTO new_step (sequence, position, step)
SELECT guard || 4, 1, guard || '4_STEP' FROM last_resort UNION ALL SELECT guard || 4, 2, guard || '4_PAUSE' FROM last_resort;
