-- The CRSs that the registry adds, and the lists of each frame's and each altitude's spellings.

CREATE TEMP VIEW first_datum AS SELECT frame, auth_name, code, min(rowid) FROM ign_datum GROUP BY frame;
CREATE TEMP TABLE frame_box AS
SELECT frame, west, south, east, north, min(crs.code)
FROM first_datum datum
JOIN geodetic_crs crs ON (datum_auth_name, datum_code) = (datum.auth_name, datum.code)
JOIN box_of ON (box_of.table_name, box_of.auth_name, box_of.code) = ('geodetic_crs', crs.auth_name, crs.code)
GROUP BY frame;

CREATE TEMP TABLE new_geodetic (auth_name, code, name, type, axes_auth_name, axes, datum_auth_name, datum_code, frame);

-- Ids, with IGNF's axes: longitude first.
INSERT INTO new_geodetic
SELECT 'IGNF', id, min(name), CASE kind WHEN 'geocentric' THEN kind ELSE 'geographic 2D' END,
  'EPSG', CASE kind WHEN 'geocentric' THEN 6500 WHEN 'paris' THEN 6425 ELSE 6424 END,
  datum.auth_name, CASE kind WHEN 'paris' THEN 6807 ELSE datum.code END, frame
FROM ign_system JOIN first_datum datum USING (frame)
WHERE kind <> 'projected' AND id NOT IN (SELECT code FROM geodetic_crs WHERE auth_name = 'IGNF')
GROUP BY id;

INSERT INTO geodetic_crs (auth_name, code, name, description, type, coordinate_system_auth_name,
  coordinate_system_code, datum_auth_name, datum_code, deprecated)
SELECT auth_name, code, name, 'Added by proj-ign.', type, axes_auth_name, axes, datum_auth_name, datum_code, 0 FROM new_geodetic;
INSERT INTO new_usage
SELECT 'geodetic_crs', auth_name, code, west, south, east, north FROM new_geodetic LEFT JOIN frame_box USING (frame);

-- PROJ reaches a datum's rows through its live CRSs, and from a code only through those of the same authority.
INSERT INTO ign_changed (table_name, auth_name, code, field)
SELECT 'geodetic_crs', crs.auth_name, min(crs.code) FILTER (WHERE type = 'geographic 2D'), 'revived'
FROM ign_datum datum JOIN geodetic_crs crs ON (datum_auth_name, datum_code, crs.auth_name) = (datum.auth_name, datum.code, datum.auth_name)
GROUP BY datum.rowid HAVING min(deprecated);
UPDATE geodetic_crs SET deprecated = 0
WHERE (auth_name, code) IN (SELECT auth_name, code FROM ign_changed WHERE field = 'revived');

INSERT INTO spelling
SELECT crs.auth_name, crs.code, ign_datum.frame, crs.name, crs.type, datum.auth_name, datum.code,
  row_number() OVER (PARTITION BY ign_datum.rowid
    ORDER BY type <> 'geographic 2D', crs.auth_name <> datum.auth_name, coordinate_system_code <> 6422, crs.code) = 1
FROM ign_datum
JOIN geodetic_datum datum ON (datum.auth_name, datum.code) = (ign_datum.auth_name, ign_datum.code)
JOIN geodetic_crs crs ON (datum_auth_name, datum_code) = (datum.auth_name, datum.code)
WHERE NOT crs.deprecated AND crs.auth_name IN ('EPSG', 'IGNF', 'OGC', datum.auth_name)
ORDER BY ign_datum.rowid;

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
FROM projected_crs crs JOIN spelling base ON (base.auth_name, base.code) = (geodetic_crs_auth_name, geodetic_crs_code)
JOIN frame_box USING (frame) WHERE crs.auth_name = 'EPSG' AND description GLOB 'Added by proj-ign*';

-- Altitudes. A new id gets a datum of its own: PROJ tries every CRS of a vertical datum at each turn of its
-- search, and a second one on EVRF2019 makes that search run out of memory.
CREATE TEMP TABLE new_altitude AS
SELECT id, name, frame, epsg FROM ign_altitude
WHERE id_is_igns AND id NOT IN (SELECT code FROM vertical_crs WHERE auth_name = 'IGNF') GROUP BY id;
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

INSERT OR IGNORE INTO altitude_code (auth_name, code, altitude, name)
SELECT auth_name, code, id, crs.name FROM ign_altitude
JOIN vertical_crs crs ON (auth_name, code) IN (VALUES ('IGNF', id), ('IGNF', twin), ('EPSG', epsg));

-- Unless two vertical CRSs have one datum, PROJ 9.9 may go from one to the other through the ellipsoid. So IGNF's
-- move to EPSG's datum. A CRS of our own keeps the former datum and name, for the definitions that files hold.
CREATE TEMP TABLE moved_altitude AS
SELECT own.code, own.name, altitude, crs.datum_auth_name AS old_auth_name, crs.datum_code AS old_code, usual.datum_code AS new_code
FROM altitude_code own JOIN vertical_crs crs USING (auth_name, code) JOIN ign_altitude ON id = altitude
JOIN vertical_crs usual ON (usual.auth_name, usual.code) = ('EPSG', epsg)
WHERE own.auth_name = 'IGNF' AND NOT shared AND crs.datum_code <> usual.datum_code
  AND (SELECT release >= 905 FROM proj);
INSERT INTO ign_changed SELECT 'vertical_crs', 'IGNF', code, 'vertical datum', old_auth_name, old_code FROM moved_altitude;
INSERT INTO ign_changed SELECT 'vertical_crs', 'IGNF', code, 'name', NULL, name FROM moved_altitude;
UPDATE altitude_code SET name = name || ' (IGNF)' WHERE auth_name = 'IGNF' AND code IN (SELECT code FROM moved_altitude);
UPDATE vertical_crs SET datum_auth_name = 'EPSG', datum_code = new_code, name = own.name
FROM moved_altitude JOIN altitude_code own USING (code) WHERE (vertical_crs.auth_name, vertical_crs.code) = ('IGNF', own.code);
INSERT INTO vertical_crs (auth_name, code, name, description, coordinate_system_auth_name, coordinate_system_code,
  datum_auth_name, datum_code, deprecated)
SELECT 'PROJ', 'IGN_ON_' || code, name, 'Added by proj-ign.', 'EPSG', 6499, old_auth_name, old_code, 0
FROM moved_altitude;
INSERT INTO altitude_code SELECT 'PROJ', 'IGN_ON_' || code, altitude, name, 1 FROM moved_altitude;
INSERT OR IGNORE INTO new_usage
SELECT table_name, 'PROJ', 'IGN_ON_' || code, west, south, east, north
FROM moved_altitude JOIN box_of USING (code) WHERE (table_name, auth_name) = ('vertical_crs', 'IGNF');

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
