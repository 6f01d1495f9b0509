-- A row for each link and each pair of spellings.
--
-- PROJ chains any two rows that meet at a CRS, and prefers the chain to a row that it would have reached through
-- the datum. So a row joins two 2D CRSs, and leaves z alone, or two 3D ones, and never one of each. ITRF's
-- rows are geocentric, as EPSG's are.

CREATE TEMP TABLE link_steps AS
SELECT link.*, coalesce(first.north_of_z, second.north_of_z) IS NOT NULL AS is_upper_band,
  coalesce(second.other_bands, first.other_bands) AS other_bands,
  CASE WHEN first.missing THEN first.grid WHEN second.missing THEN second.grid END AS missing_grid,
  coalesce(first.grid, second.grid) IS NOT NULL AS has_grid,
  coalesce(CASE WHEN backwards = first.id THEN first.backward ELSE first.forward END, '')
    || coalesce(CASE WHEN backwards = second.id THEN second.backward ELSE second.forward END, '') AS steps,
  coalesce(coalesce(first.grid, first.id) || coalesce(' and ' || coalesce(second.grid, second.id), ''), 'same coordinates') AS label,
  first.reference || coalesce('; ' || second.reference, '') AS reference,
  source GLOB 'ITRF*' AS from_itrf
FROM ign_link link
LEFT JOIN shift_steps first ON first.id = first_shift
LEFT JOIN shift_steps second ON second.id = second_shift;

-- A link with a shift backwards names its group of islands.
UPDATE link_steps SET is_upper_band = 0, other_bands = NULL WHERE west IS NULL;

CREATE TEMP TABLE spelling AS
WITH named AS (
  SELECT *, CASE auth_name WHEN 'IGNF' THEN 'IGNF' ELSE 'EPSG' END AS family,
    CASE WHEN latitude_first THEN ' +step +proj=axisswap +order=2,1' ELSE '' END AS swap,
    CASE WHEN from_paris THEN 'grad' ELSE 'deg' END AS unit,
    '+proj=longlat +ellps=' || ellipsoid || ' +pm=paris' AS meridian
  FROM ign_spelling)
SELECT auth_name, code, frame, name, type, datum, ellipsoid, altitude, family,
  CASE WHEN type = 'geocentric' THEN '' ELSE swap || ' +step +proj=unitconvert +xy_in=' || unit || ' +xy_out=rad'
    || CASE WHEN from_paris THEN ' +step +inv ' || meridian ELSE '' END END AS to_radians,
  CASE WHEN type = 'geocentric' THEN '' ELSE CASE WHEN from_paris THEN ' +step ' || meridian ELSE '' END
    || ' +step +proj=unitconvert +xy_in=rad +xy_out=' || unit || swap END AS from_radians,
  CASE WHEN type = 'geocentric' THEN '' ELSE ' +step +proj=cart +ellps=' || ellipsoid END AS to_geocentric,
  CASE WHEN type = 'geocentric' THEN '' ELSE ' +step +inv +proj=cart +ellps=' || ellipsoid END AS from_geocentric
FROM named;
CREATE INDEX temp.spelling_by_frame ON spelling (frame);
CREATE INDEX temp.spelling_by_code ON spelling (auth_name, code);

-- The stock rows that ours replace. Those to EPSG's WGS 84 stay behind ours if they need no grid, since PROJ
-- writes +towgs84 from them.
INSERT OR IGNORE INTO ign_changed (table_name, auth_name, code, field)
SELECT stock.table_name, stock.auth_name, stock.code, 'deprecated'
FROM stock_operation stock
JOIN spelling a ON (a.auth_name, a.code) = (source_auth_name, source_code)
JOIN spelling b ON (b.auth_name, b.code) = (target_auth_name, target_code)
JOIN link_steps link
  ON ((link.source, link.target) = (a.frame, b.frame)
      AND coalesce(source_spelling, a.family) = a.family AND coalesce(target_spelling, b.family) = b.family)
  OR ((link.source, link.target) = (b.frame, a.frame)
      AND coalesce(source_spelling, b.family) = b.family AND coalesce(target_spelling, a.family) = a.family)
WHERE a.frame <> b.frame AND NOT from_itrf
  AND CASE
    WHEN stock.table_name = 'grid_transformation' OR missing_grid IS NOT NULL THEN link.target <> 'RGPF'
    WHEN 4326 IN (a.code, b.code) THEN 0
    ELSE steps <> '' OR 'IGNF' IN (a.family, b.family) END;
DELETE FROM stock_operation WHERE (table_name, auth_name, code) IN retired;

CREATE TEMP TABLE stock_pair AS
SELECT a.rowid AS a, b.rowid AS b FROM stock_operation
JOIN spelling a ON (a.auth_name, a.code) = (source_auth_name, source_code)
JOIN spelling b ON (b.auth_name, b.code) = (target_auth_name, target_code);
INSERT INTO stock_pair SELECT b, a FROM stock_pair;

-- The row for all groups of islands also serves clients that take the first candidate alone, as QGIS does.
CREATE TEMP TABLE pair AS
WITH bands (all_bands) AS (VALUES (0), (1))
SELECT link.id AS link, a.rowid AS a, b.rowid AS b, all_bands,
  'IGN_' || a.code || '_TO_' || b.code
    || CASE WHEN link.west IS NULL OR steps = '' OR all_bands THEN '' ELSE '_' || first_shift || coalesce('_' || second_shift, '') END AS code
FROM link_steps link
JOIN spelling a ON a.frame = source AND coalesce(source_spelling, a.family) = a.family
JOIN spelling b ON b.frame = target AND coalesce(target_spelling, b.family) = b.family
JOIN bands ON CASE WHEN all_bands THEN other_bands IS NOT NULL AND NOT is_upper_band
  ELSE other_bands IS NULL OR 'geocentric' NOT IN (a.type, b.type) END
WHERE (source <> target OR a.datum < b.datum)
  -- A row to geocentric ETRS89 would make a chain from it to WGS 84, and PROJ 9.9 would look for no other.
  AND (b.auth_name, b.code) <> ('EPSG', 4936)
  AND CASE
    WHEN from_itrf OR (target GLOB '*_FROM_ITRF' AND steps = '') THEN a.type = 'geocentric' AND b.type = 'geocentric'
    WHEN 'geographic 2D' IN (a.type, b.type) THEN a.type = b.type
    ELSE NOT refused END
  AND CASE
    -- Where frames coincide, and between the two ITRFs, a stock row says the same.
    WHEN (steps = '' AND NOT refused) OR target = 'ITRF2014' THEN (a.rowid, b.rowid) NOT IN stock_pair
    -- A stock row straight from ITRF would hide our chain, so it gets ours beside it.
    WHEN from_itrf AND target NOT GLOB '*_FROM_ITRF' THEN (a.rowid, b.rowid) IN stock_pair
    ELSE 1 END;

INSERT INTO new_operation
SELECT pair.code,
  CASE WHEN refused THEN 'Refused: IGN publishes no transformation from ' || a.name || ' to ' || b.name
    WHEN missing_grid IS NOT NULL THEN 'Refused: ' || a.name || ' to ' || b.name || ' (' || missing_grid || ' is not installed)'
    ELSE a.name || ' to ' || b.name || ' (IGN: ' || CASE WHEN all_bands THEN 'by group of islands' ELSE link.label END || ')' END,
  reference,
  CASE
    WHEN refused AND plugin THEN ' +step +proj=ign_refuse +system=' || source
    WHEN refused OR (missing_grid IS NOT NULL AND NOT plugin) THEN (SELECT steps FROM stock_refusal)
    WHEN steps = '' AND 'geocentric' NOT IN (a.type, b.type) THEN a.to_radians || b.from_radians
    ELSE a.to_radians || CASE a.type WHEN 'geographic 2D' THEN ' +step +proj=push +v_3' ELSE '' END
      || a.to_geocentric || steps || CASE WHEN all_bands THEN other_bands ELSE '' END || b.from_geocentric
      -- On the way back from a CRS under an altitude, z becomes the ellipsoidal height.
      || coalesce((SELECT replace(subtracting, '+step', '+step +omit_fwd') FROM surface_in_use
        WHERE altitude = b.altitude AND NOT missing), '')
      || CASE a.type WHEN 'geographic 2D' THEN ' +step +proj=pop +v_3' ELSE '' END || b.from_radians END,
  0, a.auth_name, a.code, b.auth_name, b.code, NULL, NULL,
  west, south, east, CASE WHEN all_bands THEN (SELECT max(north) FROM ign_link WHERE (source, target) = (link.source, link.target)) ELSE north END,
  CASE WHEN missing_grid IS NULL THEN accuracy + all_bands * 0.01 ELSE 0 END
FROM pair JOIN link_steps link ON link.id = pair.link JOIN spelling a ON a.rowid = pair.a JOIN spelling b ON b.rowid = pair.b, option;
INSERT INTO ign_operation (code, link) SELECT code, link FROM pair;

-- Without its file, PROJ skips a row that names a grid. A refusal behind it keeps the ballpark out.
INSERT INTO new_operation
SELECT code || '_GUARD', 'Refused: grid not found for ' || name, NULL, (SELECT steps FROM stock_refusal), 0,
  source_auth_name, source_code, target_auth_name, target_code, NULL, NULL, NULL, NULL, NULL, NULL, 999
FROM new_operation WHERE steps GLOB '*+proj=xyzgridshift*' AND west IS NULL;

INSERT OR IGNORE INTO ign_changed (table_name, auth_name, code, field, old_value)
SELECT 'helmert_transformation', stock.auth_name, stock.code, 'accuracy', accuracy
FROM ign_approximation JOIN spelling a USING (frame)
JOIN helmert_transformation_table stock ON (source_crs_auth_name, source_crs_code) = (a.auth_name, a.code)
JOIN spelling b ON (b.auth_name, b.code, b.frame) = (target_crs_auth_name, target_crs_code, 'WGS84')
WHERE abs(tx - x) < 1 AND abs(ty - y) < 1 AND abs(tz - z) < 1 AND accuracy IS NOT 10;
UPDATE helmert_transformation_table SET accuracy = 10
WHERE (auth_name, code) IN (SELECT auth_name, code FROM ign_changed WHERE field = 'accuracy');

-- EPSG's rows from NTF to the other meridian and to ED50 have IGN's figures, but their box leaves out Ouessant.
CREATE TEMP TABLE widened AS
SELECT stock.table_name, stock.auth_name, stock.code, west, south, east, north
FROM stock_operation stock
JOIN spelling a ON (a.auth_name, a.code) = (source_auth_name, source_code)
JOIN spelling b ON (b.auth_name, b.code) = (target_auth_name, target_code)
JOIN ign_area ON ign_area.frame = a.frame
WHERE stock.auth_name = 'EPSG' AND a.frame = 'NTF' AND b.frame IN ('NTF', 'ED50');
INSERT INTO ign_changed
SELECT table_name, widened.auth_name, widened.code, 'extent', extent_auth_name, extent_code
FROM widened JOIN usage ON (object_table_name, object_auth_name, object_code) = (table_name, widened.auth_name, widened.code);
INSERT INTO new_usage SELECT * FROM widened;
