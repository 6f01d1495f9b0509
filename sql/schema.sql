-- The registry's own tables. territories/ fills them, and derive/ turns them into PROJ's rows.
-- Sources: "Circé" is the metadata of IGN's Circé 5.5.0; "Repères" is IGN's "Repères de référence
-- géodésiques en France" (version 9, 2022). Boxes are in degrees from Greenwich, limits included.

CREATE TABLE ign_territory (
  id TEXT PRIMARY KEY,
  name TEXT NOT NULL
);

-- A geodetic frame, under Circé's name for it. One without a territory is shared with other countries.
-- dimensions, as in Circé: 2 without ellipsoidal heights, 3 with, 4 with an epoch too.
CREATE TABLE ign_frame (
  id TEXT PRIMARY KEY,
  name TEXT NOT NULL,
  territory TEXT,
  dimensions INTEGER NOT NULL CHECK (dimensions IN (2, 3, 4))
);

-- Every geodetic CRS on one of these datums is a spelling of the frame. New ones are put on the first.
CREATE TABLE ign_datum (
  frame TEXT NOT NULL,
  auth_name TEXT NOT NULL,
  code INTEGER_OR_TEXT NOT NULL,
  UNIQUE (auth_name, code)
);

-- IGNF CRSs that PROJ files under the wrong datum.
CREATE TABLE ign_misfiled (
  code TEXT PRIMARY KEY,
  datum_auth_name TEXT NOT NULL,
  datum_code INTEGER_OR_TEXT NOT NULL
);

-- Where Circé accepts a frame's coordinates.
CREATE TABLE ign_area (
  frame TEXT NOT NULL,
  territory TEXT NOT NULL,
  west REAL NOT NULL, south REAL NOT NULL, east REAL NOT NULL, north REAL NOT NULL,
  PRIMARY KEY (frame, territory)
);

-- A projection that EPSG lacks. Angles are in degrees, from the CRS's prime meridian.
CREATE TABLE ign_projection (
  id TEXT PRIMARY KEY,
  name TEXT NOT NULL,
  method TEXT NOT NULL CHECK (method IN ('lambert tangent', 'lambert secant', 'polar tangent', 'polar secant')),
  latitude REAL NOT NULL, longitude REAL NOT NULL, scale REAL, parallel_1 REAL, parallel_2 REAL,
  easting REAL NOT NULL, northing REAL NOT NULL
);

-- An id of Circé's lists or of IGN's documents, with its usual EPSG code. It is created under IGNF where
-- PROJ lacks it, on `base` (by default the frame's id + 'G') with `projection` (an EPSG conversion, or an
-- ign_projection). Without a box, it has its frame's.
CREATE TABLE ign_system (
  id TEXT NOT NULL,
  territory TEXT NOT NULL,
  frame TEXT NOT NULL,
  kind TEXT NOT NULL DEFAULT 'projected' CHECK (kind IN ('geocentric', 'geographic', 'paris', 'projected')),
  name TEXT NOT NULL,
  epsg INTEGER,
  projection INTEGER_OR_TEXT,
  base TEXT,
  west REAL, south REAL, east REAL, north REAL,
  PRIMARY KEY (id, territory)
);

-- A set of parameters, with IERS signs: metres, ppm and arc-seconds, and their yearly rates from `epoch`.
-- With a `grid`, x, y and z start its iteration, and apply alone outside it unless the shift has a box.
-- Shifts that share their frames each have a box; `north_of_z` then tells them apart in geocentric metres.
-- `way_back` names the set that is published for the other direction. `precision_code` is Circé's.
CREATE TABLE ign_shift (
  id TEXT PRIMARY KEY,
  source TEXT NOT NULL,
  target TEXT NOT NULL,
  x REAL NOT NULL, y REAL NOT NULL, z REAL NOT NULL,
  s REAL NOT NULL DEFAULT 0, rx REAL NOT NULL DEFAULT 0, ry REAL NOT NULL DEFAULT 0, rz REAL NOT NULL DEFAULT 0,
  dy REAL NOT NULL DEFAULT 0, dz REAL NOT NULL DEFAULT 0,
  drx REAL NOT NULL DEFAULT 0, dry REAL NOT NULL DEFAULT 0, drz REAL NOT NULL DEFAULT 0,
  epoch REAL,
  grid TEXT,
  way_back TEXT,
  west REAL, south REAL, east REAL, north REAL, north_of_z REAL,
  precision_code INTEGER,
  accuracy REAL NOT NULL,
  -- 0 for a shift that serves only where ign_link names it.
  is_link INTEGER NOT NULL DEFAULT 1,
  reference TEXT NOT NULL
);

-- A route between two frames: up to two shifts, the one marked `backwards` run from its target. With none,
-- the frames coincide. A spelling of 'IGNF' keeps the link to IGNF's codes for that end, and 'EPSG' to all
-- the others. A link that is `refused` stands where PROJ would hand points back unchanged.
CREATE TABLE ign_link (
  id INTEGER PRIMARY KEY,
  source TEXT NOT NULL,
  target TEXT NOT NULL,
  first_shift TEXT,
  second_shift TEXT,
  backwards TEXT,
  source_spelling TEXT CHECK (source_spelling IN ('IGNF', 'EPSG')),
  target_spelling TEXT CHECK (target_spelling IN ('IGNF', 'EPSG')),
  west REAL, south REAL, east REAL, north REAL,
  accuracy REAL NOT NULL,
  refused INTEGER NOT NULL DEFAULT 0
);

-- Frames for which IGN publishes no transformation: to `modern_frame` and to WGS 84, points are refused.
CREATE TABLE ign_unlinked (
  frame TEXT PRIMARY KEY,
  modern_frame TEXT
);

-- The translations to WGS 84 of Repères 4.6, good to 10 m. They are in PROJ, some with another accuracy.
CREATE TABLE ign_approximation (
  frame TEXT PRIMARY KEY,
  x REAL NOT NULL, y REAL NOT NULL, z REAL NOT NULL
);

-- Rotation of the plate under a territory, in ITRF2014, in milliarc-seconds a year (Circé, PMM).
CREATE TABLE ign_plate (
  territory TEXT PRIMARY KEY,
  rx REAL NOT NULL, ry REAL NOT NULL, rz REAL NOT NULL
);

-- A system of altitudes. `id` is created under IGNF where PROJ lacks it; `twin` is its other IGNF id.
-- `frame` is the territory's modern one. A system that is `shared` with other countries is served in its box only.
CREATE TABLE ign_altitude (
  id TEXT NOT NULL,
  territory TEXT NOT NULL,
  frame TEXT NOT NULL,
  name TEXT NOT NULL,
  epsg INTEGER,
  twin TEXT,
  shared INTEGER NOT NULL DEFAULT 0,
  west REAL, south REAL, east REAL, north REAL,
  PRIMARY KEY (id, territory)
);

-- A geoid surface: h = H + N. `stands_in` while the current one is not installed; `older` ones are used on
-- request only. Grids are named as IGN's files are.
CREATE TABLE ign_surface (
  grid TEXT PRIMARY KEY,
  altitude TEXT NOT NULL,
  territory TEXT NOT NULL,
  role TEXT NOT NULL DEFAULT 'current' CHECK (role IN ('current', 'stands_in', 'older')),
  accuracy REAL NOT NULL,
  -- Of the ellipsoidal heights, where it is not the altitude's own.
  frame TEXT
);

-- target = source + the grid's value, or + offset + slopes (arc-seconds) from an origin (degrees).
-- The radii are the metres per radian of latitude and of longitude at that origin.
CREATE TABLE ign_levelling (
  source TEXT NOT NULL,
  target TEXT NOT NULL,
  grid TEXT,
  offset REAL,
  latitude REAL, longitude REAL, north_slope REAL, east_slope REAL, north_radius REAL, east_radius REAL,
  precision_code INTEGER,
  accuracy REAL NOT NULL,
  reference TEXT NOT NULL,
  PRIMARY KEY (source, target)
);

-- Parts of the globe that stay with a neighbour's ED50 rows when France is cut out of them.
CREATE TABLE ign_abroad (
  id INTEGER PRIMARY KEY,
  side TEXT NOT NULL CHECK (side IN ('south', 'north')),
  west REAL NOT NULL, south REAL NOT NULL, east REAL NOT NULL, north REAL NOT NULL
);

-- Names that old files give to PROJ's objects.
CREATE TABLE ign_alias (
  table_name TEXT NOT NULL,
  epsg INTEGER NOT NULL,
  name TEXT NOT NULL
);

-- A point per territory whose result is known, for `proj-ign doctor`, in the order of each CRS's axes.
-- Without a result, it must be refused.
CREATE TABLE ign_known_point (
  territory TEXT NOT NULL,
  source TEXT NOT NULL, x1 REAL NOT NULL, y1 REAL NOT NULL, z1 REAL,
  target TEXT NOT NULL, x2 REAL, y2 REAL, z2 REAL
);
