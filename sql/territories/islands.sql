-- The systems of Repères 1.2.1 for which IGN publishes no transformation.
INSERT INTO ign_territory VALUES
  ('TAAF', 'Crozet, Amsterdam, Saint-Paul and the scattered islands'),
  ('CLI', 'Clipperton');

INSERT INTO ign_frame VALUES
  ('CROZ63', 'Crozet 1963', 'TAAF', 2, 'intl'),
  ('AMST63', 'Amsterdam 1963', 'TAAF', 2, 'intl'),
  ('STPL69', 'Saint-Paul 1969', 'TAAF', 2, 'intl'),
  ('EUROPA54', 'Europa 1954', 'TAAF', 2, 'intl'),
  ('GLOR77', 'Glorieuses 1977', 'TAAF', 2, 'intl'),
  ('NOVA53', 'Juan de Nova 1953', 'TAAF', 2, 'intl'),
  ('TROM56', 'Tromelin 1956', 'TAAF', 2, 'intl'),
  ('CLIP67', 'Clipperton 1967', 'CLI', 2, 'intl');
INSERT INTO ign_datum VALUES
  ('CROZ63', 'IGNF', 'REG0130001'), ('AMST63', 'IGNF', 'REG0140001'), ('STPL69', 'IGNF', 'REG0150001'),
  ('EUROPA54', 'IGNF', 'REG3790001'), ('GLOR77', 'IGNF', 'REG3800001'), ('NOVA53', 'IGNF', 'REG3810001'),
  ('TROM56', 'IGNF', 'REG3820001'), ('CLIP67', 'IGNF', 'REG5060001');
INSERT INTO ign_unlinked SELECT id, 'RGTAAF07' FROM ign_frame WHERE territory = 'TAAF';
INSERT INTO ign_unlinked VALUES ('CLIP67', NULL);

INSERT INTO ign_system (id, territory, frame, name, epsg, projection) VALUES
  ('RGTAAFUTM37S', 'TAAF', 'RGTAAF07', 'RGTAAF07 UTM 37 S', 7074, 16137),
  ('RGTAAFUTM39S', 'TAAF', 'RGTAAF07', 'RGTAAF07 UTM 39 S', 7076, 16139),
  ('RGTAAFUTM43S', 'TAAF', 'RGTAAF07', 'RGTAAF07 UTM 43 S', 7080, 16143),
  ('CROZ63UTM39S', 'TAAF', 'CROZ63', 'Crozet 1963 UTM 39 S', NULL, 16139),
  ('AMST63UTM43S', 'TAAF', 'AMST63', 'Amsterdam 1963 UTM 43 S', NULL, 16143),
  ('STPL69UTM43S', 'TAAF', 'STPL69', 'Saint-Paul 1969 UTM 43 S', NULL, 16143),
  ('EURO54UTM37S', 'TAAF', 'EUROPA54', 'Europa 1954 UTM 37 S', NULL, 16137),
  ('GLOR77UTM38S', 'TAAF', 'GLOR77', 'Glorieuses 1977 UTM 38 S', NULL, 16138),
  ('NOVA53UTM38S', 'TAAF', 'NOVA53', 'Juan de Nova 1953 UTM 38 S', NULL, 16138),
  ('TROM56MD', 'TAAF', 'TROM56', 'Tromelin 1956 Mercator', NULL, 'TROMELIN'),
  ('CLIP67UTM12', 'CLI', 'CLIP67', 'Clipperton 1967 UTM 12 N', NULL, 16012);

INSERT INTO ign_altitude (id, territory, frame, name) VALUES ('GLOR77', 'TAAF', 'RGTAAF07', 'SHOM 1977 Glorieuses');

INSERT INTO ign_known_point VALUES
  ('TAAF', 'IGNF:CROZ63UTM39S', 565000, 4857000, NULL, 'EPSG:7076', NULL, NULL, NULL),
  ('CLI', 'IGNF:CLIP67UTM12', 695000, 1139000, NULL, 'EPSG:4326', NULL, NULL, NULL);
