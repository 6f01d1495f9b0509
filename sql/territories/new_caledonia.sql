-- The grids are DITTT's. The Loyalty islands and the Île des Pins keep EPSG's parameters.
INSERT INTO ign_territory VALUES ('NC', 'Nouvelle-Calédonie');

INSERT INTO ign_frame VALUES
  ('RGNC', 'RGNC91-93', 'NC', 3, 'GRS80'),
  ('RGNC15', 'RGNC15', 'NC', 3, 'GRS80'),
  ('IGN72', 'IGN72 Grande Terre', 'NC', 2, 'intl'),
  ('NEA74', 'NEA74 Nouméa', 'NC', 2, 'intl'),
  ('ST84', 'ST84 Île des Pins', 'NC', 2, 'intl'),
  ('ST87', 'ST87 Ouvéa', 'NC', 2, 'WGS84'),
  ('LIFOU56', 'IGN56 Lifou', 'NC', 2, 'intl'),
  ('MARE53', 'IGN53 Maré', 'NC', 2, 'intl'),
  ('BELEP71', 'ST71 Belep', 'NC', 2, 'intl'),
  ('GTN51', 'Gomen 1951', 'NC', 2, 'intl');
INSERT INTO ign_datum VALUES
  ('RGNC', 'EPSG', 6749), ('RGNC', 'EPSG', 6645),
  ('RGNC15', 'EPSG', 1357),
  ('IGN72', 'EPSG', 6634),
  ('NEA74', 'EPSG', 6644), ('NEA74', 'IGNF', 'REG7080001'),
  ('ST84', 'EPSG', 6642), ('ST84', 'IGNF', 'REG7100001'),
  ('ST87', 'EPSG', 6750), ('ST87', 'EPSG', 6635), ('ST87', 'IGNF', 'REG7090001'),
  ('LIFOU56', 'EPSG', 6633),
  ('MARE53', 'EPSG', 6641),
  ('BELEP71', 'EPSG', 6643),
  ('GTN51', 'IGNF', 'REG5040001');

-- PROJ has these on a datum that EPSG withdrew for its wrong ellipsoid. In IGNF 3.1 they are on GRS 80.
INSERT INTO ign_misfiled VALUES ('RGNC', 'EPSG', 6749), ('RGNCG', 'EPSG', 6749), ('RGNCGEO', 'EPSG', 6749), ('RGNCGEODD', 'EPSG', 6749);

INSERT INTO ign_system (id, territory, frame, kind, name, epsg, projection) VALUES
  ('RGNCG', 'NC', 'RGNC', 'geographic', 'RGNC91-93 geographic', 4749, NULL),
  ('RGNCLAMBNC', 'NC', 'RGNC', 'projected', 'RGNC91-93 Lambert Nouvelle-Calédonie', 3163, 'LAMBERT_NC'),
  ('RGNCUTM58S', 'NC', 'RGNC', 'projected', 'RGNC91-93 UTM 58 S', 3170, 16158),
  ('IGN72UTM58S', 'NC', 'IGN72', 'projected', 'IGN72 Grande Terre UTM 58 S', 3060, 16158),
  ('NEA74LBTNM2', 'NC', 'NEA74', 'projected', 'NEA74 Nouméa Lambert 2', 3166, 'NOUMEA2');

INSERT INTO ign_shift (id, source, target, x, y, z, grid, accuracy, reference) VALUES
  ('IGN72_RGNC', 'IGN72', 'RGNC', -11.64, -348.6, 291.98, 'gr3dnc01b', 0.1, 'EPSG 9329 and 15882'),
  ('NEA74_RGNC', 'NEA74', 'RGNC', -10.18, -350.43, 291.37, 'gr3dnc03a', 0.05, 'EPSG 9328 and 15886'),
  ('RGNC_RGNC15', 'RGNC', 'RGNC15', -0.584, -1.117, 1.125, 'gr3dncI08', 0.03, 'EPSG 10322 and 10321');
INSERT INTO ign_shift (id, source, target, x, y, z, grid, refines, accuracy, reference)
SELECT 'IGN72_RGNC_NOUMEA', source, target, x, y, z, 'gr3dnc02b', id, 0.05, 'EPSG 9330' FROM ign_shift WHERE id = 'IGN72_RGNC';

-- EPSG gives the first four with the rotations' other sign, and Belep's to WGS 84.
INSERT INTO ign_shift (id, source, target, x, y, z, s, rx, ry, rz, accuracy, reference) VALUES
  ('LIFOU56_RGNC', 'LIFOU56', 'RGNC', 137.092, 131.675, 91.478, -7.4801, -1.9435, -11.5995, -4.3316, 0.1, 'EPSG 15890'),
  ('MARE53_RGNC', 'MARE53', 'RGNC', -408.809, 366.857, -412.987, -121.0994, 1.8843, -0.5308, 2.1657, 0.1, 'EPSG 15891'),
  ('ST87_RGNC', 'ST87', 'RGNC', -122.386, -188.707, 103.334, 4.4799, 3.511, -4.9665, -5.7048, 0.1, 'EPSG 15892'),
  ('ST84_RGNC', 'ST84', 'RGNC', 244.42, 85.352, 168.129, 14.2723, -8.936, 7.752, 12.5952, 0.1, 'EPSG 15893'),
  ('BELEP71_RGNC', 'BELEP71', 'RGNC', -480.26, -438.32, -643.429, -111.7002, 16.3119, 20.1721, -4.0349, 1, 'EPSG 1931');

INSERT INTO ign_link (source, target, accuracy) VALUES
  ('RGNC', 'WGS84', 1), ('RGNC15', 'WGS84', 1), ('ITRF2014', 'RGNC', 3), ('ITRF2014', 'RGNC15', 3);
INSERT INTO ign_unlinked VALUES ('GTN51', 'RGNC');

INSERT INTO ign_altitude (id, territory, frame, name, epsg) VALUES
  ('NGNC08', 'NC', 'RGNC15', 'NGNC08', 9351),
  ('NCAL69', 'NC', 'RGNC', 'NGNC69', 5753),
  ('LIFOU91', 'NC', 'RGNC', 'IGN 1991 Lifou', NULL),
  ('MARE91', 'NC', 'RGNC', 'IGN 1991 Maré', NULL),
  ('PINS78', 'NC', 'RGNC', 'SHOM 1978 Île des Pins', NULL);
-- Each frame has its own surface.
INSERT INTO ign_surface (grid, altitude, territory, role, accuracy, frame) VALUES
  ('RANC15', 'NGNC08', 'NC', 'current', 0.03, 'RGNC15'),
  ('Ranc08_Circe', 'NGNC08', 'NC', 'current', 0.03, 'RGNC');

-- EPSG 10313
INSERT INTO ign_projection (id, name, method, latitude, longitude, parallel_1, parallel_2, easting, northing) VALUES
  ('LAMBERT_NC_2015', 'Lambert New Caledonia of 2015', 'lambert secant', -21.5, 166, -20 - 2 / 3.0, -22 - 1 / 3.0, 2400000, 2300000);

-- The node at 165.5 E 21.5 S of gr3dnc01b, with its translation applied by stock cct
INSERT INTO ign_known_point VALUES
  ('NC', 'EPSG:3163', 348195.4321, 299917.1530, NULL, 'EPSG:3060', 551450.1268, 7622096.8247, NULL);
