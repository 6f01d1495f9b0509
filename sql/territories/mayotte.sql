INSERT INTO ign_territory VALUES ('MAY', 'Mayotte');

INSERT INTO ign_frame VALUES
  ('MAYO50', 'Combani 1950', 'MAY', 2, 'intl'),
  ('CAD97', 'Cadastre 1997', 'MAY', 2, 'intl'),
  ('RGM04', 'RGM04', 'MAY', 3, 'GRS80'),
  ('RGM23', 'RGM23', 'MAY', 3, 'GRS80');
INSERT INTO ign_datum VALUES
  ('MAYO50', 'EPSG', 6632),
  ('CAD97', 'EPSG', 1037), ('CAD97', 'IGNF', 'REG7010001'),
  ('RGM04', 'EPSG', 1036),
  ('RGM23', 'EPSG', 1389);

-- Circé, ZNE
INSERT INTO ign_area SELECT id, 'MAY', 44.94, -13.06, 45.41, -12.49 FROM ign_frame WHERE territory = 'MAY';

-- Repères 1.2.1 gives 4474 for Cadastre 1997, a code that EPSG has replaced by 5879.
INSERT INTO ign_system (id, territory, frame, kind, name, epsg, projection) VALUES
  ('RGM23', 'MAY', 'RGM23', 'geocentric', 'RGM23 geocentric', 10669, NULL),
  ('RGM23G', 'MAY', 'RGM23', 'geographic', 'RGM23 geographic', 10671, NULL),
  ('RGM23UTM38S', 'MAY', 'RGM23', 'projected', 'RGM23 UTM 38 S', 10674, 16138),
  ('RGM04', 'MAY', 'RGM04', 'geocentric', 'RGM04 geocentric', 4468, NULL),
  ('RGM04G', 'MAY', 'RGM04', 'geographic', 'RGM04 geographic', 4470, NULL),
  ('RGM04UTM38S', 'MAY', 'RGM04', 'projected', 'RGM04 UTM 38 S', 4471, 16138),
  ('CAD97G', 'MAY', 'CAD97', 'geographic', 'Cadastre 1997 geographic', 4475, NULL),
  ('CAD97UTM38S', 'MAY', 'CAD97', 'projected', 'Cadastre 1997 UTM 38 S', 5879, 16138),
  ('MAYO50G', 'MAY', 'MAYO50', 'geographic', 'Combani 1950 geographic', 4632, NULL),
  ('MAYO50UTM38S', 'MAY', 'MAYO50', 'projected', 'Combani 1950 UTM 38 S', 2980, 16138);

INSERT INTO ign_shift (id, source, target, x, y, z, s, rx, ry, rz, grid, precision_code, accuracy, reference) VALUES
  ('MAYO50_RGM04', 'MAYO50', 'RGM04', -599.928, -275.552, -195.665, 49.2814, -0.0835, -0.4715, 0.0602, NULL, 3, 0.2, 'Circé, TSG 10789'),
  ('CAD97_RGM04', 'CAD97', 'RGM04', -381.788, -57.501, -256.673, 0, 0, 0, 0, NULL, 3, 0.2, 'Circé, TSG 10788'),
  ('RGM04_RGM23', 'RGM04', 'RGM23', -0.5377, 0.3946, 0.3608, 0, 0, 0, 0, 'RGM04versRGM23', NULL, 0.05, 'Circé, GR3D and TSG0');

INSERT INTO ign_link (source, target, accuracy) VALUES
  ('RGM04', 'WGS84', 1), ('RGM23', 'WGS84', 1), ('ITRF2014', 'RGM04', 3), ('ITRF2014', 'RGM23', 3);
INSERT INTO ign_approximation VALUES ('MAYO50', -382, -59, -262);

INSERT INTO ign_altitude (id, territory, frame, name, epsg) VALUES
  ('MAYO53', 'MAY', 'RGM04', 'SHOM 1953', 5793),
  ('IGN2023', 'MAY', 'RGM23', 'IGN 2023 Mayotte', 11157);
INSERT INTO ign_surface (grid, altitude, territory, role, accuracy) VALUES
  ('ggm04v1', 'MAYO53', 'MAY', 'current', 0.2),
  ('ggm23v2', 'IGN2023', 'MAY', 'current', 0.05);

-- Circé's results
INSERT INTO ign_known_point VALUES
  ('MAY', 'EPSG:4471', 516700.0171, 8586714.4074, NULL, 'EPSG:10674', 516700.6845, 8586714.6909, NULL);
