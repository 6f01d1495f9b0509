-- Ends the patch. The sqlite3 shell carries on after an error, so the last word is a statement that rolls the
-- whole transaction back unless the database is one that we know and every step has left its trace.

CREATE TEMP TABLE verdict (sound INTEGER);
INSERT INTO verdict
SELECT 1 WHERE (SELECT value FROM metadata WHERE key = 'DATABASE.LAYOUT.VERSION.MAJOR') = '1'
  AND CAST((SELECT value FROM metadata WHERE key = 'DATABASE.LAYOUT.VERSION.MINOR') AS INTEGER) BETWEEN 2 AND 7
  AND CAST(coalesce((SELECT value FROM metadata WHERE key = 'PROJ_IGN.FORMAT'), 0) AS INTEGER) <= 2
  AND NOT EXISTS (SELECT 1 FROM ign_system
    WHERE NOT EXISTS (SELECT 1 FROM crs_view WHERE auth_name = 'IGNF' AND code = id)
      OR (epsg IS NOT NULL AND NOT EXISTS (SELECT 1 FROM crs_view WHERE auth_name = 'EPSG' AND code = epsg)))
  AND NOT EXISTS (SELECT 1 FROM ign_altitude WHERE id_is_igns AND id NOT IN (SELECT altitude FROM altitude_code))
  AND NOT EXISTS (SELECT 1 FROM ign_frame WHERE id NOT IN (SELECT frame FROM spelling))
  AND NOT EXISTS (SELECT 1 FROM ign_link WHERE shift NOT IN (SELECT shift FROM stock_steps))
  AND NOT EXISTS (SELECT 1 FROM route WHERE NOT is_null AND id NOT IN (SELECT route FROM shift_row))
  AND EXISTS (SELECT 1 FROM guard) AND EXISTS (SELECT 1 FROM descent_row) AND EXISTS (SELECT 1 FROM levelling_row)
  AND EXISTS (SELECT 1 FROM authority_to_authority_preference WHERE allowed_authorities GLOB '*,PROJ_IGN,*')
  AND (SELECT count(DISTINCT operation_code) FROM concatenated_operation_step WHERE operation_code GLOB 'IGN_*')
    = (SELECT count(DISTINCT code) FROM new_sequence)
  AND (SELECT count(*) FROM usage WHERE auth_name = 'PROJ' AND code GLOB 'IGN_USAGE_*')
    > (SELECT count(*) FROM new_operation) + (SELECT count(*) FROM new_sequence);

INSERT OR REPLACE INTO metadata (key, value) SELECT 'PROJ_IGN.FORMAT', '2' UNION ALL SELECT 'PROJ_IGN.VERSION', version FROM option;

CREATE TEMP TABLE last_word (sound INTEGER CONSTRAINT "proj-ign cannot patch this database, and has changed nothing" CHECK (sound = 1));
INSERT OR ROLLBACK INTO last_word SELECT count(*) FROM verdict;
