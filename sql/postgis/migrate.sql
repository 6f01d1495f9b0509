-- Converts a PostGIS database from the old French systems, in one transaction. docs/postgis.md is its manual.
-- Make a backup, edit the first statements of a copy, and run: / Sauvegardez la base, adaptez une copie, et lancez :
--   psql -v ON_ERROR_STOP=1 -f migrate.sql
BEGIN;
-- The new system. / Le nouveau système.
CREATE TEMP TABLE ign_target ON COMMIT DROP AS SELECT 2154 AS srid;
-- Your SRIDs that are not recognised, with their EPSG codes. / Vos SRID non reconnus, avec leurs codes EPSG.
CREATE TEMP TABLE ign_declared (srid int PRIMARY KEY, code int NOT NULL) ON COMMIT DROP;
-- INSERT INTO ign_declared VALUES (900010, 27572);

---- 1. The systems. Areas are in degrees: west, south, east, north.

CREATE TEMP TABLE ign_new ON COMMIT DROP AS
SELECT territory, unnest(codes) AS srid, ST_MakeEnvelope(w, s, e, n) AS area FROM (
  VALUES ('France', ARRAY[2154, 9793, 9794, 4171, 9777, 9782], -5.5, 41, 10, 52),
         ('Antilles', '{5490, 5489}', -64, 14, -60, 19), ('Guyane', '{2972, 4624}', -55, 2, -51, 6),
         ('Guyane', '{3313}', -55, 2, -53.5, 6), ('Réunion', '{2975, 4627}', 55, -22, 56, -20),
         ('Mayotte', '{4471, 4470}', 44, -14, 46, -12), ('Saint-Pierre', '{4467, 4463}', -57, 46, -56, 48)
  UNION ALL  -- CC42 to CC50 in RGF93 v1, v2 and v2b. Corsica belongs to CC42.
  SELECT 'France', ARRAY[3900 + cc, 9780 + cc, 9800 + cc], -5.5, cc - 1.1, CASE WHEN cc IN (43, 44) THEN 8 ELSE 10 END,
         cc + CASE cc WHEN 50 THEN 1.3 ELSE 1.1 END FROM generate_series(42, 50) AS cc
) AS systems (territory, codes, w, s, e, n);

-- The first code of each line is the geographic system of the others.
CREATE TEMP TABLE ign_old ON COMMIT DROP AS
SELECT territory, unnest(codes) AS code, codes[1] AS base, ST_MakeEnvelope(w, s, e, n) AS area FROM (VALUES
  ('France', ARRAY[4275, 4807, 27572], -5.4, 41.32, 9.89, 51.29),
  ('France', '{4275, 27561, 27571}', -5.4, 47.65, 9.89, 51.29), ('France', '{4275, 27562}', -5.4, 44.95, 9.89, 48.65),
  ('France', '{4275, 27563, 27573}', -5.4, 41.8, 9.89, 45.95), ('France', '{4275, 27564, 27574}', 8, 41.32, 9.89, 43.5),
  ('Antilles', '{4625, 2973}', -61.245, 14.3, -60.76, 15), ('Antilles', '{4558, 4559}', -61.245, 14.3, -60.76, 15),
  ('Antilles', '{4622, 2970}', -61.82, 15.826, -60.9, 16.6), ('Antilles', '{4558, 4559}', -61.82, 15.826, -60.9, 16.6),
  ('Antilles', '{4621, 2969}', -63.17, 17.83, -62.7, 18.17), ('Antilles', '{4558, 4559}', -63.17, 17.83, -62.7, 18.17),
  ('Guyane', '{4623, 2971, 3312}', -54.9, 2.06, -51.1, 5.9), ('Réunion', '{4626, 3727}', 55.16, -21.45, 55.91, -20.8),
  ('Mayotte', '{4632, 2980}', 44.95, -13.05, 45.4, -12.5), ('Mayotte', '{4475, 5879}', 44.95, -13.05, 45.4, -12.5),
  ('Saint-Pierre', '{4638, 2987}', -56.48, 46.7, -56.11, 47.19)
) AS systems (territory, codes, w, s, e, n);

DO $$ BEGIN
  IF ST_Distance(ST_Transform('SRID=4326;POINT(-4.479999932 48.390000001)'::geometry, 27572),
                 'SRID=27572;POINT(95655.15 2398672.67)'::geometry) > 0.001 THEN
    RAISE 'this server does not use proj-ign / ce serveur n''utilise pas proj-ign';
  ELSIF NOT EXISTS (SELECT FROM ign_target JOIN ign_new USING (srid)) THEN
    RAISE 'the target is not a current French system / la cible n''est pas un système français actuel';
  ELSIF NOT EXISTS (SELECT FROM ign_target JOIN spatial_ref_sys USING (srid)) THEN
    RAISE 'add the target to spatial_ref_sys / ajoutez la cible à spatial_ref_sys';
  ELSIF EXISTS (SELECT code FROM ign_declared EXCEPT SELECT code FROM ign_old) THEN
    RAISE 'a code of ign_declared is not in ign_old / un code de ign_declared n''est pas dans ign_old';
  END IF;
END $$;

-- An area in degrees, drawn in an old system.
CREATE OR REPLACE FUNCTION pg_temp.drawn(area geometry, base int, code int) RETURNS geometry LANGUAGE sql AS
  'SELECT ST_Transform(ST_SetSRID(ST_Segmentize(area, 0.05), base), code)';

-- The old system that an SRID stands for: the one that puts the same coordinates in the same places. The conversion
-- then goes through that system's code, so it takes IGN's route whatever the SRID's own definition says.
CREATE OR REPLACE FUNCTION pg_temp.code_of(given int) RETURNS int LANGUAGE plpgsql AS $$
DECLARE
  o record; probe geometry; modern int; own spatial_ref_sys; bare text;
  france geometry := 'SRID=4275;MULTIPOINT(-4 48, 3 51, 9 42)';
  shift text := '\+(towgs84=-168[.0]*,-60[.0]*,320[.0,]*|nadgrids=\S*(ntf_r93|gr3df97a)\S*|title=[^+]*)( |$)';
BEGIN
  IF given IN (SELECT srid FROM ign_declared) THEN RETURN (SELECT code FROM ign_declared WHERE srid = given); END IF;
  IF given IN (SELECT code FROM ign_old) THEN RETURN given; END IF;
  SELECT * INTO own FROM spatial_ref_sys WHERE srid = given;
  -- EPSG:4474 has the name of one datum of Mayotte and the definition of the other.
  IF NOT FOUND OR given = 4474 OR given IN (SELECT srid FROM ign_new)
     OR concat(own.srtext, own.proj4text) ~ 'DATUM\["WGS_1984|datum=WGS84' THEN RETURN NULL; END IF;
  -- A Lambert zone with no shift, or with one of IGN's, is known by its projection and its ellipsoid.
  bare := regexp_replace(own.proj4text, shift, '', 'g');
  IF bare ~ 'proj=lcc' AND bare ~ 'a=6378249.2|clrk80ign' AND bare !~ 'towgs84|nadgrids|datum' THEN
    probe := ST_Transform(france, '+proj=longlat +a=6378249.2 +b=6356515', bare);
    FOR o IN SELECT code FROM ign_old WHERE base = 4275 ORDER BY code DESC LOOP
      IF ST_HausdorffDistance(ST_SetSRID(probe, o.code), ST_Transform(france, o.code)) < 0.001 THEN
        RETURN o.code;
      END IF;
    END LOOP;
  END IF;
  FOR o IN SELECT * FROM ign_old ORDER BY territory <> 'France', base DESC, code DESC LOOP
    modern := (SELECT min(srid) FROM ign_new WHERE territory = o.territory);
    probe := ST_Points(ST_Expand(ST_Centroid(o.area), (ST_YMax(o.area) - ST_YMin(o.area)) / 5));
    probe := ST_Transform(ST_SetSRID(probe, o.base), o.code);
    BEGIN
      IF ST_HausdorffDistance(ST_Transform(ST_SetSRID(probe, given), modern), ST_Transform(probe, modern)) < 0.001 THEN
        RETURN o.code;
      END IF;
    EXCEPTION WHEN internal_error THEN NULL;  -- PROJ refuses these coordinates, so it is another system.
    END;
  END LOOP;
  RETURN NULL;
END $$;

---- 2. The spatial columns, the SRIDs that they hold, and the reason to leave each.

SET LOCAL jit = off;  -- Compiling these queries would take longer than running them.
SET LOCAL row_security = off;  -- A policy that would hide rows from the checks is then an error.
CREATE TEMP TABLE ign_report (status text, object text, srid text, detail text) ON COMMIT DROP;

CREATE TEMP TABLE ign_column ON COMMIT DROP AS
WITH RECURSIVE holds (whole, part, is_domain) AS MATERIALIZED (
  SELECT oid, greatest(typbasetype, typelem), typtype = 'd' FROM pg_type
  UNION SELECT reltype, atttypid, false FROM pg_class JOIN pg_attribute ON attrelid = oid
), spatial (type, base) AS (
  SELECT oid, typname::text COLLATE "C" FROM pg_type
  WHERE typname IN ('geometry', 'geography', 'raster', 'topogeometry', 'box2d', 'box3d') AND typrelid NOT IN (
    SELECT oid FROM pg_class WHERE relkind <> 'c')
  UNION SELECT whole, CASE WHEN is_domain THEN base END FROM spatial JOIN holds ON part = type AND whole <> 0
), family (root, tab, col) AS (
  SELECT attrelid, attrelid, attname FROM pg_attribute WHERE atttypid IN (SELECT type FROM spatial) AND attinhcount = 0
  UNION SELECT root, inhrelid, col FROM family JOIN pg_inherits ON inhparent = tab
)
SELECT root::regclass, tab::regclass, col, attnum, tab::regclass::text AS tab_name, relkind, base,
  format('%s.%I', tab::regclass, col) AS name, format_type(atttypid, atttypmod) AS type,
  pg_has_role(relowner, 'USAGE') AND relispopulated AS is_readable,
  CASE WHEN base ~ '^geo' AND atttypmod >= 0 THEN array_remove(ARRAY[postgis_typmod_srid(atttypmod)], 0) END AS srids,
  CASE WHEN relkind IN ('v', 'm') THEN 'view / vue'
       WHEN relkind = 'f' THEN 'foreign table / table distante'
       WHEN atttypid <> 'geometry'::regtype THEN 'type ' || format_type(atttypid, NULL)
       WHEN (SELECT count(*) FROM pg_class t WHERE t.relnamespace = c.relnamespace
             AND t.relname IN ('edge_data', 'node', 'face', 'relation')) = 4 THEN 'topology / topologie'
       WHEN attgenerated <> '' THEN 'generated column / colonne générée'
       WHEN NOT pg_has_role(relowner, 'USAGE') THEN 'another owner / autre propriétaire' END AS reason
FROM family JOIN pg_class c ON c.oid = tab JOIN pg_attribute ON attrelid = tab AND attname = col,
  LATERAL (SELECT max(base) AS base FROM spatial WHERE type = atttypid) AS typed
WHERE relkind IN ('r', 'p', 'v', 'm', 'f') AND relpersistence <> 't' AND relname <> 'raster_columns';

-- A parent and its children are converted together or not at all. A remote server is never queried.
UPDATE ign_column c SET reason = coalesce(c.reason, o.reason), is_readable = c.is_readable AND o.relkind <> 'f'
FROM (SELECT DISTINCT ON (root, col) * FROM ign_column WHERE reason IS NOT NULL ORDER BY root, col, relkind) AS o
WHERE (o.root, o.col) = (c.root, c.col);

DO $$ DECLARE c record; held int[]; BEGIN
  FOR c IN SELECT * FROM ign_column WHERE coalesce(srids, '{}') = '{}' AND is_readable AND relkind <> 'v'
           AND base !~ '^box' AND (tab = root OR reason IS NOT NULL) LOOP
    EXECUTE format('SELECT array_agg(DISTINCT %s) FROM %s t WHERE t.%I IS DISTINCT FROM NULL', format(CASE c.base
      WHEN 'topogeometry' THEN '(SELECT srid FROM topology.topology WHERE id = (t.%I).topology_id)'
      ELSE 'ST_SRID(t.%I)' END, c.col), c.tab, c.col) INTO held;
    -- Before PostGIS 2, a column declared its system by a constraint. It is all that an empty table has.
    UPDATE ign_column SET srids = coalesce(held, ARRAY(
      SELECT DISTINCT digits[1]::int FROM pg_constraint,
        regexp_matches(pg_get_constraintdef(oid), 'st_srid\([^()]+\) = (\d+)', 'g') AS digits
      WHERE conrelid = c.tab AND conkey = ARRAY[c.attnum]))
    WHERE col = c.col AND c.tab IN (root, tab);
  END LOOP;
END $$;

CREATE TEMP TABLE ign_source ON COMMIT DROP AS
WITH used AS MATERIALIZED (
  SELECT srid, pg_temp.code_of(srid) AS code FROM (SELECT DISTINCT unnest(srids) AS srid FROM ign_column) AS s
)
SELECT used.srid, code, o.territory = n.territory AS is_here,
  ST_SetSRID(ST_Union(pg_temp.drawn(o.area, base, code)), used.srid) AS area,
  ST_SetSRID(pg_temp.drawn(CASE WHEN o.territory = n.territory THEN n.area END, base, code), used.srid) AS target_area
FROM used JOIN ign_old o USING (code), ign_target JOIN ign_new n USING (srid)
GROUP BY used.srid, code, base, o.territory, n.territory, n.area;

UPDATE ign_column SET reason = CASE
  WHEN srids = '{}' THEN 'empty, with no SRID / vide, sans SRID'
  WHEN srids = ARRAY[t.srid] THEN 'already in the target / déjà dans la cible'
  WHEN srids <@ (ARRAY(SELECT srid FROM ign_source WHERE is_here) || t.srid) THEN NULL
  WHEN cardinality(srids) > 1 THEN 'mixed systems / systèmes mélangés'
  WHEN srids = '{0}' THEN 'no SRID / sans SRID'
  WHEN srids[1] IN (SELECT srid FROM ign_source) THEN 'another territory / autre territoire'
  ELSE concat('another system / autre système',
              (SELECT ': ' || substring(srtext FROM '"(.*?)"') FROM spatial_ref_sys WHERE srid = srids[1])) END
FROM ign_target t WHERE reason IS NULL;

---- 3. The rows: those that lie out of place, and the fields that repeat their coordinates.

DO $$ DECLARE c record; s record; in_grads boolean; BEGIN
  FOR c IN SELECT * FROM ign_column WHERE reason IS NULL AND tab = root ORDER BY name LOOP
    EXECUTE format('LOCK %s', c.tab);
    -- PostGIS 2 read 4807 in degrees, and PostGIS 3 reads it in grads. Only a latitude above 51.2 tells which.
    FOR s IN SELECT * FROM ign_source WHERE code = 4807 AND srid = ANY (c.srids)
             AND srid NOT IN (SELECT srid FROM ign_declared) LOOP
      EXECUTE format('SELECT max(ST_YMax(%2$I)) > 51.2 FROM %1$s WHERE ST_SRID(%2$I) = %3$s', c.tab, c.col, s.srid)
        INTO in_grads;
      UPDATE ign_column SET reason = 'grads or degrees? / grades ou degrés ?'
      WHERE NOT in_grads AND (root, col) = (c.root, c.col);
    END LOOP;
    CONTINUE WHEN EXISTS (SELECT FROM ign_column WHERE name = c.name AND reason IS NOT NULL);
    EXECUTE format($q$
      INSERT INTO ign_report
      SELECT 'STOP', $1, ST_SRID(t.%2$I), concat_ws(' ', CASE WHEN ST_Covers(s.area, ST_Points(t.%2$I))
          THEN 'outside the target''s area / hors de la zone de la cible:'
          ELSE 'outside its declared system / hors de son système déclaré:' END,
        (SELECT to_jsonb(fields) FROM (SELECT %3$s) AS fields), Box2D(t.%2$I))
      FROM %1$s t LEFT JOIN ign_source s ON s.srid = ST_SRID(t.%2$I)
      WHERE NOT ST_IsEmpty(t.%2$I) AND ST_SRID(t.%2$I) <> (SELECT srid FROM ign_target)
        AND (ST_Covers(s.area, ST_Points(t.%2$I)) AND ST_Covers(s.target_area, ST_Points(t.%2$I))) IS NOT TRUE
      LIMIT 100$q$, c.tab, c.col, (
        SELECT string_agg(format('t.%I', attname), ', ') FROM pg_attribute WHERE attrelid = c.tab AND attnum > 0
        AND NOT attisdropped AND attname NOT IN (SELECT col FROM ign_column WHERE tab = c.tab))) USING c.name;
  END LOOP;
END $$;

INSERT INTO ign_report SELECT 'STOP', name, srids[1], 'outside the target''s area / hors de la zone de la cible'
FROM ign_column WHERE reason ~ '^another territory' AND NOT EXISTS (SELECT FROM ign_column WHERE reason IS NULL);

-- A field repeats X or Y if a quarter of its first 1,000 values are within about a metre of the point or the centroid.
DO $$ DECLARE c record; axis text; BEGIN
  FOR c IN SELECT tab, col, attname AS field FROM ign_column JOIN pg_attribute a ON attrelid = tab
           JOIN pg_type t ON t.oid = atttypid
           WHERE reason IS NULL AND typcategory IN ('N', 'S') AND a.attnum > 0 AND attgenerated = ''
             AND (attinhcount = 0 OR tab = root) LOOP
    EXECUTE format($q$
      SELECT CASE WHEN avg((abs(number - x) <= near IS TRUE)::int) >= 0.25 THEN 'X'
                  WHEN avg((abs(number - y) <= near IS TRUE)::int) >= 0.25 THEN 'Y'
                  WHEN avg((near = 1 AND value ~ format('\m(%%s|%%s)\M.*\m(%%s|%%s)\M', trunc(x), round(x), trunc(y),
                                                        round(y)))::int) >= 0.25 THEN 'XY' END
      FROM (SELECT %3$I::text AS value, ST_Centroid(%2$I) AS point FROM %1$s WHERE %3$I::text !~ '^[0., ]*$'
            AND GeometryType(%2$I) ~ '^(MULTI)?(POINT|LINESTRING|POLYGON)' AND NOT ST_IsEmpty(%2$I) LIMIT 1000) AS rows,
        ST_X(point) AS x, ST_Y(point) AS y,
        LATERAL (SELECT substring(translate(value, ', ', '.') FROM '^-?\d{1,9}(?:\.\d{1,30})?$')::float AS number,
                        CASE WHEN abs(y) > 100 THEN 1 ELSE 1e-5 END AS near) AS parsed$q$, c.tab, c.col, c.field)
      INTO axis;
    INSERT INTO ign_report SELECT 'check / à revoir', format('%s.%I', c.tab, c.field), NULL, CASE axis
      WHEN 'XY' THEN 'old X and Y / anciens X et Y'
      ELSE format('old %1$s / ancien %1$s: UPDATE %2$s SET %3$I = round(ST_%1$s(ST_Centroid(%4$I))::numeric, %5$s) '
                  'WHERE NOT ST_IsEmpty(%4$I);', axis, c.tab, c.field, c.col,
                  CASE WHEN srtext ~ '^GEOG' OR srid IN (9777, 9782) THEN 9 ELSE 3 END) END
    FROM ign_target JOIN spatial_ref_sys USING (srid) WHERE axis IS NOT NULL;
  END LOOP;
END $$;

---- 4. What PostgreSQL needs out of the way while a column changes type, and how to put it back.

-- The converted columns (depth 0), those generated from them (1), and the views on either, which have no attnum.
CREATE TEMP TABLE ign_changed ON COMMIT DROP AS
WITH RECURSIVE uses (rel, num, used, used_num) AS (
  SELECT ev_class, NULL::smallint, refobjid, refobjsubid FROM pg_depend JOIN pg_rewrite r ON r.oid = objid
  WHERE classid = 'pg_rewrite'::regclass AND rulename = '_RETURN' AND ev_class <> refobjid
  UNION SELECT adrelid, adnum, refobjid, refobjsubid FROM pg_attrdef a JOIN pg_depend
    ON (classid, objid, objsubid) IN (('pg_attrdef'::regclass, a.oid, 0), ('pg_class'::regclass, adrelid, adnum))
  WHERE refobjid = adrelid AND refobjsubid NOT IN (0, adnum)
), changed (rel, num, depth) AS (
  SELECT tab::oid, attnum, 0 FROM ign_column WHERE reason IS NULL
  UNION SELECT u.rel, u.num, depth + 1 FROM uses u JOIN changed c
    ON used = c.rel AND (c.num IS NULL OR used_num IN (0, c.num)) WHERE depth < 100
)
SELECT rel::regclass, num, max(depth) AS depth FROM changed GROUP BY rel, num;

CREATE OR REPLACE FUNCTION pg_temp.role(id oid) RETURNS text LANGUAGE sql AS
  $$ SELECT CASE id WHEN 0 THEN 'PUBLIC' ELSE id::regrole::text END $$;
CREATE OR REPLACE FUNCTION pg_temp.grants(acl aclitem[], what text) RETURNS text[] LANGUAGE sql AS $$
  SELECT ARRAY(SELECT format('GRANT %s %s TO %s %s', privilege_type, what, pg_temp.role(grantee),
                             CASE WHEN is_grantable THEN 'WITH GRANT OPTION' END) FROM aclexplode(acl)) $$;
CREATE OR REPLACE FUNCTION pg_temp.enable(rel regclass, state "char", what text) RETURNS text LANGUAGE sql AS $$
  SELECT 'ALTER TABLE ONLY ' || rel || CASE state WHEN 'D' THEN ' DISABLE ' WHEN 'R' THEN ' ENABLE REPLICA '
    WHEN 'A' THEN ' ENABLE ALWAYS ' WHEN 'O' THEN (SELECT ' ENABLE ' FROM pg_class WHERE oid = rel AND relkind ~ '[rp]')
    END || what $$;
CREATE OR REPLACE FUNCTION pg_temp.retyped(type text) RETURNS text LANGUAGE sql AS $$
  SELECT coalesce((SELECT replace(type, ',' || s.srid || ')', ',' || t.srid || ')') FROM ign_source s, ign_target t
                   WHERE is_here AND type ~ ('geometry\(\w+,' || s.srid || '\)')), type) $$;

-- Objects are made in the order of stage and depth, and dropped in the opposite order. One that comes and goes with
-- its parent's has no statement of its own for that. A null statement is skipped.
CREATE TEMP TABLE ign_object (stage int, depth int, class regclass, id oid, sub int, rel regclass,
                              dropping text, making text, finishing text[]) ON COMMIT DROP;
INSERT INTO ign_object
WITH dependent AS (
  SELECT DISTINCT classid, objid, identity, NOT EXISTS (
    SELECT FROM pg_depend p WHERE (p.classid, p.objid, p.deptype) = (d.classid, d.objid, 'P')) AS is_own
  FROM pg_depend d JOIN ign_changed ON refclassid = 'pg_class'::regclass AND refobjid = rel
    AND (num IS NULL OR refobjsubid = num), pg_identify_object(classid, objid, 0)
), constraints AS (
  SELECT * FROM pg_constraint WHERE contype IN ('c', 'f', 'p', 'u', 'x') AND (
    ('pg_constraint'::regclass, oid) IN (SELECT classid, objid FROM dependent)
    OR ('pg_class'::regclass, conindid) IN (SELECT classid, objid FROM dependent))
)
SELECT 1, attnum, 'pg_class'::regclass, attrelid, attnum, rel,
  CASE WHEN is_made THEN format('ALTER TABLE %s DROP %I', rel, attname) END,
  CASE WHEN is_made THEN format('ALTER TABLE %s ADD %I %s %s GENERATED ALWAYS AS (%s) STORED', rel, attname,
    pg_temp.retyped(format_type(atttypid, atttypmod)),
    (SELECT 'COLLATE ' || identity FROM pg_identify_object('pg_collation'::regclass, nullif(attcollation, 0), 0)),
    pg_get_expr(adbin, adrelid)) END,
  ARRAY[CASE WHEN attnotnull THEN head || 'SET NOT NULL' END,
        CASE WHEN num IS NULL THEN head || 'SET DEFAULT ' || pg_get_expr(adbin, adrelid) END,
        head || 'SET STATISTICS ' || nullif(attstattarget, -1),
        head || 'SET (' || array_to_string(attoptions, ', ') || ')',
        head || 'SET COMPRESSION ' || CASE to_jsonb(a) ->> 'attcompression' WHEN 'p' THEN 'pglz'
                                      WHEN 'l' THEN 'lz4' END,
        head || 'SET STORAGE ' || CASE nullif(attstorage, typstorage) WHEN 'p' THEN 'PLAIN' WHEN 'e' THEN 'EXTERNAL'
                                  WHEN 'm' THEN 'MAIN' WHEN 'x' THEN 'EXTENDED' END]
  || CASE WHEN depth > 0 THEN pg_temp.grants(attacl, format('(%I) ON %s', attname, rel)) END
FROM ign_changed JOIN pg_attribute a ON attrelid = rel AND attnum = coalesce(num, attnum) AND attnum > 0
  JOIN pg_type t ON t.oid = atttypid LEFT JOIN pg_attrdef ON (adrelid, adnum) = (attrelid, attnum),
  format('ALTER TABLE ONLY %s ALTER %I ', rel, attname) AS head,
  LATERAL (SELECT attgenerated <> '' AND attinhcount = 0 AS is_made) AS made
UNION ALL
SELECT CASE contype WHEN 'f' THEN 5 ELSE 2 END, -coninhcount, 'pg_constraint'::regclass, oid, 0, conrelid,
  CASE WHEN conislocal THEN format('ALTER TABLE %s DROP CONSTRAINT %I', conrelid::regclass, conname) END,
  CASE WHEN conislocal THEN format('ALTER TABLE %s ADD CONSTRAINT %I %s', conrelid::regclass, conname,
                                   pg_get_constraintdef(oid)) END, NULL
FROM constraints
UNION ALL
SELECT 3, depth, 'pg_class'::regclass, oid, 0, rel, format('DROP %s %s', kind, rel),
  format('CREATE %s %s %s AS %s %s', kind, rel, 'WITH (' || array_to_string(reloptions, ', ') || ')',
         rtrim(pg_get_viewdef(oid), ';'), CASE relkind WHEN 'm' THEN 'WITH NO DATA' END),
  -- A new view gets the default privileges, which the old one may not have had.
  ARRAY[format('ALTER %s %s OWNER TO %s', kind, rel, relowner::regrole)]
  || ARRAY(SELECT format('REVOKE ALL ON %s FROM %s', rel, pg_temp.role(grantee))
           FROM (SELECT (aclexplode(defaclacl)).grantee FROM pg_default_acl UNION SELECT relowner) AS roles)
  || pg_temp.grants(coalesce(relacl, acldefault('r', relowner)), 'ON ' || rel)
FROM ign_changed JOIN pg_class ON oid = rel AND num IS NULL,
  LATERAL (SELECT CASE relkind WHEN 'm' THEN 'MATERIALIZED VIEW' ELSE 'VIEW' END AS kind) AS named
UNION ALL
SELECT 4, 0, 'pg_class'::regclass, indexrelid, 0, indrelid,
  CASE WHEN is_free AND NOT relispartition THEN 'DROP INDEX ' || name END,
  CASE WHEN is_free THEN pg_get_indexdef(indexrelid) END,
  ARRAY[(SELECT format('ALTER INDEX %s ATTACH PARTITION %s', inhparent::regclass, name) FROM pg_inherits
         WHERE inhrelid = indexrelid AND is_free),
        'ALTER INDEX ' || name || ' SET (' || CASE WHEN NOT is_free THEN array_to_string(reloptions, ', ') END || ')',
        CASE WHEN indisclustered THEN format('ALTER TABLE %s CLUSTER ON %I', indrelid::regclass, relname) END,
        CASE WHEN indisreplident THEN
          format('ALTER TABLE %s REPLICA IDENTITY USING INDEX %I', indrelid::regclass, relname) END]
FROM pg_index JOIN pg_class ON oid = indexrelid, LATERAL (SELECT indexrelid::regclass AS name,
  indexrelid NOT IN (SELECT conindid FROM constraints WHERE contype <> 'f') AS is_free) AS named
WHERE NOT is_free OR ('pg_class'::regclass, indexrelid) IN (SELECT classid, objid FROM dependent)
UNION ALL
SELECT 5, (SELECT count(*) FROM pg_partition_ancestors(tgrelid)), classid, objid, 0, tgrelid,
  CASE WHEN is_own THEN 'DROP TRIGGER ' || identity END, CASE WHEN is_own THEN pg_get_triggerdef(oid) END,
  ARRAY[pg_temp.enable(tgrelid, tgenabled, format('TRIGGER %I', tgname))]
FROM dependent JOIN pg_trigger t ON (t.tableoid, oid) = (classid, objid)
UNION ALL
SELECT 5, 0, classid, objid, 0, ev_class, 'DROP RULE ' || identity, pg_get_ruledef(oid),
  ARRAY[pg_temp.enable(ev_class, ev_enabled, format('RULE %I', rulename))]
FROM dependent JOIN pg_rewrite r ON (r.tableoid, oid) = (classid, objid) AND rulename <> '_RETURN'
UNION ALL
SELECT 5, 0, classid, objid, 0, polrelid, 'DROP POLICY ' || identity,
  format('CREATE POLICY %s AS %s FOR %s TO %s %s %s', identity,
         CASE WHEN polpermissive THEN 'PERMISSIVE' ELSE 'RESTRICTIVE' END,
         CASE polcmd WHEN 'r' THEN 'SELECT' WHEN 'a' THEN 'INSERT' WHEN 'w' THEN 'UPDATE' WHEN 'd' THEN 'DELETE'
         ELSE 'ALL' END, (SELECT string_agg(pg_temp.role(id), ', ') FROM unnest(polroles) AS id),
         'USING (' || pg_get_expr(polqual, polrelid) || ')',
         'WITH CHECK (' || pg_get_expr(polwithcheck, polrelid) || ')'), NULL
FROM dependent JOIN pg_policy p ON (p.tableoid, oid) = (classid, objid)
UNION ALL
SELECT 5, 0, classid, objid, 0, stxrelid, 'DROP STATISTICS ' || identity, pg_get_statisticsobjdef(oid),
  ARRAY[format('ALTER STATISTICS %s OWNER TO %s', identity, stxowner::regrole)]
FROM dependent JOIN pg_statistic_ext s ON (s.tableoid, oid) = (classid, objid);

UPDATE ign_object SET finishing = finishing || ARRAY(
  SELECT format('COMMENT ON %s %s IS %L', regexp_replace(type, '.* (column|constraint)| object', '\1'), identity,
                description)
  FROM pg_description, pg_identify_object(class, id, sub) WHERE (classoid, objoid, objsubid) = (class, id, sub)
  UNION ALL SELECT format('ALTER TABLE %s SET TABLESPACE %I', id::regclass, spcname)
  FROM pg_class c JOIN pg_tablespace t ON t.oid = reltablespace WHERE (c.tableoid, c.oid, 0) = (class, id, sub));

---- 5. The definitions that name an old system, as a number or inside a constant geometry.

DO $$ DECLARE c record; named text; BEGIN
  -- "ST_SRID(geom) = 27572" declares the column's system, so it follows the column.
  FOR c IN SELECT tab, col, s.srid AS old, t.srid AS new FROM ign_column, ign_source s, ign_target t
           WHERE reason IS NULL AND is_here LOOP
    UPDATE ign_object SET making = replace(making, format('st_srid(%I) = %s)', c.col, c.old),
                                           format('st_srid(%I) = %s)', c.col, c.new))
    WHERE rel = c.tab AND class IN ('pg_constraint'::regclass, 'pg_policy'::regclass);
  END LOOP;
  SELECT format('(?<![\w.])(%s)(?![\w.])|''01[0-9A-F]{6}[26AE]0(%s)', string_agg(srid::text, '|'), string_agg(
           upper(regexp_replace(lpad(to_hex(srid), 8, '0'), '(..)(..)(..)(..)', '\4\3\2\1')), '|')) INTO named
  FROM (SELECT srid FROM ign_source WHERE is_here
        UNION SELECT code FROM ign_old JOIN ign_new USING (territory) JOIN ign_target USING (srid)
        UNION SELECT srid FROM spatial_ref_sys WHERE srtext LIKE '%Triangulation_Fran%') AS codes;

  INSERT INTO ign_report SELECT CASE WHEN making ~ named THEN 'STOP' ELSE 'check / à revoir' END,
    pg_describe_object(class, id, sub), NULL, CASE WHEN making ~ named
    THEN 'names an old system: drop it, and write it again afterwards / cite un ancien système : à supprimer, puis à '
         'récrire' ELSE 'may hold an old coordinate / contient peut-être une ancienne coordonnée' END
  FROM ign_object WHERE making ~ named OR making ~ '(?<![\w.])\d{5,7}\M|''01[0-9A-F]{40}';

  INSERT INTO ign_report SELECT 'check / à revoir', pg_describe_object(class, id, 0), NULL,
    'names an old system / cite un ancien système'
  FROM (SELECT tableoid, oid, pg_get_functiondef(oid) FROM pg_proc WHERE prokind <> 'a' AND oid >= 16384
          AND pronamespace <> pg_my_temp_schema() AND oid NOT IN (SELECT objid FROM pg_depend WHERE deptype = 'e')
        UNION ALL SELECT tableoid, oid, pg_get_constraintdef(oid) FROM pg_constraint WHERE contype = 'c' AND conislocal
        UNION ALL SELECT tableoid, oid, pg_get_expr(adbin, adrelid) FROM pg_attrdef
        UNION ALL SELECT tableoid, oid, pg_get_triggerdef(oid) FROM pg_trigger WHERE NOT tgisinternal
        UNION ALL SELECT tableoid, oid, pg_get_ruledef(oid) FROM pg_rewrite WHERE oid >= 16384
        UNION ALL SELECT 'pg_class'::regclass, indexrelid, pg_get_indexdef(indexrelid) FROM pg_index
          WHERE indexrelid >= 16384
        UNION ALL SELECT tableoid, oid, concat(pg_get_expr(polqual, polrelid), ' ', pg_get_expr(polwithcheck, polrelid))
          FROM pg_policy) AS definitions (class, id, definition)
  WHERE definition ~ named AND (class, id) NOT IN (SELECT class, id FROM ign_object);
END $$;

SELECT object AS "obstacle", srid, detail AS "reason / raison" FROM ign_report WHERE status = 'STOP' ORDER BY 1;
DO $$ BEGIN
  IF EXISTS (SELECT FROM ign_report WHERE status = 'STOP') THEN
    RAISE 'nothing was converted: see the obstacles above / rien n''a été converti : voyez les obstacles ci-dessus';
  END IF;
END $$;

---- 6. The conversion. ALTER TABLE fires no trigger on rows.

INSERT INTO ign_report
SELECT 'check / à revoir', format('%s.%I', rel, g.attname), NULL, 'moved to the end / déplacée à la fin de la table'
FROM ign_changed JOIN pg_attribute g ON (attrelid, attnum) = (rel, num) AND depth > 0 WHERE EXISTS (
  SELECT FROM pg_attribute WHERE attrelid = rel AND attnum > num AND NOT attisdropped
  AND (attrelid, attnum) NOT IN (SELECT rel, num FROM ign_changed WHERE depth > 0 AND num > 0));

SET LOCAL row_security = on;
DO $$ DECLARE statement text; BEGIN
  FOREACH statement IN ARRAY array_remove(
    ARRAY(SELECT dropping FROM ign_object ORDER BY stage DESC, depth DESC)
    || ARRAY(SELECT format('ALTER TABLE %s ALTER %I TYPE %s USING CASE ST_SRID(%2$I) %4$s ELSE %2$I END', tab, col,
                           pg_temp.retyped(type), string_agg(format('WHEN %s THEN ST_Transform(ST_SetSRID(%I, %s), %s)',
                                                                    s.srid, col, code, t.srid), ' '))
             FROM ign_column JOIN ign_source s ON s.srid = ANY (srids), ign_target t
             WHERE reason IS NULL AND tab = root GROUP BY tab, col, type)
    || ARRAY(SELECT making FROM ign_object ORDER BY stage, depth)
    || ARRAY(SELECT step FROM ign_object, unnest(finishing) WITH ORDINALITY AS steps (step, n)
             ORDER BY stage <> 3, stage, depth, id, sub, n)
    || ARRAY(SELECT 'REFRESH MATERIALIZED VIEW ' || rel FROM ign_changed JOIN pg_class ON oid = rel
             WHERE relkind = 'm' AND relispopulated ORDER BY depth)
    || ARRAY(SELECT DISTINCT 'ANALYZE ' || root FROM ign_column WHERE reason IS NULL), NULL)
  LOOP
    EXECUTE statement;
  END LOOP;
END $$;

-- Generated columns and the columns of views follow the geometry, unless they have a system of their own.
SELECT CASE WHEN reason IS NULL OR follows THEN 'converted / convertie' ELSE 'left / laissée' END AS "status / état",
  name AS "object / objet", array_to_string(srids, ', ') AS srid,
  CASE WHEN reason IS NULL AND EXISTS (SELECT FROM spatial_ref_sys WHERE srid = ANY (srids) AND srtext ~ '^COMP')
       THEN 'same altitudes, which the SRID no longer names / mêmes altitudes, que le SRID ne nomme plus'
       ELSE reason END AS "detail / détail"
FROM ign_column, LATERAL (
  SELECT base = 'geometry' AND coalesce(srids, '{}') <@ ARRAY(SELECT srid FROM ign_source WHERE is_here)
    AND EXISTS (SELECT FROM ign_changed WHERE rel = tab AND coalesce(num, attnum) = attnum)
    AND NOT EXISTS (SELECT FROM pg_attribute WHERE attrelid = to_regclass(tab_name) AND attname = col
                    AND pg_temp.retyped(format_type(atttypid, atttypmod)) <> format_type(atttypid, atttypmod)
  ) AS follows) AS derived
UNION ALL SELECT * FROM ign_report
ORDER BY 1, 2;
COMMIT;
