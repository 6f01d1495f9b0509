-- What the other files of this folder share. They also read two tables that `proj-ign db` writes ahead of
-- the patch: option (plugin: 1 or 0) and installed (the grids at hand, in lower case).

-- Each geodetic CRS of a frame. `altitude` marks a private one: see systems.sql.
CREATE TABLE ign_spelling (
  auth_name TEXT NOT NULL,
  code INTEGER_OR_TEXT NOT NULL,
  frame TEXT NOT NULL,
  name TEXT NOT NULL,
  type TEXT NOT NULL,
  datum TEXT NOT NULL,
  ellipsoid TEXT NOT NULL,
  latitude_first INTEGER NOT NULL,
  from_paris INTEGER NOT NULL,
  altitude TEXT,
  PRIMARY KEY (auth_name, code)
);

-- Each vertical CRS of a system of altitudes.
CREATE TABLE ign_altitude_code (
  auth_name TEXT NOT NULL,
  code INTEGER_OR_TEXT NOT NULL,
  altitude TEXT NOT NULL,
  name TEXT NOT NULL,
  PRIMARY KEY (auth_name, code)
);

-- What each PROJ:IGN_* operation is made of: a link, or a surface and a levelling (by its target).
CREATE TABLE ign_operation (
  code TEXT PRIMARY KEY,
  link INTEGER,
  surface TEXT,
  levelling_source TEXT,
  levelling_target TEXT
);

-- Operations on their way to other_transformation. Without a box, one holds everywhere: PROJ hands back
-- unchanged a point that no box holds, and a lone candidate is also the quickest to create and to run.
CREATE TEMP TABLE new_operation (
  code TEXT PRIMARY KEY, name TEXT NOT NULL, reference TEXT, steps TEXT NOT NULL, is_vertical INTEGER NOT NULL,
  source_auth_name TEXT, source_code INTEGER_OR_TEXT, target_auth_name TEXT, target_code INTEGER_OR_TEXT,
  position_auth_name TEXT, position_code INTEGER_OR_TEXT,
  west REAL, south REAL, east REAL, north REAL, accuracy REAL NOT NULL
);

-- The area of each new object.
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
CREATE INDEX temp.stock_by_source ON stock_operation (source_auth_name, source_code);
CREATE INDEX temp.stock_by_target ON stock_operation (target_auth_name, target_code);

-- A stock step that fails every point, in both directions: PROJ takes an infinite x for a failure.
CREATE TEMP VIEW stock_refusal (steps) AS VALUES (' +step +proj=set +v_1=1e999 +v_2=1e999 +v_3=1e999');
