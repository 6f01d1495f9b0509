-- The projections that PROJ already has, for the programs that do without it. Sources: Circé, PROJ; EPSG.

WITH zones (id, name, latitude, scale, easting, northing, carto_northing) AS (VALUES
  ('1', 'I', 49.5, 0.99987734, 600000, 200000, 1200000), ('2', 'II', 46.8, 0.99987742, 600000, 200000, 2200000),
  ('3', 'III', 44.1, 0.9998775, 600000, 200000, 3200000), ('4', 'IV', 42.165, 0.99994471, 234.358, 185861.369, 4185861.369))
INSERT INTO ign_projection (id, name, method, latitude, longitude, scale, easting, northing, in_proj)
SELECT 'LAMBERT' || id, 'Lambert ' || name, 'lambert tangent', latitude, longitude, scale, easting, northing, 1 FROM zones, ign_paris
UNION ALL
SELECT 'CARTO' || id, 'Lambert ' || name || ' carto', 'lambert tangent', latitude, longitude, scale, easting, carto_northing, 1
FROM zones, ign_paris;

WITH RECURSIVE zone (n) AS (SELECT 42 UNION ALL SELECT n + 1 FROM zone WHERE n < 50)
INSERT INTO ign_projection (id, name, method, latitude, longitude, parallel_1, parallel_2, easting, northing, in_proj)
SELECT 'CC' || n, 'CC' || n, 'lambert secant', n, 3, n - 0.75, n + 0.75, 1700000, (n - 41) * 1000000 + 200000, 1 FROM zone
UNION ALL SELECT 'GRAND_CHAMP', 'Lambert Grand Champ', 'lambert secant', 47, longitude, 45, 49, 600000, 600000, 1 FROM ign_paris
UNION ALL VALUES
  ('LAMBERT93', 'Lambert-93', 'lambert secant', 46.5, 3, 44, 49, 700000, 6600000, 1),
  ('LAMBERT_NC', 'Lambert Nouvelle-Calédonie', 'lambert secant', -21.5, 166, -20 - 2 / 3.0, -22 - 1 / 3.0, 400000, 300000, 1),
  ('NOUMEA2', 'Nouméa Lambert 2', 'lambert secant', -22 - 971 / 3600.0, 166.4425, -22 - 881 / 3600.0, -22 - 1061 / 3600.0,
   8.313, -2.354, 1);

INSERT INTO ign_projection (id, name, method, latitude, longitude, easting, northing, in_proj) VALUES
  ('GAUSS_LABORDE', 'Gauss-Laborde Réunion', 'gauss laborde', -21 - 7 / 60.0, 55 + 32 / 60.0, 160000, 50000, 1),
  ('TROMELIN', 'Mercator of Tromelin', 'mercator', 0, 0, 20000000, 10000000, 1);

-- Those that other countries use too. UTM has EPSG's codes.
WITH RECURSIVE zone (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM zone WHERE n < 60),
  half (code, letter, northing, south, north) AS (VALUES (16000, 'N', 0, 0, 84), (16100, 'S', 10000000, -80, 0)),
  shared AS (
    SELECT code + n, 'UTM ' || n || ' ' || letter, 'transverse mercator', 0, 6 * n - 183, 0.9996, NULL, NULL, 500000, northing,
      6 * n - 186, south, 6 * n - 180, north
    FROM zone, half
    UNION ALL VALUES
      ('EUROPE_LAEA', 'ETRS89-LAEA', 'azimuthal', 52, 10, NULL, NULL, NULL, 4321000, 3210000, -35.58, 24.6, 44.83, 84.73),
      ('EUROPE_LCC', 'ETRS89-LCC', 'lambert secant', 52, 10, NULL, 35, 65, 4000000, 2800000, -35.58, 24.6, 44.83, 84.73),
      ('WEB_MERCATOR', 'Web Mercator', 'web mercator', 0, 0, NULL, NULL, NULL, 0, 0, -180, -85.06, 180, 85.06))
INSERT INTO ign_projection (id, name, method, latitude, longitude, scale, parallel_1, parallel_2, easting, northing,
  west, south, east, north, in_proj, is_french)
SELECT *, 1, 0 FROM shared;
