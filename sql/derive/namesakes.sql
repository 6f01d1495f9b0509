-- Two datums of one frame may have one name. A definition that gives its datum no code, as WKT 2 does, finds it only
-- if a single live datum has that name, and the same ellipsoid.

CREATE TEMP TABLE namesake AS
SELECT one.auth_name, one.code, one.deprecated, first.auth_name AS first_auth_name, first.code AS first_code,
  first.ellipsoid_auth_name, first.ellipsoid_code, one.ellipsoid_code AS own_ellipsoid_code
FROM ign_datum a JOIN geodetic_datum one USING (auth_name, code)
JOIN ign_datum b ON b.frame = a.frame AND b.rowid < a.rowid
JOIN geodetic_datum first ON (first.auth_name, first.code) = (b.auth_name, b.code) AND first.name = one.name COLLATE NOCASE;

-- Of two live namesakes, the second gives way.
INSERT INTO ign_changed (table_name, auth_name, code, field)
SELECT 'geodetic_datum', auth_name, code, 'deprecated' FROM namesake WHERE NOT deprecated;
UPDATE geodetic_datum SET deprecated = 1 WHERE ('geodetic_datum', auth_name, code) IN retired;

-- EPSG withdrew the first RRAF for being on WGS 84's ellipsoid, 0.1 mm from GRS 80. PROJ tells two ellipsoids apart by
-- their flattenings, but only if both state one. So the live datum gets its own ellipsoid, stated by its two axes.
CREATE TEMP TABLE corrected AS
SELECT namesake.* FROM namesake JOIN ign_ellipsoid own ON own.epsg = own_ellipsoid_code
JOIN ign_ellipsoid first ON first.epsg = ellipsoid_code AND first.semi_major = own.semi_major
WHERE deprecated AND own.epsg <> first.epsg;
INSERT INTO ellipsoid (auth_name, code, name, description, celestial_body_auth_name, celestial_body_code,
  semi_major_axis, uom_auth_name, uom_code, semi_minor_axis, deprecated)
SELECT 'PROJ', 'IGN_' || code, name, 'Added by proj-ign.', celestial_body_auth_name, celestial_body_code,
  semi_major_axis, uom_auth_name, uom_code, semi_major_axis - semi_major_axis / inv_flattening, 1
FROM ellipsoid WHERE (auth_name, code) IN (SELECT ellipsoid_auth_name, ellipsoid_code FROM corrected);
INSERT INTO ign_changed
SELECT 'geodetic_datum', first_auth_name, first_code, 'ellipsoid', ellipsoid_auth_name, ellipsoid_code FROM corrected;
UPDATE geodetic_datum SET ellipsoid_auth_name = 'PROJ', ellipsoid_code = 'IGN_' || ellipsoid_code
WHERE (auth_name, code) IN (SELECT first_auth_name, first_code FROM corrected);
