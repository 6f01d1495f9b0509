-- Completes the figures, and chains the links into a route for each pair of frames that has one.

-- Circé's two ITRFs hold wherever a frame is tied to them.
CREATE TEMP VIEW circe_itrf (frame, geocentric, geographic) AS VALUES ('ITRF2014', 7789, 7912), ('ITRF2020', 9988, 9989);
INSERT INTO ign_area
SELECT itrf.frame, territory.id, west, south, east, north
FROM circe_itrf itrf, ign_territory territory
JOIN ign_area ON ign_area.territory = territory.id AND ign_area.frame = (
  SELECT target FROM ign_shift JOIN ign_frame ON ign_frame.id = target
  WHERE source = 'ITRF2014' AND ign_frame.territory = territory.id ORDER BY ign_shift.rowid);
INSERT INTO ign_system (id, territory, frame, kind, name, epsg)
SELECT frame, territory, frame, 'geocentric', frame || ' geocentric', geocentric FROM circe_itrf JOIN ign_area USING (frame)
UNION ALL
SELECT frame || 'G', territory, frame, 'geographic', frame || ' geographic', geographic FROM circe_itrf JOIN ign_area USING (frame);

UPDATE ign_system AS s
SET (west, south, east, north) = (
  SELECT west, south, east, north FROM ign_area WHERE (frame, territory) = (s.frame, s.territory))
WHERE west IS NULL;

-- A frame that is only known to be within metres of ITRF2014 is as near to the other ITRFs.
INSERT INTO ign_link (source, target, accuracy)
SELECT itrf.id, target, accuracy FROM ign_link, ign_frame itrf WHERE source = 'ITRF2014' AND dimensions = 4 AND itrf.id <> source;

INSERT INTO ign_link (source, target, shift, accuracy)
SELECT source, target, id, (SELECT max(accuracy) FROM ign_shift part WHERE whole.id IN (part.id, part.refines))
FROM ign_shift whole WHERE is_link AND refines IS NULL;

-- A route serves both directions. One with a spelling serves that spelling only. A route that is `refused` has
-- no legs. One that is `in_france_only` joins ED50 to a frame that the neighbours reach in their own ways.
-- Between IGNF's ED50 and WGS 84, Circé's answer holds all over Europe.
CREATE TABLE ign_route (
  id INTEGER PRIMARY KEY,
  source TEXT NOT NULL,
  target TEXT NOT NULL,
  source_spelling TEXT,
  target_spelling TEXT,
  accuracy REAL NOT NULL,
  refused INTEGER NOT NULL DEFAULT 0,
  in_france_only INTEGER NOT NULL DEFAULT 0
);

-- The links of a route, in order. Without a shift, the two frames coincide.
CREATE TABLE ign_leg (
  route INTEGER NOT NULL,
  position INTEGER NOT NULL,
  source TEXT NOT NULL,
  target TEXT NOT NULL,
  shift TEXT,
  backwards INTEGER NOT NULL,
  accuracy REAL NOT NULL,
  PRIMARY KEY (route, position)
) WITHOUT ROWID;

CREATE TEMP TABLE way AS
SELECT source, target, shift, 0 AS backwards, source_spelling, target_spelling, accuracy FROM ign_link
UNION ALL SELECT target, source, shift, 1, target_spelling, source_spelling, accuracy FROM ign_link;
CREATE INDEX temp.way_by_source ON way (source);

-- Routes are written from ITRF, and from the old to the new. A shared frame is an end once for each spelling.
CREATE TEMP TABLE route_end AS
WITH spellings (spelling) AS (VALUES ('EPSG'), ('IGNF'))
SELECT id AS frame, territory, dimensions, spelling,
  1000 * CASE WHEN dimensions = 4 THEN 0 WHEN dimensions = 2 THEN 1 WHEN territory IS NULL THEN 3
    WHEN id IN (SELECT target FROM ign_link) THEN 2 ELSE 1 END + ign_frame.rowid AS rank
FROM ign_frame LEFT JOIN spellings ON territory IS NULL AND dimensions < 4;

-- The way with the fewest links wins, then one that needs no choice between islands, then the most accurate.
-- It passes through French frames only, and through ITRF2014 from another ITRF.
CREATE TEMP TABLE shortest AS
WITH RECURSIVE path (start, spelling, is_itrf, frame, end_spelling, frames, ways, links, choices, accuracy) AS (
  SELECT frame, spelling, dimensions = 4, frame, NULL, ',' || frame || ',', ',', 0, 0, 0 FROM route_end
  UNION ALL
  SELECT start, spelling, is_itrf, way.target, target_spelling, frames || way.target || ',', ways || way.rowid || ',', links + 1,
    choices + EXISTS (SELECT 1 FROM ign_shift WHERE refines = shift AND side IS NOT NULL), path.accuracy + way.accuracy
  FROM path JOIN way ON way.source = frame JOIN ign_frame here ON here.id = frame
  WHERE links < 4 AND instr(frames, ',' || way.target || ',') = 0
    AND CASE WHEN links = 0 THEN coalesce(source_spelling = spelling, 1)
      ELSE here.territory IS NOT NULL OR (is_itrf AND links = 1 AND frame = 'ITRF2014' AND shift IS NOT NULL) END)
SELECT * FROM (
  SELECT a.frame AS source, b.frame AS target, a.spelling AS source_spelling, b.spelling AS target_spelling, ways,
    round(accuracy, 3) AS accuracy, 'ED50' IN (a.frame, b.frame) AND max(a.dimensions, b.dimensions) > 2
      AND (a.spelling, b.frame) IS NOT ('IGNF', 'WGS84') AS in_france_only,
    row_number() OVER (PARTITION BY a.rowid, b.rowid ORDER BY links, choices, accuracy, ways) AS place
  FROM path JOIN route_end a ON a.frame = start AND a.spelling IS path.spelling
  JOIN route_end b ON b.frame = path.frame AND coalesce(end_spelling = b.spelling, 1)
  WHERE a.rank < b.rank AND (coalesce(a.territory, b.territory) IS NOT NULL OR 'ED50' IN (a.frame, b.frame)
    OR (a.frame IN (SELECT frame FROM circe_itrf) AND b.frame IN (SELECT frame FROM circe_itrf))))
WHERE place = 1;

-- IGNF's spelling needs no route of its own where the others' is the same, nor in France only.
CREATE TEMP TABLE kept AS
SELECT * FROM shortest own
WHERE 'IGNF' NOT IN (coalesce(source_spelling, ''), coalesce(target_spelling, '')) OR NOT (in_france_only OR EXISTS (
  SELECT 1 FROM shortest usual WHERE (source, target, ways, in_france_only) = (own.source, own.target, own.ways, 0)
    AND 'IGNF' NOT IN (coalesce(source_spelling, ''), coalesce(target_spelling, ''))));
INSERT INTO ign_route (id, source, target, source_spelling, target_spelling, accuracy, in_france_only)
SELECT rowid, source, target, source_spelling, target_spelling, accuracy, in_france_only FROM kept;
WITH RECURSIVE split (route, position, way, rest) AS (
  SELECT rowid, 0, NULL, substr(ways, 2) FROM kept
  UNION ALL SELECT route, position + 1, CAST(rest AS INTEGER), substr(rest, instr(rest, ',') + 1) FROM split WHERE rest <> '')
INSERT INTO ign_leg SELECT route, position, source, target, shift, backwards, accuracy FROM split JOIN way ON way.rowid = way;

-- The datums of one frame coincide.
INSERT INTO ign_route (source, target, accuracy)
SELECT id, id, 0 FROM ign_frame WHERE territory IS NOT NULL;
INSERT INTO ign_leg SELECT id, 1, source, target, NULL, 0, 0 FROM ign_route WHERE source = target;

INSERT INTO ign_route (source, target, accuracy, refused)
SELECT frame, other.id, 0, 1 FROM ign_unlinked, ign_frame other WHERE other.id IN (modern_frame, 'WGS84', 'ETRS89') OR dimensions = 4;
