-- The guards that surfaces.sql and levellings.sql ask for.
--
-- Where a change of datum reads a grid, so do the first two guards, and PROJ's last resort would be its ballpark.
-- So a third is positioned in a CRS that no row reaches. Older releases cannot get there from the Paris meridian,
-- and newer ones ignore a guard without a position, which is the fourth.
--
-- If the target is a vertical CRS alone, PROJ can run only a lone row, so there it must drop the guards. They
-- are then all alike, and have the name of PROJ's own placeholders. Elsewhere, the first one's position tells it apart.

-- A guard's code and name are `guard` and `name` with its number. last_resort.sql gives the third and later ones
-- between two of Europe's altitudes.
CREATE TEMP TABLE guard_family AS
SELECT *, code || '_GUARD_' AS guard, 'Refused: outside the grid of ' || ends || ', guard ' AS name,
  (source_auth_name, source_code) IN (SELECT auth_name, code FROM altitude_code) AS from_altitude,
  territory IN (SELECT territory FROM ign_shift JOIN ign_frame ON ign_frame.id = source WHERE grid IS NOT NULL) AS is_shifted_by_grid,
  territory IN (SELECT territory FROM ign_system WHERE kind = 'paris') AS has_paris_meridian
FROM guarded;

CREATE TEMP VIEW guard_position (code, number, position_auth_name, position_code) AS
SELECT family.code, 1, coalesce(spare.auth_name, position_auth_name), coalesce(spare.code, position_code)
FROM guard_family family
LEFT JOIN row_end own ON is_lone_surface AND (own.auth_name, own.code) = (position_auth_name, position_code)
LEFT JOIN row_end spare ON (spare.frame, spare.purpose) = (own.frame, 'spare')
UNION ALL
SELECT code, 2, position_auth_name, position_code FROM guard_family
UNION ALL
SELECT family.code, 3, nowhere.auth_name, nowhere.code FROM guard_family family JOIN row_end nowhere ON purpose = 'nowhere'
WHERE is_shifted_by_grid AND NOT from_altitude
UNION ALL
SELECT code, 4, NULL, NULL FROM guard_family
WHERE is_shifted_by_grid AND CASE WHEN from_altitude THEN NOT in_france_only ELSE has_paris_meridian END;

CREATE TEMP TABLE guard AS
SELECT CASE WHEN in_france_only THEN 'PROJ' ELSE 'PROJ_IGN' END AS auth_name, guard || number AS guard, number,
  CASE WHEN is_lone_surface THEN 'Null geographic offset from '
      || (SELECT name FROM spelling WHERE (auth_name, code) = (source_auth_name, source_code)) || ' to '
      || (SELECT name FROM vertical_crs WHERE (auth_name, code) = (target_auth_name, target_code))
    ELSE name || number END AS name,
  tag, subject, is_lone_surface, in_france_only, from_altitude, reach, source_auth_name, source_code, target_auth_name, target_code,
  guard_position.position_auth_name, guard_position.position_code
FROM guard_family JOIN guard_position USING (code);

-- Behind a selector, the first guard fails in France only. Elsewhere it changes nothing, as PROJ's ballpark does.
-- So does the second, which is the last resort of a point that has failed three selectors; between two altitudes,
-- that is the third.
INSERT INTO new_operation (auth_name, code, name, method, steps, source_auth_name, source_code, target_auth_name, target_code,
  position_auth_name, position_code, west, south, east, north, accuracy, is_live)
SELECT auth_name, guard || CASE reach WHEN 'chained' THEN '' ELSE '_STEP' END, name, CASE number WHEN 4 THEN 'string' ELSE 'pipeline' END,
  CASE WHEN number = 1 AND in_france_only THEN abroad
    WHEN from_altitude AND in_france_only THEN abroad || ' +ign_for=guards'
    WHEN number = 2 AND in_france_only THEN unseen_abroad
    ELSE printf(steps, tag, subject, subject || '_' || (number = 1 AND NOT is_lone_surface)) END,
  source_auth_name, source_code, target_auth_name, target_code, position_auth_name, position_code,
  CASE WHEN in_france_only THEN west END, south, east, north, 900 + number, reach = 'chained'
FROM guard, mask, stock_refusal;

-- Between two altitudes, PROJ 9.9 goes through the ellipsoid unless the first row that it finds there is a
-- ballpark. Behind a selector, that would hide the neighbours' chains: the third guard alone states its
-- accuracy, which puts it first.
INSERT INTO new_sequence (auth_name, code, name, source_auth_name, source_code, target_auth_name, target_code, reach, accuracy)
SELECT auth_name, guard, name, source_auth_name, source_code, target_auth_name,
  target_code, reach, CASE WHEN in_france_only AND number = 3 THEN 903 END
FROM guard WHERE reach <> 'chained';
INSERT INTO new_step (sequence, position, step)
SELECT guard, 1, guard || '_STEP' FROM guard WHERE reach <> 'chained'
UNION ALL
SELECT guard, CASE WHEN from_altitude THEN 0 ELSE 2 END,
  CASE WHEN from_altitude AND position_code IS NOT NULL THEN 'IGN_POSITIONED_PAUSE_' ELSE 'IGN_PAUSE_' END
    || CASE WHEN from_altitude THEN source_code ELSE target_code END
FROM guard WHERE reach <> 'chained';

-- Between two altitudes, a sequence has a position only if all its steps have the same.
INSERT INTO new_operation (code, name, method, steps, source_auth_name, source_code, target_auth_name, target_code,
  position_auth_name, position_code)
SELECT DISTINCT step, 'no change', 'pipeline', '', source_auth_name, source_code, source_auth_name, source_code,
  position_auth_name, position_code
FROM new_step JOIN levelling_row ON step = 'IGN_POSITIONED_PAUSE_' || source_code AND sequence = code;

INSERT INTO new_operation (code, name, method, steps, source_auth_name, source_code, target_auth_name, target_code)
SELECT 'IGN_PAUSE_' || code, 'no change', 'string', '', auth_name, code, auth_name, code
FROM altitude_code WHERE 'IGN_PAUSE_' || code IN (SELECT step FROM new_step);
