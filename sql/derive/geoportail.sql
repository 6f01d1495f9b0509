-- The first projections of the Géoportail are equirectangular on a sphere: y is the semi-major axis times the
-- latitude. From 9.8, PROJ computes that method on the ellipsoid, up to 27 km away. They get a method that names
-- its sphere. Esri's WKT cannot hold it, which is as well: PROJ would read it back with the other formula.

CREATE TEMP TABLE on_sphere AS
SELECT crs.code, conversion.code AS conversion_code, conversion.name, param1_value AS parallel
FROM projected_crs crs JOIN conversion_table conversion ON (conversion.auth_name, conversion.code) = (conversion_auth_name, conversion_code), proj
WHERE (crs.auth_name, method_auth_name, method_code) = ('IGNF', 'EPSG', 1028) AND release >= 908;

-- A trigger lets only known methods in, so ours is Miller's row, renamed.
PRAGMA defer_foreign_keys = 1;
UPDATE conversion_method SET code = 'IGN_SPHERE', name = (SELECT 'PROJ eqc R=' || printf('%d', semi_major) FROM ign_ellipsoid WHERE id = 'GRS80')
WHERE (auth_name, code) = ('PROJ', 'mill') AND EXISTS (SELECT 1 FROM on_sphere);
INSERT INTO conversion_method SELECT DISTINCT 'PROJ', 'mill', 'PROJ mill' FROM on_sphere;
INSERT INTO conversion_param SELECT DISTINCT 'PROJ', 'IGN_PARALLEL', 'lat_ts' FROM on_sphere;

INSERT INTO conversion_table (auth_name, code, name, description, method_auth_name, method_code,
  param1_auth_name, param1_code, param1_value, param1_uom_auth_name, param1_uom_code, deprecated)
SELECT DISTINCT 'PROJ', 'IGN_' || conversion_code, name, 'Added by proj-ign.', 'PROJ', 'IGN_SPHERE',
  'PROJ', 'IGN_PARALLEL', parallel, 'EPSG', 9102, 0 FROM on_sphere;
INSERT INTO ign_changed SELECT 'projected_crs', 'IGNF', code, 'conversion', 'IGNF', conversion_code FROM on_sphere;
UPDATE projected_crs SET conversion_auth_name = 'PROJ', conversion_code = 'IGN_' || conversion_code
WHERE auth_name = 'IGNF' AND code IN (SELECT code FROM on_sphere);
