-- Which pairs of CRSs get a row for each route. docs/architecture.md explains how PROJ finds them from the others.

CREATE TEMP TABLE pair (
  route INTEGER NOT NULL,
  a INTEGER NOT NULL,
  b INTEGER NOT NULL,
  -- Tells apart the rows of one pair: see below, and neighbours.sql.
  variant TEXT NOT NULL DEFAULT '',
  auth_name TEXT NOT NULL DEFAULT 'PROJ_IGN',
  reach TEXT NOT NULL,
  -- See compounds.sql.
  source_compound INTEGER,
  target_compound INTEGER,
  PRIMARY KEY (a, b, variant, auth_name) ON CONFLICT IGNORE
);

CREATE TEMP TABLE route AS
SELECT ign_route.*, 'IGNF' IN (coalesce(source_spelling, ''), coalesce(target_spelling, '')) AS for_ignf,
  4 IN (a.dimensions, b.dimensions) AS has_itrf,
  NOT refused AND NOT EXISTS (SELECT 1 FROM ign_leg WHERE route = ign_route.id AND shift IS NOT NULL) AS is_null
FROM ign_route JOIN ign_frame a ON a.id = source JOIN ign_frame b ON b.id = target
-- Between two ITRFs, PROJ's own rows stay. Older releases have none for ITRF2020.
WHERE min(a.dimensions, b.dimensions) < 4 OR 'ITRF2020' IN (SELECT name FROM late_frame);
CREATE INDEX temp.route_by_id ON route (id);
CREATE INDEX temp.route_by_frames ON route (source, target);

CREATE TEMP TABLE stock_pair AS
SELECT a.rowid AS a, b.rowid AS b, stock.auth_name, table_name
FROM stock_operation stock
JOIN row_end a ON (a.auth_name, a.code) = (source_auth_name, source_code)
JOIN row_end b ON (b.auth_name, b.code) = (target_auth_name, target_code)
WHERE stock.auth_name <> 'IGNF';
-- OGC's CRS84 has a row to EPSG's WGS 84, and so reaches all the rows that end there.
INSERT INTO stock_pair
SELECT stock.a, link.a, stock.auth_name, stock.table_name
FROM stock_pair link JOIN row_end ON row_end.rowid = link.a JOIN stock_pair stock USING (b) WHERE row_end.auth_name = 'OGC';
INSERT INTO stock_pair SELECT b, a, auth_name, table_name FROM stock_pair;

-- A route for IGNF's spelling of a shared frame needs every pair: PROJ would otherwise find EPSG's first. A gate
-- would miss the turn of geocentric axes to the Paris meridian, which PROJ's conversion makes.
INSERT INTO pair (route, a, b, reach)
SELECT id, a.rowid, b.rowid, 'alone'
FROM route JOIN row_end a ON a.frame = source JOIN row_end b ON b.frame = target
WHERE for_ignf AND a.purpose IS NULL AND b.purpose IS NULL AND NOT (a.type = 'geocentric' AND NOT a.is_from_greenwich)
  AND coalesce((source_spelling = 'IGNF') = (a.auth_name = 'IGNF'), 1)
  AND coalesce((target_spelling = 'IGNF') = (b.auth_name = 'IGNF'), 1);

-- Any other needs the main CRS of each datum. Where frames coincide and EPSG has a row, that one stays.
-- Rows from an ITRF, or to ED50 or ETRS89, would, in chains, change PROJ's routes between frames that are not French.
INSERT INTO pair (route, a, b, reach)
SELECT id, a.rowid, b.rowid,
  CASE WHEN has_itrf OR target IN ('ED50', 'ETRS89') OR source = 'ED50' OR (refused AND target <> 'WGS84') OR
      (coalesce(a.purpose, b.purpose) IS NOT NULL AND b.purpose IS NOT 'hub')
    THEN 'alone' ELSE 'chained' END
FROM route
JOIN row_end a ON a.frame = source AND (a.is_main OR a.purpose IN ('under', 'spare'))
JOIN row_end b ON b.frame = target AND (b.is_main OR b.purpose IN ('under', 'spare', 'hub'))
WHERE (a.purpose IS NULL OR b.purpose IS NULL OR (a.purpose, b.purpose) IN (VALUES ('under', 'under'), ('under', 'hub')))
  AND NOT for_ignf AND NOT in_france_only AND (source <> target OR a.rowid < b.rowid)
  AND NOT (is_null AND (a.rowid, b.rowid) IN (SELECT a, b FROM stock_pair WHERE auth_name <> 'ESRI' AND table_name = 'helmert_transformation'));
INSERT INTO pair (route, a, b, reach)
SELECT id, a.rowid, b.rowid, 'alone'
FROM route JOIN row_end a ON a.frame = source AND a.is_main JOIN row_end b ON b.frame = target AND b.purpose IN ('under', 'spare')
WHERE source = target;

-- A definition may name a datum and give another ellipsoid, as Esri's does for the first RRAF. On its way to a CRS
-- of that datum, PROJ 9.1 stops with "Too deep recursion" unless a row joins two of the datum's CRSs. A geocentric
-- one is best: between a geographic one and a surface, PROJ takes the row in 2D and not in 3D, and rejects the mismatch.
INSERT INTO pair (route, a, b, reach)
SELECT id, a, b, 'alone' FROM (
  SELECT id, a.rowid AS a, b.rowid AS b, max((a.type = 'geocentric') || a.auth_name || a.code)
  FROM route JOIN row_end b ON b.frame = target AND b.is_main JOIN row_end a USING (datum), proj
  WHERE source = target AND NOT a.is_main AND (a.type = b.type OR a.type = 'geocentric' AND a.is_from_greenwich)
    AND release BETWEEN 900 AND 904
  GROUP BY b.rowid);

-- ETRS89 is also used for maps of all French territory.
INSERT INTO new_operation (code, name, method, source_auth_name, source_code, target_auth_name, target_code, accuracy, is_live)
SELECT 'IGN_' || a.code || '_TO_' || b.code, a.name || ' to ' || b.name, 'null offset', a.auth_name, a.code, b.auth_name, b.code, 1, 1
FROM row_end a, row_end b WHERE a.frame = 'ETRS89' AND a.is_main AND b.purpose = 'hub';

-- PROJ's ballpark would take a point that a chain has refused: see guards.sql.
WITH variants (variant) AS (VALUES ('guard 1'), ('guard 2'))
INSERT INTO pair (route, a, b, variant, reach)
SELECT route, a, b, variants.variant, reach FROM pair JOIN route ON id = route JOIN row_end b ON b.rowid = b, variants
WHERE refused AND b.purpose = 'hub';

-- Between two of IGNF's CRSs, PROJ chains EPSG's rows between geocentric ones before it finds ours from an ITRF.
CREATE TEMP TABLE linked_in_space AS
SELECT DISTINCT datum FROM stock_operation stock JOIN row_end ON row_end.code IN (source_code, target_code)
WHERE (stock.auth_name, row_end.auth_name, type) = ('EPSG', 'EPSG', 'geocentric');
INSERT INTO pair (route, a, b, reach)
SELECT id, a.rowid, b.rowid, 'alone'
FROM route JOIN row_end a ON a.frame = source JOIN row_end b ON b.frame = target
WHERE has_itrf AND NOT (for_ignf OR in_france_only OR is_null OR refused) AND (a.auth_name, b.auth_name) = ('IGNF', 'IGNF')
  AND a.datum IN linked_in_space AND b.datum IN linked_in_space;

-- A stock row between other CRSs of the same datums would be found first, so ours stands before it.
INSERT INTO pair (route, a, b, reach)
SELECT id, a, b, 'alone'
FROM stock_pair JOIN row_end a ON a.rowid = a JOIN row_end b ON b.rowid = b JOIN route ON (source, target) = (a.frame, b.frame)
WHERE NOT for_ignf AND NOT in_france_only AND NOT is_null;
