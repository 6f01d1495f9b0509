-- Mainland France and Corsica.
INSERT INTO ign_territory VALUES ('FR', 'Mainland France and Corsica');

-- Circé has one RGF93, the v2b, and IGN gives it the codes that EPSG files under v1 (Repères 1.2.1).
INSERT INTO ign_frame VALUES
  ('NTF', 'NTF', 'FR', 2, 'clrk80ign'),
  ('RGF93v2b', 'RGF93', 'FR', 3, 'GRS80'),
  ('ED50', 'ED50', NULL, 2, 'intl'),
  ('ETRS89', 'ETRS89', NULL, 3, 'GRS80'),
  ('ATIG', 'ATIG', 'FR', 2, 'plessis');
INSERT INTO ign_datum VALUES
  ('NTF', 'EPSG', 6275), ('NTF', 'EPSG', 6807),
  ('RGF93v2b', 'EPSG', 1313), ('RGF93v2b', 'EPSG', 1312), ('RGF93v2b', 'EPSG', 6171), ('RGF93v2b', 'ESRI', 106264),
  ('ED50', 'EPSG', 6230),
  ('ETRS89', 'EPSG', 6258),
  ('ATIG', 'EPSG', 6901), ('ATIG', 'EPSG', 6902);

-- Circé, ZNE
INSERT INTO ign_area VALUES
  ('NTF', 'FR', -6.39, 41.31, 9.9, 51.3),
  ('RGF93v2b', 'FR', -5.5, 41, 10, 52),
  ('ED50', 'FR', -10, 34, 32, 72),
  ('WGS84', 'FR', -10, 34, 32, 72);

-- Circé, PRC 0115 to 0117. The first two are centred on Paris.
INSERT INTO ign_projection (id, name, method, latitude, longitude, scale, easting, northing) VALUES
  ('EUROLAMBERT', 'EuroLambert', 'lambert tangent', 46.8, (SELECT longitude FROM ign_paris), 0.99987742, 600000, 2200000);
INSERT INTO ign_projection (id, name, method, latitude, longitude, scale, easting, northing)
SELECT 'EUROCARTO', 'Lambert Eurocarto', method, latitude, longitude, scale, 599960, 2199900
FROM ign_projection WHERE id = 'EUROLAMBERT';
INSERT INTO ign_projection (id, name, method, latitude, longitude, parallel_1, parallel_2, easting, northing) VALUES
  ('OACI', 'Lambert OACI-DECCA', 'lambert secant', 44 + 47.5 / 60, 2.5, 36.25, 52 + 56 / 60.0, 700000, 200000);

INSERT INTO ign_system (id, territory, frame, kind, name, epsg) VALUES
  ('NTFG', 'FR', 'NTF', 'geographic', 'NTF, from Greenwich', 4275),
  ('NTFPG', 'FR', 'NTF', 'paris', 'NTF, grads from Paris', 4807),
  ('RGF93v2b', 'FR', 'RGF93v2b', 'geocentric', 'RGF93 v2b geocentric', 4964),
  ('RGF93v2bG', 'FR', 'RGF93v2b', 'geographic', 'RGF93 v2b geographic', 4171),
  ('ED50G', 'FR', 'ED50', 'geographic', 'ED50 geographic', 4230),
  ('WGS84', 'FR', 'WGS84', 'geocentric', 'WGS 84 geocentric', 4978),
  ('WGS84G', 'FR', 'WGS84', 'geographic', 'WGS 84 geographic', 4326);

-- Circé, PROJ; the carto zones are those of Repères 1.2.1.
INSERT INTO ign_system (id, territory, frame, name, epsg, projection, west, south, east, north) VALUES
  ('NTFLAMB1', 'FR', 'NTF', 'NTF Lambert I Nord', 27561, 'LAMBERT1', -6.39, 48.15, 9.9, 51.3),
  ('NTFLAMB2', 'FR', 'NTF', 'NTF Lambert II Centre', 27562, 'LAMBERT2', -6.39, 45.45, 9.9, 48.15),
  ('NTFLAMB3', 'FR', 'NTF', 'NTF Lambert III Sud', 27563, 'LAMBERT3', -6.39, 42.3, 9.9, 45.45),
  ('NTFLAMB4', 'FR', 'NTF', 'NTF Lambert IV Corse', 27564, 'LAMBERT4', 5.4, 41.31, 9.9, 43.02),
  ('NTFLAMB2E', 'FR', 'NTF', 'NTF Lambert II étendu', 27572, 'CARTO2', NULL, NULL, NULL, NULL),
  ('NTFLAMB1C', 'FR', 'NTF', 'NTF Lambert I carto', 27571, 'CARTO1', -6.39, 48.15, 9.9, 51.3),
  ('NTFLAMB2C', 'FR', 'NTF', 'NTF Lambert II carto', 27572, 'CARTO2', NULL, NULL, NULL, NULL),
  ('NTFLAMB3C', 'FR', 'NTF', 'NTF Lambert III carto', 27573, 'CARTO3', -6.39, 42.3, 9.9, 45.45),
  ('NTFLAMB4C', 'FR', 'NTF', 'NTF Lambert IV carto', 27574, 'CARTO4', 5.4, 41.31, 9.9, 43.02),
  ('NTFLAMBGC', 'FR', 'NTF', 'NTF Lambert Grand Champ', NULL, 'GRAND_CHAMP', NULL, NULL, NULL, NULL),
  ('RGF93LAMB93', 'FR', 'RGF93v2b', 'RGF93 Lambert-93', 2154, 'LAMBERT93', NULL, NULL, NULL, NULL),
  ('ETRS89LAEA', 'FR', 'RGF93v2b', 'ETRS89-LAEA', 3035, 'EUROPE_LAEA', NULL, NULL, NULL, NULL),
  ('ETRS89LCC', 'FR', 'RGF93v2b', 'ETRS89-LCC', 3034, 'EUROPE_LCC', NULL, NULL, NULL, NULL),
  ('ED50EULAMB', 'FR', 'ED50', 'ED50 EuroLambert', 2192, 'EUROLAMBERT', NULL, NULL, NULL, NULL),
  ('ED50EUCART', 'FR', 'ED50', 'ED50 Lambert Eurocarto', NULL, 'EUROCARTO', NULL, NULL, NULL, NULL),
  ('ED50OACI', 'FR', 'ED50', 'ED50 Lambert OACI-DECCA', NULL, 'OACI', NULL, NULL, NULL, NULL),
  ('WGS84OACI', 'FR', 'WGS84', 'WGS 84 Lambert OACI-DECCA', NULL, 'OACI', -6, 0, 12, 80);

WITH RECURSIVE zone (n) AS (SELECT 42 UNION ALL SELECT n + 1 FROM zone WHERE n < 50)
INSERT INTO ign_system (id, territory, frame, name, epsg, projection, west, south, east, north)
SELECT 'RGF93CC' || n, 'FR', 'RGF93v2b', 'RGF93 CC' || n, 3900 + n, 'CC' || n, -5.5, n - 1.5, 10, n + 1.5 FROM zone;

WITH zone (n) AS (VALUES (30), (31), (32)),
  family (prefix, frame, name, epsg) AS (VALUES
    ('RGF93', 'RGF93v2b', 'RGF93', NULL), ('ED50', 'ED50', 'ED50', 23000), ('WGS84', 'WGS84', 'WGS 84', 32600),
    ('I14', 'ITRF2014', 'ITRF2014', NULL), ('I20', 'ITRF2020', 'ITRF2020', NULL))
INSERT INTO ign_system (id, territory, frame, name, epsg, projection, west, south, east, north)
SELECT prefix || 'UTM' || n, 'FR', frame, name || ' UTM ' || n || ' N', epsg + n, 16000 + n, 6 * n - 186, 0, 6 * n - 180, 80
FROM family, zone;

INSERT INTO ign_shift (id, source, target, x, y, z, precision_code, accuracy, is_link, reference) VALUES
  ('T0', 'NTF', 'WGS84', -168, -60, 320, 6, 2, 0, 'Repères 4.3.1; Circé, TSG 10399'),
  ('NTF_ED50', 'NTF', 'ED50', -84, 37, 437, 5, 2, 0, 'Repères 4.3.2; Circé, TSG 10061'),
  ('ED50_WGS84', 'ED50', 'WGS84', -84, -97, -117, 6, 2, 0, 'Repères 4.3.3; Circé, TSG 10710');

-- The triangulation of the geographical engineers, under the Nord de Guerre grid. IGN gives no precision.
INSERT INTO ign_shift (id, source, target, x, y, z, accuracy, reference) VALUES
  ('ATIG_NTF', 'ATIG', 'NTF', 1286, 83, -254, 50, 'IGNF TSG682');

-- gr3df97a_france is GR3DF97A in France and its waters, and T0 among the neighbours (border/).
INSERT INTO ign_shift (id, source, target, x, y, z, grid, is_level, french_part_of, accuracy, is_link, reference)
SELECT 'GR3DF97A', 'NTF', 'RGF93v2b', x, y, z, 'gr3df97a', 1, NULL, 0.05, 1, 'Repères 4.7' FROM ign_shift WHERE id = 'T0'
UNION ALL
SELECT 'GR3DF97A_FRANCE', 'NTF', 'RGF93v2b', x, y, z, 'gr3df97a_france', 1, 'GR3DF97A', 0.05, 0, 'Repères 4.7'
FROM ign_shift WHERE id = 'T0';

INSERT INTO ign_shift (id, source, target, x, y, z, s, rx, ry, rz, drx, dry, drz, epoch, precision_code, accuracy, reference) VALUES
  ('ITRF2014_RGF93', 'ITRF2014', 'RGF93v2b', 0.0556, 0.0531, -0.0912, 0.00311, 0.001665, 0.009921, -0.01683,
   0.000085, 0.000531, -0.000770, 2010, 1, 0.05, 'Circé, TSG I14024');
INSERT INTO ign_plate VALUES ('FR', -0.085, -0.531, 0.770);

-- IGNF's WGS 84 takes T0, as in Circé. EPSG's takes the grid, so that an old plan meets GPS and web maps
-- where it does by way of Lambert-93.
INSERT INTO ign_link (source, target, source_spelling, target_spelling, shift, accuracy) VALUES
  ('NTF', 'WGS84', NULL, 'IGNF', 'T0', 2),
  ('NTF', 'WGS84', NULL, 'EPSG', 'GR3DF97A_FRANCE', 1),
  ('NTF', 'ETRS89', NULL, 'IGNF', 'GR3DF97A', 0.15),
  ('NTF', 'ETRS89', NULL, 'EPSG', 'GR3DF97A_FRANCE', 0.15),
  ('NTF', 'ED50', NULL, NULL, 'NTF_ED50', 2),
  ('ED50', 'WGS84', NULL, NULL, 'ED50_WGS84', 2),
  ('ED50', 'ETRS89', NULL, NULL, 'ED50_WGS84', 2),
  ('RGF93v2b', 'WGS84', NULL, NULL, NULL, 1),
  ('RGF93v2b', 'ETRS89', NULL, NULL, NULL, 0.1);

-- Circé, REA and ZNE
INSERT INTO ign_altitude (id, territory, frame, name, epsg, twin, shared, west, south, east, north) VALUES
  ('IGN69', 'FR', 'RGF93v2b', 'NGF-IGN69', 5720, NULL, 0, -5.5, 42, 8.5, 51.5),
  ('IGN78', 'FR', 'RGF93v2b', 'NGF-IGN78', 5721, 'IGN78C', 0, 8.38, 41.2, 9.75, 43.25),
  ('LALLEMAND', 'FR', 'RGF93v2b', 'NGF Lallemand', 5719, 'NGF84', 0, NULL, NULL, NULL, NULL),
  ('BOURD', 'FR', 'RGF93v2b', 'NGF Bourdalouë', NULL, NULL, 0, NULL, NULL, NULL, NULL),
  ('NGC48', 'FR', 'RGF93v2b', 'NGC 1948', 5791, NULL, 0, NULL, NULL, NULL, NULL),
  ('EVRF2000', 'FR', 'RGF93v2b', 'EVRF2000', 5730, NULL, 1, -5.5, 42, 8.5, 51.5),
  ('EVRF2007', 'FR', 'RGF93v2b', 'EVRF2007', 5621, NULL, 1, -5.5, 42, 8.5, 51.5),
  ('EVRF2019_z', 'FR', 'RGF93v2b', 'EVRF2019, zero tide', 9389, NULL, 1, -5.5, 42, 8.5, 51.5),
  ('EVRF2019_m', 'FR', 'RGF93v2b', 'EVRF2019, mean tide', 9390, NULL, 1, -5.5, 42, 8.5, 51.5),
  ('EGM2008', 'FR', 'WGS84', 'EGM2008', 3855, NULL, 1, -5.5, 41, 10, 52);

-- Circé, GR1D
INSERT INTO ign_surface (grid, altitude, territory, role, accuracy) VALUES
  ('RAF20', 'IGN69', 'FR', 'current', 0.02),
  ('RAF18b', 'IGN69', 'FR', 'older', 0.02),
  ('RAF18', 'IGN69', 'FR', 'older', 0.02),
  ('RAF09', 'IGN69', 'FR', 'older', 0.05),
  ('RAC23', 'IGN78', 'FR', 'current', 0.05),
  ('RAC09', 'IGN78', 'FR', 'older', 0.05),
  ('egm08fr', 'EGM2008', 'FR', 'current', 0.1);

INSERT INTO ign_levelling (source, target, grid, offset, precision_code, accuracy, reference) VALUES
  ('LALLEMAND', 'IGN69', 'corrON_v1-0_IGN69', NULL, NULL, 0.01, 'Circé, GR1D'),
  ('LALLEMAND', 'IGN78', 'corrON_v1-0_IGN78', NULL, NULL, 0.01, 'Circé, GR1D'),
  ('IGN69', 'EVRF2019_z', 'fr_2019z', NULL, NULL, 0.15, 'Circé, GR1D'),
  ('IGN69', 'EVRF2019_m', 'fr_2019m', NULL, NULL, 0.15, 'Circé, GR1D'),
  ('IGN69', 'EVRF2000', NULL, -0.486, 99, 0.1, 'Circé, TSV');
INSERT INTO ign_levelling VALUES
  ('IGN69', 'EVRF2007', 'ign69_evrf2007', -0.46998, 46 + 49 / 60.0, 2 + 35 / 60.0, -0.00950, -0.00131,
   8, 0.15, 'Circé, TSV IGN69versEVRF2007-V2');

-- Circé's results
INSERT INTO ign_known_point VALUES
  ('FR', 'EPSG:27572', 95655.15, 2398672.67, NULL, 'EPSG:9794', 147078.3356, 6836175.3334, NULL),
  ('FR', 'EPSG:9781', 48.46, -5.09, 100, 'EPSG:9794+5720', 102934.8107, 6848360.4176, 48.8827),
  ('FR', 'EPSG:9781', 41.92, 8.74, 100, 'EPSG:9782+5721', 41.92, 8.74, 52.3707);
