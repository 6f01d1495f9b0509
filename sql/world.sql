-- The frames that France shares with the world.

INSERT INTO ign_frame VALUES
  ('WGS84', 'WGS 84', NULL, 3),
  ('ITRF2014', 'ITRF2014', NULL, 4),
  ('ITRF2020', 'ITRF2020', NULL, 4);
INSERT INTO ign_datum VALUES ('WGS84', 'EPSG', 6326), ('ITRF2014', 'EPSG', 1165), ('ITRF2020', 'EPSG', 1322);

-- Circé reaches ITRF2020 from every frame through ITRF2014, and so does derive/links.sql.
INSERT INTO ign_shift (id, source, target, x, y, z, s, dy, dz, epoch, precision_code, accuracy, reference) VALUES
  ('ITRF2020', 'ITRF2020', 'ITRF2014', -0.0014, -0.0009, 0.0014, -0.00042, -0.0001, 0.0002, 2015, 1, 0.001,
   'Circé, TSG I20I14');
