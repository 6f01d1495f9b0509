-- The grids of heights as steps of a pipeline, given those at hand.

CREATE TEMP TABLE height_step AS
WITH grids (grid) AS (SELECT grid FROM ign_surface UNION SELECT grid FROM ign_levelling WHERE grid IS NOT NULL),
  found AS (
    SELECT grid, lower(grid) NOT IN installed AS missing,
      '+proj=vgridshift +grids=proj_ign_' || lower(grid) || '.tif +multiplier=1' AS step,
      steps AS refusal
    FROM grids, stock_refusal)
SELECT grid, missing,
  CASE WHEN missing THEN printf(refusal, '+ign=height', grid, grid) ELSE ' +step ' || step END AS adding,
  CASE WHEN missing THEN printf(refusal, '+inv +ign=height', grid, grid) ELSE ' +step +inv ' || step END AS subtracting
FROM found;

-- The surfaces that routes take.
CREATE TEMP TABLE surface_in_use AS
WITH waiting AS (
  SELECT current.grid AS awaited, stand_in.grid
  FROM ign_surface current JOIN ign_surface stand_in USING (altitude)
  WHERE (current.role, stand_in.role) = ('current', 'stands_in')
    AND lower(current.grid) NOT IN installed AND lower(stand_in.grid) IN installed)
SELECT surface.grid, altitude, surface.territory, shared, coalesce(surface.frame, ign_altitude.frame) AS frame, accuracy,
  missing, adding, subtracting,
  CASE WHEN missing THEN surface.grid || ' is not installed'
    ELSE surface.grid || coalesce(', as ' || awaited || ' is not installed', '') END AS label,
  CASE WHEN shared THEN west END AS west, south, east, north
FROM ign_surface surface
JOIN ign_altitude ON (id, ign_altitude.territory) = (altitude, surface.territory)
JOIN height_step USING (grid)
LEFT JOIN waiting USING (grid)
WHERE (awaited IS NOT NULL OR (role = 'current' AND surface.grid NOT IN (SELECT awaited FROM waiting)))
  AND NOT (shared AND missing)
ORDER BY surface.rowid;
