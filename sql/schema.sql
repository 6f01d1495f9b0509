-- The registry's own tables. territories/ fills them, routes.sql chains their links, and derive/
-- turns them into PROJ's rows.
-- Sources: "Circé" is the metadata of IGN's Circé 5.5.0; "Repères" is IGN's "Repères de référence
-- géodésiques en France" (version 9, 2022). Boxes are in degrees from Greenwich, limits included.

CREATE TABLE ign_territory (
  id TEXT PRIMARY KEY,
  name TEXT NOT NULL
);

-- `steps` is how PROJ writes the ellipsoid in a pipeline: two steps cancel only if they read alike.
CREATE TABLE ign_ellipsoid (
  id TEXT PRIMARY KEY,
  epsg INTEGER NOT NULL,
  semi_major REAL NOT NULL,
  inverse_flattening REAL NOT NULL,
  steps TEXT NOT NULL
);

-- A geodetic frame, under Circé's name for it. One without a territory is shared with other countries.
-- dimensions, as in Circé: 2 without ellipsoidal heights, 3 with, 4 with an epoch too.
CREATE TABLE ign_frame (
  id TEXT PRIMARY KEY,
  name TEXT NOT NULL,
  territory TEXT,
  dimensions INTEGER NOT NULL CHECK (dimensions IN (2, 3, 4)),
  ellipsoid TEXT NOT NULL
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

-- The meridian of Paris.
CREATE TABLE ign_paris (longitude REAL NOT NULL);

-- Angles are in degrees from Greenwich. The patch adds those that are not `in_proj`. One that other countries use
-- too has a box. An id that is a number is that of EPSG's conversion.
CREATE TABLE ign_projection (
  id TEXT PRIMARY KEY,
  name TEXT NOT NULL,
  method TEXT NOT NULL CHECK (method IN ('lambert tangent', 'lambert secant', 'polar tangent', 'polar secant',
    'transverse mercator', 'gauss laborde', 'azimuthal', 'mercator', 'web mercator')),
  latitude REAL NOT NULL, longitude REAL NOT NULL, scale REAL, parallel_1 REAL, parallel_2 REAL,
  easting REAL NOT NULL, northing REAL NOT NULL,
  in_proj INTEGER NOT NULL DEFAULT 0,
  is_french INTEGER NOT NULL DEFAULT 1,
  west REAL, south REAL, east REAL, north REAL
);

-- An id of Circé's lists or of IGN's documents, with its usual EPSG code. It is created under IGNF where
-- PROJ lacks it, on `base` (by default the frame's id + 'G') with `projection`. Without a box, it has its
-- frame's.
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
  PRIMARY KEY (id, territory),
  CHECK ((kind = 'projected') = (projection IS NOT NULL))
);

-- A set of parameters, with IERS signs: metres, ppm and arc-seconds, and their yearly rates from `epoch`.
-- With a `grid`, x, y and z start its iteration, and apply alone outside it. `is_level` says that the grid adds
-- nothing vertical to them. `way_back` names the set that is published for the other direction.
-- A set that `refines` another takes its place inside its own grid, or on one `side` of a parallel or a
-- meridian, the `boundary`, which runs in open water. `precision_code` is Circé's.
CREATE TABLE ign_shift (
  id TEXT PRIMARY KEY,
  source TEXT NOT NULL,
  target TEXT NOT NULL,
  x REAL NOT NULL, y REAL NOT NULL, z REAL NOT NULL,
  s REAL NOT NULL DEFAULT 0, rx REAL NOT NULL DEFAULT 0, ry REAL NOT NULL DEFAULT 0, rz REAL NOT NULL DEFAULT 0,
  dx REAL NOT NULL DEFAULT 0, dy REAL NOT NULL DEFAULT 0, dz REAL NOT NULL DEFAULT 0, ds REAL NOT NULL DEFAULT 0,
  drx REAL NOT NULL DEFAULT 0, dry REAL NOT NULL DEFAULT 0, drz REAL NOT NULL DEFAULT 0,
  epoch REAL,
  grid TEXT,
  is_level INTEGER NOT NULL DEFAULT 0,
  -- The shift whose grid this one's is cut from, along France's border.
  french_part_of TEXT,
  way_back TEXT,
  refines TEXT,
  side TEXT CHECK (side IN ('north', 'south', 'east', 'west')),
  boundary REAL,
  -- A place where the set holds, on the source frame. Only one with a `side` needs it.
  longitude REAL, latitude REAL,
  precision_code INTEGER,
  accuracy REAL NOT NULL,
  -- 0 for a shift that serves only where ign_link names it.
  is_link INTEGER NOT NULL DEFAULT 1,
  reference TEXT NOT NULL
);

-- Two frames that one shift joins, or that coincide if it is NULL. Each shift adds its own link. A spelling of
-- 'IGNF' keeps the link to IGNF's codes for that end, and 'EPSG' to all the others. routes.sql chains the links.
CREATE TABLE ign_link (
  id INTEGER PRIMARY KEY,
  source TEXT NOT NULL,
  target TEXT NOT NULL,
  shift TEXT,
  source_spelling TEXT CHECK (source_spelling IN ('IGNF', 'EPSG')),
  target_spelling TEXT CHECK (target_spelling IN ('IGNF', 'EPSG')),
  accuracy REAL NOT NULL
);

-- The years in which a survey can have been made. A point with another epoch, or none, is taken at `usual`.
-- Epochs are changed in the frame `hub`, which Circé says is good to `plate_accuracy`.
CREATE TABLE ign_epochs (
  first REAL NOT NULL, last REAL NOT NULL, usual REAL NOT NULL, hub TEXT NOT NULL, plate_accuracy REAL NOT NULL
);

-- Frames for which IGN publishes no transformation: to `modern_frame` and to WGS 84, points are refused.
CREATE TABLE ign_unlinked (
  frame TEXT PRIMARY KEY,
  modern_frame TEXT
);

-- The translations to WGS 84 of Repères 4.6, good to 10 m, which old definitions carry.
CREATE TABLE ign_approximation (
  frame TEXT PRIMARY KEY,
  x REAL NOT NULL, y REAL NOT NULL, z REAL NOT NULL
);

-- Rotation of the plate under a territory, in ITRF2014, in milliarc-seconds a year (Circé, PMM).
CREATE TABLE ign_plate (
  territory TEXT PRIMARY KEY,
  rx REAL NOT NULL, ry REAL NOT NULL, rz REAL NOT NULL
);

-- A system of altitudes. If `id` is IGN's, it is created under IGNF where PROJ lacks it; `twin` is its other IGNF id.
-- `frame` is the territory's modern one. A system that is `shared` with other countries is served in its box only.
CREATE TABLE ign_altitude (
  id TEXT NOT NULL,
  territory TEXT NOT NULL,
  frame TEXT NOT NULL,
  name TEXT NOT NULL,
  epsg INTEGER,
  twin TEXT,
  id_is_igns INTEGER NOT NULL DEFAULT 1,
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

-- target = source + the grid's value, or + offset. With slopes (arc-seconds) from an origin (degrees), the build
-- makes the grid from them.
CREATE TABLE ign_levelling (
  source TEXT NOT NULL,
  target TEXT NOT NULL,
  grid TEXT,
  offset REAL,
  latitude REAL, longitude REAL, north_slope REAL, east_slope REAL,
  precision_code INTEGER,
  accuracy REAL NOT NULL,
  reference TEXT NOT NULL,
  PRIMARY KEY (source, target)
);

-- Names that old files give to PROJ's objects.
CREATE TABLE ign_name (
  table_name TEXT NOT NULL,
  auth_name TEXT NOT NULL DEFAULT 'EPSG',
  code INTEGER_OR_TEXT NOT NULL,
  name TEXT NOT NULL
);

-- A point per territory whose result is known, for `proj-ign doctor`, in the order of each CRS's axes.
-- Without a result, it must be refused.
CREATE TABLE ign_known_point (
  territory TEXT NOT NULL,
  source TEXT NOT NULL, x1 REAL NOT NULL, y1 REAL NOT NULL, z1 REAL,
  target TEXT NOT NULL, x2 REAL, y2 REAL, z2 REAL
);
