"""A project that QGIS has saved is migrated, and opened again after the old tree is deleted. All of it is at Brest,
whose coordinates in Lambert-93 are Circé's."""
import json
import math
import shutil
import zipfile
from pathlib import Path
from urllib.parse import quote

import numpy
import pytest
from osgeo import gdal, ogr

from archive import write_raster
from client_cases import BREST
from harness import User
from migrations import AT_BREST, KML, TOLERANCE, migrate, put, write, write_edigeo
from test_qgis_plugin import PREFIXES, Desktop

CLIENT = Path(__file__).with_name("qgis_project.py")
X, Y = BREST.given
TARGET = "EPSG:3948"
PROJECTS = ["a.qgz", "projets/a.qgs", "absolu.qgz", "a.gpkg", "a.qlr"]


def write_archive(old):
    """Gives the provider and the source of each layer."""
    lines = {kind: f"LINESTRING ({AT_BREST}, {X + 120 * math.cos(turn)} {Y + 120 * math.sin(turn)})"
             for turn, kind in enumerate(["shp", "gpkg", "sqlite", "geojson", "gml", "mif", "tab", "fgb"])}
    for kind, line in lines.items():
        write(old / f"{'' if kind == 'gpkg' else kind + '/'}a.{kind}", [line])
    layers = {kind: ["ogr", f"{old}/{kind}/a.{kind}"] for kind in lines}
    number = ogr.OFTReal, 12, 3
    write(old / "étiquettes.shp", [f"LINESTRING ({AT_BREST}, {X + 9} {Y})"],
          {"nom": (ogr.OFTString, 9, 0), "pose_a": number, "pose_b": number}, [["Posée", X, Y]])
    with zipfile.ZipFile(old / "a.zip", "w") as archive:
        for path in (old / "shp").iterdir():
            archive.write(path, path.name)
    put(old / "levé 1.csv", f"nom,X_L2E,Y_L2E\nBrest,{X},{Y}\n")
    put(old / "a.kml", (KML % "").replace("6.87,45.92", "-4.479999932,48.390000001"))
    write_edigeo(old / "lot", "LAMBE", BREST.given, (X + 30, Y + 5))
    rows, columns = numpy.mgrid[:100, :100]
    squares = 60 + 150 * ((rows // 20 + columns // 20) % 2)
    write_raster(old / "ortho.jpg", numpy.stack([squares, rows * 2, columns * 2]).astype("uint8"), (X - 100, Y + 100),
                 2,
                 driver="JPEG")
    for name, left in ("ouest", X - 130), ("est", X):
        write_raster(old / f"mnt/{name}.tif", (rows + columns + left - X)[None, :, :50].astype("float32"),
                     (left, Y + 130), 2.6)
    gdal.BuildVRT(str(old / "mnt.vrt"), list(map(str, old.glob("mnt/*.tif")))).FlushCache()
    write_raster(old / "logo.png", squares[None].astype("uint8"), None, driver="PNG")
    return {"vrt": ["gdal", f"{old}/mnt.vrt"], "jpg": ["gdal", f"{old}/ortho.jpg"], **layers,
            "gpkg": ["ogr", f"{old}/a.gpkg|layername=a"], "zip": ["ogr", f"/vsizip/{old}/a.zip/a.shp"],
            "sqlite": ["spatialite", f"dbname='{old}/sqlite/a.sqlite' table=\"a\" (geometry)"],
            "labels": ["ogr", f"{old}/étiquettes.shp"], "kml": ["ogr", f"{old}/a.kml"],
            "edigeo": ["ogr", f"{old}/lot/T.THF|layername=BORNE_id"],
            "csv": ["delimitedtext", f"file://{quote(f'{old}/levé 1.csv')}?xField=X_L2E&yField=Y_L2E&crs=EPSG:27572"],
            "query": ["virtual", "?query=" + quote("select * from geojson")]}


@pytest.fixture(scope="module", params=PREFIXES)
def opened(request, tmp_path_factory):
    """What QGIS finds in the old project, then in each new one."""
    user = Desktop(tmp_path_factory.mktemp("projects"), request.param)
    home = user.home

    def qgis(job, content):
        python = user.prefix / "bin/python3"
        return user.proj_ign("run", "--", python, CLIENT, job, input=json.dumps(content),
                             env={"QT_QPA_PLATFORM": "offscreen"}).stdout

    (home / "old/projets").mkdir(parents=True)
    qgis("make", [BREST.given, write_archive(home / "old")])
    before, = json.loads(qgis("read", {str(home / "old/a.qgz"): "before"})).values()
    record = migrate(User(home), home, to=TARGET)
    shutil.rmtree(home / "old")
    names = [f"geopackage:{home}/new/a.gpkg?projectName=a" if name == "a.gpkg" else f"{home}/new/{name}"
             for name in PROJECTS]
    after = json.loads(qgis("read", {name: f"after{index}" for index, name in enumerate(names)}))
    return home, record, before, dict(zip(PROJECTS, after.values()))


@pytest.mark.parametrize("project", PROJECTS)
def test_each_layer_is_where_it_was(opened, project):
    _, _, before, after = opened
    layers = after[project]["layers"]
    # QGIS loads a query of a .qlr before the layers that it names, and drops it.
    assert {name for name in before["layers"] if not layers.get(name)} <= ({"query"} if project == "a.qlr" else set())
    for name, (system, place) in layers.items():
        assert system == ("EPSG:4326" if name == "kml" else TARGET), name
        # The middle of a raster is known to a pixel.
        assert math.dist(place, BREST.expected) < (3 if name in ("vrt", "jpg") else TOLERANCE), name


@pytest.mark.parametrize("project", PROJECTS[:-1])
def test_the_maps_the_notes_and_the_labels_follow(opened, project):
    home, _, before, after = opened
    found = after[project]
    assert found["system"] == TARGET and (before["operations"], found["operations"]) == (1, 0)
    for name, (system, place) in found["parts"].items():
        assert system == TARGET and math.dist(place, BREST.expected) < TOLERANCE, name
    assert found["scales"] == pytest.approx(before["scales"]) and found["pictures"] == [f"{home}/new/logo.png"]


@pytest.mark.parametrize("picture", ["map", "layout"])
def test_it_looks_as_it_did(opened, picture):
    """The north of the grid turns by half a degree, and no edge of a raster shows."""
    before, after = (gdal.Open(str(opened[0] / f"{stem}-{picture}.png")).ReadAsArray()[:3].astype(int)
                     for stem in ("before", "after0"))
    assert (before < 250).any(axis=0).mean() > 0.3 and (abs(before - after).max(axis=0) > 60).mean() < 0.04
    assert (after.max(axis=0) == 0).sum() < 1.2 * (before.max(axis=0) == 0).sum() + 50


def test_the_record_has_nothing_against_them(opened):
    rows = [row for row in opened[1]["entries"] if row["category"] == "project"]
    assert {row["file"]: (row["status"], row["warnings"]) for row in rows} == dict.fromkeys(PROJECTS, ("converted", []))
