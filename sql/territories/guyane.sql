INSERT INTO ign_territory VALUES ('GUY', 'Guyane');

-- Circé's CSG67 is the 1995 readjustment, which IGNF 3.1 calls C67IG95. Both get Circé's parameters.
INSERT INTO ign_frame VALUES ('CSG67', 'CSG 1967', 'GUY', 2, 'intl'), ('RGFG95', 'RGFG95', 'GUY', 3, 'GRS80');
INSERT INTO ign_datum VALUES
  ('CSG67', 'EPSG', 6623), ('CSG67', 'EPSG', 6235), ('CSG67', 'IGNF', 'REG4070101'),
  ('RGFG95', 'EPSG', 6624);

-- Circé, ZNE
INSERT INTO ign_area SELECT id, 'GUY', -54.951, 2.049, -51.049, 5.951 FROM ign_frame WHERE territory = 'GUY';

INSERT INTO ign_system (id, territory, frame, kind, name, epsg, projection) VALUES
  ('RGFG95', 'GUY', 'RGFG95', 'geocentric', 'RGFG95 geocentric', 4966, NULL),
  ('RGFG95G', 'GUY', 'RGFG95', 'geographic', 'RGFG95 geographic', 4624, NULL),
  ('RGFG95UTM21', 'GUY', 'RGFG95', 'projected', 'RGFG95 UTM 21 N', 3313, 16021),
  ('RGFG95UTM22', 'GUY', 'RGFG95', 'projected', 'RGFG95 UTM 22 N', 2972, 16022),
  ('CSG67G', 'GUY', 'CSG67', 'geographic', 'CSG 1967 geographic', 4623, NULL),
  ('CSG67UTM21', 'GUY', 'CSG67', 'projected', 'CSG 1967 UTM 21 N', 3312, 16021),
  ('CSG67UTM22', 'GUY', 'CSG67', 'projected', 'CSG 1967 UTM 22 N', 2971, 16022),
  ('I14UTM22', 'GUY', 'ITRF2014', 'projected', 'ITRF2014 UTM 22 N', NULL, 16022),
  ('I20UTM22', 'GUY', 'ITRF2020', 'projected', 'ITRF2020 UTM 22 N', NULL, 16022);

INSERT INTO ign_shift (id, source, target, x, y, z, s, rx, ry, rz, precision_code, accuracy, reference) VALUES
  ('CSG67_RGFG95', 'CSG67', 'RGFG95', -193.066, 236.993, 105.447, 1.5649, 0.4814, -0.8074, 0.1276, 10, 1, 'Repères 4.4.7');
INSERT INTO ign_shift (id, source, target, x, y, z, s, rx, ry, rz, drx, dry, drz, epoch, precision_code, accuracy, reference) VALUES
  ('ITRF2014_RGFG95', 'ITRF2014', 'RGFG95', -0.0053, 0.0072, -0.0629, 0.00249, 0.002890, 0.003985, 0.001450,
   0.000270, 0.000301, 0.000140, 2010, 1, 0.05, 'Circé, TSG I14486');
INSERT INTO ign_plate VALUES ('GUY', -0.270, -0.301, -0.140);

INSERT INTO ign_link (source, target, accuracy) VALUES ('RGFG95', 'WGS84', 1);
INSERT INTO ign_approximation VALUES ('CSG67', -186, 230, 110);

INSERT INTO ign_altitude (id, territory, frame, name, epsg) VALUES ('GUYA77', 'GUY', 'RGFG95', 'NGG 1977', 5755);
INSERT INTO ign_surface (grid, altitude, territory, role, accuracy) VALUES ('ggguy15', 'GUYA77', 'GUY', 'current', 0.5);

-- Circé's results
INSERT INTO ign_known_point VALUES
  ('GUY', 'EPSG:2971', 395938.9923, 424840.7948, NULL, 'EPSG:2972', 395939.3452, 424953.3034, NULL);
