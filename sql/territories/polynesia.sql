-- IGN leaves Polynesia's precise parameters to the territory (Repères 4.4.8). These are those that the
-- IGNF and EPSG registries carry. The atolls' frames that have none in either are in atolls.sql.
INSERT INTO ign_territory VALUES ('PF', 'Polynésie française');

INSERT INTO ign_frame VALUES
  ('RGPF', 'RGPF', 'PF', 3, 'GRS80'),
  ('TAHI51', 'Tahiti 1952', 'PF', 2, 'intl'),
  ('TAHI79', 'Tahiti 1979', 'PF', 2, 'intl'),
  ('MOOREA87', 'Moorea 1987', 'PF', 2, 'intl'),
  ('TAHAA', 'Tahaa 1954', 'PF', 2, 'intl'),
  ('MAUPITI', 'Maupiti 1983', 'PF', 2, 'intl'),
  ('TETIA90', 'Tetiaroa 1990', 'PF', 2, 'intl'),
  ('NUKU72', 'Nuku Hiva 1972', 'PF', 2, 'intl'),
  ('ATUO63', 'Hiva Oa 1963', 'PF', 2, 'intl'),
  ('FATU72', 'Fatu Hiva 1972', 'PF', 2, 'intl'),
  ('MARQUI72', 'Marquises 1972', 'PF', 2, 'intl'),
  ('RAIV66', 'Raivavae 1966', 'PF', 2, 'intl'),
  ('RUSAT84', 'Rurutu 1984', 'PF', 2, 'intl'),
  ('TUBU69', 'Tubuai 1969', 'PF', 2, 'intl'),
  ('FANGA84', 'Fangataufa 1984', 'PF', 2, 'intl'),
  ('KAUE70', 'Kauehi 1970', 'PF', 2, 'intl'),
  ('MHPF67', 'Mangareva 1967', 'PF', 2, 'intl'),
  ('ANAA92', 'Anaa 1992', 'PF', 2, 'WGS84'),
  ('TUAM86', 'Apataki, Rapa and Hao 1986', 'PF', 2, 'intl');
INSERT INTO ign_datum VALUES
  ('RGPF', 'EPSG', 6687),
  ('TAHI51', 'EPSG', 6628),
  ('TAHI79', 'EPSG', 6690),
  ('MOOREA87', 'EPSG', 6691),
  ('TAHAA', 'EPSG', 6629), ('TAHAA', 'IGNF', 'REG0300001'),
  ('MAUPITI', 'EPSG', 6692), ('MAUPITI', 'IGNF', 'REG0340001'),
  ('TETIA90', 'IGNF', 'REG0280001'),
  ('NUKU72', 'EPSG', 6630),
  ('ATUO63', 'EPSG', 6689), ('ATUO63', 'IGNF', 'REG5630001'),
  ('FATU72', 'EPSG', 6688), ('FATU72', 'IGNF', 'REG5600001'),
  ('MARQUI72', 'IGNF', 'REG5970001'),
  ('RAIV66', 'IGNF', 'REG5540001'),
  ('RUSAT84', 'IGNF', 'REG0310001'),
  ('TUBU69', 'IGNF', 'REG5580001'),
  ('FANGA84', 'IGNF', 'REG5720001'),
  ('KAUE70', 'IGNF', 'REG0290001'),
  ('MHPF67', 'IGNF', 'REG0270001'),
  ('ANAA92', 'IGNF', 'REG5980001'),
  ('TUAM86', 'IGNF', 'REG5960001');

INSERT INTO ign_system (id, territory, frame, kind, name, epsg, projection) VALUES
  ('RGPFG', 'PF', 'RGPF', 'geographic', 'RGPF geographic', 4687, NULL),
  ('RGPFUTM5S', 'PF', 'RGPF', 'projected', 'RGPF UTM 5 S', 3296, 16105),
  ('RGPFUTM6S', 'PF', 'RGPF', 'projected', 'RGPF UTM 6 S', 3297, 16106),
  ('RGPFUTM7S', 'PF', 'RGPF', 'projected', 'RGPF UTM 7 S', 3298, 16107),
  ('RGPFUTM8S', 'PF', 'RGPF', 'projected', 'RGPF UTM 8 S', 3299, 16108),
  ('TAHI51UTM6S', 'PF', 'TAHI51', 'projected', 'Tahiti 1952 UTM 6 S', 2976, 16106),
  ('TAHI79UTM6S', 'PF', 'TAHI79', 'projected', 'Tahiti 1979 UTM 6 S', 3304, 16106),
  ('MOORE87UTM6S', 'PF', 'MOOREA87', 'projected', 'Moorea 1987 UTM 6 S', 3305, 16106),
  ('TAHAAUTM5S', 'PF', 'TAHAA', 'projected', 'Tahaa 1954 UTM 5 S', 2977, 16105),
  ('RAIA53UTM5S', 'PF', 'TAHAA', 'projected', 'Raiatea-Tahaa 1953 UTM 5 S', 2977, 16105),
  ('MAUPITIUTM5S', 'PF', 'MAUPITI', 'projected', 'Maupiti 1983 UTM 5 S', 3306, 16105),
  ('TETIA90UTM6S', 'PF', 'TETIA90', 'projected', 'Tetiaroa 1990 UTM 6 S', NULL, 16106),
  ('NUKU72UTM7S', 'PF', 'NUKU72', 'projected', 'Nuku Hiva 1972 UTM 7 S', 2978, 16107);

INSERT INTO ign_shift (id, source, target, x, y, z, s, rx, ry, rz, accuracy, reference) VALUES
  ('TAHI79_RGPF', 'TAHI79', 'RGPF', 221.525, 152.948, 176.768, 11.4741, 2.3847, 1.3896, 0.877, 0.5, 'IGNF TSG783; EPSG 8829'),
  ('MOOREA87_RGPF', 'MOOREA87', 'RGPF', 218.697, 151.257, 176.995, 10.991, 3.5048, 2.004, 1.281, 0.5, 'IGNF TSG1011; EPSG 8831'),
  ('TAHAA_RGPF', 'TAHAA', 'RGPF', 72.438, 345.918, 79.486, 1.3746, -1.6045, -0.8823, -0.5565, 0.5, 'IGNF TSG1004; EPSG 8833'),
  ('MAUPITI_RGPF', 'MAUPITI', 'RGPF', 217.037, 86.959, 23.956, 0, 0, 0, 0, 0.5, 'IGNF TSG785; EPSG 15759'),
  ('FATU72_RGPF', 'FATU72', 'RGPF', 347.103, 1078.125, 2623.922, 186.074, 33.8875, -70.6773, 9.3943, 2, 'IGNF TSG1005; EPSG 8835'),
  ('RAIV66_RGPF', 'RAIV66', 'RGPF', 248.078, 264.693, -207.097, 0, 0, 0, 0, 1, 'IGNF TSG1020'),
  ('NUKU_HIVA', 'NUKU72', 'RGPF', 165.732, 216.72, 180.505, 7.4204, -0.6434, -0.4512, -0.0791, 0.5, 'IGNF TSG1007; EPSG 8847'),
  ('UA_HUKA', 'NUKU72', 'RGPF', 1363.785, 1362.687, 398.811, 268.361, -4.5322, -6.7579, -1.0574, 2, 'IGNF TSG1009; EPSG 8849'),
  ('UA_POU', 'NUKU72', 'RGPF', 259.551, 297.612, 197.833, 27.0249, 1.4866, 2.1224, 0.4612, 0.5, 'IGNF TSG1010; EPSG 8851'),
  ('HIVA_OA', 'ATUO63', 'RGPF', 410.721, 55.049, 80.746, 17.3311, -2.5779, -2.3514, -0.6664, 0.5, 'IGNF TSG1006; EPSG 8843'),
  ('TAHUATA', 'ATUO63', 'RGPF', 374.715, -58.407, -0.957, -0.5409, -16.2111, -11.4626, -5.5357, 2, 'IGNF TSG1008; EPSG 8845'),
  ('RGPF_WGS84', 'RGPF', 'WGS84', 0.072, -0.507, -0.245, -0.0093, 0.0183, -0.0003, 0.007, 0.5, 'EPSG 8828');

INSERT INTO ign_approximation VALUES ('TAHI79', 161, 116, 154), ('TAHAA', 65, 342, 77), ('MAUPITI', 217, 87, 24), ('NUKU72', 84, 274, 65);

-- These have only an approximate translation to WGS 84, which also serves for RGPF. IGNF's set from Tetiaroa to
-- RGPF repeats Maupiti's, 240 m from Repères 4.6.
WITH translations (id, frame, x, y, z, reference) AS (VALUES
  ('TAHI51_RGPF', 'TAHI51', 162, 117, 154, 'Repères 4.6'),
  ('TETIA90_RGPF', 'TETIA90', -11, -2, 13, 'Repères 4.6'),
  ('RUSAT84_RGPF', 'RUSAT84', 202.13, 174.6, -15.74, 'IGNF TSG752'),
  ('TUBU69_RGPF', 'TUBU69', 237.17, 171.61, -77.84, 'IGNF TSG766'),
  ('FANGA84_RGPF', 'FANGA84', 150.57, 158.33, 118.32, 'IGNF TSG749'),
  ('KAUE70_RGPF', 'KAUE70', 126.74, 300.1, -75.49, 'IGNF TSG754'),
  ('MHPF67_RGPF', 'MHPF67', 338.08, 212.58, -296.17, 'IGNF TSG756'),
  ('ANAA92_RGPF', 'ANAA92', 1.5, 3.84, 4.81, 'IGNF TSG759'),
  ('MARQUI72_HIVA_OA', 'MARQUI72', 327.84, -14.96, 59.33, 'IGNF TSG761'),
  ('MARQUI72_MOHOTANI', 'MARQUI72', 330.91, -13.92, 58.56, 'IGNF TSG760'),
  ('MARQUI72_EIAO', 'MARQUI72', 333.71, -71.31, 247.72, 'IGNF TSG762'),
  ('TUAM86_HAO', 'TUAM86', 143.6, 197.82, 74.05, 'IGNF TSG763'),
  ('TUAM86_RAPA', 'TUAM86', 207.14, 128.41, 38.5, 'IGNF TSG764'),
  ('TUAM86_APATAKI', 'TUAM86', 216.84, 118.81, 19.61, 'IGNF TSG765'))
INSERT INTO ign_shift (id, source, target, x, y, z, accuracy, reference)
SELECT id, frame, 'RGPF', x, y, z, 10, reference FROM translations;

WITH islands (id, refines, side, boundary, longitude, latitude) AS (VALUES
  ('UA_HUKA', 'NUKU_HIVA', 'east', -139.8, -139.55, -8.91),
  ('UA_POU', 'NUKU_HIVA', 'south', -9.15, -140.07, -9.4),
  ('TAHUATA', 'HIVA_OA', 'south', -9.88, -139.08, -9.95),
  ('MARQUI72_MOHOTANI', 'MARQUI72_HIVA_OA', 'south', -9.88, -138.83, -9.99),
  ('MARQUI72_EIAO', 'MARQUI72_HIVA_OA', 'north', -8.9, -140.68, -8),
  ('TUAM86_RAPA', 'TUAM86_HAO', 'south', -23, -144.34, -27.6),
  ('TUAM86_APATAKI', 'TUAM86_HAO', 'north', -16.8, -146.33, -15.45))
UPDATE ign_shift SET (refines, side, boundary, longitude, latitude)
  = (islands.refines, islands.side, islands.boundary, islands.longitude, islands.latitude)
FROM islands WHERE islands.id = ign_shift.id;

INSERT INTO ign_link (source, target, shift, accuracy)
SELECT source, 'WGS84', id, accuracy FROM ign_shift WHERE target = 'RGPF' AND accuracy = 10 AND refines IS NULL;
INSERT INTO ign_link (source, target, accuracy) VALUES ('ITRF2014', 'RGPF', 3);

INSERT INTO ign_altitude (id, territory, frame, name, epsg) VALUES
  ('TAHITI66', 'PF', 'RGPF', 'IGN 1966 Tahiti', 5601),
  ('MOOREA81', 'PF', 'RGPF', 'Moorea SAU 1981', 5602),
  ('RAIA01', 'PF', 'RGPF', 'Raiatea SAU 2001', 5603),
  ('MAUPITI01', 'PF', 'RGPF', 'Maupiti SAU 2001', 5604),
  ('HUAH01', 'PF', 'RGPF', 'Huahine SAU 2001', 5605),
  ('TAHAA01', 'PF', 'RGPF', 'Tahaa SAU 2001', 5606),
  ('BORA01', 'PF', 'RGPF', 'Bora Bora SAU 2001', 5607);
INSERT INTO ign_altitude (id, territory, frame, name, epsg, id_is_igns) VALUES ('NGPF', 'PF', 'RGPF', 'NGPF', 5600, 0);
INSERT INTO ign_surface (grid, altitude, territory, role, accuracy) VALUES
  ('ggpf10-Tahiti', 'TAHITI66', 'PF', 'current', 0.5),
  ('ggpf08-Fakarava', 'TAHITI66', 'PF', 'current', 0.5),
  ('ggpf10-Moorea', 'MOOREA81', 'PF', 'current', 0.5),
  ('ggpf02-Raiatea', 'RAIA01', 'PF', 'current', 0.5),
  ('ggpf02-Maupiti', 'MAUPITI01', 'PF', 'current', 0.5),
  ('ggpf02-Huahine', 'HUAH01', 'PF', 'current', 0.5),
  ('ggpf02-Tahaa', 'TAHAA01', 'PF', 'current', 0.5),
  ('ggpf02-Bora', 'BORA01', 'PF', 'current', 0.5);

-- Stock PROJ's result
INSERT INTO ign_known_point VALUES
  ('PF', 'EPSG:3306', 580000, 8180000, NULL, 'EPSG:3296', 580020.8730, 8180028.3834, NULL);
