-- What the other files of this folder share. They also read two tables that `proj-ign db` writes ahead of
-- the patch: option (the version) and installed (the grids at hand, in lower case).

-- The release of PROJ that the database comes with, as in 901.1 for 9.1.1.
CREATE TEMP VIEW proj (release) AS
SELECT CAST(value AS INTEGER) * 100 + substr(value, instr(value, '.') + 1) FROM metadata WHERE key = 'PROJ.VERSION';

-- Each live geodetic CRS of a frame. PROJ finds the rows of a datum's main one from all the others.
CREATE TEMP TABLE spelling (
  auth_name TEXT NOT NULL,
  code INTEGER_OR_TEXT NOT NULL,
  frame TEXT NOT NULL,
  name TEXT NOT NULL,
  type TEXT NOT NULL,
  datum_auth_name TEXT NOT NULL,
  datum_code INTEGER_OR_TEXT NOT NULL,
  is_main INTEGER NOT NULL,
  PRIMARY KEY (auth_name, code)
);
CREATE INDEX temp.spelling_by_frame ON spelling (frame);

-- Each vertical CRS of a system of altitudes. For a `former` one, see systems.sql.
CREATE TEMP TABLE altitude_code (
  auth_name TEXT NOT NULL,
  code INTEGER_OR_TEXT NOT NULL,
  altitude TEXT NOT NULL,
  name TEXT NOT NULL,
  is_former INTEGER NOT NULL DEFAULT 0,
  PRIMARY KEY (auth_name, code)
);

-- sql/generate fills these two: the text of each shift from either end, and how its way back leans with the height.
CREATE TEMP TABLE stock_steps (shift TEXT PRIMARY KEY, forwards TEXT NOT NULL, backwards TEXT NOT NULL);
CREATE TEMP TABLE lean (shift TEXT PRIMARY KEY, longitude REAL NOT NULL, latitude REAL NOT NULL);

-- It also names the NTv2 twin of each grid of offsets that those steps read. PROJ 9.1 reads NTv2 up to twice as fast
-- as TIFF. Older releases read it twenty times slower, and newer ones read both alike.
CREATE TEMP TABLE ntv2_twin (tiff TEXT NOT NULL, ntv2 TEXT NOT NULL);
CREATE TEMP TRIGGER take_ntv2_twin AFTER INSERT ON ntv2_twin WHEN (SELECT CAST(release AS INTEGER) FROM proj) = 901
BEGIN
  UPDATE stock_steps SET forwards = replace(forwards, new.tiff, new.ntv2), backwards = replace(backwards, new.tiff, new.ntv2);
END;

-- Single operations on their way to PROJ's tables. One that is not live only serves as a step of a sequence.
-- A `pipeline` is a transformation whose grids PROJ does not see; a `string` shows them, and takes no position.
-- Without a box, an operation holds everywhere: PROJ hands back unchanged a point that no box holds.
CREATE TEMP TABLE new_operation (
  auth_name TEXT NOT NULL DEFAULT 'PROJ_IGN',
  code TEXT NOT NULL,
  name TEXT NOT NULL,
  method TEXT NOT NULL CHECK (method IN ('pipeline', 'string', 'null offset', 'null translation', 'geoid', 'height offset')),
  steps TEXT, grid TEXT, reference TEXT,
  source_auth_name TEXT NOT NULL, source_code INTEGER_OR_TEXT NOT NULL,
  target_auth_name TEXT NOT NULL, target_code INTEGER_OR_TEXT NOT NULL,
  position_auth_name TEXT, position_code INTEGER_OR_TEXT,
  west REAL, south REAL, east REAL, north REAL,
  accuracy REAL DEFAULT 0,
  is_live INTEGER NOT NULL DEFAULT 0,
  PRIMARY KEY (code, auth_name)
);

-- Concatenated operations. PROJ chains any two rows that meet at a CRS, if their boxes meet too. So `reach` is
-- 'chained', or 'alone' for a row without a box of its own, which then has its steps'. A row that is 'apart' is
-- also left out when PROJ lists all the rows that end at a vertical CRS.
CREATE TEMP TABLE new_sequence (
  auth_name TEXT NOT NULL DEFAULT 'PROJ_IGN',
  code TEXT NOT NULL,
  name TEXT NOT NULL,
  source_auth_name TEXT NOT NULL, source_code INTEGER_OR_TEXT NOT NULL,
  target_auth_name TEXT NOT NULL, target_code INTEGER_OR_TEXT NOT NULL,
  reach TEXT NOT NULL CHECK (reach IN ('chained', 'alone', 'apart')),
  west REAL, south REAL, east REAL, north REAL,
  accuracy REAL,
  PRIMARY KEY (code, auth_name)
);

-- A step is a new_operation, unless it has an authority.
CREATE TEMP TABLE new_step (
  sequence TEXT NOT NULL, position INTEGER NOT NULL, step INTEGER_OR_TEXT NOT NULL, auth_name TEXT,
  PRIMARY KEY (sequence, position)
) WITHOUT ROWID;

CREATE TEMP TABLE superseded (table_name, auth_name, code, new_auth_name, new_code);

-- The area of each new CRS and operation.
CREATE TEMP TABLE new_usage (
  table_name TEXT, auth_name TEXT, code INTEGER_OR_TEXT, west REAL, south REAL, east REAL, north REAL,
  PRIMARY KEY (table_name, auth_name, code)
);

CREATE TEMP VIEW box_of AS
SELECT object_table_name AS table_name, object_auth_name AS auth_name, object_code AS code,
  west_lon AS west, south_lat AS south, east_lon AS east, north_lat AS north
FROM usage JOIN extent ON (extent.auth_name, extent.code) = (extent_auth_name, extent_code)
UNION ALL SELECT * FROM new_usage;

CREATE TEMP TABLE stock_operation AS
SELECT table_name, auth_name, code, source_crs_auth_name AS source_auth_name, source_crs_code AS source_code,
  target_crs_auth_name AS target_auth_name, target_crs_code AS target_code, accuracy
FROM coordinate_operation_view WHERE deprecated = 0;
CREATE INDEX temp.stock_by_ends ON stock_operation (source_code, target_code);

-- Steps that fail every point, in both directions, with one of PROJ's errors and without a word on its log: an
-- inverse step reports an infinite z. printf() takes the tag from which the module builds its own step, then twice
-- what is refused, so that PROJ does not cancel one refusal against the inverse of another.
CREATE TEMP VIEW stock_refusal (steps) AS VALUES (
  ' +step +proj=affine %s +ign_for=%s +step +proj=affine +zoff=1e999 +ign=none'
  || ' +step +inv +proj=affine +zoff=2e999 +ign=none +ign_for=%s');

-- Steps that fail outside France or inside it (sql/generate/border.h), and a box around France. Around other
-- steps, the check comes first in each direction. PROJ does not see a grid that is given to the whole pipeline.
CREATE TEMP VIEW mask AS
WITH step (words) AS (VALUES ('+proj=vgridshift +multiplier=1 +grids=proj_ign_'))
SELECT ' +step ' || words || 'france.tif' AS france, ' +step ' || words || 'abroad.tif' AS abroad,
  ' +grids=proj_ign_abroad.tif +step +proj=vgridshift +multiplier=1' AS unseen_abroad,
  ' +step +omit_inv ' || words || 'france.tif' AS before_france, ' +step +omit_fwd ' || words || 'france.tif' AS after_france,
  -5.5 AS west, 41.2 AS south, 9.9 AS east, 51.3 AS north
FROM step;
