INSERT INTO ign_territory VALUES ('SPM', 'Saint-Pierre-et-Miquelon');

INSERT INTO ign_frame VALUES ('STPM50', 'Saint-Pierre-et-Miquelon 1950', 'SPM', 2, 'clrk66'), ('RGSPM06', 'RGSPM06', 'SPM', 3, 'GRS80');
INSERT INTO ign_datum VALUES ('STPM50', 'EPSG', 6638), ('RGSPM06', 'EPSG', 1038);

-- Circé, ZNE
INSERT INTO ign_area SELECT id, 'SPM', -56.49, 46.51, -56.03, 47.26 FROM ign_frame WHERE territory = 'SPM';

INSERT INTO ign_system (id, territory, frame, kind, name, epsg) VALUES
  ('RGSPM06', 'SPM', 'RGSPM06', 'geocentric', 'RGSPM06 geocentric', 4465),
  ('RGSPM06G', 'SPM', 'RGSPM06', 'geographic', 'RGSPM06 geographic', 4463),
  ('STPM50G', 'SPM', 'STPM50', 'geographic', 'Saint-Pierre-et-Miquelon 1950 geographic', 4638);
WITH modern (id, frame, name, epsg) AS (VALUES
  ('RGSPM06UTM21N', 'RGSPM06', 'RGSPM06', 4467), ('RGSPM06U21', 'RGSPM06', 'RGSPM06', 4467),
  ('I14UTM21', 'ITRF2014', 'ITRF2014', NULL), ('I20UTM21', 'ITRF2020', 'ITRF2020', NULL))
INSERT INTO ign_system (id, territory, frame, name, epsg, projection, west, south, east, north)
SELECT id, 'SPM', frame, name || ' UTM 21 N', epsg, 16021, -56.491, 46.699, -56.099, 47.201 FROM modern;
WITH old (id) AS (VALUES ('STPM50UTM21N'), ('STPM50UTM21'))
INSERT INTO ign_system (id, territory, frame, name, epsg, projection, west, south, east, north)
SELECT id, 'SPM', 'STPM50', 'Saint-Pierre-et-Miquelon 1950 UTM 21 N', 2987, 16021, -56.495, 46.696, -56.102, 47.199 FROM old;

INSERT INTO ign_shift (id, source, target, x, y, z, s, rx, ry, rz, precision_code, accuracy, reference) VALUES
  ('STPM50_RGSPM06', 'STPM50', 'RGSPM06', -95.593, 573.763, 173.442, 42.6265, -0.9602, 1.2510, -1.3918, 3, 0.2, 'Circé, TSG 10797');
INSERT INTO ign_shift (id, source, target, x, y, z, s, rx, ry, rz, drx, dry, drz, epoch, precision_code, accuracy, reference) VALUES
  ('ITRF2014_RGSPM06', 'ITRF2014', 'RGSPM06', 0.0197, -0.0193, 0.0122, 0.00168, -0.000096, 0.002776, 0.000252,
   -0.000024, 0.000694, 0.000063, 2010, 1, 0.05, 'Circé, TSG I14706');
INSERT INTO ign_plate VALUES ('SPM', 0.024, -0.694, -0.063);

INSERT INTO ign_link (source, target, accuracy) VALUES ('RGSPM06', 'WGS84', 1);
INSERT INTO ign_approximation VALUES ('STPM50', 11.363, 424.148, 373.130);

-- Canada's system is served within EPSG's area for RGSPM06.
INSERT INTO ign_altitude (id, territory, frame, name, epsg, twin, shared, west, south, east, north) VALUES
  ('DANGER1950', 'SPM', 'RGSPM06', 'Danger 1950', 5792, 'STPM50_V', 0, NULL, NULL, NULL, NULL),
  ('CGVD2013', 'SPM', 'RGSPM06', 'CGVD2013', 6647, NULL, 1, -57.1, 43.41, -55.9, 47.37);
INSERT INTO ign_surface (grid, altitude, territory, role, accuracy) VALUES
  ('RASPM2018', 'DANGER1950', 'SPM', 'current', 0.05),
  ('ggspm06v1', 'DANGER1950', 'SPM', 'older', 0.2),
  ('CGVD2013RGSPM06', 'CGVD2013', 'SPM', 'current', 0.03);

-- Circé's results
INSERT INTO ign_known_point VALUES
  ('SPM', 'EPSG:2987', 562355.43, 5180552.73, NULL, 'EPSG:4467', 562596.2775, 5181043.2135, NULL);
