"""The source is only read, nothing is asked of the network, and the edited formats need neither GDAL nor PROJ."""
import http.client
import http.server
import subprocess
import sys
import threading

import numpy
import pytest

from archive import NEW, checksums, points, write_raster
from client_cases import BREST
from harness import PROJ_IGN
from migrations import (DATABASES, EDITED, FORMATS, KML, execute, geojson, geojson_feature, gml, gml_feature, is_at,
                        migrate, put, query, results, run_migrate, write)

ROWS = 1000
SQUARE = numpy.ones((1, 600, 600), "uint8")


def crash(path, script):
    """Runs the script in a program that ends without closing the database."""
    subprocess.run([sys.executable, "-c", "import os, sqlite3, sys; database = sqlite3.connect(sys.argv[1]); "
                    "database.executescript(sys.argv[2]); os._exit(0)", path, script], check=True)


def write_with_log(path):
    write(path, points(), options=["SPATIAL_INDEX=NO"])
    crash(path, "PRAGMA journal_mode = WAL; UPDATE a SET nom = 'logged'")
    assert path.with_name(path.name + "-wal").stat().st_size > 0


def write_with_hot_journal(path):
    write(path, points([BREST.given] * ROWS), options=["SPATIAL_INDEX=NO"])
    crash(path, "PRAGMA cache_size = 1; BEGIN; UPDATE a SET nom = 'DRAFT'")
    assert b"DRAFT" in path.read_bytes() and path.with_name(path.name + "-journal").exists()


def write_in_log_mode(path):
    write(path, points())
    execute(path, "PRAGMA journal_mode = WAL")


def state_of(folder):
    """A file that was made and removed again shows in the date of its folder."""
    return checksums(folder), {path: path.stat().st_mtime_ns for path in [folder, *folder.rglob("*")]}


def assert_only_read(user, folder, dataset):
    before = state_of(folder / "old")
    for command in (["identify", dataset], ["migrate", "old", "new", "--to", "2154", "--dry-run"],
                    ["migrate", "old", "new", "--to", "2154"]):
        user.proj_ign(*command, cwd=folder)
        assert state_of(folder / "old") == before, command


@pytest.mark.parametrize("make", [write_with_log, write_with_hot_journal, write_in_log_mode])
@pytest.mark.parametrize("kind, name", [("gpkg", "a.gpkg"), ("sqlite", "a.sqlite"), ("sqlite", "a.db")])
def test_a_database_and_its_log_are_only_read(regular, tmp_path, kind, name, make):
    make(tmp_path / f"old/a.{kind}")
    for path in list(tmp_path.glob("old/*")):
        path.rename(path.with_name(path.name.replace(f"a.{kind}", name)))
    assert_only_read(regular, tmp_path, f"old/{name}")


@pytest.mark.parametrize("kind", [kind for kind in FORMATS if kind not in DATABASES])
def test_a_layer_is_only_read(regular, tmp_path, kind):
    write(tmp_path / f"old/a.{kind}", points())
    (tmp_path / "old/a.xsd").unlink(missing_ok=True)  # without it, GDAL writes a .gfs beside a GML
    assert_only_read(regular, tmp_path, f"old/a.{kind}")


@pytest.mark.parametrize("kind", DATABASES)
def test_changes_that_wait_in_a_log_are_included(regular, tmp_path, kind):
    write_with_log(tmp_path / f"old/a.{kind}")
    migrate(regular, tmp_path)
    assert set(results(tmp_path)) == {f"a.{kind}"}
    assert query(tmp_path / f"new/a.{kind}", "SELECT DISTINCT nom FROM a") == [("logged",)]
    assert is_at(tmp_path / f"new/a.{kind}", NEW)


@pytest.mark.parametrize("kind", DATABASES)
def test_unfinished_changes_are_not_included(regular, tmp_path, kind):
    write_with_hot_journal(tmp_path / f"old/a.{kind}")
    migrate(regular, tmp_path)
    new = tmp_path / f"new/a.{kind}"
    assert set(results(tmp_path)) == {new.name} and query(new, "PRAGMA integrity_check") == [("ok",)]
    assert query(new, "SELECT nom, count(*) FROM a GROUP BY 1") == [("saved", ROWS)]
    assert is_at(new, [BREST.expected] * ROWS)


@pytest.fixture
def server():
    """The address of a server of the test's own, and the requests that reach it."""
    requests = []

    class Handler(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            requests.append(self.path)
            self.send_error(404)

        do_HEAD = do_GET

    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), Handler) as mock:
        threading.Thread(target=mock.serve_forever, args=[0.01], daemon=True).start()
        client = http.client.HTTPConnection(*mock.server_address)
        client.request("HEAD", "/listening")
        assert client.getresponse().status == 404 and requests.pop() == "/listening"
        client.close()
        yield f"http://127.0.0.1:{mock.server_port}", requests
        mock.shutdown()


REMOTE_NAMES = ["/vsicurl/%s/a.tif", "/vsicurl_streaming/%s/a.tif", 'NETCDF:"%s/a.nc":z']


@pytest.mark.parametrize("remote", REMOTE_NAMES)
def test_the_overviews_of_a_raster_are_not_fetched(regular, tmp_path, server, remote):
    address, requests = server
    write_raster(tmp_path / "old/a.tif", SQUARE, BREST.given)
    put(tmp_path / "old/a.tif.aux.xml", '<PAMDataset><Metadata domain="OVERVIEWS">'
                                        f'<MDI key="OVERVIEW_FILE">{remote % address}</MDI></Metadata></PAMDataset>')
    run_migrate(regular, tmp_path, status=None)
    assert requests == [] and "a.tif" in results(tmp_path)


@pytest.mark.parametrize("remote", REMOTE_NAMES)
def test_a_vrt_is_not_followed(regular, tmp_path, server, remote):
    address, requests = server
    put(tmp_path / "old/a.vrt", f'<OGRVRTDataSource><OGRVRTLayer name="a"><SrcDataSource>{remote % address}'
                                '</SrcDataSource></OGRVRTLayer></OGRVRTDataSource>')
    regular.proj_ign("identify", tmp_path / "old/a.vrt", status=1)
    assert regular.proj_ign("transform", "--from", tmp_path / "old/a.vrt", "--to", "2154", status=None).returncode > 0
    assert migrate(regular, tmp_path, status=1).refusal("a.vrt")[0] == "reference"
    assert requests == []


def test_the_links_of_a_layer_are_not_followed(regular, tmp_path, server):
    address, requests = server
    files = {
        "schema.gml": gml(gml_feature(f'<a:statut xlink:href="{address}/codes.xml#a"/>'), attributes=(
            f' xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="urn:example:a {address}/wfs'
            '?SERVICE=WFS&amp;VERSION=2.0.0&amp;REQUEST=DescribeFeatureType&amp;TYPENAME=a:Borne"')),
        "doctype.gml": gml(gml_feature(), prologue=f'<!DOCTYPE gml:FeatureCollection SYSTEM "{address}/a.dtd">'),
        "system.gml": gml(gml_feature(code=f"{address}/crs")),
        "system.geojson": geojson(geojson_feature(), crs='"crs":{"type":"link","properties":{"href":"%s"}}' % address),
        "link.kml": KML % f"<NetworkLink><Link><href>{address}/a.kml</href></Link></NetworkLink>"}
    for name, content in files.items():
        put(tmp_path / "old" / name, content)
        assert regular.proj_ign("identify", tmp_path / "old" / name, status=None).returncode in (0, 1)
    record = migrate(regular, tmp_path, status=1, env={"PROJ_NETWORK": "ON", "PROJ_NETWORK_ENDPOINT": address})
    assert requests == [] and record.is_whole("schema.gml")


def files_opened(user, *arguments):
    user.run("strace", "-f", "-qq", "-e", "trace=/^open", "-o", "opened", PROJ_IGN, *arguments)
    return (user.home / "opened").read_text()


@pytest.mark.parametrize("kind", EDITED)
def test_an_edited_format_needs_neither_gdal_nor_proj(user, tmp_path, kind):
    write(tmp_path / f"old/a.{kind}", points())
    for command in ["identify", f"old/a.{kind}"], ["migrate", "old", "new", "--to", "EPSG:2154"]:
        opened = files_opened(user, *command)
        assert f"a.{kind}" in opened
        assert [line for line in opened.splitlines() if "libgdal" in line or "proj.db" in line] == [], command
    assert is_at(tmp_path / f"new/a.{kind}", NEW)


def test_gdal_is_loaded_for_the_other_formats(user, tmp_path):
    write(tmp_path / "old/a.tab", points())
    assert "libgdal" in files_opened(user, "migrate", "old", "new", "--to", "EPSG:2154")
