"""`migrate` on an archive of every kind of file, held against Circé's results for the points of NT 111."""
import json
import math
import os
import resource
import shutil
import signal
import sqlite3
import subprocess
import time
from contextlib import closing, contextmanager

import numpy
import pytest
from osgeo import gdal, ogr, osr

from archive import (NEW, OLD, checksums, geo_keys, points, read_layer, record_of, system_of, write_las, write_layer,
                     write_raster)
from client_cases import BREST, BREST_MIF, CHAMONIX, PLANE
from harness import DATA, PROJ_IGN

LAYERS = DATA / "layers"
MILLIMETRE = 0.001
# Circé's table and a MapInfo table as wide as France are both rounded to the millimetre, on each axis.
MAPINFO = 0.0015
LISTED = ", ".join(f"{x} {y}" for x, y in OLD)
CORNER = 95555.15, 2398772.67  # Brest is 100 m to the east and to the south
PALETTE = [(255, 255, 255, 255), (200, 0, 0, 255), (0, 0, 200, 255)]
SAME_FORMAT = {"voirie/bornes.shp": "ESRI Shapefile", "mapinfo/bornes.mif": "MapInfo File", "web/b.geojson": "GeoJSON",
               "web/c.fgb": "FlatGeobuf", "plu.gpkg": "GPKG", "mapinfo/table.tab": "MapInfo File"}
LAYER_OPTIONS = {".tab": ["ENCODING=CP1252", "BOUNDS=0,1000000,2000000,3000000"], ".mif": ["ENCODING=CP1252"],
                 ".shp": ["ENCODING=CP1252"], ".fgb": ["SPATIAL_INDEX=NO"]}


def worst_gap(vertices, expected=NEW):
    return max(math.dist(vertex[:2], place) for vertex, place in zip(vertices, expected, strict=True))


def migrate(user, folder, *options, to="EPSG:2154", status=0):
    return user.proj_ign("migrate", folder / "old", folder / "new", "--to", to, *options, status=status)


def write_coordinates(path, corner, size, code):
    """Each pixel holds its own coordinates."""
    rows, columns = (numpy.indices((200, 200)) + 0.5) * size
    write_raster(path, numpy.stack([corner[0] + columns, corner[1] - rows]), corner, size, code, nodata=-99999,
                 options=["COMPRESS=DEFLATE", "PREDICTOR=3", "TILED=YES"])


def value_at(raster, place):
    left, size, _, top, _, _ = raster.GetGeoTransform()
    column, row = (place[0] - left) / size - 0.5, (top - place[1]) / size - 0.5
    weights = numpy.outer([1 - row % 1, row % 1], [1 - column % 1, column % 1])
    return (raster.ReadAsArray(int(column), int(row), 2, 2) * weights).sum(axis=(1, 2))


def make_archive(old):
    for name, driver in SAME_FORMAT.items():
        write_layer(old / name, points(), driver=driver, options=LAYER_OPTIONS.get((old / name).suffix, ()))
    write_layer(old / "plu.gpkg", [f"CIRCULARSTRING ({','.join(LISTED.split(',')[:3])})", None], name="arcs")
    write_layer(old / "plu.gpkg", points(NEW), "EPSG:2154", name="recent")
    write_layer(old / "reseau.shp", ["LINESTRING ZM (" + ", ".join(f"{x} {y} -9999 {x}" for x, y in OLD) + ")"])
    write_layer(old / "export.gdb", points(), driver="OpenFileGDB")
    write_layer(old / "recent.shp", points(NEW), "EPSG:2154")
    (old / "voirie/bornes.qml").write_text("<qgis/>")
    (old / "lisez-moi.txt").write_text("Archives du service.\n")
    (old / "vide").mkdir()
    (old / "leve.csv").write_text("nom;X;Y\n" + "".join(f"P;{x};{y}\n" for x, y in OLD))
    shutil.copy(old / "reseau.prj", old / "leve.prj")
    rows, columns = numpy.indices((200, 200))
    write_raster(old / "scans/plan.tif", (1 + (rows // 20 + columns // 20) % 2)[None].astype("uint8"), CORNER,
                 options=["COMPRESS=LZW"], palette=PALETTE)
    write_raster(old / "scans/ortho.jpg", numpy.stack([rows, columns, rows]).astype("uint8"), CORNER, driver="JPEG")
    write_raster(old / "scans/photo.png", rows[None].astype("uint8"), None, driver="PNG")
    write_coordinates(old / "mnt/xy.tif", CORNER, 1, "EPSG:27572")
    write_raster(old / "mnt/dalle.asc", numpy.full((1, 50, 50), 12.25, "float32"), CORNER, 5, driver="AAIGrid")


@pytest.fixture(scope="module")
def archive(regular, tmp_path_factory):
    folder = tmp_path_factory.mktemp("archive")
    make_archive(folder / "old")
    before = checksums(folder / "old")
    migrate(regular, folder)
    assert checksums(folder / "old") == before
    return folder


@pytest.mark.parametrize("name", SAME_FORMAT)
def test_a_layer_keeps_its_format_and_its_attributes(regular, archive, name):
    old, new = (read_layer(archive / side / name) for side in ("old", "new"))
    assert new[:2] == old[:2] and new[1][3]["nom"] == "Pré n° 3"
    assert worst_gap(new[2]) < (MAPINFO if name.endswith(".tab") else MILLIMETRE)
    assert ogr.Open(str(archive / "new" / name)).GetDriver().name == SAME_FORMAT[name]
    assert regular.proj_ign("identify", archive / "new" / name).stdout == "EPSG:2154\n"


def test_heights_measures_curves_and_empty_geometries_are_kept(archive):
    vertices = read_layer(archive / "new/reseau.shp")[2]
    assert worst_gap(vertices) < MILLIMETRE and [each[2:] for each in vertices] == [(-9999, x) for x, _ in OLD]
    _, values, vertices = read_layer(archive / "new/plu.gpkg", "arcs")
    assert len(values) == 2 and worst_gap(vertices, NEW[:3]) < MILLIMETRE
    assert read_layer(archive / "new/plu.gpkg", "recent") == read_layer(archive / "old/plu.gpkg", "recent")


def test_what_needs_no_change_is_copied(archive):
    old, new = checksums(archive / "old"), checksums(archive / "new")
    for name in "recent.shp", "recent.prj", "voirie/bornes.qml", "voirie/bornes.dbf", "scans/photo.png":
        assert new[name] == old[name]
    assert (archive / "new/vide").is_dir()


def test_other_formats_become_geopackage_or_geotiff(archive):
    record = record_of(archive / "new")
    assert worst_gap(read_layer(archive / "new/export.gpkg")[2]) < MILLIMETRE
    assert "becomes export.gpkg" in record["export.gdb"]["notes"]
    assert record["scans/ortho.jpg"]["output"] == "scans/ortho.tif"
    assert gdal.Open(str(archive / "new/scans/ortho.tif")).RasterCount == 3


def test_a_list_of_points(regular, archive):
    lines = (archive / "new/leve.csv").read_text().splitlines()[1:]
    assert worst_gap([[float(cell) for cell in line.split(";")[1:]] for line in lines]) < MILLIMETRE
    assert regular.proj_ign("identify", archive / "new/leve.prj").stdout == "EPSG:2154\n"


def test_each_pixel_comes_from_its_exact_place(archive):
    raster = gdal.Open(str(archive / "new/mnt/xy.tif"))
    left, width, _, top, _, height = raster.GetGeoTransform()
    assert (left % 1, top % 1, width, height) == (0, 0, 1, -1)
    assert math.dist(value_at(raster, BREST.expected), BREST.given) < MILLIMETRE
    assert raster.GetRasterBand(2).GetNoDataValue() == raster.ReadAsArray()[1, 0, 0] == -99999
    assert raster.GetMetadata("IMAGE_STRUCTURE").items() >= {"COMPRESSION": "DEFLATE", "PREDICTOR": "3"}.items()


def test_a_scan_keeps_its_palette_and_hides_its_new_edges(archive):
    raster = gdal.Open(str(archive / "new/scans/plan.tif"))
    band = raster.GetRasterBand(1)
    assert raster.RasterCount == 1 and raster.GetMetadataItem("COMPRESSION", "IMAGE_STRUCTURE") == "LZW"
    assert [band.GetColorTable().GetColorEntry(index) for index in range(3)] == PALETTE
    shown = band.ReadAsArray() != band.GetNoDataValue()
    assert set(band.ReadAsArray()[shown]) == {1, 2} and shown.sum() == pytest.approx(200 * 200, rel=0.005)
    assert set(gdal.Open(str(archive / "new/mnt/dalle.asc")).ReadAsArray().flat) == {12.25, -9999}


def test_the_edges_of_pictures(regular, archive, tmp_path):
    photo = gdal.Open(str(archive / "new/scans/ortho.tif"))
    assert (photo.GetRasterBand(1).GetMaskBand().ReadAsArray() > 0).sum() == pytest.approx(200 * 200, rel=0.005)
    write_raster(tmp_path / "old/fax.tif", 1 - numpy.eye(200, dtype="uint8")[None], CORNER,
                 options=["NBITS=1", "COMPRESS=CCITTFAX4"])
    write_raster(tmp_path / "old/plan.png", numpy.ones((1, 200, 200), "uint8"), CORNER, driver="PNG", palette=PALETTE)
    migrate(regular, tmp_path)
    assert set(gdal.Open(str(tmp_path / "new/plan.png")).ReadAsArray().flat) == {1, 255}
    fax = gdal.Open(str(tmp_path / "new/fax.tif"))
    assert fax.GetMetadataItem("COMPRESSION", "IMAGE_STRUCTURE") == "CCITTFAX4"
    assert (fax.ReadAsArray() == 0).sum() == pytest.approx(200, abs=5)


def test_a_raster_overseas_is_placed_to_the_millimetre(regular, tmp_path):
    """At La Réunion, the route's way back is centimetres from the inverse of its way there."""
    case = PLANE["La Reunion"]
    write_coordinates(tmp_path / "old/xy.tif", (case.given[0] - 3000, case.given[1] + 3000), 50, case.source)
    migrate(regular, tmp_path, to=case.target)
    assert math.dist(value_at(gdal.Open(str(tmp_path / "new/xy.tif")), case.expected), case.given) < MILLIMETRE


def test_neighbouring_sheets_meet_without_a_gap_or_an_overlap(regular, tmp_path):
    for name, east in ("a", 0), ("b", 100):
        write_raster(tmp_path / f"old/{name}.tif", numpy.ones((1, 200, 200), "uint8"), (CORNER[0] + east, CORNER[1]),
                     0.5, nodata=0)
    migrate(regular, tmp_path)
    sheets = gdal.BuildVRT("", [str(tmp_path / f"new/{name}.tif") for name in "ab"], separate=True)
    cover = sheets.ReadAsArray().sum(axis=0)
    assert cover.max() == 1 and cover[10:-10, 10:-10].min() == 1


def test_the_record(archive):
    row = record_of(archive / "new")["voirie/bornes.shp"]
    assert (row["status"], row["features_before"], row["features_after"]) == ("converted", "46", "46")
    assert "EPSG:27572" in row["source_crs"] and "gr3df97a" in row["grids"].lower() and ".prj" in row["evidence"]
    assert math.dist(map(float, row["control_result"].split()), NEW[0]) < MILLIMETRE
    for side, column in ("old", "source_sha256"), ("new", "output_sha256"):
        assert checksums(archive / side)["voirie/bornes.shp"] + " bornes.shp" in row[column]
    page = (archive / "new/migration.html").read_text()
    assert "<svg" in page and page.count("<polyline") > 100 and row["control_result"] in page


def test_names_stay_text(regular, tmp_path):
    write_layer(tmp_path / "old/=1+1;<script>.shp", points())
    migrate(regular, tmp_path)
    assert "'=1+1;<script>.shp" in record_of(tmp_path / "new")
    assert "<script>" not in (tmp_path / "new/migration.html").read_text()


def test_a_dry_run_writes_nothing(regular, archive, tmp_path):
    said = regular.proj_ign("migrate", archive / "old", tmp_path / "new", "--to", "2154", "--dry-run").stdout
    assert "reseau.shp: would go from NTF Lambert II étendu" in said and not list(tmp_path.iterdir())


def test_a_file_without_a_definition(regular, tmp_path):
    write_layer(tmp_path / "old/said.shp", points())
    for part in LAYERS.glob("no_prj.*"):
        shutil.copy(part, tmp_path / "old")
    assert "--near" in migrate(regular, tmp_path, status=1).stderr
    migrate(regular, tmp_path, "--near", "24", "--assume", "EPSG:27561", "--dry-run")
    assert not list(tmp_path.glob("new/no_prj.*"))
    for options in ("--near", "Dordogne"), ("--assume", "EPSG:27563"):
        migrate(regular, tmp_path, *options)
        assert worst_gap(read_layer(tmp_path / "new/no_prj.shp")[2][:1], [(551863.9175, 6483147.3280)]) < MILLIMETRE
        assert worst_gap(read_layer(tmp_path / "new/said.shp")[2]) < MILLIMETRE


def test_a_layer_may_run_a_little_past_its_zone(regular, tmp_path):
    write_layer(tmp_path / "old/nontron.shp", points([(470000, 360000)]), "EPSG:27563")
    write_layer(tmp_path / "old/tours.shp", points([(470000, 560000)]), "EPSG:27563")
    migrate(regular, tmp_path, status=1)
    record = record_of(tmp_path / "new")
    assert "past the limit" in record["nontron.shp"]["notes"] and "outside" in record["tours.shp"]["reason"]


def test_files_that_share_the_name_of_a_shapefile(regular, tmp_path):
    write_layer(tmp_path / "old/a.shp", points())
    write_raster(tmp_path / "old/a.png", numpy.ones((1, 2, 2), "uint8"), None, driver="PNG")
    (tmp_path / "old/a.csv").write_text("nom;couleur\nP1;bleu\n")
    migrate(regular, tmp_path)
    assert set(checksums(tmp_path / "new")) >= set(checksums(tmp_path / "old"))
    assert regular.proj_ign("identify", tmp_path / "new/a.shp").stdout == "EPSG:2154\n"


def test_each_layer_gets_its_cc_zone(regular, tmp_path):
    write_layer(tmp_path / "old/brest.shp", points([BREST.given]))
    write_layer(tmp_path / "old/lille.shp", points(OLD[:1]))
    write_layer(tmp_path / "old/stays.shp", points([(1700000, 5280000)]), "EPSG:3946")
    migrate(regular, tmp_path, to="cc")
    assert [regular.proj_ign("identify", tmp_path / f"new/{name}.shp").stdout.strip()
            for name in ("brest", "lille", "stays")] == ["EPSG:3948", "EPSG:3950", "EPSG:3946"]


def test_a_list_with_a_total_is_not_taken_for_a_plain_table(regular, tmp_path):
    (tmp_path / "old").mkdir()
    (tmp_path / "old/a.csv").write_text("n;X;Y\n" + "P;600000.5;2400000.5\n" * 3 + "total;1800001.5;7200001.5\n")
    assert "line 5" in migrate(regular, tmp_path, "--assume", "EPSG:27572", status=1).stderr


def test_world_systems(regular, tmp_path):
    for name, code in ("web", "EPSG:3857"), ("utm", "EPSG:32738"):
        place = osr.CoordinateTransformation(system_of("EPSG:4326"), system_of(code)).TransformPoint(45.11, -12.85)
        write_layer(tmp_path / f"old/{name}.shp", points([place[:2]]), code)
    migrate(regular, tmp_path, to="EPSG:4471")
    for name in "web", "utm":  # the cadastre's mark, which is given to the centimetre
        assert worst_gap(read_layer(tmp_path / f"new/{name}.shp")[2], [(511935.68, 8579449.57)]) < 0.01


def test_the_cadastre_of_mayotte(regular, tmp_path):
    regular.proj_ign("migrate", LAYERS / "edigeo_mayotte/T.THF", tmp_path, "--to", "EPSG:4470")
    assert read_layer(tmp_path / "T.gpkg")[2][0][:2] == pytest.approx((45.11, -12.85), abs=1e-6)


def test_heights_change_only_if_both_systems_say_what_they_are(regular, tmp_path):
    longitude, latitude, height = CHAMONIX.given
    corner, values = (longitude - 1e-4, latitude + 1e-4), numpy.full((1, 20, 20), height, "float32")
    for name, code in ("said", "EPSG:4171"), ("unsaid", None):
        write_raster(tmp_path / f"old/{name}.tif", values, corner, 1e-5, code, nodata=0)
        write_layer(tmp_path / f"old/{name}.shp", [f"POINT Z ({longitude} {latitude} {height})"], code)
    migrate(regular, tmp_path, "--assume", "EPSG:4171+h", to="EPSG:5698")
    for name, expected, code in ("said", height, "EPSG:2154"), ("unsaid", CHAMONIX.expected[2], "EPSG:2154+5720"):
        assert read_layer(tmp_path / f"new/{name}.shp")[2][0][2] == pytest.approx(expected, abs=MILLIMETRE)
        assert gdal.Open(str(tmp_path / f"new/{name}.tif")).ReadAsArray()[10, 7] == pytest.approx(expected, abs=0.001)
        assert regular.proj_ign("identify", tmp_path / f"new/{name}.tif").stdout == code + "\n"


def test_mapinfo_keeps_its_styles_and_its_texts(regular, tmp_path):
    write_layer(tmp_path / "old/a.tab", [f"LINESTRING ({LISTED})"], driver="MapInfo File", style="PEN(c:#ff0000,w:3px)")
    (tmp_path / "old/b.mif").write_text(BREST_MIF + 'Text "Mairie"\n 95655 2398672 95675 2398682\n')
    (tmp_path / "old/b.mid").write_text("1\n2\n")
    migrate(regular, tmp_path)
    table = ogr.Open(str(tmp_path / "new/a.tab"))
    assert "w:3px,c:#ff0000" in table.GetLayer(0).GetNextFeature().GetStyleString()
    texts = ogr.Open(str(tmp_path / "new/b.mif"))
    assert 'LABEL(t:"Mairie"' in texts.GetLayer(0).GetFeature(2).GetStyleString()


def test_geojson_keeps_its_other_members(regular, tmp_path):
    feature = {"type": "Feature", "id": "a-1", "properties": {"t": "2001-02-03T04:05:06.000+01:00", "o": {"k": [1]}},
               "geometry": {"type": "Point", "coordinates": BREST.given}}
    (tmp_path / "old").mkdir()
    (tmp_path / "old/a.json").write_text(json.dumps({"type": "FeatureCollection", "by": "me", "features": [feature]}))
    migrate(regular, tmp_path, "--near", "29")
    new = json.loads((tmp_path / "new/a.json").read_text())
    assert worst_gap([new["features"][0]["geometry"]["coordinates"]], [BREST.expected]) < MILLIMETRE
    assert new["by"] == "me" and new["features"][0] | {"geometry": feature["geometry"]} == feature


def test_a_geopackage_keeps_its_tables_and_its_identifiers(regular, tmp_path):
    write_layer(tmp_path / "old/a.gpkg", points(), driver="GPKG", options=["FID=numero"])
    with closing(sqlite3.connect(tmp_path / "old/a.gpkg")) as database:
        database.executescript("""PRAGMA journal_mode = WAL; DELETE FROM a WHERE numero < 45;
            CREATE TABLE layer_styles (styleQML TEXT); INSERT INTO layer_styles VALUES ('<qgis/>');""")
    migrate(regular, tmp_path)
    assert [path.name for path in tmp_path.glob("old/*")] == ["a.gpkg"]
    with closing(sqlite3.connect(tmp_path / "new/a.gpkg")) as database:
        rows = database.execute("SELECT numero, styleQML FROM a, layer_styles").fetchall()
    assert rows == [(45, "<qgis/>"), (46, "<qgis/>")]


def test_deleted_rows_and_capital_letters(regular, tmp_path):
    write_layer(tmp_path / "old/A.shp", points())
    table = bytearray((tmp_path / "old/A.dbf").read_bytes())
    for row in 1, 45:
        table[int.from_bytes(table[8:10], "little") + row * int.from_bytes(table[10:12], "little")] = ord("*")
    (tmp_path / "old/A.dbf").write_bytes(table)
    for path in list(tmp_path.glob("old/*")):
        path.rename(path.with_name(path.name.upper()))
    migrate(regular, tmp_path)
    assert sorted(path.name for path in tmp_path.glob("new/A.*")) == ["A.DBF", "A.PRJ", "A.SHP", "A.SHX"]
    _, values, vertices = read_layer(tmp_path / "new/A.SHP")
    assert len(values) == 44 and worst_gap(vertices, [NEW[each["nombre"]] for each in values]) < MILLIMETRE


def test_what_cannot_be_converted_is_named_and_the_rest_goes_on(regular, tmp_path):
    old = tmp_path / "old"
    for name in "good", "cut", "no_index", "no_table", "bad_prj":
        write_layer(old / f"{name}.shp", points())
    os.truncate(old / "cut.shp", 500)
    (old / "no_index.shx").unlink()
    (old / "no_table.dbf").unlink()
    (old / "bad_prj.prj").write_text("Lambert, je crois")
    write_layer(old / "stale.shp", points(), "EPSG:2154")
    write_layer(old / "two.gpkg", points(OLD + [(-900000, 2000000), (2000000, 2000000)]), driver="GPKG", name="stray")
    write_layer(old / "two.gpkg", points(), name="good")
    write_raster(old / "cut.tif", numpy.ones((1, 200, 200), "uint8"), CORNER)
    os.truncate(old / "cut.tif", 20000)
    write_las(old / "cloud.laz", OLD[0], *geo_keys(27572))
    (old / "plan.dxf").write_text("0\nSECTION\n2\nENTITIES\n0\nPOINT\n10\n600000\n20\n2400000\n0\nENDSEC\n0\nEOF\n")
    (old / "stray.csv").write_text("n;X;Y\n" + "P;600000;2400000\n" * 20 + "Q;9000000;100\n")
    (old / "cut.json").write_text('{"type": "FeatureCollection", "features": [{"type": "Feature", "geometry": {"ty')
    write_layer(tmp_path / "elsewhere.shp", points())
    (old / "link.shp").symlink_to(tmp_path / "elsewhere.shp")
    (old / "view.vrt").write_text('<OGRVRTDataSource><OGRVRTLayer name="elsewhere"><SrcDataSource>'
                                  f'{tmp_path}/elsewhere.shp</SrcDataSource></OGRVRTLayer></OGRVRTDataSource>')
    said = migrate(regular, tmp_path, "--assume", "EPSG:27572", status=1).stderr
    record = record_of(tmp_path / "new")
    causes = {"cut.shp": "cut short", "no_index.shp": "shx", "bad_prj.shp": "no definition that can be read",
              "stale.shp": "far outside", ("two.gpkg", "stray"): "feature 47", "cut.tif": "GDAL reports",
              "cloud.laz": "pdal translate", "plan.dxf": "drawing", "stray.csv": "line 22",
              "link.shp": "out of the source", "view.vrt": "not in the source", "cut.json": "damaged: line 1",
              "no_table.shp": ".dbf file is missing"}
    for name, cause in causes.items():
        assert record[name]["status"] == "left out" and cause in record[name]["reason"] and cause in said, name
    assert {path.stem for path in tmp_path.glob("new/*")} == {"good", "two", "migration", ".migration-ledger"}
    assert read_layer(tmp_path / "new/two.gpkg", "stray") == read_layer(old / "two.gpkg", "stray")
    assert record["two.gpkg", "stray"]["losses"] and worst_gap(read_layer(tmp_path / "new/two.gpkg", "good")[2]) < 0.001


@pytest.mark.parametrize("destination", ["old", "old/new", "link/new", "new.gpkg"])
def test_bad_destinations(regular, tmp_path, destination):
    write_layer(tmp_path / "old/a.shp", points())
    (tmp_path / "link").symlink_to("old")
    before = checksums(tmp_path)
    regular.proj_ign("migrate", "old", destination, "--to", "2154", cwd=tmp_path, status=2)
    assert checksums(tmp_path) == before


def test_a_second_run_does_only_what_is_missing_or_has_changed(regular, tmp_path):
    for name in "same", "lost", "changed", "edited":
        write_layer(tmp_path / f"old/{name}.shp", points())
    migrate(regular, tmp_path)
    first, inode = record_of(tmp_path / "new"), (tmp_path / "new/same.shp").stat().st_ino
    (tmp_path / "new/lost.shx").unlink()
    ogr.GetDriverByName("ESRI Shapefile").DeleteDataSource(str(tmp_path / "old/changed.shp"))
    write_layer(tmp_path / "old/changed.shp", points(OLD[:2]))
    (tmp_path / "new/edited.dbf").write_text("my work")
    said = migrate(regular, tmp_path, status=1).stderr
    assert "1 file was already done" in said and "edited.dbf exists" in said
    assert (tmp_path / "new/same.shp").stat().st_ino == inode
    assert record_of(tmp_path / "new")["same.shp"] == first["same.shp"]
    assert [len(read_layer(tmp_path / f"new/{name}.shp")[1]) for name in ("lost", "changed")] == [46, 2]
    assert (tmp_path / "new/edited.dbf").read_text() == "my work"


@pytest.mark.parametrize("name", ["a.prj", "migration.csv"])
def test_other_files_are_never_overwritten(regular, tmp_path, name):
    write_layer(tmp_path / "old/a.shp", points())
    (tmp_path / "new").mkdir()
    (tmp_path / "new" / name).write_text("mine")
    migrate(regular, tmp_path, status=1)
    assert (tmp_path / "new" / name).read_text() == "mine" and not (tmp_path / "new/a.shp").exists()


EVERY_FORMAT = SAME_FORMAT | {"a.gml": "GML", "a.sqlite": "SQLite"}


@pytest.mark.parametrize("name", EVERY_FORMAT)
def test_a_full_disk_leaves_no_half_written_dataset(regular, tmp_path, name):
    def limit_files():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (250_000, 250_000))

    write_layer(tmp_path / "old" / name, [f"LINESTRING ({LISTED})"] * 1000, driver=EVERY_FORMAT[name])
    migrate(regular, tmp_path, "--dry-run")  # patches the database, which is larger than the limit
    regular.proj_ign("migrate", "old", "new", "--to", "2154", cwd=tmp_path, preexec_fn=limit_files,
                     restore_signals=False, status=1)
    assert set(checksums(tmp_path / "new")) == {"migration.html", "migration.csv", ".migration-ledger"}
    migrate(regular, tmp_path)
    assert len(read_layer(tmp_path / "new" / name)[1]) == 1000


@contextmanager
def migration_under_way(user, folder):
    """The process, once it has delivered the first of a hundred layers."""
    write_layer(folder / "a.shp", points())
    (folder / "old").mkdir()
    for number in range(100):
        for part in folder.glob("a.*"):
            shutil.copy(part, folder / f"old/{number}{part.suffix}")
    with subprocess.Popen([PROJ_IGN, "migrate", "old", "new", "--to", "2154"], cwd=folder, env=user.env) as process:
        while not list(folder.glob("new/*.shp")) and process.poll() is None:
            time.sleep(0.005)
        yield process


def test_a_killed_run_is_taken_up_again(regular, tmp_path):
    with migration_under_way(regular, tmp_path) as process:
        process.kill()
    assert all(len(read_layer(path)[1]) == 46 for path in tmp_path.glob("new/*.shp"))
    assert "already done" in migrate(regular, tmp_path).stderr
    assert len(checksums(tmp_path / "new")) == 4 * 100 + 3


def test_a_second_run_is_refused_while_the_first_is_writing(regular, tmp_path):
    with migration_under_way(regular, tmp_path) as first:
        first.send_signal(signal.SIGSTOP)
        try:
            os.waitpid(first.pid, os.WUNTRACED)
            before = checksums(tmp_path / "new")
            second = regular.run(*first.args, cwd=tmp_path, status=1)
            assert "another migration is writing" in second.stderr
            assert checksums(tmp_path / "new") == before
        finally:
            first.send_signal(signal.SIGCONT)
    assert first.returncode == 0
    assert len(checksums(tmp_path / "new")) == 4 * 100 + 3
