"""ST_Transform on a PostgreSQL of the test's own, set up as in docs/postgis.md."""
import json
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
from harness import PREFIX, SOURCE, User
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
            server.sql(f"CREATE EXTENSION postgis; {ADD_SYSTEMS}")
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


MIGRATION = re.search(r"```sql\n(BEGIN;.*?)```", (SOURCE / "docs/postgis.md").read_text(), re.S).group(1)
OLD_DATABASE = f"""
DROP SCHEMA IF EXISTS "Ma commune" CASCADE; CREATE SCHEMA "Ma commune"; SET search_path = "Ma commune", public;
CREATE TABLE "Bornes" (id int PRIMARY KEY, geom geometry(PointZ, 27572));
INSERT INTO "Bornes" VALUES (1, {point(BREST.source, (*BREST.given, 35))}), (2, NULL);
CREATE TABLE ancient (geom geometry CONSTRAINT enforce_srid_geom CHECK (ST_SRID(geom) = 27572));
INSERT INTO ancient VALUES ({point(BREST.source, BREST.given)});
CREATE VIEW placed WITH (security_barrier) AS SELECT * FROM "Bornes" WHERE geom IS NOT NULL;
GRANT SELECT ON placed TO PUBLIC; COMMENT ON VIEW placed IS 'l''essentiel';
CREATE MATERIALIZED VIEW kept AS SELECT placed.* FROM placed JOIN "Bornes" b ON b.geom = placed.geom;
CREATE INDEX ON kept USING gist (geom);
"""
SYSTEMS = "SELECT DISTINCT srid FROM geometry_columns WHERE f_table_schema = 'Ma commune'"


@pytest.mark.parametrize("server", list(RUN)[:1], indirect=True)
def test_migrating_a_database(server):
    server.sql(OLD_DATABASE + 'INSERT INTO "Bornes" VALUES (77, \'SRID=27572;POINT(600000 128456 0)\')')
    done = server.sql(MIGRATION, status=3)
    assert '{"id": 77}' in done.stdout and "outside their declared system" in done.stderr
    server.sql(OLD_DATABASE + "CREATE VIEW fixed AS SELECT ST_SetSRID(geom, 27572) FROM placed")
    assert "names an old system" in server.sql(MIGRATION, status=3).stderr
    server.sql('DROP VIEW "Ma commune".fixed')
    assert server.sql(SYSTEMS).stdout == "27572\n"

    server.sql(MIGRATION)
    assert server.sql(SYSTEMS).stdout == "2154\n"
    for table, heights in ("kept", [35]), ("ancient", []):
        found = json.loads(server.sql(f'SELECT {coordinates_of("geom")} FROM "Ma commune".{table}').stdout)
        assert found[:2] == circe(BREST) and found[2:] == heights
    kept = server.sql("""SELECT reloptions, obj_description(oid), has_table_privilege('public', oid, 'SELECT'),
        to_regclass('"Ma commune".kept_geom_idx') IS NOT NULL FROM pg_class WHERE relname = 'placed'""").stdout
    assert kept == "{security_barrier=true}|l'essentiel|t|t\n"


def test_a_stock_server_migrates_nothing(cluster):
    cluster.stop()
    try:
        cluster.start({})
        assert "does not use proj-ign" in cluster.sql(MIGRATION, status=3).stderr
    finally:
        cluster.stop()
