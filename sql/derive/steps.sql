-- Each shift and each grid of heights as steps of a PROJ pipeline, in the flavour asked for.

CREATE TEMP TABLE bare_step AS
WITH radians AS (
  SELECT *, 3.141592653589793 / 648000 AS second, 1 + s / 1e6 AS k,
    printf(' +x=%s +y=%s +z=%s', x, y, z) AS translation,
    printf(' +s=%s +rx=%s +ry=%s +rz=%s', s, rx, ry, rz) AS similarity,
    'proj_ign_' || lower(grid) AS file
  FROM ign_shift)
SELECT id, CASE
  WHEN grid IS NOT NULL AND plugin THEN
    '+proj=ign_gr3d +grid=' || grid || translation || CASE WHEN west IS NULL THEN ' +outside=first_guess' ELSE '' END
  -- The second file covers the globe with the first guess.
  WHEN grid IS NOT NULL THEN
    '+proj=xyzgridshift +grids=' || file || '.tif' || CASE WHEN west IS NULL THEN ',' || file || '_outside.tif' ELSE '' END
    || ' +grid_ref=output_crs +ellps=GRS80'
  -- PROJ's product of scale and rotation is under 0.01 mm for these.
  WHEN epoch IS NOT NULL THEN
    '+proj=helmert' || translation || similarity
    || printf(' +dy=%s +dz=%s +drx=%s +dry=%s +drz=%s +t_epoch=%s +convention=position_vector', dy, dz, drx, dry, drz, epoch)
  WHEN (s, rx, ry, rz) = (0, 0, 0, 0) THEN '+proj=helmert' || translation
  WHEN plugin THEN '+proj=ign_helmert' || translation || similarity
  -- X' = T + (1 + D) X + R × X, written out.
  ELSE printf('+proj=affine +xoff=%s +yoff=%s +zoff=%s +s11=%s +s12=%s +s13=%s +s21=%s +s22=%s +s23=%s +s31=%s +s32=%s +s33=%s',
    x, y, z, k, -rz * second, ry * second, rz * second, k, -rx * second, -ry * second, rx * second, k)
  END AS step
FROM radians, option;

-- Before PROJ 9.2, geocentric points all take the first candidate, so one row must serve every group of islands.
-- It applies the southernmost set, then for each parallel the difference to the next set, as a yearly rate times
-- a "year" of 1 north of the parallel and 0 south of it. Adding and taking away 1.5 × 2^52 rounds Z to that year.
CREATE TEMP TABLE band_step AS
WITH rounding (n, step) AS (VALUES
    (1, '+proj=set +v_4=0'), (2, '+proj=push +v_3'), (3, '+proj=affine +s33=5e-8 +zoff=%s'),
    (4, '+proj=affine +zoff=6755399441055744'), (5, '+proj=affine +zoff=-6755399441055744'),
    (6, '+proj=axisswap +order=1,2,4,3'), (7, '+proj=pop +v_3')),
  both_ways (forward, backward) AS (SELECT
    (SELECT group_concat(' +step +omit_inv ' || step, '') FROM (SELECT step FROM rounding ORDER BY n)),
    (SELECT group_concat(' +step +omit_fwd +inv ' || step, '') FROM (SELECT step FROM rounding ORDER BY n DESC)))
SELECT band.source, band.target, band.south,
  ' +step +proj=push +v_4' || printf(forward, 0.5 - band.north_of_z * 5e-8)
  || printf(' +step +proj=helmert +dx=%.4f +dy=%.4f +dz=%.4f +ds=%.6f +drx=%.6f +dry=%.6f +drz=%.6f +t_epoch=0 +convention=position_vector',
    band.x - below.x, band.y - below.y, band.z - below.z, band.s - below.s, band.rx - below.rx, band.ry - below.ry, band.rz - below.rz)
  || printf(backward, 0.5 - band.north_of_z * 5e-8) || ' +step +proj=pop +v_4' AS steps
FROM ign_shift band JOIN ign_shift below ON (below.source, below.target, below.north) = (band.source, band.target, band.south), both_ways
WHERE band.north_of_z IS NOT NULL;

CREATE TEMP TABLE shift_steps AS
SELECT shift.id, reference, grid, north_of_z, lower(grid) NOT IN installed AS missing,
  CASE WHEN way_back IS NULL THEN ' +step ' || own.step
    ELSE ' +step +omit_inv ' || own.step || ' +step +omit_fwd +inv ' || back.step END AS forward,
  ' +step +inv ' || own.step AS backward,
  (SELECT group_concat(steps, '') FROM band_step WHERE (source, target) = (shift.source, shift.target)) AS other_bands
FROM ign_shift shift JOIN bare_step own USING (id) LEFT JOIN bare_step back ON back.id = way_back;

-- PROJ falls back on a row without grids= when a point fails, usually the ballpark. It does not see the grid of
-- ign_height, nor that of +geoidgrids, which runs its own vgridshift: these rows are their own fallback.
CREATE TEMP TABLE height_step AS
WITH grids (grid) AS (SELECT grid FROM ign_surface UNION SELECT grid FROM ign_levelling WHERE grid IS NOT NULL),
  steps AS (
    SELECT grid, plugin, lower(grid) NOT IN installed AS missing,
      CASE WHEN plugin THEN '+proj=ign_height +grid=' || grid
        ELSE '+proj=longlat +ellps=GRS80 +geoidgrids=proj_ign_' || lower(grid) || '.tif' END AS step
    FROM grids, option)
SELECT grid, missing,
  CASE WHEN plugin THEN ' +step ' || step WHEN missing THEN (SELECT steps FROM stock_refusal) ELSE ' +step +inv ' || step END AS adding,
  CASE WHEN plugin THEN ' +step +inv ' || step WHEN missing THEN (SELECT steps FROM stock_refusal) ELSE ' +step ' || step END AS subtracting
FROM steps;

-- The surfaces that routes take, given the grids at hand.
CREATE TEMP TABLE surface_in_use AS
WITH waiting AS (
  SELECT current.grid AS awaited, stand_in.grid
  FROM ign_surface current JOIN ign_surface stand_in USING (altitude)
  WHERE (current.role, stand_in.role) = ('current', 'stands_in')
    AND lower(current.grid) NOT IN installed AND lower(stand_in.grid) IN installed)
SELECT surface.grid, altitude, coalesce(surface.frame, ign_altitude.frame) AS frame, accuracy, missing, adding, subtracting,
  CASE WHEN missing THEN surface.grid || ' is not installed'
    ELSE surface.grid || coalesce(', as ' || awaited || ' is not installed', '') END AS label,
  CASE WHEN shared THEN west END AS west, south, east, north
FROM ign_surface surface
JOIN ign_altitude ON (id, ign_altitude.territory) = (altitude, surface.territory)
JOIN height_step USING (grid)
LEFT JOIN waiting USING (grid)
WHERE (awaited IS NOT NULL OR (role = 'current' AND surface.grid NOT IN (SELECT awaited FROM waiting)))
  AND NOT (shared AND missing);
