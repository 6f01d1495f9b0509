-- Other codes and names of the registry's systems. The patch has no use for them.

-- The same projection and units as `system`, maybe on another datum of its frame, in 3D or with altitudes.
CREATE TABLE ign_code (
  code TEXT PRIMARY KEY,
  system TEXT NOT NULL,
  name TEXT,
  datum TEXT,
  has_height INTEGER NOT NULL DEFAULT 0,
  altitude TEXT
);

WITH versions (name, datum, geocentric, high, flat, lambert93, cc) AS (VALUES
    ('RGF93 v2', 'EPSG:1312', 9775, 9776, 9777, 9793, 9780), ('RGF93 v2b', 'EPSG:1313', 9780, 9781, 9782, 9794, 9800))
INSERT INTO ign_code (code, system, name, datum, has_height)
SELECT 'EPSG:' || geocentric, 'RGF93v2b', name || ' geocentric', datum, 0 FROM versions
UNION ALL SELECT 'EPSG:' || high, 'RGF93v2bG', name || ' geographic', datum, 1 FROM versions
UNION ALL SELECT 'EPSG:' || flat, 'RGF93v2bG', name || ' geographic', datum, 0 FROM versions
UNION ALL SELECT 'EPSG:' || lambert93, 'RGF93LAMB93', name || ' Lambert-93', datum, 0 FROM versions
UNION ALL
SELECT 'EPSG:' || (cc + epsg - 3900), id, versions.name || ' CC' || (epsg - 3900), datum, 0
FROM versions, ign_system WHERE epsg BETWEEN 3942 AND 3950;

-- A similarity between two datums of one frame, in the units of ign_shift. PROJ's clients have it from EPSG.
CREATE TABLE ign_readjustment (source, target, source_name, target_name, x, y, z, s, rx, ry, rz, accuracy, reference);
INSERT INTO ign_readjustment VALUES ('EPSG:1312', 'EPSG:1313', 'RGF93 v2', 'RGF93 v2b',
  -0.017, 0.058, 0.009, -0.00072, 0.001305, 0.00068, -0.001467, 0.005, 'EPSG:9788');

WITH high (epsg, system) AS (VALUES
  (5488, 'RGAF09G'), (4557, 'RRAFG'), (4967, 'RGFG95G'), (4971, 'RGR92G'), (4469, 'RGM04G'), (10670, 'RGM23G'),
  (4466, 'RGSPM06G'), (7072, 'RGTAAF07G'), (4907, 'RGNCG'), (4999, 'RGPFG'), (8899, 'RGWF96G'), (4979, 'WGS84G'))
INSERT INTO ign_code (code, system, has_height) SELECT 'EPSG:' || epsg, system, 1 FROM high;

-- IGN gives these codes to the v2b, and the user's programs show EPSG's name for them.
INSERT INTO ign_code (code, system, name, has_height) VALUES ('EPSG:4964', 'RGF93v2b', 'RGF93 v1 geocentric', 0),
  ('EPSG:4965', 'RGF93v2bG', 'RGF93 v1 geographic', 1), ('EPSG:4171', 'RGF93v2bG', 'RGF93 v1 geographic', 0);

INSERT INTO ign_code (code, system, has_height) VALUES ('EPSG:7912', 'ITRF2014G', 1), ('EPSG:9989', 'ITRF2020G', 1);
INSERT INTO ign_code (code, system) VALUES
  ('EPSG:9000', 'ITRF2014G'), ('EPSG:9990', 'ITRF2020G'), ('IGNF:LAMB93', 'RGF93LAMB93'), ('IGNF:LAMBE', 'NTFLAMB2E'),
  ('ESRI:102110', 'RGF93LAMB93');
INSERT INTO ign_code (code, system, altitude) VALUES ('EPSG:5698', 'RGF93LAMB93', 'IGN69'), ('EPSG:5699', 'RGF93LAMB93', 'IGN78');

-- Systems that are not on IGN's lists, and that people use with those.
CREATE TABLE ign_shared_system (
  code TEXT PRIMARY KEY,
  name TEXT NOT NULL,
  frame TEXT NOT NULL,
  projection TEXT,
  has_height INTEGER NOT NULL
);
INSERT INTO ign_shared_system VALUES
  ('EPSG:4258', 'ETRS89 geographic', 'ETRS89', NULL, 0), ('EPSG:4937', 'ETRS89 geographic', 'ETRS89', NULL, 1),
  ('EPSG:3857', 'Web Mercator', 'WGS84', 'WEB_MERCATOR', 0);

-- The shared frame of a system that Circé files under a French one.
CREATE TABLE ign_realisation (system TEXT PRIMARY KEY, frame TEXT NOT NULL);
INSERT INTO ign_realisation VALUES ('ETRS89LAEA', 'ETRS89'), ('ETRS89LCC', 'ETRS89');

-- Names that are not made of the words of the registry's. A bare WGS84 or RGF93 is a geocentric system at IGN, and
-- a geographic one for everybody else.
CREATE TABLE ign_nickname (name TEXT PRIMARY KEY, code TEXT NOT NULL);
INSERT INTO ign_nickname VALUES
  ('L93', 'EPSG:2154'), ('Lamb93', 'EPSG:2154'), ('Lambert 93', 'EPSG:2154'), ('L2E', 'EPSG:27572'), ('Lamb2E', 'EPSG:27572'),
  ('Lambert 2E', 'EPSG:27572'), ('Lambert IIe', 'EPSG:27572'), ('LambertIIétendu', 'EPSG:27572'), ('Lambert étendu', 'EPSG:27572'),
  ('WGS84', 'EPSG:4326'), ('GPS', 'EPSG:4326'), ('CRS84', 'EPSG:4326'), ('RGF93', 'EPSG:4171'), ('ED50', 'EPSG:4230'),
  ('ETRS89', 'EPSG:4258'), ('NTF Paris', 'EPSG:4807'), ('Web Mercator', 'EPSG:3857'), ('Pseudo-Mercator', 'EPSG:3857');

-- The area of use, from EPSG and IGNF, of each listed frame that has no ign_area. That of a shared one has no territory.
CREATE TABLE ign_extent (frame TEXT NOT NULL, territory TEXT, west REAL, south REAL, east REAL, north REAL);
INSERT INTO ign_extent SELECT id, NULL, -180, -90, 180, 90 FROM ign_frame WHERE id = 'WGS84' OR dimensions = 4;
INSERT INTO ign_extent VALUES
  ('ED50', NULL, -16.1, 25.71, 48.61, 84.73), ('ETRS89', NULL, -16.1, 32.88, 40.18, 84.73),
  ('RGNC', 'NC', 156.25, -26.45, 174.28, -14.83), ('IGN72', 'NC', 163.92, -22.45, 167.09, -20.03),
  ('NEA74', 'NC', 166.35, -22.37, 166.54, -22.19),
  ('RGPF', 'PF', -158.13, -31.24, -131.97, -4.52), ('TAHI51', 'PF', -150, -17.93, -149.09, -17.41),
  ('TAHI79', 'PF', -149.7, -17.93, -149.09, -17.44), ('MOOREA87', 'PF', -150, -17.63, -149.73, -17.41),
  ('TAHAA', 'PF', -151.91, -16.96, -150.89, -16.17), ('MAUPITI', 'PF', -152.39, -16.57, -152.14, -16.34),
  ('TETIA90', 'PF', -149.6, -17.1, -149.5, -16.95), ('NUKU72', 'PF', -140.31, -9.57, -139.44, -8.72),
  ('RGWF96', 'WF', 179.49, -15.94, -174.27, -9.84), ('WALL78', 'WF', -176.25, -13.41, -176.07, -13.16),
  ('RGTAAF07', 'TAAF', 37.98, -25.7, 41.82, -20.91), ('RGTAAF07', 'TAAF', 45.37, -49.82, 57.16, -42.61),
  ('RGTAAF07', 'TAAF', 72, -51.19, 81.83, -34.47),
  ('CROZ63', 'TAAF', 50, -46.75, 52.5, -45.75), ('AMST63', 'TAAF', 77.45, -37.92, 77.63, -37.75),
  ('STPL69', 'TAAF', 77.48, -38.77, 77.58, -38.67), ('EUROPA54', 'TAAF', 40.25, -22.42, 40.5, -22),
  ('GLOR77', 'TAAF', 47.25, -11.62, 47.47, -11.43), ('NOVA53', 'TAAF', 42.67, -17.17, 42.83, -17),
  ('TROM56', 'TAAF', 54.51, -15.9, 54.53, -15.87), ('CLIP67', 'CLI', -109.5, 10.17, -109, 10.5);

-- The grid that sql/generate cuts along a territory's border.
CREATE TABLE ign_border (territory TEXT PRIMARY KEY, grid TEXT NOT NULL);
INSERT INTO ign_border VALUES ('FR', 'france');

-- Stock PROJ misses the known point of this territory.
CREATE TABLE ign_telling (territory TEXT);
INSERT INTO ign_telling VALUES ('REU');

-- MapInfo's numbers for the ellipsoids and the datums of the registry (MapInfo Pro's guide, "Elements of a Coordinate
-- System"). Datum 33 is GRS 80 with no shift, and serves for every modern frame.
CREATE TABLE ign_mapinfo_ellipsoid (number INTEGER PRIMARY KEY, ellipsoid TEXT NOT NULL);
INSERT INTO ign_mapinfo_ellipsoid VALUES (0, 'GRS80'), (1, 'WGS72'), (4, 'intl'), (7, 'clrk66'), (28, 'WGS84'), (30, 'clrk80ign');
CREATE TABLE ign_mapinfo_datum (number INTEGER PRIMARY KEY, frame TEXT, name TEXT, ellipsoid INTEGER NOT NULL, is_paris INTEGER);
INSERT INTO ign_mapinfo_datum VALUES
  (28, 'ED50', 'European_Datum_1950', 4, 0), (33, NULL, 'GRS_80', 0, 0), (104, 'WGS84', 'WGS_1984', 28, 0),
  (107, 'NTF', 'NTF', 30, 0), (115, 'ETRS89', 'European_Terrestrial_Reference_System_1989', 0, 0),
  (1002, 'NTF', 'Nouvelle_Triangulation_Francaise_Paris', 30, 1);
