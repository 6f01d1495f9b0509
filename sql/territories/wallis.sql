INSERT INTO ign_territory VALUES ('WF', 'Wallis-et-Futuna');

INSERT INTO ign_frame VALUES ('RGWF96', 'RGWF96', 'WF', 3, 'GRS80'), ('WALL78', 'Wallis 1978', 'WF', 2, 'intl'), ('WALL76', 'Wallis 1976', 'WF', 2, 'intl');
INSERT INTO ign_datum VALUES ('RGWF96', 'EPSG', 1223), ('WALL78', 'EPSG', 6639), ('WALL76', 'IGNF', 'REG0160001');

INSERT INTO ign_system (id, territory, frame, kind, name, epsg, projection) VALUES
  ('RGWF96G', 'WF', 'RGWF96', 'geographic', 'RGWF96 geographic', 8900, NULL),
  ('RGWF96UTM1S', 'WF', 'RGWF96', 'projected', 'RGWF96 UTM 1 S', 8903, 16101),
  ('WALL78UTM1S', 'WF', 'WALL78', 'projected', 'Wallis 1978 UTM 1 S', 2988, 16101);

INSERT INTO ign_shift (id, source, target, x, y, z, accuracy, reference) VALUES
  ('WALL78_RGWF96', 'WALL78', 'RGWF96', 253, -133, -127, 10, 'Repères 4.6');
INSERT INTO ign_link (source, target, accuracy) VALUES ('RGWF96', 'WGS84', 1), ('ITRF2014', 'RGWF96', 3);
INSERT INTO ign_unlinked VALUES ('WALL76', 'RGWF96');

INSERT INTO ign_altitude (id, territory, frame, name, twin) VALUES
  ('WALLIS96', 'WF', 'RGWF96', 'NGWF Wallis 1996', NULL),
  ('FUTUNA1997', 'WF', 'RGWF96', 'NGWF Futuna and Alofi', NULL),
  ('UVEA84', 'WF', 'RGWF96', 'IGN 1984 Uvea', 'SHOM1984WF');
INSERT INTO ign_altitude (id, territory, frame, name, epsg, id_is_igns) VALUES
  ('NGFA2022', 'WF', 'RGWF96', 'NGFA 2022 Futuna and Alofi', 11446, 0);

-- The translation above, applied by stock cct
INSERT INTO ign_known_point VALUES
  ('WF', 'EPSG:2988', 587000, 8531000, NULL, 'EPSG:8903', 587145.5050, 8530877.8025, NULL);
