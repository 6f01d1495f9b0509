-- The ellipsoids, and the frames that France shares with the world.

INSERT INTO ign_ellipsoid VALUES
  ('GRS80', 7019, 6378137, 298.257222101, '+ellps=GRS80'),
  ('WGS84', 7030, 6378137, 298.257223563, '+ellps=WGS84'),
  ('WGS72', 7043, 6378135, 298.26, '+ellps=WGS72'),
  ('intl', 7022, 6378388, 297, '+ellps=intl'),
  ('clrk80ign', 7011, 6378249.2, 6378249.2 / (6378249.2 - 6356515), '+ellps=clrk80ign'),
  ('clrk66', 7008, 6378206.4, 6378206.4 / (6378206.4 - 6356583.8), '+ellps=clrk66'),
  ('plessis', 7027, 6376523, 308.64, '+a=6376523 +rf=308.64');

INSERT INTO ign_paris VALUES (2 + 20 / 60.0 + 14.025 / 3600);

INSERT INTO ign_frame VALUES ('WGS84', 'WGS 84', NULL, 3, 'WGS84');
INSERT INTO ign_datum VALUES ('WGS84', 'EPSG', 6326);

WITH itrf (year, datum) AS (VALUES
  ('2014', 1165), ('2020', 1322), ('2020', 1399), ('2008', 1061), ('2005', 6896), ('2000', 6656), ('97', 6655), ('96', 6654),
  ('94', 6653), ('93', 6652), ('92', 6651), ('91', 6650), ('90', 6649), ('89', 6648), ('88', 6647))
INSERT INTO ign_datum SELECT 'ITRF' || year, 'EPSG', datum FROM itrf;
INSERT INTO ign_frame SELECT frame, frame, NULL, 4, 'GRS80' FROM ign_datum WHERE frame <> 'WGS84' GROUP BY frame ORDER BY min(rowid);

-- 2010 is the epoch of all IGN's sets from ITRF2014.
INSERT INTO ign_epochs VALUES (1900, 2100, 2010, 'ITRF2014', 0.05);

-- Circé reaches ITRF2020 from every frame through ITRF2014. The older ITRFs take the same way.
INSERT INTO ign_shift (id, source, target, x, y, z, s, dy, dz, epoch, precision_code, accuracy, reference) VALUES
  ('ITRF2020', 'ITRF2020', 'ITRF2014', -0.0014, -0.0009, 0.0014, -0.00042, -0.0001, 0.0002, 2015, 1, 0.001,
   'Circé, TSG I20I14');

-- In millimetres, parts per billion and milliarc-seconds.
WITH iers (year, x, y, z, s, rx, ry, rz, dx, dy, dz, ds, drx, dry, drz) AS (VALUES
  ('2008', 1.6, 1.9, 2.4, -0.02, 0, 0, 0, 0, 0, -0.1, 0.03, 0, 0, 0),
  ('2005', 2.6, 1.0, -2.3, 0.92, 0, 0, 0, 0.3, 0, -0.1, 0.03, 0, 0, 0),
  ('2000', 0.7, 1.2, -26.1, 2.12, 0, 0, 0, 0.1, 0.1, -1.9, 0.11, 0, 0, 0),
  ('97', 7.4, -0.5, -62.8, 3.80, 0, 0, 0.26, 0.1, -0.5, -3.3, 0.12, 0, 0, 0.02),
  ('96', 7.4, -0.5, -62.8, 3.80, 0, 0, 0.26, 0.1, -0.5, -3.3, 0.12, 0, 0, 0.02),
  ('94', 7.4, -0.5, -62.8, 3.80, 0, 0, 0.26, 0.1, -0.5, -3.3, 0.12, 0, 0, 0.02),
  ('93', -50.4, 3.3, -60.2, 4.29, -2.81, -3.38, 0.40, -2.8, -0.1, -2.5, 0.12, -0.11, -0.19, 0.07),
  ('92', 15.4, 1.5, -70.8, 3.09, 0, 0, 0.26, 0.1, -0.5, -3.3, 0.12, 0, 0, 0.02),
  ('91', 27.4, 15.5, -76.8, 4.49, 0, 0, 0.26, 0.1, -0.5, -3.3, 0.12, 0, 0, 0.02),
  ('90', 25.4, 11.5, -92.8, 4.79, 0, 0, 0.26, 0.1, -0.5, -3.3, 0.12, 0, 0, 0.02),
  ('89', 30.4, 35.5, -130.8, 8.19, 0, 0, 0.26, 0.1, -0.5, -3.3, 0.12, 0, 0, 0.02),
  ('88', 25.4, -0.5, -154.8, 11.29, 0.1, 0, 0.26, 0.1, -0.5, -3.3, 0.12, 0, 0, 0.02))
INSERT INTO ign_shift (id, source, target, x, y, z, s, rx, ry, rz, dx, dy, dz, ds, drx, dry, drz, epoch, accuracy, reference)
SELECT 'ITRF' || year, 'ITRF2014', 'ITRF' || year, x / 1e3, y / 1e3, z / 1e3, s / 1e3, rx / 1e3, ry / 1e3, rz / 1e3,
  dx / 1e3, dy / 1e3, dz / 1e3, ds / 1e3, drx / 1e3, dry / 1e3, drz / 1e3, 2010, 0.01,
  'IERS, transformation parameters from ITRF2014 to past ITRFs'
FROM iers;
