-- Rows between ellipsoidal heights and altitudes. Steps take radians, which is what PROJ gives a vertical step.
--
-- When a point fails, PROJ tries two more rows, then the first that reads no grid, and so would end on its
-- ballpark, which changes nothing. So guards, which fail too, stand behind each row.

-- One 3D CRS of a frame gets rows: PROJ reaches them from the others, and tries every row on the way.
CREATE TEMP TABLE ellipsoidal AS
SELECT flat.frame, min(high.code) AS code, high.name, flat.code AS flat_code
FROM spelling flat JOIN spelling high USING (auth_name, datum_code, name)
WHERE auth_name = 'EPSG' AND flat.is_main AND high.type = 'geographic 3D'
GROUP BY flat.frame;

-- Where levellings are positioned. If that CRS had a 3D namesake, PROJ 9.9 would also join all the rows through it.
INSERT INTO geodetic_crs (auth_name, code, name, description, type, coordinate_system_auth_name,
  coordinate_system_code, datum_auth_name, datum_code, deprecated)
SELECT 'PROJ', 'IGN_LEVELLING_' || frame, spelling.name || ' for levellings', 'Added by proj-ign.', type, 'EPSG', 6422,
  datum_auth_name, datum_code, 1
FROM ellipsoidal JOIN spelling USING (frame) WHERE (auth_name, spelling.code) = ('EPSG', flat_code) AND frame IN (SELECT frame FROM ign_altitude);

CREATE TEMP TABLE levelling_steps AS
SELECT source, target, accuracy, reference, grid, coalesce(missing, 0) AS missing,
  coalesce(adding, ' +step +proj=affine +zoff=' || offset) AS adding,
  coalesce(subtracting, ' +step +inv +proj=affine +zoff=' || offset) AS subtracting,
  CASE WHEN missing THEN grid || ' is not installed' ELSE coalesce(grid, 'offset') END AS label
FROM ign_levelling LEFT JOIN height_step USING (grid);

-- Each way from a frame's ellipsoid to an altitude: by its surface, through the altitude that it is levelled
-- with, or none at all.
CREATE TEMP TABLE descent AS
SELECT altitude, territory, frame, grid, label, missing, shared, 0 AS is_levelled, subtracting AS steps, accuracy,
  west, south, east, north
FROM surface_in_use
UNION ALL
SELECT id, surface.territory, surface.frame, surface.grid, surface.label || ', ' || levelling.label,
  surface.missing OR levelling.missing, ign_altitude.shared, 1,
  surface.subtracting || CASE id WHEN target THEN levelling.adding ELSE levelling.subtracting END,
  surface.accuracy + levelling.accuracy, NULL, NULL, NULL, NULL
FROM levelling_steps levelling JOIN surface_in_use surface ON altitude IN (source, target)
JOIN ign_altitude ON id = CASE altitude WHEN source THEN target ELSE source END
UNION ALL
SELECT id, territory, frame, NULL, NULL, 1, 0, 0, printf(steps, '+ign=refuse', id, id), 0, NULL, NULL, NULL, NULL
FROM ign_altitude, stock_refusal
WHERE NOT shared AND id NOT IN (SELECT altitude FROM ign_surface) AND id NOT IN (SELECT source FROM ign_levelling);

-- Whatever a row's source, PROJ takes the point to the row's position CRS.
CREATE TEMP TABLE descent_source AS
SELECT descent.rowid AS descent, v.auth_name, v.code, e.name || ' to ' || v.name AS ends, 'EPSG' AS source_auth_name,
  e.code AS source_code, flat_code, 1 AS is_own_frame, 'chained' AS reach,
  shared AND is_levelled AND v.auth_name = 'EPSG' AS in_france_only
FROM descent JOIN ellipsoidal e USING (frame) JOIN altitude_code v USING (altitude);

-- From a French datum, Europe's altitudes are served like ours: PROJ looks at a datum's 2D CRS if its 3D one has
-- no row. From any other, it finds a selector (neighbours.sql) among all the rows that end at the altitude.
INSERT INTO descent_source
SELECT descent, own.auth_name, own.code, ends, e.auth_name, e.code, flat_code, 1, 'apart', 0
FROM descent_source own JOIN descent ON descent.rowid = descent JOIN ign_frame USING (territory) JOIN spelling e ON e.frame = id
WHERE in_france_only AND is_main;
UPDATE descent_source SET source_auth_name = 'PROJ', source_code = 'IGN_LEVELLING_' || frame, reach = 'alone'
FROM descent WHERE descent.rowid = descent AND in_france_only;

-- Between two such altitudes, PROJ 9.9 also multiplies all its ways to ETRS89 by all its ways back. From a neighbour's
-- datum there are too many of them through RGF93.
UPDATE descent_source SET flat_code = 4258 WHERE in_france_only AND (SELECT release >= 909 FROM proj);

-- A stock row from another 3D CRS would be found first, so ours stands before it, or beside it if it is a neighbour's.
INSERT INTO descent_source
SELECT descent, own.auth_name, own.code, ends, e.auth_name, e.code, flat_code, 1, reach, 1
FROM descent_source own JOIN stock_operation stock ON (target_auth_name, target_code) = (own.auth_name, own.code)
JOIN spelling e ON (e.auth_name, e.code, e.type) = (stock.source_auth_name, stock.source_code, 'geographic 3D') WHERE in_france_only;
INSERT INTO descent_source
SELECT descent, own.auth_name, own.code, ends, e.auth_name, e.code,
  coalesce((SELECT code FROM spelling WHERE is_main AND (datum_code, frame) = (e.datum_code, descent.frame)), flat_code),
  e.frame IN (descent.frame, 'ETRS89'), 'apart', 0
FROM descent_source own JOIN descent ON descent.rowid = descent
JOIN stock_operation stock ON (target_auth_name, target_code, stock.source_auth_name) = (own.auth_name, own.code, 'EPSG')
JOIN spelling e ON (e.auth_name, e.code, e.type) = ('EPSG', stock.source_code, 'geographic 3D')
WHERE NOT shared AND (e.code, own.code) NOT IN (SELECT source_code, code FROM descent_source)
  AND (e.frame = descent.frame OR e.frame NOT IN (SELECT frame FROM descent other WHERE other.altitude = descent.altitude))
GROUP BY descent, own.code, e.code;

CREATE TEMP TABLE descent_row AS
WITH rows AS (SELECT *, NOT (missing OR is_levelled) AND is_own_frame AS is_gridded FROM descent_source JOIN descent ON descent.rowid = descent)
SELECT 'IGN_' || coalesce(upper(grid) || '_', '') || source_code || '_TO_' || rows.code || CASE WHEN is_gridded THEN '_GRID' ELSE '' END AS code,
  'IGN_' || source_code || '_TO_' || rows.code AS ends_code, ends,
  CASE WHEN label IS NULL THEN 'Refused: IGN publishes no transformation from ' || ends
    WHEN missing THEN 'Refused: ' || ends || ' (' || label || ')' ELSE ends || ' (IGN: ' || label || ')' END AS name,
  altitude, territory, grid, shared, is_levelled, is_gridded, reach, in_france_only, accuracy,
  CASE WHEN in_france_only THEN before_france || steps || after_france ELSE steps END AS steps,
  CASE WHEN in_france_only THEN mask.west ELSE rows.west END AS west, coalesce(rows.south, mask.south) AS south,
  coalesce(rows.east, mask.east) AS east, coalesce(rows.north, mask.north) AS north,
  source_auth_name, source_code, rows.auth_name AS target_auth_name, rows.code AS target_code,
  coalesce(under.auth_name, 'EPSG') AS position_auth_name, coalesce(under.code, flat_code) AS position_code
FROM rows LEFT JOIN row_end under ON (under.purpose, under.detail) = ('under', altitude), mask;

-- EPSG's rows from an ITRF to ETRS89 take any epoch at its word. So a selector that is positioned there has a twin
-- in the spare CRS, which an ITRF reaches by IGN's way, and a neighbour's datum not at all.
CREATE TEMP VIEW spare_of AS SELECT id AS altitude, auth_name, code FROM row_end JOIN ign_altitude USING (frame) WHERE purpose = 'spare';
CREATE TEMP TABLE twin_row AS SELECT * FROM descent_row WHERE in_france_only AND position_code = 4258;
UPDATE twin_row SET code = code || '_TWIN', accuracy = accuracy + 0.001,
  (position_auth_name, position_code) = (SELECT auth_name, code FROM spare_of WHERE altitude = twin_row.altitude);
INSERT INTO descent_row SELECT * FROM twin_row;

-- A surface alone has EPSG's method, and so also takes degrees, as when the target is a vertical CRS alone.
INSERT INTO new_operation (auth_name, code, name, method, steps, grid, source_auth_name, source_code, target_auth_name, target_code,
  position_auth_name, position_code, west, south, east, north, accuracy, is_live)
SELECT CASE WHEN shared AND NOT is_levelled THEN 'PROJ' ELSE 'PROJ_IGN' END, code, name, CASE WHEN is_gridded THEN 'geoid' ELSE 'pipeline' END, steps, grid, source_auth_name, source_code,
  target_auth_name, target_code, position_auth_name, position_code, west, south, east, north, accuracy, reach = 'chained'
FROM descent_row;

-- Only a sequence can keep out of chains, and it needs two steps. PROJ takes its position from its one
-- transformation, so the other step is a string.
INSERT INTO new_sequence (auth_name, code, name, source_auth_name, source_code, target_auth_name, target_code, reach)
SELECT CASE WHEN in_france_only THEN 'PROJ' ELSE 'PROJ_IGN' END, code || '_ALONE', name, source_auth_name, source_code,
  target_auth_name, target_code, reach
FROM descent_row WHERE reach <> 'chained';
INSERT INTO new_step (sequence, position, step)
SELECT code || '_ALONE', 1, code FROM descent_row WHERE reach <> 'chained'
UNION ALL SELECT code || '_ALONE', 2, 'IGN_PAUSE_' || target_code FROM descent_row WHERE reach <> 'chained';

-- What guards.sql is asked for. `subject` is what they refuse.
CREATE TEMP TABLE guarded (
  code TEXT PRIMARY KEY, ends TEXT, tag TEXT, subject TEXT, territory TEXT, is_lone_surface INTEGER, in_france_only INTEGER, reach TEXT,
  source_auth_name TEXT, source_code INTEGER_OR_TEXT, target_auth_name TEXT, target_code INTEGER_OR_TEXT,
  position_auth_name TEXT, position_code INTEGER_OR_TEXT
);
INSERT INTO guarded
SELECT ends_code, ends, CASE WHEN grid IS NULL THEN '+ign=refuse' ELSE '+ign=outside' END, altitude, territory,
  is_gridded AND count(*) = 1, in_france_only, reach,
  source_auth_name, source_code, target_auth_name, target_code, position_auth_name, position_code
FROM descent_row WHERE (is_levelled OR NOT shared) AND code NOT IN (SELECT code FROM twin_row) GROUP BY ends_code;

-- Users ask for an older surface by its code under PROJ. A superseded copy shows it beside the current one.
CREATE TEMP TABLE older_row AS
SELECT 'IGN_' || upper(grid) || '_' || e.code || '_TO_' || v.code || '_GRID' AS code, grid, accuracy,
  e.name || ' to ' || v.name || ' (IGN: ' || grid || ', an older surface)' AS name,
  e.code AS source_code, v.auth_name AS target_auth_name, v.code AS target_code, flat.code AS flat_code
FROM ign_surface surface JOIN ign_altitude ON (id, ign_altitude.territory) = (altitude, surface.territory)
JOIN spelling e ON e.frame = coalesce(surface.frame, ign_altitude.frame) AND (e.auth_name, e.type) = ('EPSG', 'geographic 3D')
JOIN spelling flat ON flat.is_main AND (flat.datum_code, flat.name) = (e.datum_code, e.name) JOIN altitude_code v USING (altitude)
WHERE role <> 'current' AND NOT is_former AND lower(grid) IN installed AND grid NOT IN (SELECT grid FROM surface_in_use);

CREATE TEMP TABLE current_row AS
SELECT code, source_code, target_auth_name, target_code FROM descent_row WHERE is_gridded AND NOT shared AND reach = 'chained';
INSERT INTO new_operation (auth_name, code, name, method, grid, source_auth_name, source_code, target_auth_name, target_code,
  position_auth_name, position_code, accuracy, is_live)
SELECT auth_name, code, name, 'geoid', grid, 'EPSG', source_code, target_auth_name, target_code, 'EPSG', flat_code, accuracy,
  auth_name = 'PROJ_IGN'
FROM older_row, (SELECT 'PROJ' AS auth_name UNION SELECT 'PROJ_IGN')
WHERE auth_name = 'PROJ' OR (source_code, target_code) IN (SELECT source_code, target_code FROM current_row);

INSERT INTO superseded
SELECT 'grid_transformation', 'PROJ_IGN', older_row.code, 'PROJ_IGN', min(current_row.code)
FROM older_row JOIN current_row USING (source_code, target_code) GROUP BY older_row.code;

-- EPSG also has rows from a 3D CRS straight to a compound one. A guard hides them, and PROJ goes on to ours.
INSERT INTO new_operation (code, name, method, steps, source_auth_name, source_code, target_auth_name, target_code, accuracy, is_live)
SELECT DISTINCT 'IGN_' || source_code || '_TO_' || target_code || '_GUARD', 'Refused: outside the grid of ' || crs.name, 'string',
  printf(steps, '+ign=outside', target_code, target_code), source_auth_name, source_code, target_auth_name, target_code, 990, 1
FROM stock_operation JOIN compound_crs crs ON (crs.auth_name, crs.code) = (target_auth_name, target_code), stock_refusal
WHERE (vertical_crs_auth_name, vertical_crs_code) IN (
  SELECT auth_name, code FROM altitude_code WHERE altitude IN (SELECT id FROM ign_altitude WHERE NOT shared));
