-- Names of French datums and systems in old Esri, MapInfo and QGIS files.
INSERT INTO ign_name (table_name, code, name) VALUES
  ('geodetic_datum', 6807, 'D_NTF_Paris'),
  ('geodetic_datum', 6275, 'D_NTF-PM'),
  ('geodetic_datum', 6807, 'D_NTF_Paris_Meridian'),
  ('geodetic_datum', 6807, 'NTF_Paris_Meridian'),
  ('geodetic_datum', 6171, 'D_RGF93'),
  ('geodetic_datum', 6171, 'D_RGF_93'),
  ('geodetic_datum', 6627, 'D_RGR92'),
  ('geodetic_datum', 6624, 'D_RGFG95'),
  ('geodetic_datum', 1073, 'D_RGAF09'),
  ('geodetic_datum', 1036, 'D_RGM04'),
  ('geodetic_datum', 1038, 'D_RGSPM06');

-- PROJ 9.1 stops with "Too deep recursion" on the datum D_NTF with the Paris meridian, unless it knows the
-- system's name. A name never overrides a definition that differs from the system's.
WITH zone (epsg, name) AS (VALUES
    (27561, 'I'), (27561, 'I_Nord'), (27562, 'II'), (27562, 'II_Centre'), (27563, 'III'), (27563, 'III_Sud'),
    (27564, 'IV'), (27564, 'IV_Corse'), (27571, 'I_Carto'), (27572, 'II_Carto'), (27573, 'III_Carto'), (27574, 'IV_Carto'),
    (27572, 'II_etendu'), (27572, 'II_Etendu'), (27572, 'II_étendu'), (27572, '2_etendu')),
  family (prefix) AS (VALUES ('NTF_Paris_Lambert_'), ('NTF_Lambert_'), ('Lambert_'))
INSERT INTO ign_name (table_name, code, name) SELECT 'projected_crs', epsg, prefix || name FROM zone, family;
