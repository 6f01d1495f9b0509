-- Ends the patch. The sqlite3 shell carries on after an error, so the last word is a statement that rolls the
-- whole transaction back unless the database is one that we know and every step has left its trace.

CREATE TEMP TABLE verdict (sound INTEGER);
INSERT INTO verdict
SELECT 1 WHERE (SELECT value FROM metadata WHERE key = 'DATABASE.LAYOUT.VERSION.MAJOR') = '1'
  AND CAST((SELECT value FROM metadata WHERE key = 'DATABASE.LAYOUT.VERSION.MINOR') AS INTEGER) BETWEEN 2 AND 7
  AND CAST(coalesce((SELECT value FROM metadata WHERE key = 'PROJ_IGN.FORMAT'), 0) AS INTEGER) <= 1
  AND NOT EXISTS (SELECT 1 FROM ign_system
    WHERE NOT EXISTS (SELECT 1 FROM crs_view WHERE auth_name = 'IGNF' AND code = id)
      OR (epsg IS NOT NULL AND NOT EXISTS (SELECT 1 FROM crs_view WHERE auth_name = 'EPSG' AND code = epsg)))
  AND NOT EXISTS (SELECT 1 FROM ign_altitude WHERE id NOT IN (SELECT code FROM ign_altitude_code))
  AND NOT EXISTS (SELECT 1 FROM ign_frame WHERE id NOT IN (SELECT frame FROM ign_spelling))
  AND NOT EXISTS (SELECT 1 FROM ign_link WHERE first_shift NOT IN (SELECT id FROM ign_shift) OR second_shift NOT IN (SELECT id FROM ign_shift))
  AND NOT EXISTS (SELECT 1 FROM ign_link WHERE first_shift NOT GLOB 'ITRF*'
    AND id NOT IN (SELECT link FROM ign_operation WHERE link IS NOT NULL))
  AND EXISTS (SELECT 1 FROM ign_operation WHERE surface IS NOT NULL)
  AND NOT EXISTS (SELECT 1 FROM ign_operation o WHERE NOT EXISTS (
    SELECT 1 FROM usage WHERE object_auth_name = 'PROJ' AND object_code = o.code
      AND object_table_name IN ('other_transformation', 'grid_transformation')));

INSERT OR REPLACE INTO metadata (key, value)
SELECT 'PROJ_IGN.FORMAT', '1'
UNION ALL SELECT 'PROJ_IGN.VERSION', version FROM option
UNION ALL SELECT 'PROJ_IGN.FLAVOUR', CASE WHEN plugin THEN 'plugin' ELSE 'portable' END FROM option;

CREATE TEMP TABLE gate (sound INTEGER CONSTRAINT "proj-ign cannot patch this database, and has changed nothing" CHECK (sound = 1));
INSERT OR ROLLBACK INTO gate SELECT count(*) FROM verdict;
