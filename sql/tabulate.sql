-- The tables of plugin/registry/registry.h, which tabulate.cpp writes as C++.
--
-- The first column of each is the key by which other tables name a row. The others are members: text, C++ if the
-- name ends with =, or a pointer if it is followed by > and a table. NULL leaves a member at its default.

CREATE TABLE tabulated (name, type, is_public);
INSERT INTO tabulated VALUES
  ('territories', 'Territory', 1), ('frames', 'Frame', 1), ('datums', 'Datum', 1), ('areas', 'Area', 1), ('boxes', 'Box', 0),
  ('systems', 'System', 1), ('listings', 'Listing', 1), ('nicknames', 'Nickname', 1), ('shifts', 'Shift', 1), ('legs', 'Leg', 0),
  ('chains', 'Chain', 1), ('readjustments', 'Readjustment', 1), ('plates', 'Plate', 1), ('epochs', 'Epochs', 1),
  ('altitudes', 'Altitude', 1), ('altitude_codes', 'AltitudeCode', 1), ('surfaces', 'Surface', 1), ('levellings', 'Levelling', 1),
  ('published_grids', 'PublishedGrid', 1), ('known_points', 'KnownPoint', 1),
  ('mapinfo_ellipsoids', 'MapInfoEllipsoid', 1), ('mapinfo_datums', 'MapInfoDatum', 1);

CREATE VIEW territory_order AS SELECT id AS territory, row_number() OVER (ORDER BY id <> 'FR', name) AS place FROM ign_territory;

CREATE TABLE table_territories AS
SELECT id AS key, id, name, grid AS border
FROM ign_territory JOIN territory_order ON territory = id LEFT JOIN ign_border USING (territory) ORDER BY place;

CREATE TABLE table_frames AS
SELECT frame.id AS key, frame.id, name, territory AS "territory>territories", dimensions AS "dimensions=",
  printf('{%!.17g, 1 / %!.17g}', semi_major, inverse_flattening) AS "ellipsoid=", steps AS ellipsoid_words,
  'Vec3{' || x || ', ' || y || ', ' || z || '}' AS "approximation="
FROM ign_frame frame JOIN ign_ellipsoid ON ign_ellipsoid.id = ellipsoid LEFT JOIN ign_approximation ON frame = frame.id
ORDER BY frame.rowid;

CREATE TABLE table_datums AS SELECT NULL AS key, auth_name || ':' || code AS code, frame AS "frame>frames" FROM ign_datum;

CREATE TABLE table_areas AS
SELECT NULL AS key, frame AS "frame>frames", territory AS "territory>territories",
  printf('{%s, %s, %s, %s}', west, south, east, north) AS "box=", is_circes AS "is_circes="
FROM (SELECT *, 'true' AS is_circes FROM ign_area UNION ALL SELECT *, 'false' FROM ign_extent WHERE territory IS NOT NULL);

CREATE TABLE table_mapinfo_ellipsoids AS
SELECT number AS key, number AS "number=", printf('{%!.17g, 1 / %!.17g}', semi_major, inverse_flattening) AS "ellipsoid="
FROM ign_mapinfo_ellipsoid JOIN ign_ellipsoid ON id = ellipsoid;

CREATE TABLE table_mapinfo_datums AS
SELECT number AS key, number AS "number=", frame AS "frame>frames", name, ellipsoid AS "ellipsoid>mapinfo_ellipsoids",
  iif(is_paris, (SELECT longitude FROM ign_paris), NULL) AS "meridian="
FROM ign_mapinfo_datum;

-- Systems

-- A French frame's system holds in its own box, within its frame's. One that is shared holds abroad too.
CREATE TABLE listed AS
SELECT system.rowid AS rank, system.*, frame.territory IS NULL AS is_shared, 'IGNF:' || system.id AS code,
  coalesce('EPSG:' || epsg, 'IGNF:' || system.id) AS usual_code
FROM ign_system system JOIN ign_frame frame ON frame.id = system.frame;
CREATE TABLE listed_box AS
SELECT rank, max(s.west, coalesce(a.west, -180)) AS west, max(s.south, coalesce(a.south, -90)) AS south,
  min(s.east, coalesce(a.east, 180)) AS east, min(s.north, coalesce(a.north, 90)) AS north
FROM listed s LEFT JOIN ign_area a ON (a.frame, a.territory) = (s.frame, s.territory) AND NOT is_shared WHERE s.west IS NOT NULL
UNION ALL
SELECT rank, iif(e.west > e.east, e.west, max(e.west, coalesce(p.west, -180))), e.south,
  iif(e.west > e.east, e.east, min(e.east, coalesce(p.east, 180))), e.north
FROM listed s JOIN ign_extent e ON e.frame = s.frame AND (e.territory = s.territory OR projection IS NULL)
LEFT JOIN ign_projection p ON p.id = CAST(projection AS TEXT)
WHERE (s.west IS NULL OR projection IS NULL) AND coalesce(e.west > e.east OR (p.west < e.east AND p.east > e.west), 1)
UNION ALL
SELECT rank, p.west, p.south, p.east, p.north FROM listed s JOIN ign_projection p ON p.id = CAST(projection AS TEXT)
WHERE p.west IS NOT NULL AND (is_shared OR s.id IN (SELECT system FROM ign_realisation));

-- Each code, with the entries of IGN's lists that it stands for.
CREATE TABLE coded AS
SELECT code, rank, name, frame, NULL AS datum, 0 AS has_height, NULL AS altitude, projection, 1 AS is_listed FROM listed
UNION ALL SELECT usual_code, rank, name, frame, NULL, 0, NULL, projection, 1 FROM listed WHERE epsg IS NOT NULL
UNION ALL
SELECT other.code, rank, coalesce(other.name, listed.name), listed.frame, datum, has_height, altitude, listed.projection, 1
FROM ign_code other JOIN listed ON listed.id = system;
UPDATE coded SET name = other.name FROM ign_code other WHERE other.code = coded.code AND other.name IS NOT NULL;
UPDATE coded SET has_height = 1 WHERE code IN (SELECT code FROM ign_code WHERE has_height);
INSERT INTO coded SELECT code, NULL, name, frame, NULL, has_height, NULL, projection, 0 FROM ign_shared_system;

CREATE TABLE code_box AS
SELECT DISTINCT code, west, south, east, north FROM coded JOIN listed_box USING (rank)
UNION SELECT code, west, south, east, north FROM coded JOIN ign_projection ON id = CAST(projection AS TEXT) WHERE NOT is_listed
UNION SELECT code, west, south, east, north FROM coded JOIN ign_extent USING (frame) WHERE NOT is_listed AND projection IS NULL;
DELETE FROM code_box AS part WHERE EXISTS (SELECT 1 FROM code_box whole WHERE code = part.code AND whole.rowid <> part.rowid
  AND west <= part.west AND south <= part.south AND east >= part.east AND north >= part.north);
CREATE TABLE table_boxes AS
SELECT code AS key, west AS "west=", south AS "south=", east AS "east=", north AS "north=" FROM code_box ORDER BY code, north DESC;

CREATE VIEW typed_projection AS
SELECT id, is_french, printf('Projection{Projection::Method::%s, %s, %s, %s, %s, %s, %s, %s}',
  CASE WHEN method GLOB 'lambert *' THEN 'lambert' WHEN method GLOB 'polar *' THEN 'polar' ELSE replace(method, ' ', '_') END,
  iif(method = 'polar secant', 90 * sign(latitude), latitude), longitude, coalesce(scale, 1),
  coalesce(parallel_1, latitude), coalesce(parallel_2, latitude), easting, northing) AS text
FROM ign_projection;

CREATE TABLE table_systems AS
WITH first AS (SELECT *, min(rank) FROM coded GROUP BY code)
SELECT first.code AS key, first.code, coalesce(usual_code, first.code) AS usual_code, first.name, first.frame AS "frame>frames",
  ign_realisation.frame AS "shared_frame>frames", datum,
  'Geometry::' || CASE WHEN first.projection IS NOT NULL THEN 'projected' WHEN kind = 'geocentric' THEN kind ELSE 'geographic' END
    AS "geometry=",
  iif(kind = 'paris', (SELECT longitude FROM ign_paris), NULL) AS "meridian=", iif(kind = 'paris', 0.9, NULL) AS "unit=",
  text AS "projection=", iif(is_french, 'true', NULL) AS "is_french_projection=",
  iif(has_height OR kind = 'geocentric', 'true', NULL) AS "has_height=", altitude,
  (SELECT printf('{&boxes_rows[%d], %d}', min(rowid) - 1, count(*)) FROM table_boxes WHERE key = first.code) AS "areas="
FROM first LEFT JOIN listed USING (rank) LEFT JOIN typed_projection ON typed_projection.id = CAST(first.projection AS TEXT)
LEFT JOIN ign_realisation ON ign_realisation.system = listed.id ORDER BY first.code;

CREATE TABLE table_listings AS
SELECT NULL AS key, id, territory AS "territory>territories", code AS "system>systems"
FROM listed JOIN territory_order USING (territory) ORDER BY place, rank;

CREATE TABLE table_nicknames AS SELECT NULL AS key, name, code AS "system>systems" FROM ign_nickname;

-- Links

CREATE TABLE table_shifts AS
WITH units (second) AS (VALUES ('Angle::from_arc_seconds(1).radians()'))
SELECT id AS key, id, source AS "source>frames", target AS "target>frames",
  printf('{{%s, %s, %s}, %s * Vec3{%s, %s, %s}, %s / 1e6}', x, y, z, second, rx, ry, rz, s) AS "set=",
  printf('{{%s, %s, %s}, %s * Vec3{%s, %s, %s}, %s / 1e6}', dx, dy, dz, second, drx, dry, drz, ds) AS "rates=",
  epoch AS "epoch=", lower(grid) AS grid, iif(is_level, 'true', NULL) AS "is_level=", french_part_of AS "french_part_of>shifts",
  way_back AS "way_back>shifts", refines AS "refines>shifts", 'Side::' || side AS "side=", boundary AS "boundary=",
  'Geographic{Angle::from_degrees(' || coalesce(longitude, (west + east) / 2) || '), Angle::from_degrees('
    || coalesce(latitude, (south + north) / 2) || ')}' AS "place=",
  precision_code AS "precision_code=", accuracy AS "accuracy="
FROM ign_shift LEFT JOIN ign_area ON frame = source, units GROUP BY id ORDER BY ign_shift.rowid;

CREATE TABLE table_legs AS
SELECT route AS key, source AS "source>frames", target AS "target>frames", shift AS "shift>shifts", backwards AS "backwards=",
  accuracy AS "accuracy="
FROM ign_leg ORDER BY route, position;

CREATE TABLE table_chains AS
SELECT NULL AS key, source AS "source>frames", target AS "target>frames", source_spelling IS 'IGNF' AS "for_ignf_source=",
  target_spelling IS 'IGNF' AS "for_ignf_target=", refused AS "refused=", in_france_only AS "in_france_only=",
  (SELECT '{&legs_rows[' || (min(rowid) - 1) || '], ' || count(*) || '}' FROM table_legs WHERE key = id) AS "legs="
FROM ign_route;

CREATE TABLE table_readjustments AS
SELECT NULL AS key, source, target, source_name, target_name, reference,
  printf('{{%s, %s, %s}, Angle::from_arc_seconds(1).radians() * Vec3{%s, %s, %s}, %s / 1e6}', x, y, z, rx, ry, rz, s) AS "set=",
  accuracy AS "accuracy="
FROM ign_readjustment;

CREATE TABLE table_plates AS
SELECT NULL AS key, territory AS "territory>territories",
  printf('Angle::from_arc_seconds(0.001).radians() * Vec3{%s, %s, %s}', rx, ry, rz) AS "rotation="
FROM ign_plate;

CREATE TABLE table_epochs AS
SELECT NULL AS key, first AS "first=", last AS "last=", usual AS "usual=", hub AS "hub>frames", plate_accuracy AS "plate_accuracy="
FROM ign_epochs;

-- Altitudes

CREATE TABLE table_altitudes AS
SELECT id || ' ' || territory AS key, id, territory AS "territory>territories", frame AS "frame>frames", name,
  coalesce('EPSG:' || epsg, 'IGNF:' || id) AS usual_code, id_is_igns AS "id_is_igns=", shared AS "shared=",
  'Box{' || west || ', ' || south || ', ' || east || ', ' || north || '}' AS "box="
FROM ign_altitude JOIN territory_order USING (territory) ORDER BY place, ign_altitude.rowid;

CREATE TABLE table_altitude_codes AS
SELECT NULL AS key, code, id || ' ' || territory AS "altitude>altitudes" FROM (
  SELECT 'EPSG:' || epsg AS code, * FROM ign_altitude UNION ALL SELECT 'IGNF:' || twin, * FROM ign_altitude
  UNION ALL SELECT 'IGNF:' || id, * FROM ign_altitude WHERE id_is_igns)
WHERE code IS NOT NULL;

CREATE TABLE table_surfaces AS
SELECT NULL AS key, grid, id || ' ' || surface.territory AS "altitude>altitudes", 'Role::' || role AS "role=", accuracy AS "accuracy=",
  coalesce(surface.frame, ign_altitude.frame) AS "frame>frames"
FROM ign_surface surface JOIN ign_altitude ON (id, ign_altitude.territory) = (altitude, surface.territory) ORDER BY surface.rowid;

CREATE TABLE table_levellings AS
SELECT NULL AS key, (SELECT key FROM table_altitudes WHERE id = source) AS "source>altitudes",
  (SELECT key FROM table_altitudes WHERE id = target) AS "target>altitudes", grid, offset AS "offset=",
  'Incline{{Angle::from_degrees(' || longitude || '), Angle::from_degrees(' || latitude || ')}, Angle::from_arc_seconds('
    || north_slope || '), Angle::from_arc_seconds(' || east_slope || ')}' AS "incline=",
  precision_code AS "precision_code=", accuracy AS "accuracy="
FROM ign_levelling;

-- Grids and known points

CREATE TABLE table_published_grids AS
SELECT NULL AS key, name, 'PublishedGrid::Kind::' || kind AS "kind=", printf('{%s, %s, %s, %s}', west, south, east, north) AS "extent=",
  columns AS "columns=", rows AS "rows=",
  iif(typeof(source) = 'integer', 'EPSG:' || source, NULL) AS source_code, iif(typeof(source) = 'text', source, NULL) AS source_name,
  iif(typeof(target) = 'integer', 'EPSG:' || target, NULL) AS target_code, iif(typeof(target) = 'text', target, NULL) AS target_name,
  'EPSG:' || nodes_in AS nodes_in, spline_window AS "spline_window=", area, fingerprints
FROM ign_grid;

CREATE TABLE table_known_points AS
SELECT NULL AS key, territory AS "territory>territories", source, target, trim(printf('%s %s %s', x1, y1, z1)) AS given,
  trim(printf('%s %s %s', x2, y2, z2)) AS result, territory IN (SELECT territory FROM ign_telling) AS "is_telling="
FROM ign_known_point JOIN territory_order USING (territory) ORDER BY place, ign_known_point.rowid;

-- The same grids, as the table that users get.
CREATE VIEW catalogue (line) AS
VALUES ('# Every grid that the registry knows. A dash stands for none, or unknown.'), (replace(
  'name published_as kind west south east north columns rows from to nodes_in interpolation nodata area bundled_from fingerprints',
  ' ', char(9)))
UNION ALL
SELECT replace(printf('%s|%s|%s|%s|%s|%s|%s|%s|%s|%s|%s|%s|%s|%s|%s|%s|%s', name, published_as, kind, west, south, east, north,
  coalesce(columns, '-'), coalesce(rows, '-'), iif(typeof(source) = 'integer', 'EPSG:' || source, source),
  iif(typeof(target) = 'integer', 'EPSG:' || target, target), 'EPSG:' || nodes_in, coalesce('spline' || spline_window, 'bilinear'),
  coalesce(nodata, '-'), area, coalesce(bundled_from, '-'), coalesce(fingerprints, '-')), '|', char(9))
FROM ign_grid;
