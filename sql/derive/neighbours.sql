-- EPSG's ED50, which France shares with countries that have their own ways out of it.
--
-- Their boxes reach Bayonne and Paris, and PROJ takes the most accurate row whose box holds a point. So our row is
-- a selector: it claims to be the most accurate of all, and fails outside France, where PROJ then tries the next.

CREATE TEMP TABLE selector_accuracy AS
SELECT end.frame, min(accuracy) - 0.01 AS accuracy
FROM stock_operation stock JOIN box_of box USING (table_name, auth_name, code), mask
JOIN row_end end ON (end.auth_name, end.code) = (target_auth_name, target_code) AND end.frame IN ('WGS84', 'ETRS89')
WHERE (source_auth_name, source_code, stock.auth_name) = ('EPSG', 4230, 'EPSG')
  AND box.west < mask.east AND box.east > mask.west AND box.south < mask.north AND box.north > mask.south
GROUP BY end.frame;

-- PROJ lists rows of the authority PROJ beside EPSG's. It leaves a superseded row out of its chains if the
-- replacement is in them too, so the selector and a copy, which no direct search reaches, supersede each other.
WITH authorities (auth_name) AS (VALUES ('PROJ'), ('PROJ_IGN_COPY'))
INSERT INTO pair (route, a, b, variant, auth_name, reach)
SELECT id, a.rowid, b.rowid, 'selector', authorities.auth_name, 'chained'
FROM route JOIN row_end a ON a.frame = source AND a.is_main JOIN row_end b ON b.frame = target AND b.is_main, authorities
WHERE in_france_only AND target IN (SELECT frame FROM selector_accuracy);

-- Clients that take the first row alone get one that never fails.
WITH variants (variant) AS (VALUES ('selector'), ('anywhere'))
INSERT INTO pair (route, a, b, variant, reach)
SELECT id, a.rowid, b.rowid, variant, 'chained'
FROM route JOIN row_end a ON a.frame = source AND a.is_main JOIN row_end b ON b.frame = target AND b.purpose = 'from ED50', variants
WHERE in_france_only;
INSERT INTO pair (route, a, b, variant, reach)
SELECT id, a.rowid, b.rowid, 'arrival', 'chained'
FROM route JOIN row_end a ON a.frame = source AND a.purpose = 'from ED50' JOIN row_end b ON b.frame = target AND b.is_main
WHERE source = target;

-- For the twins of levellings.sql.
INSERT INTO pair (route, a, b, variant, reach)
SELECT id, a.rowid, b.rowid, 'selector', 'alone'
FROM route JOIN row_end a ON a.frame = source AND a.is_main JOIN row_end b ON b.frame = target AND b.purpose = 'spare'
WHERE in_france_only;

INSERT INTO pair (route, a, b, variant, reach)
SELECT id, a.rowid, b.rowid, 'selector', 'chained'
FROM route JOIN row_end a ON a.frame = source AND a.is_main JOIN row_end b ON (b.purpose, b.detail) = ('from ITRF, in', source)
WHERE in_france_only AND target = 'ED50';
INSERT INTO new_operation (code, name, method, source_auth_name, source_code, target_auth_name, target_code, is_live)
SELECT a.code || '_TO_' || b.code, a.name || ' to ' || b.name, 'null offset',
  a.auth_name, a.code, b.auth_name, b.code, 1
FROM row_end a JOIN row_end b ON b.frame = a.frame AND b.is_main
WHERE a.rowid IN (SELECT max(rowid) FROM row_end WHERE purpose GLOB 'from ITRF*' GROUP BY detail);

-- From an ED50 that has no code, such as a 3D one, PROJ tries no chain of that kind, but it tries IGNF's CRSs.
INSERT INTO new_operation (code, name, method, source_auth_name, source_code, target_auth_name, target_code, is_live)
SELECT a.code || '_TO_' || b.code, a.name || ' to ' || b.name, 'null offset', a.auth_name, a.code, b.auth_name, b.code, 1
FROM row_end a JOIN row_end b ON (b.frame, b.auth_name, b.type) = (a.frame, 'IGNF', 'geographic 2D')
WHERE a.purpose = 'from ITRF, in' AND a.detail IN (SELECT detail FROM row_end WHERE purpose = 'from ITRF, out');
