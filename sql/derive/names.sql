-- Names under which files hold PROJ's objects. PROJ swaps those of an Esri file for official ones, through
-- aliases from that source.

DELETE FROM ign_name WHERE (table_name, name) IN (SELECT table_name, alt_name FROM alias_name WHERE source = 'ESRI');

-- PROJ writes an altitude that has no Esri name with underscores, and cannot read it back.
WITH RECURSIVE unnamed (table_name, auth_name, code, name) AS (
    SELECT 'vertical_crs', auth_name, code, name FROM altitude_code
    UNION
    SELECT 'vertical_datum', datum.auth_name, datum.code, datum.name FROM altitude_code JOIN vertical_crs USING (auth_name, code)
    JOIN vertical_datum datum ON (datum.auth_name, datum.code) = (datum_auth_name, datum_code)),
  spelt (table_name, auth_name, code, done, rest) AS (
    SELECT table_name, auth_name, code, '', name FROM unnamed
    WHERE (table_name, auth_name, code) NOT IN (SELECT table_name, auth_name, code FROM alias_name WHERE source = 'ESRI')
    UNION ALL
    SELECT table_name, auth_name, code,
      done || CASE WHEN rest GLOB '[-+0-9A-Za-z]*' THEN substr(rest, 1, 1) WHEN done GLOB '*_' THEN '' ELSE '_' END, substr(rest, 2)
    FROM spelt WHERE rest <> '')
INSERT INTO ign_name (table_name, auth_name, code, name) SELECT table_name, auth_name, code, trim(done, '_') FROM spelt WHERE rest = '';

INSERT INTO alias_name (table_name, auth_name, code, alt_name, source) SELECT table_name, auth_name, code, name, 'ESRI' FROM ign_name;

-- From 9.6, PROJ goes through the ellipsoid between two spellings of one altitude if each horizontal CRS has a 3D one
-- of the same name. That needs a surface, and changes the altitude where a frame has two ways to WGS 84.
INSERT INTO ign_changed
SELECT 'geodetic_crs', auth_name, code, 'name', NULL, spelling.name FROM spelling JOIN ign_frame ON id = frame, proj
WHERE (auth_name, type) = ('IGNF', 'geographic 3D') AND territory IS NOT NULL AND release >= 906;
UPDATE geodetic_crs SET name = name || ', 3D'
WHERE ('geodetic_crs', auth_name, code, 'name') IN (SELECT table_name, auth_name, code, field FROM ign_changed);
