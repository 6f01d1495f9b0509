-- IGN leaves Polynesia's precise parameters to the territory (Repères 4.4.8). These are those that both the
-- IGNF and the EPSG registry carry. derive/links.sql refuses the atolls' frames that have none in either.
INSERT INTO ign_territory VALUES ('PF', 'Polynésie française');

INSERT INTO ign_frame VALUES
  ('RGPF', 'RGPF', 'PF', 3),
  ('TAHI51', 'Tahiti 1952', 'PF', 2),
  ('TAHI79', 'Tahiti 1979', 'PF', 2),
  ('MOOREA87', 'Moorea 1987', 'PF', 2),
  ('TAHAA', 'Tahaa 1954', 'PF', 2),
  ('MAUPITI', 'Maupiti 1983', 'PF', 2),
  ('TETIA90', 'Tetiaroa 1990', 'PF', 2),
  ('NUKU72', 'Nuku Hiva 1972', 'PF', 2);
INSERT INTO ign_datum VALUES
  ('RGPF', 'EPSG', 6687),
  ('TAHI51', 'EPSG', 6628),
  ('TAHI79', 'EPSG', 6690),
  ('MOOREA87', 'EPSG', 6691),
  ('TAHAA', 'EPSG', 6629), ('TAHAA', 'IGNF', 'REG0300001'),
  ('MAUPITI', 'EPSG', 6692), ('MAUPITI', 'IGNF', 'REG0340001'),
  ('TETIA90', 'IGNF', 'REG0280001'),
  ('NUKU72', 'EPSG', 6630);

INSERT INTO ign_system (id, territory, frame, kind, name, epsg) VALUES
  ('RGPFG', 'PF', 'RGPF', 'geographic', 'RGPF geographic', 4687),
  ('RGPFUTM5S', 'PF', 'RGPF', 'projected', 'RGPF UTM 5 S', 3296),
  ('RGPFUTM6S', 'PF', 'RGPF', 'projected', 'RGPF UTM 6 S', 3297),
  ('RGPFUTM7S', 'PF', 'RGPF', 'projected', 'RGPF UTM 7 S', 3298),
  ('RGPFUTM8S', 'PF', 'RGPF', 'projected', 'RGPF UTM 8 S', 3299),
  ('TAHI51UTM6S', 'PF', 'TAHI51', 'projected', 'Tahiti 1952 UTM 6 S', 2976),
  ('TAHI79UTM6S', 'PF', 'TAHI79', 'projected', 'Tahiti 1979 UTM 6 S', 3304),
  ('MOORE87UTM6S', 'PF', 'MOOREA87', 'projected', 'Moorea 1987 UTM 6 S', 3305),
  ('TAHAAUTM5S', 'PF', 'TAHAA', 'projected', 'Tahaa 1954 UTM 5 S', 2977),
  ('RAIA53UTM5S', 'PF', 'TAHAA', 'projected', 'Raiatea-Tahaa 1953 UTM 5 S', 2977),
  ('MAUPITIUTM5S', 'PF', 'MAUPITI', 'projected', 'Maupiti 1983 UTM 5 S', 3306),
  ('TETIA90UTM6S', 'PF', 'TETIA90', 'projected', 'Tetiaroa 1990 UTM 6 S', NULL),
  ('NUKU72UTM7S', 'PF', 'NUKU72', 'projected', 'Nuku Hiva 1972 UTM 7 S', 2978);

INSERT INTO ign_shift (id, source, target, x, y, z, s, rx, ry, rz, accuracy, reference) VALUES
  ('TAHI79_RGPF', 'TAHI79', 'RGPF', 221.525, 152.948, 176.768, 11.4741, 2.3847, 1.3896, 0.877, 0.5, 'IGNF TSG783; EPSG 8829'),
  ('MOOREA87_RGPF', 'MOOREA87', 'RGPF', 218.697, 151.257, 176.995, 10.991, 3.5048, 2.004, 1.281, 0.5, 'IGNF TSG1011; EPSG 8831'),
  ('TAHAA_RGPF', 'TAHAA', 'RGPF', 72.438, 345.918, 79.486, 1.3746, -1.6045, -0.8823, -0.5565, 0.5, 'IGNF TSG1004; EPSG 8833'),
  ('MAUPITI_RGPF', 'MAUPITI', 'RGPF', 217.037, 86.959, 23.956, 0, 0, 0, 0, 0.5, 'IGNF TSG785; EPSG 15759');
INSERT INTO ign_shift (id, source, target, x, y, z, s, rx, ry, rz, west, south, east, north, accuracy, reference) VALUES
  ('NUKU_HIVA', 'NUKU72', 'RGPF', 165.732, 216.72, 180.505, 7.4204, -0.6434, -0.4512, -0.0791,
   -141, -9.15, -139.8, -8, 0.5, 'IGNF TSG1007; EPSG 8847'),
  ('UA_HUKA', 'NUKU72', 'RGPF', 1363.785, 1362.687, 398.811, 268.361, -4.5322, -6.7579, -1.0574,
   -139.8, -9.15, -139, -8, 2, 'IGNF TSG1009; EPSG 8849'),
  ('UA_POU', 'NUKU72', 'RGPF', 259.551, 297.612, 197.833, 27.0249, 1.4866, 2.1224, 0.4612,
   -141, -10, -139, -9.15, 0.5, 'IGNF TSG1010; EPSG 8851');
INSERT INTO ign_link (source, target, first_shift, west, south, east, north, accuracy)
SELECT source, 'WGS84', id, west, south, east, north, accuracy + 1 FROM ign_shift WHERE target = 'RGPF';

INSERT INTO ign_approximation VALUES
  ('TAHI51', 162, 117, 154), ('TAHI79', 161, 116, 154), ('TAHAA', 65, 342, 77), ('MAUPITI', 217, 87, 24),
  ('TETIA90', -11, -2, 13), ('NUKU72', 84, 274, 65);

-- These two have nothing better. IGNF's set from Tetiaroa to RGPF repeats Maupiti's, 240 m from Repères 4.6.
INSERT INTO ign_shift (id, source, target, x, y, z, accuracy, reference)
SELECT frame || '_RGPF', frame, 'RGPF', x, y, z, 10, 'Repères 4.6' FROM ign_approximation WHERE frame IN ('TAHI51', 'TETIA90');

INSERT INTO ign_altitude (id, territory, frame, name, epsg) VALUES
  ('TAHITI66', 'PF', 'RGPF', 'IGN 1966 Tahiti', 5601),
  ('MOOREA81', 'PF', 'RGPF', 'Moorea SAU 1981', 5602),
  ('RAIA01', 'PF', 'RGPF', 'Raiatea SAU 2001', 5603),
  ('MAUPITI01', 'PF', 'RGPF', 'Maupiti SAU 2001', 5604),
  ('HUAH01', 'PF', 'RGPF', 'Huahine SAU 2001', 5605),
  ('TAHAA01', 'PF', 'RGPF', 'Tahaa SAU 2001', 5606),
  ('BORA01', 'PF', 'RGPF', 'Bora Bora SAU 2001', 5607);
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
