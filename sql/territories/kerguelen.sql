INSERT INTO ign_territory VALUES ('KER', 'Kerguelen');

-- RGTAAF07 also serves Terre Adélie and the other southern and scattered islands.
INSERT INTO ign_frame VALUES ('KERGK0', 'Kerguelen K0 (IGN 1962)', 'KER', 2, 'intl'), ('RGTAAF07', 'RGTAAF07', 'KER', 3, 'GRS80');
INSERT INTO ign_datum VALUES
  ('KERGK0', 'EPSG', 6698), ('KERGK0', 'EPSG', 6631), ('KERGK0', 'IGNF', 'REG0060001'), ('KERGK0', 'ESRI', 106234),
  ('RGTAAF07', 'EPSG', 1113);

-- Circé, ZNE
INSERT INTO ign_area SELECT id, 'KER', 68, -50.5, 71, -48 FROM ign_frame WHERE territory = 'KER';

INSERT INTO ign_system (id, territory, frame, kind, name, epsg, projection) VALUES
  ('RGTAAF07', 'KER', 'RGTAAF07', 'geocentric', 'RGTAAF07 geocentric', 7071, NULL),
  ('RGTAAF07G', 'KER', 'RGTAAF07', 'geographic', 'RGTAAF07 geographic', 7073, NULL),
  ('RGTAAFUTM42S', 'KER', 'RGTAAF07', 'projected', 'RGTAAF07 UTM 42 S', 7079, 16142),
  ('KERGK0G', 'KER', 'KERGK0', 'geographic', 'Kerguelen K0 geographic', 4698, NULL),
  ('KERGK0UTM42S', 'KER', 'KERGK0', 'projected', 'Kerguelen K0 UTM 42 S', 3336, 16142),
  ('KERG62UTM42S', 'KER', 'KERGK0', 'projected', 'Kerguelen K0 UTM 42 S', 3336, 16142);

INSERT INTO ign_shift (id, source, target, x, y, z, precision_code, accuracy, reference) VALUES
  ('KERGK0_RGTAAF07', 'KERGK0', 'RGTAAF07', 144.899, -186.770, 100.923, 2, 0.1, 'Repères 4.4.9');
INSERT INTO ign_link (source, target, accuracy) VALUES ('RGTAAF07', 'WGS84', 1), ('ITRF2014', 'RGTAAF07', 3);

INSERT INTO ign_altitude (id, territory, frame, name) VALUES ('KERG62', 'KER', 'RGTAAF07', 'IGN 1962 Kerguelen');
INSERT INTO ign_surface (grid, altitude, territory, role, accuracy) VALUES ('ggker08v2', 'KERG62', 'KER', 'current', 0.2);

-- Circé's results
INSERT INTO ign_known_point VALUES
  ('KER', 'EPSG:3336', 550257.9577, 4532355.6151, NULL, 'EPSG:7079', 550055.5012, 4532527.8643, NULL);
