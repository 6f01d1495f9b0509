-- EPSG objects that older databases lack, under EPSG's codes, and corrections to stock objects.

CREATE TEMP TABLE late_frame AS
WITH frames (datum, datum_name, epoch, name, geocentric, geographic_3d, geographic_2d, lon_lat_3d, lon_lat_2d, west, south, east, north) AS (VALUES
  (1322, 'International Terrestrial Reference Frame 2020', 2015, 'ITRF2020', 9988, 9989, 9990, NULL, NULL, -180, -90, 180, 90),
  (1357, 'Reseau Geodesique de Nouvelle Caledonie 2015', NULL, 'RGNC15', 10308, 10309, 10310, 10311, 10312, 156.25, -26.45, 174.28, -14.83),
  (1389, 'Mayotte Geodetic Reference Frame 2023', NULL, 'RGM23', 10669, 10670, 10671, 10672, 10673, 43.68, -14.49, 46.7, -11.33))
SELECT * FROM frames WHERE NOT EXISTS (SELECT 1 FROM geodetic_datum WHERE auth_name = 'EPSG' AND code = datum);

INSERT INTO geodetic_datum (auth_name, code, name, description, ellipsoid_auth_name, ellipsoid_code,
  prime_meridian_auth_name, prime_meridian_code, frame_reference_epoch, deprecated)
SELECT 'EPSG', datum, datum_name, 'Added by proj-ign.', 'EPSG', 7019, 'EPSG', 8901, epoch, 0 FROM late_frame;

INSERT INTO geodetic_crs (auth_name, code, name, description, type, coordinate_system_auth_name,
  coordinate_system_code, datum_auth_name, datum_code, deprecated)
SELECT 'EPSG', code, name, 'Added by proj-ign.', type, 'EPSG', axes, 'EPSG', datum, 0 FROM (
  SELECT geocentric AS code, name, 'geocentric' AS type, 6500 AS axes, datum FROM late_frame
  UNION ALL SELECT geographic_3d, name, 'geographic 3D', 6423, datum FROM late_frame
  UNION ALL SELECT geographic_2d, name, 'geographic 2D', 6422, datum FROM late_frame
  UNION ALL SELECT lon_lat_3d, name || ' (lon-lat)', 'geographic 3D', 6426, datum FROM late_frame
  UNION ALL SELECT lon_lat_2d, name || ' (lon-lat)', 'geographic 2D', 6424, datum FROM late_frame)
WHERE code IS NOT NULL;
INSERT INTO new_usage
SELECT 'geodetic_crs', 'EPSG', code, west, south, east, north
FROM late_frame JOIN geodetic_crs ON (datum_auth_name, datum_code) = ('EPSG', datum);

-- The rows of ign_projection.
INSERT INTO conversion_table (auth_name, code, name, description, method_auth_name, method_code,
  param1_auth_name, param1_code, param1_value, param1_uom_auth_name, param1_uom_code,
  param2_auth_name, param2_code, param2_value, param2_uom_auth_name, param2_uom_code,
  param3_auth_name, param3_code, param3_value, param3_uom_auth_name, param3_uom_code,
  param4_auth_name, param4_code, param4_value, param4_uom_auth_name, param4_uom_code,
  param5_auth_name, param5_code, param5_value, param5_uom_auth_name, param5_uom_code,
  param6_auth_name, param6_code, param6_value, param6_uom_auth_name, param6_uom_code, deprecated)
SELECT 'PROJ', 'IGN_' || id, name, 'Added by proj-ign.', 'EPSG', CASE method WHEN 'polar tangent' THEN 9810 ELSE 9801 END,
  'EPSG', 8801, latitude, 'EPSG', 9102, 'EPSG', 8802, longitude, 'EPSG', 9102, 'EPSG', 8805, scale, 'EPSG', 9201,
  'EPSG', 8806, easting, 'EPSG', 9001, 'EPSG', 8807, northing, 'EPSG', 9001, NULL, NULL, NULL, NULL, NULL, 0
FROM ign_projection WHERE method GLOB '* tangent' AND NOT in_proj
UNION ALL
SELECT 'PROJ', 'IGN_' || id, name, 'Added by proj-ign.', 'EPSG', 9829,
  'EPSG', 8832, latitude, 'EPSG', 9102, 'EPSG', 8833, longitude, 'EPSG', 9102, 'EPSG', 8806, easting, 'EPSG', 9001,
  'EPSG', 8807, northing, 'EPSG', 9001, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0
FROM ign_projection WHERE method = 'polar secant'
UNION ALL
SELECT 'PROJ', 'IGN_' || id, name, 'Added by proj-ign.', 'EPSG', 9802,
  'EPSG', 8821, latitude, 'EPSG', 9102, 'EPSG', 8822, longitude, 'EPSG', 9102, 'EPSG', 8823, parallel_1, 'EPSG', 9102,
  'EPSG', 8824, parallel_2, 'EPSG', 9102, 'EPSG', 8826, easting, 'EPSG', 9001, 'EPSG', 8827, northing, 'EPSG', 9001, 0
FROM ign_projection WHERE method = 'lambert secant' AND NOT in_proj;

WITH late (code, name, base, conversion_auth_name, conversion_code) AS (VALUES
  (10674, 'RGM23 / UTM zone 38S', 10671, 'EPSG', 16138),
  (10314, 'RGNC15 / Lambert New Caledonia 2015', 10310, 'PROJ', 'IGN_LAMBERT_NC_2015'),
  (10315, 'RGNC15 / UTM zone 57S', 10310, 'EPSG', 16157),
  (10316, 'RGNC15 / UTM zone 58S', 10310, 'EPSG', 16158),
  (10317, 'RGNC15 / UTM zone 59S', 10310, 'EPSG', 16159))
INSERT INTO projected_crs (auth_name, code, name, description, coordinate_system_auth_name, coordinate_system_code,
  geodetic_crs_auth_name, geodetic_crs_code, conversion_auth_name, conversion_code, deprecated)
SELECT 'EPSG', code, name, 'Added by proj-ign.', 'EPSG', 4400, 'EPSG', base, conversion_auth_name, conversion_code, 0
FROM late WHERE code NOT IN (SELECT code FROM projected_crs WHERE auth_name = 'EPSG');

INSERT INTO vertical_datum (auth_name, code, name, description, deprecated)
SELECT 'EPSG', 1443, 'IGN 2023 Mayotte', 'Added by proj-ign.', 0
WHERE NOT EXISTS (SELECT 1 FROM vertical_datum WHERE auth_name = 'EPSG' AND code = 1443);
INSERT INTO vertical_crs (auth_name, code, name, description, coordinate_system_auth_name, coordinate_system_code,
  datum_auth_name, datum_code, deprecated)
SELECT 'EPSG', 11157, 'IGN 2023 Mayotte height', 'Added by proj-ign.', 'EPSG', 6499, 'EPSG', 1443, 0
WHERE NOT EXISTS (SELECT 1 FROM vertical_crs WHERE auth_name = 'EPSG' AND code = 11157);
INSERT INTO new_usage
SELECT 'vertical_crs', auth_name, code, 44.98, -13.05, 45.35, -12.61 FROM vertical_crs WHERE description GLOB 'Added by proj-ign*';

WITH late (code, horizontal, vertical) AS (VALUES
  (10497, 9793, 5720), (10498, 9793, 5721), (10499, 9794, 5720), (10500, 9794, 5721), (10507, 9782, 5721),
  (10318, 10312, 9351), (11158, 10671, 11157), (12209, 10674, 11157))
INSERT INTO compound_crs (auth_name, code, name, description, horiz_crs_auth_name, horiz_crs_code,
  vertical_crs_auth_name, vertical_crs_code, deprecated)
SELECT 'EPSG', code,
  (SELECT name FROM crs_view WHERE auth_name = 'EPSG' AND code = horizontal) || ' + '
    || (SELECT name FROM vertical_crs WHERE auth_name = 'EPSG' AND code = vertical),
  'Added by proj-ign.', 'EPSG', horizontal, 'EPSG', vertical, 0
FROM late WHERE code NOT IN (SELECT code FROM compound_crs WHERE auth_name = 'EPSG');

-- PROJ cannot compute polar stereographic variant C, so EPSG's systems get its equivalent.
INSERT INTO ign_changed
SELECT 'projected_crs', auth_name, code, 'conversion', conversion_auth_name, conversion_code FROM projected_crs
WHERE (conversion_auth_name, conversion_code) IN (SELECT conversion_auth_name, conversion_code FROM projected_crs
  WHERE auth_name = 'EPSG' AND code IN (SELECT epsg FROM ign_system WHERE projection = 'ADELIE_SECANT'));
UPDATE projected_crs SET conversion_auth_name = 'PROJ', conversion_code = 'IGN_ADELIE_SECANT'
WHERE (auth_name, code) IN (SELECT auth_name, code FROM ign_changed WHERE field = 'conversion');

INSERT INTO ign_changed
SELECT 'geodetic_crs', auth_name, code, 'datum', datum_auth_name, datum_code FROM geodetic_crs
WHERE auth_name = 'IGNF' AND code IN (SELECT code FROM ign_misfiled);
UPDATE geodetic_crs AS t
SET (datum_auth_name, datum_code) = (SELECT datum_auth_name, datum_code FROM ign_misfiled WHERE code = t.code)
WHERE auth_name = 'IGNF' AND code IN (SELECT code FROM ign_misfiled);
