-- For two CRSs, PROJ goes down a list of authorities, and stops at the first that has a row; PROJ's rows are
-- listed with the next one's. Ours comes first and hides EPSG's, whose rows so stay whole for a client that asks for that authority.

INSERT INTO ign_changed
SELECT 'authority_to_authority_preference', source_auth_name, target_auth_name, 'authorities', NULL, allowed_authorities
FROM authority_to_authority_preference;
UPDATE authority_to_authority_preference
SET allowed_authorities = replace(replace(allowed_authorities, 'PROJ,', 'PROJ_IGN,PROJ,'), ',IGNF', '') || ',PROJ_IGN_COPY';

-- IGNF's rows join the geocentric CRSs of each datum, and PROJ would chain them before it found ours. They are off
-- the lists, and those that no route replaces are copied.
CREATE TEMP TABLE ignf_list AS
WITH pairs (source, target) AS (VALUES ('IGNF', 'IGNF'), ('EPSG', 'IGNF'), ('IGNF', 'any'), ('any', 'IGNF'))
SELECT source, target, 'PROJ_IGN,PROJ,EPSG' || CASE WHEN 'any' IN (source, target) THEN ',ESRI,any' ELSE '' END AS list FROM pairs
WHERE (source, target) NOT IN (SELECT source_auth_name, target_auth_name FROM authority_to_authority_preference);
INSERT INTO ign_changed (table_name, auth_name, code, field)
SELECT 'authority_to_authority_preference', source, target, 'authorities' FROM ignf_list;
INSERT INTO authority_to_authority_preference SELECT * FROM ignf_list;

-- PROJ's own rows from IGNF's RGF93 to WGS 84 repeat EPSG's, with a larger box that puts their chains first.
INSERT INTO ign_changed (table_name, auth_name, code, field)
SELECT table_name, stock.auth_name, stock.code, 'deprecated'
FROM stock_operation stock JOIN spelling ON (spelling.auth_name, spelling.code) = (source_auth_name, source_code)
WHERE (table_name, stock.auth_name, source_auth_name) = ('helmert_transformation', 'PROJ', 'IGNF')
  AND frame IN (SELECT target FROM ign_route WHERE in_france_only);
UPDATE helmert_transformation_table SET deprecated = 1 WHERE ('helmert_transformation', auth_name, code) IN retired;

CREATE TEMP TABLE copied AS
SELECT code FROM stock_operation WHERE (table_name, auth_name) = ('helmert_transformation', 'IGNF')
  AND NOT ((source_auth_name, source_code) IN (SELECT auth_name, code FROM spelling)
    AND (target_auth_name, target_code) IN (SELECT auth_name, code FROM spelling))
  AND target_code NOT IN (SELECT code FROM ign_misfiled);
INSERT INTO helmert_transformation_table (auth_name, code, name, description, method_auth_name, method_code,
  source_crs_auth_name, source_crs_code, target_crs_auth_name, target_crs_code, accuracy,
  tx, ty, tz, translation_uom_auth_name, translation_uom_code, rx, ry, rz, rotation_uom_auth_name, rotation_uom_code,
  scale_difference, scale_difference_uom_auth_name, scale_difference_uom_code, deprecated)
SELECT 'PROJ_IGN', 'IGN_' || code, name, 'Added by proj-ign. A copy of IGNF:' || code, method_auth_name, method_code,
  source_crs_auth_name, source_crs_code, target_crs_auth_name, target_crs_code, accuracy,
  tx, ty, tz, translation_uom_auth_name, translation_uom_code, rx, ry, rz, rotation_uom_auth_name, rotation_uom_code,
  scale_difference, scale_difference_uom_auth_name, scale_difference_uom_code, 1
FROM copied JOIN helmert_transformation_table USING (code) WHERE auth_name = 'IGNF';
UPDATE helmert_transformation_table SET deprecated = 0 WHERE auth_name = 'PROJ_IGN' AND code IN (SELECT 'IGN_' || code FROM copied);
INSERT OR IGNORE INTO new_usage
SELECT table_name, 'PROJ_IGN', 'IGN_' || code, west, south, east, north
FROM copied JOIN box_of USING (code) WHERE (table_name, auth_name) = ('helmert_transformation', 'IGNF');
