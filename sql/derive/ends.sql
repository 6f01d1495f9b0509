-- The CRSs at which rows between frames end, besides those that users know.

-- `purpose` says why each one exists, and `frame` whose coordinates it holds.
CREATE TEMP TABLE own_end (code TEXT, name TEXT, frame TEXT, purpose TEXT, detail TEXT, datum TEXT);

-- Two frames of different territories have no route. PROJ chains their rows to this copy of WGS 84, which no
-- other country's rows reach.
INSERT INTO own_end VALUES ('IGN_HUB', 'WGS 84 between French territories', 'WGS84', 'hub', NULL, 'IGN_HUB');

-- See guards.sql.
INSERT INTO own_end VALUES ('IGN_NOWHERE', 'Outside the grid', 'WGS84', 'nowhere', NULL, 'IGN_NOWHERE');
INSERT INTO own_end
SELECT DISTINCT 'IGN_SPARE_' || id, name || ' for guards', id, 'spare', NULL, 'IGN_SPARE_' || id
FROM surface_in_use JOIN ign_frame ON id = frame WHERE NOT (missing OR shared);

-- From a modern height to an old frame with an altitude, PROJ takes the altitude first and shifts the point at
-- that height, where Circé shifts it at the ellipsoidal one: up to 4 mm overseas, and 0.4 mm on the mainland.
-- So each overseas surface is read in a CRS of its own, whose rows make up for that.
INSERT INTO own_end
SELECT 'IGN_AT_' || altitude.id, frame.name || ' under ' || altitude.name, frame.id, 'under', altitude.id, 'IGN_AT_' || altitude.id
FROM ign_altitude altitude JOIN ign_frame frame ON frame.id = altitude.frame
WHERE NOT shared AND altitude.id IN (SELECT altitude FROM surface_in_use WHERE NOT missing)
  AND altitude.territory IN (SELECT territory FROM ign_area WHERE territory <> 'FR');

-- A direct row from EPSG's ED50 would hide the chains that PROJ builds for the neighbours, so ours is one more
-- chain. Where an ITRF's stock chains pass through two CRSs of one datum, which PROJ tries last, so does ours.
INSERT INTO own_end
SELECT 'IGN_' || target || '_FROM_ED50', name || ' reached from ED50', target, 'from ED50', NULL, 'IGN_' || target || '_FROM_ED50'
FROM ign_route JOIN ign_frame ON ign_frame.id = target WHERE in_france_only AND territory IS NOT NULL;
CREATE TEMP TABLE stock_link AS
SELECT a.datum_code AS one, b.datum_code AS other FROM stock_operation stock
JOIN geodetic_crs a ON (a.auth_name, a.code) = (source_auth_name, source_code)
JOIN geodetic_crs b ON (b.auth_name, b.code) = (target_auth_name, target_code) WHERE stock.auth_name IN ('EPSG', 'PROJ', 'NKG');
INSERT INTO stock_link SELECT other, one FROM stock_link;
WITH sides (side) AS (VALUES ('in'), ('out'))
INSERT INTO own_end
SELECT 'IGN_ED50_FROM_' || source || '_' || upper(side), 'ED50 reached from ' || source || ' (' || side || ')', target,
  'from ITRF, ' || side, source, 'IGN_ED50_FROM_' || source
FROM ign_route, sides WHERE in_france_only AND target = 'ED50' AND (side = 'in' OR EXISTS (
  SELECT 1 FROM ign_datum JOIN stock_link ON one = code WHERE frame = source
    AND other IN (SELECT other FROM ign_datum JOIN stock_link ON one = code WHERE frame = target)));

INSERT INTO geodetic_datum (auth_name, code, name, description, ellipsoid_auth_name, ellipsoid_code,
  prime_meridian_auth_name, prime_meridian_code, deprecated)
SELECT 'PROJ', datum, min(own_end.name), 'Added by proj-ign.', 'EPSG', epsg, 'EPSG', 8901, 0
FROM own_end JOIN ign_frame ON ign_frame.id = frame JOIN ign_ellipsoid ON ign_ellipsoid.id = ellipsoid GROUP BY datum;
INSERT INTO geodetic_crs (auth_name, code, name, description, type, coordinate_system_auth_name,
  coordinate_system_code, datum_auth_name, datum_code, deprecated)
SELECT 'PROJ', code, name, 'Added by proj-ign.', 'geographic 2D', 'EPSG', 6422, 'PROJ', datum, 0 FROM own_end;
INSERT INTO new_usage (table_name, auth_name, code) SELECT 'geodetic_crs', 'PROJ', code FROM own_end;

-- PROJ takes two datums for one if their names differ only by spaces or case. Yet around a vertical step it wants
-- the very same names on the way in and on the way out. So the rows of the first datum pass through the other too.
CREATE TEMP TABLE lookalike AS
SELECT first.auth_name || ':' || first.code AS datum, other.auth_name, other.code
FROM first_datum JOIN geodetic_datum first USING (auth_name, code) JOIN ign_datum USING (frame)
JOIN geodetic_datum other ON (other.auth_name, other.code, other.ellipsoid_code) = (ign_datum.auth_name, ign_datum.code, first.ellipsoid_code)
WHERE other.name <> first.name AND replace(other.name, ' ', '') = replace(first.name, ' ', '') COLLATE NOCASE;

-- Every end, with the datum on which its rows leave for geocentric coordinates. A datum that EPSG withdrew for
-- its wrong ellipsoid has the frame's latitudes and longitudes, and so leaves on the frame's first datum.
CREATE TEMP TABLE row_end AS
SELECT spelling.auth_name, spelling.code, spelling.frame, spelling.name, type, is_main, NULL AS purpose, NULL AS detail,
  prime_meridian_code = 8901 AS is_from_greenwich,
  datum_auth_name || ':' || datum_code AS datum,
  CASE WHEN ellipsoid_code = epsg THEN datum_auth_name ELSE first.auth_name END AS gate_auth_name,
  CASE WHEN ellipsoid_code = epsg THEN datum_code ELSE first.code END AS gate_code
FROM spelling JOIN geodetic_datum datum ON (datum.auth_name, datum.code) = (datum_auth_name, datum_code)
JOIN first_datum first USING (frame)
JOIN ign_frame ON ign_frame.id = spelling.frame JOIN ign_ellipsoid ON ign_ellipsoid.id = ellipsoid
UNION ALL
SELECT 'PROJ', own_end.code, frame, name, 'geographic 2D', 0, purpose, detail, 1, datum, first.auth_name, first.code
FROM own_end JOIN first_datum first USING (frame);
UPDATE row_end SET (gate_auth_name, gate_code) = (lookalike.auth_name, lookalike.code) FROM lookalike WHERE lookalike.datum = row_end.datum;
CREATE INDEX temp.row_end_by_frame ON row_end (frame);
CREATE INDEX temp.row_end_by_code ON row_end (code);
