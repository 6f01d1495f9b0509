-- Rows between two systems of altitudes of one territory.

CREATE TEMP TABLE altitude AS
SELECT ign_altitude.rowid AS rank, id, territory, shared, ign_altitude.frame,
  'IGN_LEVELLING_' || ign_altitude.frame AS position_code,
  id IN (SELECT source FROM ign_levelling UNION SELECT target FROM ign_levelling) AS is_levelled,
  (SELECT min(rowid) FROM surface_in_use WHERE (altitude, territory, frame) = (id, ign_altitude.territory, ign_altitude.frame)) AS surface
FROM ign_altitude;

-- The spellings of one system are the same altitudes.
INSERT INTO new_operation (auth_name, code, name, method, steps, source_auth_name, source_code, target_auth_name, target_code,
  position_auth_name, position_code, is_live)
SELECT 'PROJ', 'IGN_' || a.code || '_TO_' || b.code, a.name || ' to ' || b.name || ' (IGN: same altitudes)', 'pipeline', '',
  a.auth_name, a.code, b.auth_name, b.code, under.auth_name, under.code, 1
FROM altitude_code a JOIN altitude_code b USING (altitude) LEFT JOIN row_end under ON (purpose, detail) = ('under', altitude)
WHERE a.code < b.code;

-- One levelling, or two that meet at an altitude with a surface.
CREATE TEMP TABLE levelled AS
WITH ways AS (
  SELECT source AS a, target AS b, adding AS steps, label, missing, accuracy, reference, grid FROM levelling_steps
  UNION ALL SELECT target, source, subtracting, label, missing, accuracy, reference, NULL FROM levelling_steps)
SELECT source AS a, target AS b, adding AS steps, label, missing, accuracy, reference, grid FROM levelling_steps
UNION ALL
SELECT first.a, second.b, first.steps || second.steps, first.label || ', ' || second.label, first.missing OR second.missing,
  first.accuracy + second.accuracy, first.reference, NULL
FROM ways first JOIN ways second ON second.a = first.b JOIN altitude middle ON middle.id = first.b AND middle.surface IS NOT NULL
JOIN altitude a ON a.id = first.a JOIN altitude b ON b.id = second.b WHERE a.rank < b.rank;

-- Else from one surface to the other, or else a refusal. Surfaces on two frames are left to PROJ, which goes
-- through their ellipsoids.
INSERT INTO levelled
SELECT a.id, b.id, coalesce(up.adding || down.subtracting, printf(steps, '+ign=refuse',
    CASE WHEN a.surface IS NULL AND NOT a.is_levelled THEN a.id ELSE b.id END, a.id)),
  up.label || ', ' || down.label, coalesce(up.missing OR down.missing, 1), coalesce(up.accuracy + down.accuracy, 0), NULL, NULL
FROM altitude a JOIN altitude b ON (b.territory = a.territory OR b.frame = a.frame) AND a.rank < b.rank
LEFT JOIN surface_in_use up ON up.rowid = a.surface LEFT JOIN surface_in_use down ON down.rowid = b.surface, stock_refusal
WHERE (a.id, b.id) NOT IN (SELECT a, b FROM levelled UNION ALL SELECT b, a FROM levelled)
  AND 'WGS84' NOT IN (a.frame, b.frame) AND coalesce(up.frame = down.frame, 1);

CREATE TEMP TABLE levelling_row AS
SELECT 'IGN_' || x.code || '_TO_' || y.code AS code, x.name || ' to ' || y.name AS ends, levelled.*,
  x.auth_name AS source_auth_name, x.code AS source_code, y.auth_name AS target_auth_name, y.code AS target_code,
  a.shared OR b.shared AS has_shared, grid IS NOT NULL AND NOT missing AS is_gridded,
  a.shared AND b.shared AND 'IGNF' NOT IN (x.auth_name, y.auth_name) AS in_france_only, 'PROJ' AS position_auth_name, a.position_code, a.territory,
  y.code AS arrival_code, 0 AS is_twin
FROM levelled JOIN altitude a ON a.id = a JOIN altitude b ON b.id = b
JOIN altitude_code x ON x.altitude = a JOIN altitude_code y ON y.altitude = b;

-- Between two of Europe's altitudes, a direct row would hide the neighbours' chains. Ours is one more chain,
-- through a CRS of its own. It is a selector (neighbours.sql), and is positioned in ETRS89 as EPSG's rows are.
-- Its twin is in the spare CRS, which an ITRF and ED50 reach by IGN's ways (surfaces.sql). The twin's accuracy beats
-- a detour through ETRS89, and lets a neighbour's chain (0.2 m) be one of the three rows that PROJ tries.
UPDATE levelling_row SET position_auth_name = 'EPSG', position_code = 4258, accuracy = 0.09,
  steps = (SELECT before_france || steps || after_france FROM mask)
WHERE in_france_only;
CREATE TEMP TABLE twin_levelling AS SELECT * FROM levelling_row WHERE in_france_only;
UPDATE twin_levelling SET code = code || '_TWIN', is_twin = 1, accuracy = 0.15,
  (position_auth_name, position_code) = (SELECT auth_name, code FROM spare_of WHERE altitude = a);
INSERT INTO levelling_row SELECT * FROM twin_levelling;
INSERT INTO vertical_datum (auth_name, code, name, description, deprecated)
SELECT 'PROJ', code, ends || ', in France', 'Added by proj-ign.', 0 FROM levelling_row WHERE in_france_only;
INSERT INTO vertical_crs (auth_name, code, name, description, coordinate_system_auth_name, coordinate_system_code,
  datum_auth_name, datum_code, deprecated)
SELECT 'PROJ', code, ends || ', in France', 'Added by proj-ign.', 'EPSG', 6499, 'PROJ', code, 1 FROM levelling_row WHERE in_france_only;
INSERT INTO new_operation (auth_name, code, name, method, steps, source_auth_name, source_code, target_auth_name, target_code,
  position_auth_name, position_code, is_live)
SELECT 'PROJ', code || '_ARRIVAL', 'In France only', 'pipeline', '', 'PROJ', code, target_auth_name, target_code,
  position_auth_name, position_code, 1
FROM levelling_row WHERE in_france_only;
UPDATE levelling_row SET target_auth_name = 'PROJ', target_code = code WHERE in_france_only;

-- A row to a shared altitude stands apart, so that it changes nothing between two of those.
INSERT INTO new_operation (auth_name, code, name, method, steps, grid, reference, source_auth_name, source_code,
  target_auth_name, target_code, position_auth_name, position_code, west, south, east, north, accuracy, is_live)
SELECT CASE WHEN in_france_only THEN 'PROJ' ELSE 'PROJ_IGN' END, code || CASE WHEN has_shared AND NOT in_france_only THEN '_STEP' ELSE '' END,
  CASE WHEN label IS NULL THEN 'Refused: IGN publishes no transformation from ' || ends
    WHEN missing THEN 'Refused: ' || ends || ' (' || label || ')' ELSE ends || ' (IGN: ' || label || ')' END,
  CASE WHEN is_gridded THEN 'height offset' ELSE 'pipeline' END, steps, grid, reference, source_auth_name, source_code,
  target_auth_name, target_code, position_auth_name, position_code, CASE WHEN in_france_only THEN west END, south, east, north, accuracy,
  in_france_only OR NOT has_shared
FROM levelling_row, mask;
INSERT INTO new_sequence (code, name, source_auth_name, source_code, target_auth_name, target_code, reach)
SELECT row.code, name, row.source_auth_name, row.source_code, row.target_auth_name, row.target_code, 'apart'
FROM levelling_row row JOIN new_operation ON new_operation.code = row.code || '_STEP';
INSERT INTO new_step (sequence, position, step)
SELECT code, 1, 'IGN_POSITIONED_PAUSE_' || source_code FROM levelling_row WHERE has_shared AND NOT in_france_only
UNION ALL SELECT code, 2, code || '_STEP' FROM levelling_row WHERE has_shared AND NOT in_france_only;

INSERT INTO guarded
SELECT code, ends, '+ign=outside', code, territory, 0, in_france_only,
  CASE WHEN has_shared AND NOT in_france_only THEN 'apart' ELSE 'chained' END,
  source_auth_name, source_code, target_auth_name, target_code, position_auth_name, position_code
FROM levelling_row WHERE NOT is_twin AND (steps GLOB '*+grids=*' OR missing AND accuracy > 0);
