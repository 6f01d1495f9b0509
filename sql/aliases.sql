-- Names of French datums and systems in old Esri, MapInfo and QGIS files.
INSERT INTO ign_alias VALUES
  ('geodetic_datum', 6807, 'D_NTF_Paris'),
  ('geodetic_datum', 6807, 'D_NTF_Paris_Meridian'),
  ('geodetic_datum', 6807, 'NTF_Paris_Meridian');
