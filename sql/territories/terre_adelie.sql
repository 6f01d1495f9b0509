INSERT INTO ign_territory VALUES ('TA', 'Terre Adélie');

INSERT INTO ign_frame VALUES
  ('PGP50', 'Pointe Géologie Perroud 1950', 'TA', 3, 'intl'),
  ('PETRELS72', 'Pétrels 1972', 'TA', 3, 'intl'),
  ('CAPBP55', 'Cap Bienvenue 1955', 'TA', 3, 'intl'),
  ('CAPJP55', 'Cap Jules 1955', 'TA', 3, 'intl'),
  ('PMARP55', 'Port-Martin 1955', 'TA', 3, 'intl');
INSERT INTO ign_datum VALUES
  ('PGP50', 'EPSG', 6637), ('PETRELS72', 'EPSG', 6636),
  ('CAPBP55', 'IGNF', 'REG0100001'), ('CAPJP55', 'IGNF', 'REG0110001'), ('PMARP55', 'IGNF', 'REG0120001');

-- Circé, ZNE
INSERT INTO ign_area
SELECT id, 'TA', 139, -68, 142, -66
FROM (SELECT id FROM ign_frame WHERE territory = 'TA' UNION VALUES ('RGTAAF07'), ('WGS84'));

-- Circé, PRC 0901 and 0909. The secant one has its false origin (300000, 200000) on the parallel 67° S: EPSG's
-- variant C, which PROJ cannot compute. Here it is variant B, with the pole's northing: 200000 less
-- a cos φ / sqrt(1 - e² sin² φ) on the International ellipsoid.
INSERT INTO ign_projection (id, name, method, latitude, longitude, scale, easting, northing) VALUES
  ('ADELIE_TANGENT', 'Terre Adélie polar stereographic (tangent)', 'polar tangent', -90, 140, 0.960272946, 300000, -2299363.4820),
  ('ADELIE_SECANT', 'Terre Adélie polar stereographic (secant)', 'polar secant', -67, 140, NULL, 300000, -2299363.4878);

WITH frames (frame, geographic_epsg, tangent, secant, secant_epsg) AS (VALUES
    ('PGP50', 4637, 'PGP50STEREPS', 'PGP50STPSTA', 2986),
    ('PETRELS72', 4636, 'PETRE72SPSTAT', 'PETRE72SPSTA', 2985),
    ('CAPBP55', NULL, 'CAPBP55STPSTAT', 'CAPBP55STPSTAS', NULL),
    ('CAPJP55', NULL, 'CAPJP55STPSTAT', 'CAPJP55STPSTAS', NULL),
    ('PMARP55', NULL, 'PMARP55SPSTAT', 'PMARP55SPSTAS', NULL)),
  named AS (SELECT frames.*, name FROM frames JOIN ign_frame ON id = frame)
INSERT INTO ign_system (id, territory, frame, kind, name, epsg, projection)
SELECT frame, 'TA', frame, 'geocentric', name || ' geocentric', NULL, NULL FROM named
UNION ALL SELECT frame || 'G', 'TA', frame, 'geographic', name || ' geographic', geographic_epsg, NULL FROM named
UNION ALL SELECT tangent, 'TA', frame, 'projected', name || ' polar stereographic (tangent)', NULL, 'ADELIE_TANGENT' FROM named
UNION ALL SELECT secant, 'TA', frame, 'projected', name || ' polar stereographic (secant)', secant_epsg, 'ADELIE_SECANT' FROM named;

INSERT INTO ign_system (id, territory, frame, kind, name, epsg, projection) VALUES
  ('RGTAAF07', 'TA', 'RGTAAF07', 'geocentric', 'RGTAAF07 geocentric', 7071, NULL),
  ('RGTAAF07G', 'TA', 'RGTAAF07', 'geographic', 'RGTAAF07 geographic', 7073, NULL),
  ('RGTAAFUTM53S', 'TA', 'RGTAAF07', 'projected', 'RGTAAF07 UTM 53 S', 8455, 16153),
  ('RGTAAFUTM54S', 'TA', 'RGTAAF07', 'projected', 'RGTAAF07 UTM 54 S', 8456, 16154),
  ('WGS84', 'TA', 'WGS84', 'geocentric', 'WGS 84 geocentric', 4978, NULL),
  ('WGS84G', 'TA', 'WGS84', 'geographic', 'WGS 84 geographic', 4326, NULL),
  ('WGS84UTM53S', 'TA', 'WGS84', 'projected', 'WGS 84 UTM 53 S', 32753, 16153),
  ('WGS84UTM54S', 'TA', 'WGS84', 'projected', 'WGS 84 UTM 54 S', 32754, 16154);

INSERT INTO ign_shift (id, source, target, x, y, z, precision_code, accuracy, reference) VALUES
  ('PGP50_RGTAAF07', 'PGP50', 'RGTAAF07', 324.912, 153.282, 172.026, 6, 0.5, 'Repères 4.4.9'),
  ('PETRELS72_WGS84', 'PETRELS72', 'WGS84', 365, 194, 166, 6, 10, 'Repères 4.6; Circé, TSG 608');
INSERT INTO ign_link (source, target, shift, accuracy) VALUES ('PETRELS72', 'RGTAAF07', 'PETRELS72_WGS84', 10);
INSERT INTO ign_unlinked VALUES ('CAPBP55', 'RGTAAF07'), ('CAPJP55', 'RGTAAF07'), ('PMARP55', 'RGTAAF07');

INSERT INTO ign_altitude (id, territory, frame, name, epsg, shared, west, south, east, north) VALUES
  ('PETRELS52', 'TA', 'RGTAAF07', 'EPF 1952 (île des Pétrels)', NULL, 0, NULL, NULL, NULL, NULL),
  ('TERAD51', 'TA', 'RGTAAF07', 'Port-Martin', NULL, 0, NULL, NULL, NULL, NULL),
  ('EGM2008', 'TA', 'WGS84', 'EGM2008', 3855, 1, 136, -68, 142, -66);
INSERT INTO ign_surface (grid, altitude, territory, role, accuracy) VALUES
  ('EGM2008_TA-IdP', 'PETRELS52', 'TA', 'current', 1),
  ('EGM2008_TA', 'EGM2008', 'TA', 'current', 0.1);

-- Circé's results
INSERT INTO ign_known_point VALUES
  ('TA', 'EPSG:2986', 300326.66, 237944.65, NULL, 'IGNF:RGTAAFUTM54S', 455790.9531, 2606167.0834, NULL);
