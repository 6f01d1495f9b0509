-- The CRSs that the registry adds, and the lists of each frame's and each altitude's spellings.

-- ITRF holds wherever a frame is tied to it.
INSERT INTO ign_area
SELECT itrf.id, territory.id, west, south, east, north
FROM ign_frame itrf, ign_territory territory
JOIN ign_area ON ign_area.territory = territory.id AND frame = (
  SELECT target FROM ign_shift JOIN ign_frame ON ign_frame.id = target
  WHERE source = 'ITRF2014' AND ign_frame.territory = territory.id ORDER BY ign_shift.rowid)
WHERE itrf.dimensions = 4;
WITH itrf (frame, geocentric, geographic) AS (VALUES ('ITRF2014', 7789, 7912), ('ITRF2020', 9988, 9989))
INSERT INTO ign_system (id, territory, frame, kind, name, epsg)
SELECT frame, territory, frame, 'geocentric', frame || ' geocentric', geocentric FROM itrf JOIN ign_area USING (frame)
UNION ALL
SELECT frame || 'G', territory, frame, 'geographic', frame || ' geographic', geographic FROM itrf JOIN ign_area USING (frame);

UPDATE ign_system AS s
SET (west, south, east, north) = (
  SELECT west, south, east, north FROM ign_area WHERE (frame, territory) = (s.frame, s.territory))
WHERE west IS NULL;

-- Polynesian frames that no registry links to any other.
CREATE TEMP TABLE atoll AS
SELECT min(crs.code) AS frame, datum.name, datum.code AS datum
FROM geodetic_crs crs
JOIN geodetic_datum datum ON (datum.auth_name, datum.code) = (datum_auth_name, datum_code)
JOIN usage ON (object_table_name, object_auth_name, object_code) = ('geodetic_crs', crs.auth_name, crs.code)
JOIN extent ON (extent.auth_name, extent.code) = (extent_auth_name, extent_code)
WHERE datum.auth_name = 'IGNF' AND west_lon BETWEEN -156 AND -134 AND north_lat < 0
  AND datum.code NOT IN (SELECT code FROM ign_datum)
GROUP BY datum.code
HAVING NOT max(EXISTS (SELECT 1 FROM stock_operation WHERE (source_auth_name, source_code) = (crs.auth_name, crs.code)));
INSERT INTO ign_frame SELECT frame, name, 'PF', 2 FROM atoll;
INSERT INTO ign_datum SELECT frame, 'IGNF', datum FROM atoll;
INSERT INTO ign_unlinked SELECT frame, 'RGPF' FROM atoll;

CREATE TEMP VIEW first_datum AS SELECT frame, auth_name, code, min(rowid) FROM ign_datum GROUP BY frame;
CREATE TEMP TABLE frame_box AS
SELECT frame, west, south, east, north, min(crs.code)
FROM first_datum datum
JOIN geodetic_crs crs ON (datum_auth_name, datum_code) = (datum.auth_name, datum.code)
JOIN box_of ON (box_of.table_name, box_of.auth_name, box_of.code) = ('geodetic_crs', crs.auth_name, crs.code)
GROUP BY frame;

CREATE TEMP TABLE new_geodetic (auth_name, code, name, type, axes_auth_name, axes, datum_auth_name, datum_code, frame, altitude);

-- Ids, with IGNF's axes: longitude first.
INSERT INTO new_geodetic
SELECT 'IGNF', id, min(name), CASE kind WHEN 'geocentric' THEN kind ELSE 'geographic 2D' END,
  'EPSG', CASE kind WHEN 'geocentric' THEN 6500 WHEN 'paris' THEN 6425 ELSE 6424 END,
  datum.auth_name, CASE kind WHEN 'paris' THEN 6807 ELSE datum.code END, frame, NULL
FROM ign_system JOIN first_datum datum USING (frame)
WHERE kind <> 'projected' AND id NOT IN (SELECT code FROM geodetic_crs WHERE auth_name = 'IGNF')
GROUP BY id;

-- PROJ chains two rows that meet at a datum. Rows straight from ITRF to a French frame would so change its
-- routes from ITRF to WGS 84 and ETRS89, among the neighbours too: they end on a frame of our own instead.
CREATE TEMP TABLE itrf_end AS
SELECT DISTINCT target AS frame, target || '_FROM_ITRF' AS own_frame FROM ign_shift WHERE source = 'ITRF2014';
INSERT INTO ign_frame SELECT own_frame, name || ' reached from ITRF', territory, 3 FROM itrf_end JOIN ign_frame ON id = frame;
INSERT INTO ign_datum SELECT own_frame, 'PROJ', 'IGN_' || own_frame FROM itrf_end;

-- Frames of our own only join two links.
INSERT INTO geodetic_datum (auth_name, code, name, description, ellipsoid_auth_name, ellipsoid_code,
  prime_meridian_auth_name, prime_meridian_code, deprecated)
SELECT auth_name, code, name, 'Added by proj-ign.', 'EPSG', 7019, 'EPSG', 8901, 0
FROM ign_datum JOIN ign_frame ON id = frame WHERE auth_name = 'PROJ';
INSERT INTO new_geodetic
SELECT auth_name, code, name, CASE dimensions WHEN 2 THEN 'geographic 2D' ELSE 'geocentric' END,
  'EPSG', CASE dimensions WHEN 2 THEN 6422 ELSE 6500 END, auth_name, code, frame, NULL
FROM ign_datum JOIN ign_frame ON id = frame WHERE auth_name = 'PROJ';

-- From a modern height to an old frame with an altitude, PROJ takes the altitude first and shifts the point at
-- that height, where Circé shifts it at the ellipsoidal one: up to 4 mm overseas, and 0.4 mm on the mainland.
-- So each overseas surface is read in a CRS of its own, whose rows know that z is an altitude (shifts.sql).
INSERT INTO new_geodetic
SELECT 'PROJ', 'IGN_AT_' || altitude.id, frame.name || ' under ' || altitude.name, 'geographic 2D', 'EPSG', 6422,
  datum.auth_name, datum.code, frame.id, altitude.id
FROM ign_altitude altitude JOIN ign_frame frame ON frame.id = altitude.frame JOIN first_datum datum USING (frame)
WHERE NOT shared AND altitude.id IN (SELECT altitude FROM ign_surface)
  AND altitude.territory IN (SELECT territory FROM ign_area WHERE territory <> 'FR');

-- A 2D CRS that a client promotes to 3D is looked up by name, and a row's steps do not adapt to it: without a
-- 3D twin, its heights would pass unchanged.
INSERT INTO coordinate_system (auth_name, code, type, dimension)
VALUES ('PROJ', 'IGN_CS_6403', 'ellipsoidal', 3), ('PROJ', 'IGN_CS_6425', 'ellipsoidal', 3);
INSERT INTO axis (auth_name, code, name, abbrev, orientation, coordinate_system_auth_name, coordinate_system_code,
  coordinate_system_order, uom_auth_name, uom_code)
SELECT 'PROJ', 'IGN_AXIS_' || grads.code || '_' || coordinate_system_order, name, abbrev, orientation,
  'PROJ', 'IGN_CS_' || grads.code, coordinate_system_order, uom_auth_name, uom_code
FROM (SELECT 6403 AS code UNION SELECT 6425) grads JOIN axis ON coordinate_system_auth_name = 'EPSG'
  AND (coordinate_system_code = grads.code OR (coordinate_system_code, coordinate_system_order) = (6423, 3));

WITH flat AS (
  SELECT crs.code, name, coordinate_system_code AS axes, datum_auth_name, datum_code, frame
  FROM ign_datum JOIN geodetic_crs crs ON (datum_auth_name, datum_code) = (ign_datum.auth_name, ign_datum.code)
  WHERE type = 'geographic 2D' AND NOT deprecated
  UNION ALL SELECT code, name, axes, datum_auth_name, datum_code, frame FROM new_geodetic WHERE type = 'geographic 2D')
INSERT INTO new_geodetic
SELECT 'PROJ', 'IGN_3D_' || min(code), flat.name, 'geographic 3D',
  CASE WHEN axes IN (6422, 6424) THEN 'EPSG' ELSE 'PROJ' END,
  CASE axes WHEN 6422 THEN 6423 WHEN 6424 THEN 6426 ELSE 'IGN_CS_' || axes END, datum_auth_name, datum_code, frame, NULL
FROM flat JOIN ign_frame ON id = frame
WHERE territory IS NOT NULL AND datum_auth_name <> 'PROJ' AND frame NOT IN (SELECT frame FROM ign_unlinked)
  AND lower(flat.name) NOT IN (SELECT lower(name) FROM geodetic_crs WHERE type = 'geographic 3D' AND NOT deprecated)
GROUP BY lower(flat.name);

INSERT INTO geodetic_crs (auth_name, code, name, description, type, coordinate_system_auth_name,
  coordinate_system_code, datum_auth_name, datum_code, deprecated)
SELECT auth_name, code, name, 'Added by proj-ign.', type, axes_auth_name, axes, datum_auth_name, datum_code, 0 FROM new_geodetic;
INSERT INTO new_usage
SELECT 'geodetic_crs', auth_name, code, west, south, east, north FROM new_geodetic LEFT JOIN frame_box USING (frame);

INSERT INTO ign_spelling
SELECT crs.auth_name, crs.code, ign_datum.frame, crs.name, crs.type, datum.auth_name || ':' || datum.code,
  -- Circé puts WGS 84 on GRS 80, which differs by 0.1 mm.
  CASE ellipsoid_code WHEN 7019 THEN 'GRS80' WHEN 7030 THEN 'GRS80' WHEN 7022 THEN 'intl' WHEN 7011 THEN 'clrk80ign'
    WHEN 7008 THEN 'clrk66' WHEN 7043 THEN 'WGS72' END,
  coordinate_system_code IN (6422, 6423, 6403, 'IGN_CS_6403'), prime_meridian_code <> 8901,
  (SELECT altitude FROM new_geodetic WHERE (auth_name, code) = (crs.auth_name, crs.code))
FROM ign_datum
JOIN geodetic_datum datum ON (datum.auth_name, datum.code) = (ign_datum.auth_name, ign_datum.code)
JOIN geodetic_crs crs ON (datum_auth_name, datum_code) = (datum.auth_name, datum.code)
WHERE NOT crs.deprecated AND crs.auth_name <> 'ESRI'
  AND coordinate_system_code IN (6500, 6422, 6423, 6424, 6426, 6403, 6425, 'IGN_CS_6403', 'IGN_CS_6425');

INSERT INTO projected_crs (auth_name, code, name, description, coordinate_system_auth_name, coordinate_system_code,
  geodetic_crs_auth_name, geodetic_crs_code, conversion_auth_name, conversion_code, deprecated)
SELECT 'IGNF', id, name, 'Added by proj-ign.', 'EPSG', 4499, 'IGNF', coalesce(base, frame || 'G'),
  CASE typeof(projection) WHEN 'text' THEN 'PROJ' ELSE 'EPSG' END,
  CASE typeof(projection) WHEN 'text' THEN 'IGN_' || projection ELSE projection END, 0
FROM ign_system WHERE kind = 'projected' AND id NOT IN (SELECT code FROM projected_crs WHERE auth_name = 'IGNF');
INSERT INTO new_usage
SELECT 'projected_crs', auth_name, code, west, south, east, north
FROM projected_crs JOIN ign_system ON (auth_name, code) = ('IGNF', id) WHERE description GLOB 'Added by proj-ign*';
INSERT INTO new_usage
SELECT 'projected_crs', crs.auth_name, crs.code, west, south, east, north
FROM projected_crs crs JOIN ign_spelling base ON (base.auth_name, base.code) = (geodetic_crs_auth_name, geodetic_crs_code)
JOIN frame_box USING (frame) WHERE crs.auth_name = 'EPSG' AND description GLOB 'Added by proj-ign*';

-- Altitudes. A new id gets a datum of its own: PROJ tries every CRS of a vertical datum at each turn of its
-- search, and a second one on EVRF2019 makes that search run out of memory.
CREATE TEMP TABLE new_altitude AS
SELECT id, name, frame, epsg FROM ign_altitude
WHERE id NOT IN (SELECT code FROM vertical_crs WHERE auth_name = 'IGNF') GROUP BY id;
INSERT INTO vertical_datum (auth_name, code, name, description, deprecated)
SELECT 'IGNF', id, name || ' (Circé)', 'Added by proj-ign.', 0 FROM new_altitude;
INSERT INTO vertical_crs (auth_name, code, name, description, coordinate_system_auth_name, coordinate_system_code,
  datum_auth_name, datum_code, deprecated)
SELECT 'IGNF', id, 'Altitudes ' || name, 'Added by proj-ign.', 'EPSG', 6499, 'IGNF', id, 0 FROM new_altitude;
INSERT OR IGNORE INTO new_usage
SELECT 'vertical_crs', 'IGNF', id, west, south, east, north
FROM new_altitude JOIN box_of ON (table_name, auth_name, code) = ('vertical_crs', 'EPSG', epsg)
UNION ALL
SELECT 'vertical_crs', 'IGNF', id, west, south, east, north FROM new_altitude JOIN frame_box USING (frame);

INSERT OR IGNORE INTO ign_altitude_code
SELECT auth_name, code, id, crs.name FROM ign_altitude
JOIN vertical_crs crs ON (auth_name, code) IN (VALUES ('IGNF', id), ('IGNF', twin), ('EPSG', epsg));

-- Circé's full names, horizontal.vertical, where the two meet.
CREATE TEMP TABLE new_compound AS
SELECT system.id AS horizontal, altitude.id AS vertical, system.name || ' with altitudes ' || altitude.name AS name
FROM ign_system system JOIN ign_frame ON ign_frame.id = system.frame JOIN ign_altitude altitude USING (territory)
WHERE kind <> 'geocentric' AND system.west IS NOT NULL AND ign_frame.territory IS NOT NULL AND NOT shared
  AND (altitude.id IN (SELECT altitude FROM ign_surface) OR altitude.id IN (SELECT source FROM ign_levelling))
  AND (altitude.west IS NULL OR (altitude.west < system.east AND altitude.south < system.north AND altitude.north > system.south))
  AND system.id || '.' || altitude.id NOT IN (SELECT code FROM compound_crs WHERE auth_name = 'IGNF');
INSERT INTO compound_crs (auth_name, code, name, description, horiz_crs_auth_name, horiz_crs_code,
  vertical_crs_auth_name, vertical_crs_code, deprecated)
SELECT 'IGNF', horizontal || '.' || vertical, name, 'Added by proj-ign.', 'IGNF', horizontal, 'IGNF', vertical, 0 FROM new_compound;
INSERT OR IGNORE INTO new_usage
SELECT 'compound_crs', crs.auth_name, crs.code, west, south, east, north
FROM compound_crs crs
JOIN box_of ON (table_name, box_of.auth_name, box_of.code) = ('vertical_crs', vertical_crs_auth_name, vertical_crs_code)
WHERE description GLOB 'Added by proj-ign*';
