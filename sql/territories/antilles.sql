-- Guadeloupe, Martinique, Saint-Martin and Saint-Barthélemy.
INSERT INTO ign_territory VALUES ('ANT', 'Guadeloupe, Martinique, Saint-Martin and Saint-Barthélemy');

-- RRAF is one frame in EPSG, and three in Circé (WGS84GUAD, WGS84MART, WGS84SMSB): one per group of islands.
INSERT INTO ign_frame VALUES
  ('MARTFD', 'Fort-Desaix', 'ANT', 2, 'intl'),
  ('GUADANN', 'Sainte-Anne', 'ANT', 2, 'intl'),
  ('GUADFM', 'Fort-Marigot', 'ANT', 2, 'intl'),
  ('RRAF', 'RRAF 1991', 'ANT', 3, 'GRS80'),
  ('RGAF09', 'RGAF09', 'ANT', 3, 'GRS80');
INSERT INTO ign_datum VALUES
  ('MARTFD', 'EPSG', 6625),
  ('GUADANN', 'EPSG', 6622),
  ('GUADFM', 'EPSG', 6621), ('GUADFM', 'IGNF', 'REG4260001'),
  ('RRAF', 'EPSG', 1047), ('RRAF', 'EPSG', 6640),
  ('RGAF09', 'EPSG', 1073);

-- Circé, ZNE
INSERT INTO ign_area VALUES
  ('MARTFD', 'ANT', -61.25, 14.274, -60.749, 15.001),
  ('GUADANN', 'ANT', -61.826, 15.824, -60.774, 16.601),
  ('GUADFM', 'ANT', -63.176, 17.824, -62.251, 18.176),
  ('RRAF', 'ANT', -63.176, 14, -60.5, 18.176),
  ('RGAF09', 'ANT', -63.176, 14, -60.5, 18.176);

INSERT INTO ign_system (id, territory, frame, kind, name, epsg, projection) VALUES
  ('RGAF09', 'ANT', 'RGAF09', 'geocentric', 'RGAF09 geocentric', 5487, NULL),
  ('RGAF09G', 'ANT', 'RGAF09', 'geographic', 'RGAF09 geographic', 5489, NULL),
  ('RGAF09UTM20', 'ANT', 'RGAF09', 'projected', 'RGAF09 UTM 20 N', 5490, 16020),
  ('MARTFDG', 'ANT', 'MARTFD', 'geographic', 'Fort-Desaix geographic', 4625, NULL),
  ('MARTFDUTM20', 'ANT', 'MARTFD', 'projected', 'Fort-Desaix UTM 20 N', 2973, 16020),
  ('MART38UTM20', 'ANT', 'MARTFD', 'projected', 'Fort-Desaix UTM 20 N', 2973, 16020),
  ('GUADANNG', 'ANT', 'GUADANN', 'geographic', 'Sainte-Anne geographic', 4622, NULL),
  ('GUADANNUTM20', 'ANT', 'GUADANN', 'projected', 'Sainte-Anne UTM 20 N', 2970, 16020),
  ('GUADFMG', 'ANT', 'GUADFM', 'geographic', 'Fort-Marigot geographic', 4621, NULL),
  ('GUADFMUTM20', 'ANT', 'GUADFM', 'projected', 'Fort-Marigot UTM 20 N', 2969, 16020),
  ('RRAF', 'ANT', 'RRAF', 'geocentric', 'RRAF 1991 geocentric', 4556, NULL),
  ('RRAFG', 'ANT', 'RRAF', 'geographic', 'RRAF 1991 geographic', 4558, NULL),
  ('WGS84UTM20', 'ANT', 'RRAF', 'projected', 'WGS 84 (RRAF) UTM 20 N', 4559, 16020),
  ('I14UTM20', 'ANT', 'ITRF2014', 'projected', 'ITRF2014 UTM 20 N', NULL, 16020),
  ('I20UTM20', 'ANT', 'ITRF2020', 'projected', 'ITRF2020 UTM 20 N', NULL, 16020);

WITH islands (id, name, old_frame) AS (VALUES
    ('WGS84MART', 'Martinique', 'MARTFD'), ('WGS84GUAD', 'Guadeloupe', 'GUADANN'),
    ('WGS84SMSB', 'Saint-Martin and Saint-Barthélemy', 'GUADFM')),
  kinds (suffix, kind, name, epsg, projection) AS (VALUES
    ('', 'geocentric', 'geocentric', 4556, NULL), ('G', 'geographic', 'geographic', 4558, NULL),
    ('UTM20', 'projected', 'UTM 20 N', 4559, 16020))
INSERT INTO ign_system (id, territory, frame, kind, name, epsg, projection, base, west, south, east, north)
SELECT islands.id || suffix, 'ANT', 'RRAF', kind, 'WGS 84 (RRAF) of ' || islands.name || ', ' || kinds.name, epsg,
  projection, islands.id || 'G', west, south, east, north
FROM islands, kinds JOIN ign_area ON ign_area.frame = old_frame;

INSERT INTO ign_shift (id, source, target, x, y, z, s, rx, ry, rz, precision_code, accuracy, reference) VALUES
  ('MARTFD_RGAF09', 'MARTFD', 'RGAF09', 127.744, 547.069, 118.359, 14.1012, -3.1116, 4.9509, -0.8837, 10, 1, 'Circé, TSG 99997'),
  ('GUADANN_RGAF09', 'GUADANN', 'RGAF09', -471.060, -3.212, -305.843, 2.1353, 0.4752, -0.9978, 0.2068, 10, 1, 'Circé, TSG 99998'),
  ('GUADFM_RGAF09', 'GUADFM', 'RGAF09', 151.613, 253.832, -429.084, -0.3971, -0.0506, 0.0958, -0.5974, 99, 1, 'Repères 4.4.3'),
  ('MARTFD_RRAF', 'MARTFD', 'RRAF', 126.926, 547.939, 130.409, 13.82265, -2.78670, 5.16124, -0.85844, NULL, 0.1, 'Repères 4.4.1'),
  ('GUADANN_RRAF', 'GUADANN', 'RRAF', -472.29, -5.63, -304.12, 1.8984, 0.4362, -0.8374, 0.2563, NULL, 0.1, 'Repères 4.4.2'),
  ('RRAF_MART', 'RRAF', 'RGAF09', 0.7696, -0.8692, -12.0631, 0.2829, -0.32511, -0.21041, -0.02390, 2, 0.1, 'Repères 4.4.4'),
  ('RRAF_GUAD', 'RRAF', 'RGAF09', 1.2239, 2.4156, -1.7598, 0.2387, 0.03800, -0.16101, -0.04925, 2, 0.1, 'Repères 4.4.5'),
  ('RRAF_SMSB', 'RRAF', 'RGAF09', 14.6642, 5.2493, 0.1981, -0.4067, -0.06838, 0.09141, -0.58131, 2, 0.1, 'Repères 4.4.6');

WITH sets (id, target, x, y, z, s, rx, ry, rz, record) AS (VALUES
  ('ITRF2014_RGAF09', 'RGAF09', 0.0111, -0.0158, -0.0021, 0.00089, -0.000206, 0.001429, -0.000765, 'I14915'),
  ('ITRF2014_RRAF_MART', 'RRAF', -0.7585, 0.8534, 12.0610, -0.28201, 0.324904, 0.211839, 0.023135, 'I14644'),
  ('ITRF2014_RRAF_GUAD', 'RRAF', -1.2219, -2.4363, 1.7530, -0.23781, -0.038206, 0.162439, 0.048485, 'I14643'),
  ('ITRF2014_RRAF_SMSB', 'RRAF', -14.6531, -5.2651, -0.2024, 0.40759, 0.068174, -0.089981, 0.580545, 'I14645'))
INSERT INTO ign_shift (id, source, target, x, y, z, s, rx, ry, rz, drx, dry, drz, epoch, precision_code, accuracy, reference)
SELECT id, 'ITRF2014', target, x, y, z, s, rx, ry, rz, -0.000206, 0.001429, -0.000765, 2010, 1, 0.05, 'Circé, TSG ' || record
FROM sets;
INSERT INTO ign_plate VALUES ('ANT', 0.206, -1.429, 0.765);

-- The groups of islands part along two parallels.
WITH islands (suffix, side, boundary, longitude, latitude) AS (VALUES
  ('MART', 'south', 15.35, -61, 14.65), ('SMSB', 'north', 17.2, -62.95, 18))
UPDATE ign_shift SET refines = replace(id, suffix, 'GUAD'),
  (side, boundary, longitude, latitude) = (islands.side, islands.boundary, islands.longitude, islands.latitude)
FROM islands WHERE id GLOB '*RRAF_' || suffix;

-- Repères 4.4.1 and 4.4.2 take RRAF for WGS 84.
INSERT INTO ign_link (source, target, shift, accuracy) VALUES
  ('MARTFD', 'WGS84', 'MARTFD_RRAF', 1.1),
  ('GUADANN', 'WGS84', 'GUADANN_RRAF', 1.1),
  ('RRAF', 'WGS84', NULL, 1),
  ('RGAF09', 'WGS84', NULL, 1);
INSERT INTO ign_approximation VALUES ('GUADFM', 137, 248, -430), ('GUADANN', -467, -16, -300), ('MARTFD', 186, 482, 151);

INSERT INTO ign_altitude (id, territory, frame, name, epsg) VALUES
  ('GUAD88', 'ANT', 'RGAF09', 'IGN 1988 Guadeloupe', 5757),
  ('GUAD88MG', 'ANT', 'RGAF09', 'IGN 1988 Marie-Galante', 5617),
  ('GUAD2008LD', 'ANT', 'RGAF09', 'IGN 2008 La Désirade', 9130),
  ('GUAD92LD', 'ANT', 'RGAF09', 'IGN 1992 La Désirade', 5618),
  ('GUAD88LS', 'ANT', 'RGAF09', 'IGN 1988 Les Saintes', 5616),
  ('GUAD88SB', 'ANT', 'RGAF09', 'IGN 1988 Saint-Barthélemy', 5619),
  ('GUAD88SM', 'ANT', 'RGAF09', 'IGN 1988 Saint-Martin', 5620),
  ('MART87', 'ANT', 'RGAF09', 'IGN 1987 Martinique', 5756);
INSERT INTO ign_altitude (id, territory, frame, name, epsg, id_is_igns) VALUES
  ('MART55', 'ANT', 'RGAF09', 'IGN 1955 Martinique', 5794, 0),
  ('GUAD51', 'ANT', 'RGAF09', 'IGN 1951 Guadeloupe', 5795, 0);

-- Circé, GR1D. Circé has dropped the surfaces tied to RRAF, whose heights now go through RGAF09.
INSERT INTO ign_surface (grid, altitude, territory, role, accuracy) VALUES
  ('RAGTBT2016', 'GUAD88', 'ANT', 'current', 0.05),
  ('RAMG2016', 'GUAD88MG', 'ANT', 'current', 0.1),
  ('RALD2016', 'GUAD2008LD', 'ANT', 'current', 0.2),
  ('RALS2016', 'GUAD88LS', 'ANT', 'current', 0.1),
  ('gg23sb', 'GUAD88SB', 'ANT', 'current', 0.02),
  ('gg10_sbv2', 'GUAD88SB', 'ANT', 'stands_in', 0.1),
  ('gg23sm', 'GUAD88SM', 'ANT', 'current', 0.02),
  ('gg10_smv2', 'GUAD88SM', 'ANT', 'stands_in', 0.1),
  ('RAMART2016', 'MART87', 'ANT', 'current', 0.05);
INSERT INTO ign_surface (grid, altitude, territory, role, accuracy, frame) VALUES
  ('ggg00v2', 'GUAD88', 'ANT', 'older', 0.2, 'RRAF'),
  ('ggg00_mgv2', 'GUAD88MG', 'ANT', 'older', 0.2, 'RRAF'),
  ('RALDW842016', 'GUAD2008LD', 'ANT', 'older', 0.2, 'RRAF'),
  ('ggg00_lsv2', 'GUAD88LS', 'ANT', 'older', 0.2, 'RRAF'),
  ('ggg00_sbv2', 'GUAD88SB', 'ANT', 'older', 0.2, 'RRAF'),
  ('ggg00_smv2', 'GUAD88SM', 'ANT', 'older', 0.2, 'RRAF'),
  ('ggm00v2', 'MART87', 'ANT', 'older', 0.2, 'RRAF');

-- Two old ids of RRAF, which PROJ has on WGS 84.
INSERT INTO ign_misfiled VALUES ('RRAF91', 'EPSG', 6640), ('WGS84RRAFGEO', 'EPSG', 6640);

-- Circé's results
INSERT INTO ign_known_point VALUES
  ('ANT', 'EPSG:2973', 707519.36, 1614798.34, NULL, 'EPSG:5490', 707904.6492, 1614967.8879, NULL),
  ('ANT', 'EPSG:5488', 16.3167123789, -61.4266775248, 689.4578, 'EPSG:2970+5757', 668505.6203, 1804920.4950, 731.0065);
