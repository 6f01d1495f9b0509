INSERT INTO ign_territory VALUES ('REU', 'La Réunion');

-- IGNF 3.1 also has the 1992 and 2008 readjustments of Piton des Neiges, with no parameters of their own.
INSERT INTO ign_frame VALUES ('REUN47', 'Piton des Neiges', 'REU', 2, 'intl'), ('RGR92', 'RGR92', 'REU', 3, 'GRS80');
INSERT INTO ign_datum VALUES
  ('REUN47', 'EPSG', 6626), ('REUN47', 'IGNF', 'REG3170201'), ('REUN47', 'IGNF', 'REG3170301'), ('REUN47', 'ESRI', 106235),
  ('RGR92', 'EPSG', 6627);

-- Circé, ZNE
INSERT INTO ign_area SELECT id, 'REU', 55.139, -21.501, 55.941, -20.749 FROM ign_frame WHERE territory = 'REU';

-- RGR92UTM is the id that the cadastre's files carry.
INSERT INTO ign_system (id, territory, frame, kind, name, epsg, projection) VALUES
  ('RGR92', 'REU', 'RGR92', 'geocentric', 'RGR92 geocentric', 4970, NULL),
  ('RGR92G', 'REU', 'RGR92', 'geographic', 'RGR92 geographic', 4627, NULL),
  ('RGR92UTM40S', 'REU', 'RGR92', 'projected', 'RGR92 UTM 40 S', 2975, 16140),
  ('RGR92UTM', 'REU', 'RGR92', 'projected', 'RGR92 UTM 40 S (cadastre)', 2975, 16140),
  ('REUN47G', 'REU', 'REUN47', 'geographic', 'Piton des Neiges geographic', 4626, NULL),
  ('REUN47GAUSSL', 'REU', 'REUN47', 'projected', 'Piton des Neiges Gauss-Laborde', 3727, 'GAUSS_LABORDE'),
  ('REUN49GAUSSL', 'REU', 'REUN47', 'projected', 'Piton des Neiges Gauss-Laborde', 3727, 'GAUSS_LABORDE'),
  ('I14UTM40S', 'REU', 'ITRF2014', 'projected', 'ITRF2014 UTM 40 S', NULL, 16140),
  ('I20UTM40S', 'REU', 'ITRF2020', 'projected', 'ITRF2020 UTM 40 S', NULL, 16140);

-- With a rotation of 77", IGN publishes a set for each direction (Repères 4.5). They are inverses to 1.6 mm.
INSERT INTO ign_shift (id, source, target, x, y, z, s, rx, ry, rz, way_back, is_link, precision_code, accuracy, reference) VALUES
  ('REUN47_RGR92', 'REUN47', 'RGR92', 789.524, -626.486, -89.904, -32.3241, 0.6006, 76.7946, -10.5788,
   'RGR92_REUN47', 1, 2, 0.1, 'Circé, TSG 10602'),
  ('RGR92_REUN47', 'RGR92', 'REUN47', -789.990, 627.333, 89.685, 32.2083, -0.6072, -76.8019, 10.5680,
   NULL, 0, 2, 0.1, 'Circé, TSG 10355');
INSERT INTO ign_shift (id, source, target, x, y, z, s, rx, ry, rz, drx, dry, drz, epoch, precision_code, accuracy, reference) VALUES
  ('ITRF2014_RGR92', 'ITRF2014', 'RGR92', -0.0257, 0.0496, -0.0336, 0.00245, 0.002057, 0.013498, -0.015108,
   0.000121, 0.000794, -0.000884, 2010, 1, 0.05, 'Circé, TSG I14700');
INSERT INTO ign_plate VALUES ('REU', -0.121, -0.794, 0.884);

INSERT INTO ign_link (source, target, accuracy) VALUES ('RGR92', 'WGS84', 1);
INSERT INTO ign_approximation VALUES ('REUN47', 94, -948, -1262);

INSERT INTO ign_altitude (id, territory, frame, name, epsg) VALUES ('REUN89', 'REU', 'RGR92', 'IGN 1989 Réunion', 5758);
INSERT INTO ign_surface (grid, altitude, territory, role, accuracy) VALUES ('RAR07', 'REUN89', 'REU', 'current', 0.1);

-- Circé's results
INSERT INTO ign_known_point VALUES
  ('REU', 'EPSG:3727', 151943.16, 77580.37, NULL, 'EPSG:2975', 338767.1631, 7690355.5694, NULL);
