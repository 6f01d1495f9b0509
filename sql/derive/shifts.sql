-- Each pair's row, as a sequence: a gate from its source to geocentric coordinates, the route's legs, and a gate
-- to its target. The gates are operations of EPSG's methods, which PROJ fits to whatever axes, units and
-- dimensions a client's CRS has. It then drops every step that does nothing, and those that undo each other.

CREATE TEMP TABLE shift_row AS
SELECT pair.rowid AS id, route, variant, pair.auth_name, reach, a, b, refused, has_itrf, route.accuracy,
  source_compound, target_compound,
  'IGN_' || CASE WHEN source_compound IS NULL THEN a.code || '_TO_' || b.code ELSE variant END || CASE WHEN variant = 'selector' THEN '_IN_FRANCE'
    WHEN variant GLOB 'guard*' THEN '_GUARD_' || substr(variant, -1) ELSE '' END AS code,
  a.name AS source_name, b.name AS target_name, a.frame AS source, b.frame AS target,
  -- As in PROJ's own rows, z is left alone unless both ends have three axes.
  CASE WHEN 'geocentric' IN (a.type, b.type) OR 'geographic 2D' NOT IN (a.type, b.type) THEN 3 ELSE 2 END AS axes,
  CASE b.purpose WHEN 'under' THEN b.detail ELSE (SELECT altitude FROM compound WHERE rowid = target_compound) END AS under
FROM pair JOIN route ON route.id = route JOIN row_end a ON a.rowid = a JOIN row_end b ON b.rowid = b;
CREATE INDEX temp.shift_row_by_id ON shift_row (id);

-- Gates

CREATE TEMP TABLE gate AS
WITH used (end, axes, is_way_in) AS (SELECT a, axes, 1 FROM shift_row UNION SELECT b, axes, 0 FROM shift_row)
SELECT used.*, auth_name, code, type, gate_auth_name, gate_code,
  'IGN_GATE_' || gate_code || '_' || axes || 'D' AS gate, 'IGN_XYZ_' || frame AS centre,
  CASE WHEN is_way_in THEN 'IN_' ELSE 'OUT_' END AS side
FROM used JOIN row_end ON row_end.rowid = end;
CREATE INDEX temp.gate_by_end ON gate (end, axes, is_way_in);

-- Around a vertical step, PROJ wants the steps between the same two CRSs to have the same name, unless a CRS is
-- called "unknown".
INSERT INTO geodetic_crs (auth_name, code, name, description, type, coordinate_system_auth_name,
  coordinate_system_code, datum_auth_name, datum_code, deprecated)
SELECT DISTINCT 'PROJ', gate, 'unknown', 'Added by proj-ign.', 'geographic ' || axes || 'D',
  'EPSG', 6420 + axes, gate_auth_name, gate_code, 1 FROM gate
UNION ALL
SELECT 'PROJ', 'IGN_XYZ_' || frame, 'unknown', 'Added by proj-ign.', 'geocentric', 'EPSG', 6500,
  auth_name, code, 1 FROM first_datum;

CREATE TEMP TABLE gate_step AS
SELECT end, axes, is_way_in, 1 AS depth, 'IGN_' || side || code || '_' || axes || 'D' AS code, 'null offset' AS method,
  auth_name AS outer_auth_name, code AS outer_code, gate AS inner_code
FROM gate WHERE type <> 'geocentric'
UNION ALL
SELECT end, axes, is_way_in, 2, 'IGN_' || side || gate_code || '_' || axes || 'D_XYZ', 'null translation', 'PROJ', gate, centre
FROM gate WHERE type <> 'geocentric'
UNION ALL
SELECT end, axes, is_way_in, 2, 'IGN_' || side || code, 'null translation', auth_name, code, centre
FROM gate WHERE type = 'geocentric';
CREATE INDEX temp.gate_step_by_end ON gate_step (end, axes, is_way_in);

-- The names are short, as they show in that of the whole operation.
INSERT INTO new_operation (code, name, method, source_auth_name, source_code, target_auth_name, target_code)
SELECT code, CASE method WHEN 'null offset' THEN 'axes' ELSE 'XYZ' END, method,
  CASE WHEN is_way_in THEN outer_auth_name ELSE 'PROJ' END, CASE WHEN is_way_in THEN outer_code ELSE inner_code END,
  CASE WHEN is_way_in THEN 'PROJ' ELSE outer_auth_name END, CASE WHEN is_way_in THEN inner_code ELSE outer_code END
FROM gate_step GROUP BY code;
INSERT OR IGNORE INTO new_step (sequence, position, step)
SELECT shift_row.code, depth - 10, gate_step.code FROM shift_row JOIN gate_step ON (end, gate_step.axes, is_way_in) = (a, shift_row.axes, 1)
UNION ALL
SELECT shift_row.code, 100 - depth, gate_step.code FROM shift_row JOIN gate_step ON (end, gate_step.axes, is_way_in) = (b, shift_row.axes, 0);

-- Beyond its gate, a compound CRS has a step to its horizontal part, and maybe a projection.
CREATE TEMP TABLE compound_end AS
SELECT shift_row.code AS sequence, -20 AS position, 1 AS inwards, compound.* FROM shift_row JOIN compound ON compound.rowid = source_compound
UNION ALL SELECT shift_row.code, 120, -1, compound.* FROM shift_row JOIN compound ON compound.rowid = target_compound;
INSERT INTO new_operation (code, name, method, steps, source_auth_name, source_code, target_auth_name, target_code)
SELECT 'IGN_PART_OF_' || code, 'altitude', 'string', '', auth_name, code, flat_auth_name, flat_code FROM compound_end WHERE inwards = 1
UNION SELECT 'IGN_PART_OF_' || code, 'altitude', 'string', '', flat_auth_name, flat_code, auth_name, code FROM compound_end WHERE inwards = -1;
INSERT INTO new_step (sequence, position, step, auth_name)
SELECT sequence, position, 'IGN_PART_OF_' || code, NULL FROM compound_end
UNION ALL SELECT sequence, position + inwards, conversion_code, conversion_auth_name FROM compound_end WHERE conversion_code IS NOT NULL;

-- Legs

CREATE TEMP TABLE frame_steps AS
SELECT ign_frame.id AS frame, name, ' +step +inv +proj=cart ' || steps AS to_geographic, ' +step +proj=cart ' || steps AS to_geocentric
FROM ign_frame JOIN ign_ellipsoid ON ign_ellipsoid.id = ellipsoid;

CREATE TEMP TABLE row_leg AS
WITH legs AS (
  SELECT shift_row.*, position, ign_leg.source AS from_frame, ign_leg.target AS to_frame, backwards, ign_leg.accuracy AS leg_accuracy,
    position = max(position) OVER whole AS is_last,
    position = min(position) FILTER (WHERE epoch IS NOT NULL) OVER whole AS checks_epoch,
    position = max(position) FILTER (WHERE epoch IS NOT NULL) OVER whole AS restores_epoch,
    coalesce((SELECT id FROM ign_shift WHERE french_part_of = shift AND variant = 'anywhere'), shift) AS shift
  FROM shift_row JOIN ign_leg USING (route) LEFT JOIN ign_shift ON ign_shift.id = shift
  WINDOW whole AS (PARTITION BY shift_row.id))
SELECT code AS sequence, position, from_frame, to_frame, reference,
  CASE position WHEN 1 THEN source_name ELSE a.name END || ' to ' || CASE WHEN is_last THEN target_name ELSE b.name END
    || ' (IGN: ' || CASE WHEN EXISTS (SELECT 1 FROM ign_shift WHERE refines = legs.shift AND side IS NOT NULL) THEN 'by group of islands'
      ELSE coalesce(grid, legs.shift, 'same coordinates') END || ')' AS name,
  CASE WHEN checks_epoch THEN epoch_steps.forwards ELSE '' END
    || CASE WHEN legs.shift IS NULL OR grid IS NOT NULL THEN a.to_geographic ELSE '' END
    || coalesce(CASE WHEN legs.backwards THEN stock_steps.backwards ELSE stock_steps.forwards END, '')
    || CASE WHEN legs.shift IS NULL OR grid IS NOT NULL THEN b.to_geocentric ELSE '' END
    || CASE WHEN restores_epoch THEN epoch_steps.backwards ELSE '' END AS steps,
  -- A selector's accuracy is on its first step. The row that stands behind it comes before every chain of
  -- stock rows that has France's own parameters. One between compound CRSs comes before PROJ's own way.
  CASE variant WHEN 'selector' THEN 0 WHEN 'anywhere' THEN min(leg_accuracy, CASE position WHEN 1 THEN 2 ELSE 0.005 END)
    ELSE leg_accuracy - CASE WHEN source_compound IS NOT NULL AND position = 1 THEN 0.001 ELSE 0 END END AS accuracy
FROM legs JOIN frame_steps a ON a.frame = from_frame JOIN frame_steps b ON b.frame = to_frame
JOIN stock_steps epoch_steps ON epoch_steps.shift = 'epoch'
LEFT JOIN ign_shift ON ign_shift.id = legs.shift LEFT JOIN stock_steps ON stock_steps.shift = legs.shift;

-- A selector's first two legs may have joined steps, which are faster. The second then does nothing.
CREATE TEMP TABLE joined_legs AS
SELECT shift_row.code AS sequence, a.to_geographic || forwards || b.to_geocentric AS steps
FROM shift_row JOIN ign_leg first ON (first.route, first.position, first.backwards) = (shift_row.route, 1, 1)
JOIN ign_leg second ON (second.route, second.position, second.backwards) = (shift_row.route, 2, 0)
JOIN stock_steps ON stock_steps.shift = first.shift || ' ' || second.shift
JOIN frame_steps a ON a.frame = first.source JOIN frame_steps b ON b.frame = second.target WHERE variant = 'selector';
UPDATE row_leg SET steps = CASE position WHEN 1 THEN joined_legs.steps ELSE '' END
FROM joined_legs WHERE joined_legs.sequence = row_leg.sequence AND position <= 2;

INSERT INTO row_leg
SELECT code, 1, source, target, NULL, 'Refused: IGN publishes no transformation from ' || a.name || ' to ' || b.name,
  printf(steps, '+ign=refuse', source, source || substr(variant, -1)), 0
FROM shift_row JOIN frame_steps a ON a.frame = source JOIN frame_steps b ON b.frame = target, stock_refusal WHERE refused;

-- On the way back from a CRS under an altitude, the point moves as it would with the geoid's height added.
INSERT INTO row_leg
SELECT code, 50, target, target, NULL, 'geoid height',
  to_geographic || printf(' +step +omit_fwd +proj=affine +s13=%s +s23=%s +step +omit_fwd %s', longitude, latitude, surface)
    || printf(' +step +omit_fwd +proj=affine +s13=%s +s23=%s +step +omit_fwd +inv %s', -longitude, -latitude, surface)
    || to_geocentric, 0
FROM shift_row JOIN frame_steps ON frame_steps.frame = target
JOIN (SELECT altitude, '+proj=vgridshift +multiplier=1 +grids=proj_ign_' || lower(grid) || '.tif,proj_ign_zero.tif +ign=height_if_known +ign_for='
  || grid AS surface FROM surface_in_use) ON altitude = under
JOIN lean ON lean.shift = (SELECT shift FROM ign_leg WHERE (route, position) = (shift_row.route, 1))
WHERE (SELECT count(DISTINCT ellipsoid) FROM ign_frame WHERE id IN (source, target)) = 2;

CREATE TEMP TABLE leg AS SELECT DISTINCT from_frame, to_frame, reference, name, steps, accuracy FROM row_leg ORDER BY 1, 2, 4, 5, 6;
CREATE INDEX temp.leg_by_name ON leg (name);
INSERT INTO new_operation (code, name, method, steps, reference, source_auth_name, source_code, target_auth_name, target_code, accuracy)
SELECT 'IGN_LEG_' || rowid, name, 'pipeline', steps, reference, 'PROJ', 'IGN_XYZ_' || from_frame, 'PROJ', 'IGN_XYZ_' || to_frame, accuracy
FROM leg;
INSERT OR IGNORE INTO new_step (sequence, position, step)
SELECT sequence, position, 'IGN_LEG_' || leg.rowid FROM row_leg JOIN leg USING (name, from_frame, to_frame, steps, accuracy);

-- The idle step that tells a guard apart (guards.sql). Its box is less than the world, which keeps the guard behind
-- the surface. The margin takes in the Scattered Islands, which EPSG's box for RGTAAF07 leaves out.
INSERT INTO new_operation (code, name, method, steps, source_auth_name, source_code, target_auth_name, target_code,
  west, south, east, north)
SELECT code || '_STEP', 'no change', 'pipeline', ' +step +proj=affine +ign_for=guards', 'PROJ', 'IGN_XYZ_' || frame,
  'PROJ', 'IGN_XYZ_' || frame, min(west) - 10, min(south) - 10, max(east) + 10, max(north) + 10
FROM row_end LEFT JOIN (
  SELECT frame, west, south, east, north FROM ign_area
  UNION ALL SELECT frame, west, south, east, north FROM frame_box WHERE frame IN (SELECT frame FROM ign_area)) USING (frame)
WHERE purpose = 'spare' GROUP BY frame;
INSERT INTO new_step (sequence, position, step)
SELECT shift_row.code, CASE row_end.rowid WHEN a THEN -1 ELSE 50 END, row_end.code || '_STEP'
FROM shift_row JOIN row_end ON row_end.rowid IN (a, b) WHERE purpose = 'spare';

-- The selectors' first step. PROJ sees its grid, and so keeps its ballpark for the points that it fails.
CREATE TEMP TABLE selector AS
SELECT DISTINCT code, source, coalesce(
    (SELECT accuracy FROM selector_accuracy WHERE frame = target),
    CASE WHEN has_itrf THEN shift_row.accuracy ELSE (SELECT min(accuracy) FROM selector_accuracy) END) AS accuracy,
  shift_row.accuracy AS true_accuracy
FROM shift_row WHERE variant = 'selector';
INSERT INTO new_operation (code, name, method, steps, source_auth_name, source_code, target_auth_name, target_code,
  west, south, east, north, accuracy)
SELECT code || '_CHECK', printf('In France only, good to %g m', true_accuracy), 'string', to_geographic || france || to_geocentric,
  'PROJ', 'IGN_XYZ_' || source, 'PROJ', 'IGN_XYZ_' || source, west, south, east, north, accuracy
FROM selector JOIN frame_steps ON frame = source, mask;
INSERT INTO new_step (sequence, position, step) SELECT code, 0, code || '_CHECK' FROM selector;

-- Rows

INSERT INTO new_sequence (auth_name, code, name, source_auth_name, source_code, target_auth_name, target_code, reach)
SELECT shift_row.auth_name, shift_row.code,
  coalesce((SELECT group_concat(name, ' + ') FROM (
    SELECT name FROM new_step JOIN new_operation ON new_operation.code = CAST(step AS TEXT)
    WHERE sequence = shift_row.code AND position BETWEEN 0 AND 10 ORDER BY position)), ''),
  coalesce(old.auth_name, a.auth_name), coalesce(old.code, a.code), coalesce(new.auth_name, b.auth_name), coalesce(new.code, b.code), reach
FROM shift_row JOIN row_end a ON a.rowid = a JOIN row_end b ON b.rowid = b
LEFT JOIN compound old ON old.rowid = source_compound LEFT JOIN compound new ON new.rowid = target_compound;
UPDATE new_sequence SET (west, south, east, north) = (SELECT west, south, east, north FROM mask)
WHERE code IN (SELECT code FROM selector);

-- The row behind a selector has the box of EPSG's own row for France.
CREATE TEMP VIEW france_box AS SELECT west, south, east, north FROM box_of WHERE (table_name, auth_name, code) = ('geodetic_crs', 'EPSG', 4171);
UPDATE new_sequence SET (west, south, east, north) = (SELECT * FROM france_box)
WHERE code IN (SELECT code FROM shift_row WHERE variant IN ('anywhere', 'arrival'));
UPDATE new_operation SET (west, south, east, north) = (SELECT * FROM france_box)
WHERE code IN (SELECT step FROM new_step JOIN shift_row ON code = sequence WHERE variant = 'arrival' AND position = 1);

INSERT INTO superseded
SELECT 'concatenated_operation', one.auth_name, code, other.auth_name, code
FROM new_sequence one JOIN new_sequence other USING (code) WHERE one.auth_name <> other.auth_name;
