"""ST_Transform on a PostgreSQL of the test's own, set up as in docs/postgis.md."""
import json
import math
import os
import pwd
import re
import secrets
import shutil
import socket
import tempfile
from pathlib import Path

import pytest

from client_cases import ALTITUDES, BREST, CHAMONIX, PLANE, RUN, circe, each
from harness import DATA, PREFIX, SOURCE, User, read_table
from installations import MODES

PROGRAMS = max(Path("/usr/lib/postgresql").glob("*/bin"), key=lambda folder: float(folder.parent.name))

# Systems that spatial_ref_sys may lack. PostGIS hands PROJ the authority's code, else the text of proj4text.
ADDED_SRIDS = {"IGNF:RGTAAFUTM54S": 900001, "EPSG:9794+5720": 900002, "IGNF:CROZ63UTM39S": 900003}
ADD_SYSTEMS = """
INSERT INTO spatial_ref_sys (srid, auth_name, auth_srid) VALUES (2986, 'EPSG', 2986), (9781, 'EPSG', 9781)
  ON CONFLICT DO NOTHING;
INSERT INTO spatial_ref_sys (srid, proj4text) VALUES (900001, 'IGNF:RGTAAFUTM54S'), (900002, 'EPSG:9794+5720'),
  (900003, 'IGNF:CROZ63UTM39S');
"""
IN_PARALLEL = """
SET max_parallel_workers_per_gather = 2; SET parallel_leader_participation = off;
SET parallel_setup_cost = 0; SET parallel_tuple_cost = 0; SET min_parallel_table_scan_size = 0;
"""


class Server:
    def __init__(self, folder):
        self.user = User(folder)
        self.cluster = folder / "cluster"
        # PostgreSQL refuses to run as root.
        nobody = pwd.getpwnam("nobody")
        self.account = {"user": nobody.pw_uid, "group": nobody.pw_gid, "extra_groups": []} if os.geteuid() == 0 else {}
        if self.account:
            os.chown(folder, nobody.pw_uid, nobody.pw_gid)
        with socket.create_server(("127.0.0.1", 0)) as free:
            port = free.getsockname()[1]
        self.user.env.update(PGHOST="127.0.0.1", PGPORT=str(port), PGUSER="test", PGPASSWORD=secrets.token_hex(),
                             PGDATABASE="postgres", PGDATA=str(self.cluster))

    def run(self, program, *arguments, **options):
        return self.user.run(PROGRAMS / program, *arguments, **self.account, **options)

    def create(self):
        password = self.user.home / "password"
        password.write_text(self.user.env["PGPASSWORD"])
        password.chmod(0o644)
        self.run("initdb", "--no-sync", "--username=test", "--auth=scram-sha-256", f"--pwfile={password}")
        with open(self.cluster / "postgresql.conf", "a") as settings:
            settings.write("listen_addresses = '127.0.0.1'\nunix_socket_directories = ''\nfsync = off\njit = off\n")

    def start(self, environment):
        self.run("pg_ctl", "start", "--wait", "--log=log", env=environment)

    def stop(self):
        self.run("pg_ctl", "stop", "--mode=fast", status=None)

    def sql(self, text, **options):
        return self.run("psql", "-XAtq", "--set=ON_ERROR_STOP=1", input=text, **options)


@pytest.fixture(scope="module")
def cluster():
    # pytest's own folders, and often the build tree, are closed to other accounts.
    with tempfile.TemporaryDirectory(prefix="proj-ign-postgis-") as folder:
        server = Server(Path(folder))
        shutil.copytree(PREFIX, server.user.home / "prefix")
        server.create()
        try:
            server.start({})
            server.sql(f"CREATE EXTENSION postgis; {ADD_SYSTEMS} CREATE DATABASE blank TEMPLATE postgres")
        finally:
            server.stop()
        yield server


@pytest.fixture(scope="module")
def server(cluster, request):
    mode = MODES[request.param]
    said = cluster.user.run("prefix/bin/proj-ign", "db", "patch", *mode, "--output", request.param).stdout
    try:
        cluster.start(dict(line.strip().split("=", 1) for line in said.splitlines()[1:]))
        yield cluster
    finally:
        cluster.stop()


with_and_without_module = pytest.mark.parametrize("server", RUN, indirect=True)


def srid(system):
    return ADDED_SRIDS.get(system) or int(system.removeprefix("EPSG:"))


def point(system, coordinates):
    return f"ST_SetSRID(ST_MakePoint({', '.join(map(str, coordinates))}), {srid(system)})"


def coordinates_of(geometry):
    return f"ST_AsGeoJSON({geometry}, 12, 0)::json ->> 'coordinates'"


@with_and_without_module
@each(PLANE | ALTITUDES)
def test_st_transform(server, case):
    moved = f"ST_Transform({point(case.source, case.given)}, {srid(case.target)})"
    assert json.loads(server.sql(f"SELECT {coordinates_of(moved)}").stdout) == circe(case)


@with_and_without_module
@each({"Brest to GPS": PLANE["Brest to GPS"], "Chamonix": CHAMONIX})
def test_parallel_workers(server, case):
    """The leader takes no part, so every point is a worker's. Lines go through PROJ's array call."""
    vertex = point(case.source, case.given)
    moved = coordinates_of(f"ST_EndPoint(ST_Transform(line, {srid(case.target)}))")
    plan = server.sql(f"""{IN_PARALLEL}
        DROP TABLE IF EXISTS survey, moved;
        CREATE TABLE survey AS SELECT ST_MakeLine(array_fill({vertex}, ARRAY[40])) AS line FROM generate_series(1, 500);
        EXPLAIN (ANALYZE, VERBOSE, FORMAT JSON) CREATE TABLE moved AS SELECT {moved} AS point FROM survey;""").stdout
    gather = json.loads(plan)[0]["Plan"]
    assert gather["Workers Launched"] == 2 and gather["Actual Rows"] == 500
    assert "st_transform" in gather["Plans"][0]["Output"][0]
    answers = server.sql("SELECT DISTINCT point FROM moved").stdout.splitlines()
    assert answers and [json.loads(answer) for answer in answers] == [circe(case)] * len(answers)


@with_and_without_module
def test_a_polygon_wider_than_the_grid_is_transformed(server):
    europe = f"ST_Segmentize(ST_MakeEnvelope(-800e3, 5100e3, 2700e3, 8600e3, {srid(BREST.target)}), 50e3)"
    area = server.sql(f"SELECT ST_Area(ST_Transform({europe}, {srid(BREST.source)}))").stdout
    assert float(area) == pytest.approx(3500e3 ** 2, rel=0.01)


@with_and_without_module
def test_a_point_without_an_epoch_goes_where_a_vertex_of_a_line_does(server):
    """PostGIS passes an epoch of 0 with a point, and none with a line."""
    for geometry in "POINT(2 46)", "LINESTRING(2 46, 2 46)":
        moved = f"ST_GeometryN(ST_Points(ST_Transform('SRID=9000;{geometry}', 2154)), 1)"
        found = json.loads(server.sql(f"SELECT {coordinates_of(moved)}").stdout)
        assert found == pytest.approx([622608.760, 6544963.506], abs=0.001)


@with_and_without_module
def test_a_frame_without_a_published_link_is_an_error(server):
    done = server.sql(f"SELECT ST_Transform({point('IGNF:CROZ63UTM39S', (560000, 4860000))}, 7076)", status=3)
    assert "ERROR:  transform:" in done.stderr


@with_and_without_module
def test_a_height_outside_its_grid_is_an_error(server):
    corsica = point("EPSG:9781", (8.74, 41.92, 100))
    done = server.sql(f"SELECT ST_Transform({corsica}, {srid('EPSG:9794+5720')})", status=3)
    assert "ERROR:  transform:" in done.stderr


MIGRATION = (PREFIX / "share/proj-ign/migrate.sql").read_text()
on_one_server = pytest.mark.parametrize("server", list(RUN)[:1], indirect=True)
AT_BREST = "'SRID=27572;POINT(95655.15 2398672.67)'"
ZONE_II = "+proj=lcc +lat_1=46.8 +lat_0=46.8 +k_0=0.99987742 +x_0=600000 +y_0=2200000 +a=6378249.2 +rf=293.466021"
CIRCE = [row for row in read_table(DATA / "circe.tsv") if not row["z1"]]


class Database:
    """Runs SQL in a database of one test's own."""

    def __init__(self, server):
        self.server = server
        self.env = {"PGDATABASE": "town", "PGCLIENTENCODING": "UTF8"}
        server.sql("DROP DATABASE IF EXISTS town; CREATE DATABASE town TEMPLATE blank")

    def sql(self, text, **options):
        return self.server.sql(text, env=self.env, **options)

    def migrate(self, target=2154, declared=None, before="", **options):
        script = MIGRATION.replace("SELECT 2154 AS srid", f"SELECT {target} AS srid")
        if declared:
            script = re.sub(r"-- (INSERT INTO ign_declared VALUES) .*", rf"\1 {declared};", script)
        return self.sql(before + script, **options)

    def report(self, *arguments, **options):
        """For each object, its status in English, its SRIDs and the detail."""
        rows = [line.split("|") for line in self.migrate(*arguments, **options).stdout.splitlines()]
        return {name: (status.split()[0], srids, detail) for status, name, srids, detail in rows}

    def obstacles(self, *arguments):
        done = self.migrate(*arguments, status=3)
        assert "nothing was converted" in done.stderr and "rien n'a été converti" in done.stderr
        return done.stdout

    def points(self, table, column="geom"):
        found = self.sql(f"SELECT {coordinates_of(column)} FROM {table} WHERE NOT ST_IsEmpty({column})").stdout
        return [json.loads(line) for line in found.splitlines()]

    def schema(self):
        dump = self.server.run("pg_dump", "--schema-only", env=self.env).stdout
        return [line for line in dump.splitlines() if "restrict " not in line]


@pytest.fixture
def database(server):
    return Database(server)


def layer(name, code, *coordinates):
    return f"""CREATE TABLE {name} (id serial, geom geometry(Point{"Z" * (len(coordinates) - 2)}, {code}));
        INSERT INTO {name} (geom) VALUES (ST_SetSRID(ST_MakePoint({", ".join(map(str, coordinates))}), {code}));"""


def circe_rows(source, target):
    rows = [row for row in CIRCE if (row["source_epsg"], row["target_epsg"]) == (str(source), str(target))]
    assert rows
    return [[float(row[name]) for name in ("x1", "y1", "x2", "y2")] for row in rows]


def millimetre(*coordinates):
    return pytest.approx(coordinates, abs=0.001)


@with_and_without_module
def test_migrating_every_code_of_ntf(database):
    database.sql(f"""INSERT INTO spatial_ref_sys (srid, auth_name, auth_srid, proj4text) VALUES
        (900010, NULL, NULL, 'IGNF:LAMBE'), (900011, NULL, NULL, '{ZONE_II} +pm=paris'),
        (932006, 'IGNF', 320002120, '+title=Lambert II etendu {ZONE_II} +nadgrids=ntf_r93.gsb,null '
                                    '+towgs84=-168.0000,-60.0000,320.0000 +pm=2.337229167'),
        (900012, NULL, NULL, '{ZONE_II} +pm=paris +towgs84=-168,-60,320,0,0,0,0'),
        (900020, NULL, NULL, '{ZONE_II} +pm=paris +towgs84=-160,-60,320'),
        (900021, NULL, NULL, '{ZONE_II} +lon_0=2.3373'), (900022, NULL, NULL, 'local')""")
    # Circé's system, the codes that mean the same, and what they add to its northing.
    spellings = [(27561, [27561, 27591], 0), (27561, [27571, 27581, 102581, 102585, 5707], 1e6),
                 (27562, [27562, 27592], 0), (27563, [27563, 27593], 0), (27564, [27564, 27594], 0),
                 (27563, [27573, 27583, 102583, 102587, 7403, 7413, 7422], 3e6),
                 (27564, [27574, 27584, 102584, 102588, 5708], 4e6),
                 (27572, [27572, 27582, 102582, 102586, 7401, 7402, 7411, 7412, 7421], 0),
                 (27572, [900010, 900011, 900012, 932006, 900022], 0), (4807, [4807, 7400], 0)]
    tables, expected = "", {}
    for system, codes, north in spellings:
        x, y, *answer = circe_rows(system, 2154)[0]
        for code in codes:
            tables += layer(f"t{code}", code, x, y + north, 35)
            expected[code] = millimetre(*answer, 35)
    others = [900020, 900021, 27500, 23031]
    database.sql(tables + "".join(layer(f"t{code}", code, *BREST.given) for code in others))
    report = database.report(declared="(900022, 27572), (4807, 4807), (7400, 4807)")
    everything = " UNION ALL ".join(f"SELECT {code} AS code, geom FROM t{code}" for code in expected)
    assert dict(zip(expected, database.points(f"({everything}) AS t"))) == expected
    assert database.sql(f"SELECT DISTINCT ST_SRID(geom) FROM ({everything}) AS t").stdout == "2154\n"
    assert {name for name, row in report.items() if row[0] == "left"} == {f"t{code}.geom" for code in others}
    assert "same altitudes" in report["t7421.geom"][2]


@on_one_server
def test_migrating_geographic_coordinates(database):
    (*degrees, east, north), (*grads, longitude, latitude) = circe_rows(4275, 4171)[0], circe_rows(4807, 4171)[0]
    database.sql(layer("a", 4275, *degrees) + layer("b", 4807, *grads) + layer("doubtful", 4807, 0.5, 48.8))
    assert "grads or degrees" in database.report(4171)["doubtful.geom"][2]
    assert database.points("a") == [pytest.approx([east, north], abs=9e-9)]
    assert database.points("b") == [pytest.approx([longitude, latitude], abs=9e-9)]
    assert database.points("doubtful") == [[0.5, 48.8]]
    # Circé's answer for an altitude of 1864.7039 m, which moves the point by 0.3 m.
    database.sql(layer("high", 3727, 144745.3612, 50984.7669, 1864.7039))
    database.migrate(4627)
    assert database.points("high") == [pytest.approx([55.3806653341, -21.1201758156, 1864.7039], abs=9e-9)]


@on_one_server
def test_migrating_each_overseas_territory_in_turn(database):
    # For each target, Circé's systems and the other codes of their datums, to which PROJ only changes the projection.
    territories = {5490: {2973: [4625], 2970: [4622], 2969: [4621], 4559: [4558, 2989]}, 2972: {2971: [4623, 3312]},
                   2975: {3727: [4626]}, 4471: {2980: [4632], 5879: [4475]}, 4467: {2987: [4638]}}
    tables, expected = layer("ambiguous", 4474, 507877, 8586099) + layer("gps", 32620, 714821, 1626048), {}
    for target, systems in territories.items():
        for system, codes in systems.items():
            rows = circe_rows(system, target)
            for code in system, *codes:
                tables += f"CREATE TABLE t{code} (geom geometry(Point, {code}));"
                for x, y, *_ in rows:
                    given = f"ST_Transform({point(f'EPSG:{system}', (x, y))}, {system if code == 2989 else code})"
                    tables += f"INSERT INTO t{code} VALUES (ST_SetSRID({given}, {code}));"
                expected.setdefault(target, {})[f"t{code}"] = [millimetre(*row[2:]) for row in rows]
    database.sql(tables)
    assert "t3727.geom|3727|outside the target's area" in database.obstacles(2154)
    for target, layers in expected.items():
        report = database.report(target)
        assert {name[:-5] for name, row in report.items() if row[0] == "converted"} == set(layers)
        assert {table: database.points(table) for table in layers} == layers
        assert target == 4467 or report["t2987.geom"] == ("left", "2987", "another territory / autre territoire")


@on_one_server
def test_migrating_stops_at_rows_out_of_place(database):
    x, y, *answer = circe_rows(27572, 3950)[0]
    database.sql(layer("north", 27582, x, y) + layer("bastia", 27564, 580000, 270000) + f"""
        CREATE TABLE arcs (id int, geom geometry);
        INSERT INTO arcs VALUES (77, 'SRID=27572;CIRCULARSTRING(0 0, 1 1, 2 0)'), (78, {AT_BREST});
        INSERT INTO spatial_ref_sys (srid, auth_name, auth_srid) VALUES (9850, 'EPSG', 9850) ON CONFLICT DO NOTHING""")
    assert database.obstacles(2154).startswith("arcs.geom|27572|outside its declared system / hors de son système "
                                               'déclaré: {"id": 77} BOX(')
    database.sql("DROP TABLE arcs")
    for target, outside in (3945, {"bastia", "north"}), (3943, {"bastia", "north"}), (3942, {"north"}):
        assert set(re.findall(r"(\w+)\.geom\|\d+\|outside the target's area", database.obstacles(target))) == outside
    assert "not a current French system" in database.migrate(31370, status=3).stderr
    database.sql("DROP TABLE bastia; DELETE FROM spatial_ref_sys WHERE srid = 9830")
    assert "add the target" in database.migrate(9830, status=3).stderr
    database.migrate(9850)
    assert database.points("north") == [millimetre(*answer)]


@on_one_server
def test_migrating_lists_what_it_leaves(database):
    database.sql(f"""CREATE EXTENSION postgis_raster; CREATE EXTENSION postgis_topology;
        CREATE DOMAIN place AS geometry CONSTRAINT zone CHECK (ST_SRID(VALUE) = 27572);
        CREATE TABLE t (plain geometry, mixed geometry, bare geometry, void geometry, gps geometry(Point, 4326),
          done geometry(Point, 2154), globe geography(Point, 4275), image raster, own place, many geometry[], a float,
          made geometry(Point, 27572) GENERATED ALWAYS AS (ST_SetSRID(ST_MakePoint(a, a), 27572)) STORED);
        INSERT INTO t (plain, mixed, bare, image, own) VALUES
          ({AT_BREST}, {AT_BREST}, 'POINT(1 2)', ST_MakeEmptyRaster(1, 1, 0, 0, 1, 1, 0, 0, 27572), {AT_BREST}),
          (ST_SetSRID({AT_BREST}::geometry, 102582), 'POINT(1 2)', NULL, NULL, NULL),
          ({point(BREST.target, BREST.expected)}, NULL, NULL, NULL, NULL),
          ('SRID=27572;POINT EMPTY', NULL, NULL, NULL, NULL);
        ALTER TABLE t ALTER plain SET DEFAULT {AT_BREST}::geometry;
        CREATE VIEW seen AS SELECT made, plain FROM t;
        CREATE FUNCTION here() RETURNS geometry LANGUAGE sql AS 'SELECT ST_SetSRID(ST_MakePoint(1, 2), 27593)';
        CREATE FUNCTION other() RETURNS float LANGUAGE sql AS 'SELECT 1.27572';
        SELECT topology.CreateTopology('net', 27572); CREATE TABLE plots (id int);
        SELECT topology.AddTopoGeometryColumn('net', 'public', 'plots', 'shape', 'POINT');
        INSERT INTO plots VALUES (1, topology.toTopoGeom({AT_BREST}::geometry, 'net', 1));
        CREATE FOREIGN DATA WRAPPER nothing; CREATE SERVER far FOREIGN DATA WRAPPER nothing;
        CREATE TABLE parent (geom geometry(Point, 27572));
        CREATE FOREIGN TABLE remote () INHERITS (parent) SERVER far""")
    before = database.schema()
    report = database.report()
    assert database.points("t", "plain") == [circe(BREST)] * 3 and database.points("net.node") == [list(BREST.given)]
    assert database.sql("SELECT DISTINCT ST_SRID(plain) FROM t").stdout == "2154\n"
    assert database.schema() == before
    assert {name for name, row in report.items() if row[0] == "converted"} == {"t.plain", "seen.plain"}
    left = {name: (row[1], row[2].split(" /")[0]) for name, row in report.items() if row[0] == "left"}
    assert left == {
        "t.mixed": ("0, 27572", "mixed systems"), "t.bare": ("0", "no SRID"), "t.void": ("", "empty, with no SRID"),
        "t.gps": ("4326", "another system"), "t.done": ("2154", "already in the target"),
        "t.globe": ("4275", "type geography"), "t.image": ("27572", "type raster"), "t.own": ("27572", "type place"),
        "t.many": ("", "type geometry[]"), "t.made": ("27572", "generated column"), "seen.made": ("27572", "view"),
        "plots.shape": ("27572", "type topogeometry"), "net.node.geom": ("27572", "topology"),
        "net.edge_data.geom": ("27572", "topology"), "net.face.mbr": ("27572", "topology"),
        "net.edge.geom": ("27572", "view"), "parent.geom": ("27572", "foreign table"),
        "remote.geom": ("27572", "foreign table")}
    assert {name for name, row in report.items() if row[0] == "check"} == {
        "function here()", "constraint zone", "default value for column plain of table t",
        "default value for column made of table t"}


@on_one_server
def test_migrating_lists_the_fields_that_repeat_x_and_y(database):
    database.sql(f"""CREATE TABLE t (id int, "Est" numeric(10, 2), nord text, x int, wkt text, depth float, note text,
          live float GENERATED ALWAYS AS (ST_X(geom)) STORED, geom geometry(Point, 27572));
        INSERT INTO t VALUES (1, 95655.15, '2 398 672,67', 95655, ST_AsText({AT_BREST}::geometry), 95600, 'rue 12',
                              DEFAULT, {AT_BREST})""")
    fields = {name: row[2] for name, row in database.report().items() if row[2].startswith("old")}
    assert set(fields) == {'t."Est"', "t.nord", "t.x", "t.wkt"}
    assert database.sql('SELECT "Est" FROM t').stdout == "95655.15\n"
    database.sql("".join(detail.partition(": ")[2] for detail in fields.values()))
    assert database.sql('SELECT "Est", nord, x FROM t').stdout == "147078.34|6836175.333|147078\n"


OLD_DATABASE = f"""
DROP ROLE IF EXISTS clerk; CREATE ROLE clerk; CREATE SCHEMA "Ma commune"; SET search_path = "Ma commune", public;
CREATE FUNCTION refuse() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE 'a trigger has fired'; END $$;
CREATE TABLE "Bornes" (id int PRIMARY KEY, geom geometry(PointZ, 27572) CONSTRAINT sound CHECK (ST_IsValid(geom)),
  x float NOT NULL GENERATED ALWAYS AS (coalesce(ST_X(geom), 0)) STORED CHECK (x >= 0) UNIQUE WITH (fillfactor = 70),
  label text COLLATE "C" GENERATED ALWAYS AS (ST_AsText(geom)) STORED,
  flat geometry(Point, 27572) GENERATED ALWAYS AS (ST_Force2D(geom)) STORED,
  gps geometry(Point, 4326) GENERATED ALWAYS AS (ST_Transform(ST_Force2D(geom), 4326)) STORED);
INSERT INTO "Bornes" VALUES (1, {point(BREST.source, (*BREST.given, 35))}), (2, NULL);
CREATE INDEX near ON "Bornes" USING gist (geom); CREATE INDEX ON "Bornes" (label) WHERE x > 0;
ALTER TABLE "Bornes" CLUSTER ON near, ALTER geom SET STORAGE EXTERNAL, ALTER x SET STATISTICS 50,
  ALTER label SET COMPRESSION pglz, REPLICA IDENTITY USING INDEX "Bornes_x_key", ENABLE ROW LEVEL SECURITY;
CREATE STATISTICS linked ON id, x FROM "Bornes"; GRANT SELECT (x, geom) ON "Bornes" TO clerk;
CREATE TRIGGER moved BEFORE UPDATE OF geom ON "Bornes" FOR EACH ROW EXECUTE FUNCTION refuse();
CREATE TRIGGER asleep AFTER UPDATE ON "Bornes" FOR EACH ROW WHEN (new.x > 0) EXECUTE FUNCTION refuse();
CREATE TRIGGER always AFTER UPDATE OR INSERT ON "Bornes" EXECUTE FUNCTION refuse();
CREATE CONSTRAINT TRIGGER late AFTER UPDATE OF geom ON "Bornes" DEFERRABLE FOR EACH ROW EXECUTE FUNCTION refuse();
ALTER TABLE "Bornes" DISABLE TRIGGER asleep, ENABLE ALWAYS TRIGGER moved;
CREATE POLICY mine ON "Bornes" AS RESTRICTIVE FOR UPDATE TO clerk USING (x > 0) WITH CHECK (ST_SRID(geom) = 27572);
CREATE RULE guarded AS ON DELETE TO "Bornes" WHERE old.geom IS NOT NULL DO INSTEAD NOTHING;
ALTER TABLE "Bornes" DISABLE RULE guarded;
COMMENT ON TRIGGER moved ON "Bornes" IS 'a'; COMMENT ON POLICY mine ON "Bornes" IS 'b'; COMMENT ON INDEX near IS 'c';
COMMENT ON COLUMN "Bornes".x IS 'd'; COMMENT ON CONSTRAINT sound ON "Bornes" IS 'e';
COMMENT ON STATISTICS linked IS 'f';

CREATE TABLE ancient (geom geometry CONSTRAINT enforce_srid_geom CHECK (ST_SRID(geom) = 27572));
CREATE TABLE heir (extra int) INHERITS (ancient); INSERT INTO heir VALUES ({AT_BREST});
CREATE TABLE unused (geom geometry); ALTER TABLE unused ADD CHECK (ST_SRID(geom) = 27572) NOT VALID;
CREATE TABLE pipes (id int, geom geometry(LineString, 27572), length float GENERATED ALWAYS AS (ST_Length(geom)) STORED)
  PARTITION BY LIST (id);
CREATE TABLE pipes_1 PARTITION OF pipes FOR VALUES IN (1); CREATE TABLE pipes_2 PARTITION OF pipes DEFAULT;
INSERT INTO pipes VALUES (1, ST_MakeLine({AT_BREST}::geometry, 'SRID=27572;POINT(494633.2967 1871874.9647)'));
CREATE INDEX own_name ON pipes_1 USING gist (geom); CREATE INDEX ON pipes USING gist (geom);
CREATE INDEX ON pipes (length); ALTER TABLE pipes ADD CHECK (length > 0);
CREATE TRIGGER laid AFTER UPDATE OF geom ON pipes FOR EACH ROW EXECUTE FUNCTION refuse();
ALTER TABLE pipes_2 DISABLE TRIGGER laid;

CREATE VIEW placed WITH (security_barrier) AS SELECT * FROM "Bornes" WHERE geom IS NOT NULL;
GRANT SELECT ON placed TO PUBLIC; GRANT UPDATE (id) ON placed TO clerk; ALTER VIEW placed ALTER id SET DEFAULT 0;
COMMENT ON VIEW placed IS 'l''essentiel'; COMMENT ON COLUMN placed.geom IS 'g';
CREATE TRIGGER edited INSTEAD OF INSERT ON placed FOR EACH ROW EXECUTE FUNCTION refuse();
CREATE MATERIALIZED VIEW kept AS SELECT placed.* FROM placed JOIN "Bornes" b ON b.geom = placed.geom;
CREATE INDEX ON kept USING gist (geom);
CREATE VIEW lengths AS SELECT length FROM pipes; ALTER VIEW lengths OWNER TO clerk; GRANT SELECT ON pipes TO clerk;
CREATE POLICY indirect ON ancient USING (EXISTS (SELECT FROM lengths));
ALTER DEFAULT PRIVILEGES GRANT ALL ON TABLES TO clerk;
"""


@on_one_server
def test_migrating_changes_nothing_in_the_schema_but_the_srid(database):
    database.sql(OLD_DATABASE)
    before = database.schema()
    report = database.report()
    assert database.schema() == [line.replace("27572", "2154") for line in before]
    assert {name.split(".")[-1] for name, row in report.items() if row[0] != "converted"} == {"gps"}
    assert database.points('"Ma commune".kept') == [millimetre(*BREST.expected, 35)]
    assert database.points('"Ma commune".placed', "flat") + database.points('"Ma commune".heir') == [circe(BREST)] * 2
    x, length = database.sql('SELECT x, length FROM "Ma commune".kept, "Ma commune".lengths').stdout.split("|")
    assert [float(x), float(length)] == millimetre(BREST.expected[0],
                                                   math.dist(BREST.expected, circe_rows(27572, 2154)[0][2:]))
    assert "converted" not in {row[0] for row in database.report().values()}


@on_one_server
def test_migrating_names_the_definitions_that_it_cannot_keep(database):
    database.sql(layer("t", 27572, *BREST.given) + f"""
        CREATE VIEW fixed AS SELECT ST_SetSRID(geom, 27582) FROM t;
        CREATE POLICY around ON t USING (ST_DWithin(geom, {AT_BREST}, 10));
        ALTER TABLE t ADD CONSTRAINT inside CHECK (geom && ST_MakeEnvelope(0, 0, 1e6, 3e6, 27572)),
          ADD x float GENERATED ALWAYS AS (ST_X(geom)) STORED, ADD last int;
        CREATE VIEW west AS SELECT id FROM t WHERE x < 100000""")
    assert re.findall(r"(.*)\|\|names an old system", database.obstacles()) == [
        "constraint inside on table t", "policy around on table t", "view fixed"]
    database.sql("""DROP VIEW fixed; DROP POLICY around ON t;
        ALTER TABLE t DROP CONSTRAINT inside, ADD CONSTRAINT south CHECK (ST_Y(geom) < 3e6)""")
    assert '"south"' in database.migrate(status=3).stderr and database.points("t") == [list(BREST.given)]
    database.sql("ALTER TABLE t DROP CONSTRAINT south")
    report = database.report()
    assert "old coordinate" in report["view west"][2] and "moved to the end" in report["t.x"][2]


@on_one_server
def test_migrating_as_the_owner_of_some_tables(database):
    database.sql(layer("mine", 27572, *BREST.given) + layer("theirs", 27572, *BREST.given) + """
        DROP ROLE IF EXISTS clerk; CREATE ROLE clerk; GRANT CREATE ON SCHEMA public TO clerk;
        CREATE INDEX ON mine USING gist (geom);
        ALTER TABLE mine OWNER TO clerk, ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY""")
    assert "row-level security" in database.migrate(before="SET ROLE clerk;", status=3).stderr
    database.sql("ALTER TABLE mine NO FORCE ROW LEVEL SECURITY")
    assert "another owner" in database.report(before="SET ROLE clerk;")["theirs.geom"][2]
    assert database.points("mine") == [circe(BREST)]


def test_the_installed_script_is_that_of_the_manual():
    quoted = re.search(r"```sql\n(BEGIN;.*?)```", (SOURCE / "docs/postgis.md").read_text(), re.S).group(1)
    assert MIGRATION.endswith(quoted)


def test_a_stock_server_migrates_nothing(cluster):
    cluster.stop()
    try:
        cluster.start({})
        assert "does not use proj-ign" in cluster.sql(MIGRATION, status=3).stderr
    finally:
        cluster.stop()
