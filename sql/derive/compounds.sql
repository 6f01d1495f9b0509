-- From a modern frame with an altitude to an old frame with the same altitude, PROJ has no vertical step, and so
-- never passes through the CRS under that altitude (ends.sql). Circé's systems get rows between their compound
-- CRSs, which PROJ also finds by name when a client joins two codes.

CREATE TEMP TABLE flat_system AS
WITH codes AS (
  SELECT frame, territory, 'IGNF' AS auth_name, id AS code FROM ign_system WHERE kind <> 'geocentric'
  UNION SELECT frame, territory, 'EPSG', epsg FROM ign_system WHERE kind <> 'geocentric')
SELECT codes.*, dimensions, coalesce(projected.name, base.name) AS name, conversion_auth_name, conversion_code, base.rowid AS base
FROM codes JOIN ign_frame ON (ign_frame.id, ign_frame.territory) = (codes.frame, codes.territory)
LEFT JOIN projected_crs projected USING (auth_name, code)
JOIN row_end base ON (base.auth_name, base.code)
  = (coalesce(geodetic_crs_auth_name, codes.auth_name), coalesce(geodetic_crs_code, codes.code));

-- Each system with each altitude of its islands, under one authority where there is the choice.
CREATE TEMP TABLE compound_part AS
SELECT DISTINCT flat.rowid AS flat, flat.auth_name, flat.code, altitude, v.auth_name AS vertical_auth_name, v.code AS vertical_code,
  flat.name || ' + ' || v.name AS name
FROM own_end JOIN altitude_code v ON altitude = detail AND NOT is_former JOIN ign_altitude ON id = altitude
JOIN flat_system flat USING (territory) JOIN ign_area area ON (area.frame, area.territory) = (flat.frame, flat.territory)
JOIN box_of box ON (box.table_name, box.auth_name, box.code) = ('vertical_crs', v.auth_name, v.code)
WHERE purpose = 'under' AND (flat.auth_name = v.auth_name OR epsg IS NULL)
  AND box.west < area.east AND box.east > area.west AND box.south < area.north AND box.north > area.south;

CREATE TEMP TABLE named_compound AS
SELECT *, 'IGN_' || code || '_WITH_' || vertical_code AS compound FROM compound_part
WHERE lower(name) NOT IN (SELECT lower(name) FROM compound_crs) GROUP BY lower(name);
INSERT INTO compound_crs (auth_name, code, name, description, horiz_crs_auth_name, horiz_crs_code,
  vertical_crs_auth_name, vertical_crs_code, deprecated)
SELECT 'PROJ', compound, name, 'Added by proj-ign.', auth_name, code, vertical_auth_name, vertical_code, 1 FROM named_compound;
INSERT OR IGNORE INTO new_usage
SELECT 'compound_crs', 'PROJ', compound, west, south, east, north
FROM named_compound JOIN box_of ON (table_name, box_of.auth_name, box_of.code) = ('vertical_crs', vertical_auth_name, vertical_code);

-- Circé's full names, with a dot, pair with each other, and so do two codes joined by a plus.
CREATE TEMP TABLE compound AS
SELECT crs.auth_name, crs.code, altitude, vertical_code, flat.auth_name AS flat_auth_name, flat.code AS flat_code, frame, dimensions,
  base, conversion_auth_name, conversion_code, crs.auth_name = 'IGNF' AS has_dot
FROM compound_part part JOIN flat_system flat ON flat.rowid = flat JOIN compound_crs crs
  ON (horiz_crs_auth_name, horiz_crs_code, vertical_crs_auth_name, vertical_crs_code) = (part.auth_name, part.code, vertical_auth_name, vertical_code)
GROUP BY crs.auth_name, crs.code;

INSERT INTO pair (route, a, b, variant, reach, source_compound, target_compound)
SELECT id, old.base, new.base, replace(old.code || '_TO_' || new.code, 'IGN_', ''), 'chained', old.rowid, new.rowid
FROM compound old JOIN compound new USING (vertical_code, flat_auth_name, has_dot) JOIN route ON (source, target) = (old.frame, new.frame)
WHERE old.dimensions = 2 AND new.dimensions = 3;
