-- PROJ 8 takes a withdrawn datum in a WKT 1 for its live namesake, whose ellipsoid differs. From geocentric
-- coordinates it then holds our rows for ballparks, and tries only the first of those. It prefers one that reads a
-- grid, so the rows of such a frame get an idle grid (shifts.sql).

CREATE TEMP TABLE mistaken_frame AS
SELECT DISTINCT frame FROM namesake JOIN ign_datum USING (auth_name, code), proj
WHERE deprecated AND release < 900 AND code IN (SELECT old_value FROM ign_changed WHERE field = 'datum');

-- Behind a grid PROJ keeps its ballpark, and prefers that to a row without a box. So the rows from an ITRF get a
-- box, and keep out of chains as ED50's selector does (neighbours.sql). Their twins are on every list of authorities,
-- since these rows, unlike the selector, do not fail abroad.
CREATE TEMP VIEW mistaken_pair AS
SELECT pair.rowid FROM pair JOIN route ON id = route JOIN row_end a ON a.rowid = a JOIN row_end b ON b.rowid = b
WHERE has_itrf AND target IN mistaken_frame AND a.is_main AND b.is_main;
UPDATE pair SET reach = 'chained' WHERE rowid IN mistaken_pair;
INSERT INTO pair (route, a, b, auth_name, reach) SELECT route, a, b, 'PROJ_IGN_TWIN', reach FROM pair WHERE rowid IN mistaken_pair;

-- Inside a compound CRS, every release makes that mistake, or finds no datum at all in WKT 2. It then sees only the
-- rows of the horizontal part's own code. So each 2D code of the datum gets the shifts of the main one.
INSERT INTO pair (route, a, b, reach)
SELECT route, CASE a WHEN main.rowid THEN alike.rowid ELSE a END, CASE b WHEN main.rowid THEN alike.rowid ELSE b END, 'alone'
FROM row_end main JOIN row_end alike USING (datum, type) JOIN pair ON main.rowid IN (a, b) JOIN route ON id = route
WHERE main.is_main AND datum IN (SELECT auth_name || ':' || code FROM namesake WHERE deprecated)
  AND variant = '' AND NOT (is_null OR refused OR for_ignf);
