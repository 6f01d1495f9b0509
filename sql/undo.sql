-- Takes out an earlier patch, of any version, so that patching again gives what patching once does.
-- What this file relies on is a stored format (docs/formats.md): later versions add to it and change nothing.

CREATE TABLE IF NOT EXISTS ign_changed (
  table_name TEXT NOT NULL,
  auth_name TEXT NOT NULL,
  code INTEGER_OR_TEXT NOT NULL,
  field TEXT NOT NULL,
  old_auth_name TEXT,
  old_value INTEGER_OR_TEXT,
  PRIMARY KEY (field, table_name, auth_name, code)
);
-- Format 1 listed its aliases in ign_alias.
CREATE TABLE IF NOT EXISTS ign_alias (table_name, epsg, name);
CREATE TABLE IF NOT EXISTS ign_name (table_name, auth_name, code, name);

CREATE TEMP VIEW retired AS SELECT table_name, auth_name, code FROM ign_changed WHERE field = 'deprecated';
UPDATE geodetic_datum SET deprecated = 0 WHERE ('geodetic_datum', auth_name, code) IN retired;
UPDATE helmert_transformation_table SET deprecated = 0 WHERE ('helmert_transformation', auth_name, code) IN retired;
UPDATE grid_transformation SET deprecated = 0 WHERE ('grid_transformation', auth_name, code) IN retired;
UPDATE other_transformation SET deprecated = 0 WHERE ('other_transformation', auth_name, code) IN retired;
UPDATE concatenated_operation SET deprecated = 0 WHERE ('concatenated_operation', auth_name, code) IN retired;

UPDATE helmert_transformation_table AS t
SET accuracy = (SELECT old_value FROM ign_changed c WHERE (c.field, c.auth_name, c.code) = ('accuracy', t.auth_name, t.code))
WHERE (auth_name, code) IN (SELECT auth_name, code FROM ign_changed WHERE field = 'accuracy');

UPDATE geodetic_crs AS t
SET (datum_auth_name, datum_code) = (
  SELECT old_auth_name, old_value FROM ign_changed c WHERE (c.field, c.auth_name, c.code) = ('datum', t.auth_name, t.code))
WHERE (auth_name, code) IN (SELECT auth_name, code FROM ign_changed WHERE field = 'datum');

UPDATE geodetic_datum AS t SET (ellipsoid_auth_name, ellipsoid_code) = (old_auth_name, old_value) FROM ign_changed c
WHERE (c.field, c.auth_name, c.code) = ('ellipsoid', t.auth_name, t.code);
DELETE FROM ellipsoid WHERE description GLOB 'Added by proj-ign*';

UPDATE vertical_crs AS t SET (datum_auth_name, datum_code) = (old_auth_name, old_value) FROM ign_changed c
WHERE (c.field, c.auth_name, c.code) = ('vertical datum', t.auth_name, t.code);

UPDATE vertical_crs AS t SET name = old_value FROM ign_changed c WHERE (c.field, c.auth_name, c.code) = ('name', t.auth_name, t.code);
UPDATE geodetic_crs AS t SET name = old_value FROM ign_changed c WHERE (c.field, c.auth_name, c.code) = ('name', t.auth_name, t.code);

UPDATE geodetic_crs SET deprecated = 1
WHERE (auth_name, code) IN (SELECT auth_name, code FROM ign_changed WHERE field = 'revived');

-- A pair of authorities is recorded with its old list, or with none if the patch added it.
DELETE FROM authority_to_authority_preference
WHERE (source_auth_name, target_auth_name) IN (SELECT auth_name, code FROM ign_changed WHERE field = 'authorities' AND old_value IS NULL);
UPDATE authority_to_authority_preference AS t SET allowed_authorities = old_value FROM ign_changed c
WHERE (c.field, c.auth_name, c.code) = ('authorities', t.source_auth_name, t.target_auth_name);

UPDATE projected_crs AS t
SET (conversion_auth_name, conversion_code) = (
  SELECT old_auth_name, old_value FROM ign_changed c WHERE (c.field, c.auth_name, c.code) = ('conversion', t.auth_name, t.code))
WHERE (auth_name, code) IN (SELECT auth_name, code FROM ign_changed WHERE field = 'conversion');

UPDATE usage AS t
SET (extent_auth_name, extent_code) = (
  SELECT old_auth_name, old_value FROM ign_changed c
  WHERE (c.field, c.table_name, c.auth_name, c.code) = ('extent', t.object_table_name, t.object_auth_name, t.object_code))
WHERE (object_table_name, object_auth_name, object_code) IN (
  SELECT table_name, auth_name, code FROM ign_changed WHERE field = 'extent');

DELETE FROM alias_name WHERE auth_name = 'EPSG' AND (table_name, code, alt_name) IN (SELECT table_name, epsg, name FROM ign_alias);
DELETE FROM alias_name WHERE source = 'ESRI' AND (table_name, auth_name, code, alt_name) IN ign_name;
DELETE FROM supersession WHERE source = 'proj-ign';
DELETE FROM grid_alternatives WHERE original_grid_name GLOB 'proj_ign_*';
DELETE FROM usage WHERE auth_name = 'PROJ' AND code GLOB 'IGN_USAGE_*';
DELETE FROM concatenated_operation_step WHERE (operation_auth_name, operation_code) IN (
  SELECT auth_name, code FROM concatenated_operation WHERE description GLOB 'Added by proj-ign*');
DELETE FROM concatenated_operation WHERE description GLOB 'Added by proj-ign*';
DELETE FROM other_transformation WHERE description GLOB 'Added by proj-ign*';
DELETE FROM grid_transformation WHERE description GLOB 'Added by proj-ign*';
DELETE FROM helmert_transformation_table WHERE description GLOB 'Added by proj-ign*';
DELETE FROM compound_crs WHERE description GLOB 'Added by proj-ign*';
DELETE FROM projected_crs WHERE description GLOB 'Added by proj-ign*';
DELETE FROM conversion_table WHERE description GLOB 'Added by proj-ign*';
DELETE FROM conversion_method WHERE auth_name = 'PROJ' AND code GLOB 'IGN_*';
DELETE FROM conversion_param WHERE auth_name = 'PROJ' AND code GLOB 'IGN_*';
DELETE FROM vertical_crs WHERE description GLOB 'Added by proj-ign*';
DELETE FROM vertical_datum WHERE description GLOB 'Added by proj-ign*';
DELETE FROM geodetic_crs WHERE description GLOB 'Added by proj-ign*';
DELETE FROM geodetic_datum WHERE description GLOB 'Added by proj-ign*';
DELETE FROM axis WHERE auth_name = 'PROJ' AND code GLOB 'IGN_AXIS_*';
DELETE FROM coordinate_system WHERE auth_name = 'PROJ' AND code GLOB 'IGN_CS_*';
DELETE FROM extent WHERE auth_name = 'PROJ' AND code GLOB 'IGN_BOX_*';
DELETE FROM ign_changed;
DELETE FROM metadata WHERE key GLOB 'PROJ_IGN.*' AND key <> 'PROJ_IGN.FORMAT';

DROP TABLE ign_alias;
DROP TABLE ign_name;
DROP TABLE IF EXISTS ign_abroad;
DROP TABLE IF EXISTS ign_altitude;
DROP TABLE IF EXISTS ign_altitude_code;
DROP TABLE IF EXISTS ign_approximation;
DROP TABLE IF EXISTS ign_area;
DROP TABLE IF EXISTS ign_datum;
DROP TABLE IF EXISTS ign_ellipsoid;
DROP TABLE IF EXISTS ign_epochs;
DROP TABLE IF EXISTS ign_frame;
DROP TABLE IF EXISTS ign_known_point;
DROP TABLE IF EXISTS ign_leg;
DROP TABLE IF EXISTS ign_levelling;
DROP TABLE IF EXISTS ign_link;
DROP TABLE IF EXISTS ign_misfiled;
DROP TABLE IF EXISTS ign_operation;
DROP TABLE IF EXISTS ign_paris;
DROP TABLE IF EXISTS ign_plate;
DROP TABLE IF EXISTS ign_projection;
DROP TABLE IF EXISTS ign_route;
DROP TABLE IF EXISTS ign_shift;
DROP TABLE IF EXISTS ign_spelling;
DROP TABLE IF EXISTS ign_surface;
DROP TABLE IF EXISTS ign_system;
DROP TABLE IF EXISTS ign_territory;
DROP TABLE IF EXISTS ign_unlinked;
