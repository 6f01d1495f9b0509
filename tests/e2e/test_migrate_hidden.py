"""Coordinates where a file does not announce them, and long texts whose start misleads."""
import json
import re

import numpy
import pytest
from osgeo import gdal, ogr

from archive import NEW, OLD, points, read_layer, write_raster
from client_cases import BREST
from migrations import (AT_BREST, DATABASES, FORMATS, GEOJSON_CRS, execute, geojson, geojson_feature, gml, gml_feature,
                        is_at, migrate, put, query, results, write, write_mif)

PAIR = "%s,%s" % BREST.given
# Enough for a text to be planned from its start.
MANY = 40_000


@pytest.mark.parametrize("kind", DATABASES)
@pytest.mark.parametrize("shape", ["POINT (%s)", "MULTIPOLYGON (((%s, %s, %s, %s)))"])
def test_a_table_that_was_copied_with_its_geometries_is_converted(regular, tmp_path, kind, shape):
    write(tmp_path / f"old/a.{kind}", [shape.replace("%s", AT_BREST)], options=["GEOMETRY_NAME=g"])
    execute(tmp_path / f"old/a.{kind}", "CREATE TABLE backup AS SELECT g FROM a")
    assert migrate(regular, tmp_path).row(f"a.{kind}", "backup")["status"] == "converted"
    both = "SELECT a.g, backup.g FROM a, backup"
    old, new = (query(tmp_path / f"{side}/a.{kind}", both)[0] for side in ("old", "new"))
    assert new[1] == new[0] != old[0]


def test_counts_and_pixels_are_not_points(regular, tmp_path):
    put(tmp_path / "old/window.conf", "[window]\nposition=@Point(-484 -201)\n")
    write(tmp_path / "old/a.gpkg", points())
    execute(tmp_path / "old/a.gpkg", "CREATE TABLE blocks AS SELECT '974 468074' AS end_block")
    migrate(regular, tmp_path)
    assert query(tmp_path / "new/a.gpkg", "SELECT * FROM blocks") == [("974 468074",)]


LOOSE = {"p.wkt": "POLYGON ((%s %s,0 0,1 0,1 1,0 1,0 0))\n", "pts.json": '[{"id": 1, "x": %s, "y": %s}]',
         "d.sql": "INSERT INTO t VALUES (ST_GeomFromText('POINT(%s %s)', 27572));\n",
         "plan.xml": '<plan><label x="%s" y="%s"/></plan>'}


def test_coordinates_in_other_texts_are_left_out_unless_they_are_in_the_target(regular, tmp_path):
    for name, text in LOOSE.items():
        put(tmp_path / "old" / name, text % BREST.given)
        put(tmp_path / "old/recent" / name, text % (700000, 6600000))
    write(tmp_path / "a.shp", points())
    gdal.VectorTranslate(str(tmp_path / "old/dump.sql"), str(tmp_path / "a.shp"), format="PGDump")
    record = migrate(regular, tmp_path, status=1)
    assert {record.refusal(name)[0] for name in [*LOOSE, "dump.sql"]} == {"not_converted"}
    assert set(results(tmp_path)) == {f"recent/{name}" for name in LOOSE}


@pytest.mark.parametrize("kind", FORMATS)
def test_a_point_in_one_field_is_a_loss(regular, tmp_path, kind):
    write(tmp_path / f"old/a.{kind}", points([BREST.given]), {"coord": (ogr.OFTString, 40, 0)}, [[PAIR]])
    assert "coord" in migrate(regular, tmp_path, status=1).losses(f"a.{kind}")["old_coordinates"]


def test_a_point_within_a_value_is_a_loss(regular, tmp_path):
    texts = {"a.geojson": geojson(geojson_feature('{"p": [%s]}' % PAIR)),
             "b.geojson": geojson(geojson_feature('{"p": {"n": 1, "y": %s, "x": %s}}' % BREST.given[::-1])),
             "c.geojson": geojson('{"centre": {"coordinates": [%s]},' % PAIR + geojson_feature()[1:]),
             "d.gml": gml(gml_feature('<a:label x="%s" y="%s"/>' % BREST.given))}
    for name, text in texts.items():
        put(tmp_path / "old" / name, text)
    put(tmp_path / "old/gps.geojson", geojson(geojson_feature('{"p": [48.4, -4.5]}', "-4.5,48.4"), crs='"name":"a"'))
    record = migrate(regular, tmp_path, status=1)
    assert all("old_coordinates" in record.losses(name) for name in texts) and record.is_whole("gps.geojson")


def test_fields_follow_the_coarse_points_of_a_table_with_default_bounds(regular, tmp_path):
    write(tmp_path / "a.shp", points(), dict.fromkeys("XY", (ogr.OFTReal, 15, 3)), OLD)
    (tmp_path / "old").mkdir()
    gdal.VectorTranslate(str(tmp_path / "old/a.tab"), str(tmp_path / "a.shp"), format="MapInfo File")
    migrate(regular, tmp_path)
    assert [(row["X"], row["Y"]) for row in read_layer(tmp_path / "new/a.tab")[1]] == [
        pytest.approx(place, abs=0.0011) for place in NEW]


def test_a_stray_vertex_does_not_choose_the_zone_and_an_empty_layer_follows_its_neighbour(regular, tmp_path):
    write(tmp_path / "old/a.shp", points([BREST.given] * 3 + [(600000, 1700000)]))
    write(tmp_path / "old/b.gpkg", ["POINT EMPTY"], name="empty")
    write(tmp_path / "old/b.gpkg", points([BREST.given]), name="brest")
    record = migrate(regular, tmp_path, to="cc", status=1)
    assert "feature 3 " in record.refusal("a.shp")[1]
    assert [row["target_crs"]["code"] for row in record.rows("b.gpkg")] == ["EPSG:3948"] * 2


@pytest.mark.parametrize("void", [-9999, -99999, -3.4e38])
def test_undeclared_voids_are_not_blended(regular, tmp_path, void):
    write_raster(tmp_path / "old/a.tif", numpy.tile(numpy.float32([100] * 20 + [void] * 20), (1, 40, 1)), BREST.given)
    migrate(regular, tmp_path)
    raster = gdal.Open(str(tmp_path / "new/a.tif"))
    assert set(raster.ReadAsArray()[raster.GetRasterBand(1).GetMaskBand().ReadAsArray() > 0]) == {100}


@pytest.mark.parametrize("low", [0, 100])
def test_no_true_pixel_becomes_nodata(regular, tmp_path, low):
    write_raster(tmp_path / "a.tif", numpy.tile(numpy.float32([low] * 50 + [65535] * 50), (1, 100, 1)), BREST.given)
    (tmp_path / "old").mkdir()
    gdal.Translate(str(tmp_path / "old/a.tif"), str(tmp_path / "a.tif"), outputType=gdal.GDT_UInt16)
    migrate(regular, tmp_path)
    raster = gdal.Open(str(tmp_path / "new/a.tif"))
    assert (raster.GetRasterBand(1).GetMaskBand().ReadAsArray() > 0).sum() == pytest.approx(100 * 100, rel=0.005)


def test_a_crs_at_the_end_of_a_long_text_comes_before_an_assumption(regular, tmp_path):
    text = geojson(*[geojson_feature()] * MANY, crs='"name":"a"').rstrip("}\n") + f',{GEOJSON_CRS},"bbox":[0,0,1,1]}}'
    put(tmp_path / "old/a.geojson", text)
    assert migrate(regular, tmp_path, "--assume", "IGNF:ED50EUCART").row("a.geojson")["features_after"] == MANY
    new = (tmp_path / "new/a.geojson").read_text()
    assert new.count('"crs"') == 1 and json.loads(new)["bbox"] == pytest.approx([*BREST.expected] * 2, abs=0.001)
    assert is_at(tmp_path / "new/a.geojson", [BREST.expected] * MANY)


def test_fields_that_are_filled_late_in_a_long_text_follow_their_point(regular, tmp_path):
    last = geojson_feature('{"X": %s, "Y": %s}' % BREST.given)
    put(tmp_path / "old/a.geojson", geojson(*[geojson_feature()] * MANY, last))
    migrate(regular, tmp_path)
    properties = json.loads((tmp_path / "new/a.geojson").read_text())["features"][-1]["properties"]
    assert list(properties.values()) == pytest.approx(BREST.expected, abs=0.001)


def test_a_second_system_late_in_a_long_text_is_read_as_such(regular, tmp_path):
    last = gml_feature(position="%s %s" % NEW[0], code="EPSG:2154", name="last")
    put(tmp_path / "old/a.gml", gml(*[gml_feature(name=f"b{number}") for number in range(MANY)], last))
    rows = migrate(regular, tmp_path).rows("a.gml")
    assert [(row["status"], row["features_before"]) for row in rows] == [("converted", MANY), ("copied", 1)]
    assert is_at(tmp_path / "new/a.gml", [BREST.expected] * MANY + NEW[:1])


def test_the_end_of_a_long_mif_counts_in_its_bounds_and_in_its_checks(regular, tmp_path):
    objects = f"Point {AT_BREST}\n    Symbol (35,0,12)\n" * 2 * MANY + "Point %s %s\n" % OLD[0]
    write_mif(tmp_path / "old/a.mif", objects, "1\n" * (2 * MANY + 1))
    write_mif(tmp_path / "old/short.mif", objects, "1\n" * 2 * MANY)
    assert migrate(regular, tmp_path, status=1).refusal("short.mif")[0] == "damaged"
    assert is_at(tmp_path / "new/a.mif", [BREST.expected] * 2 * MANY + NEW[:1])
    bounds = re.search(r"Bounds \((.*), *(.*)\) *\((.*), *(.*)\)", (tmp_path / "new/a.mif").read_text())
    west, south, east, north = map(float, bounds.groups())
    assert all(west <= x <= east and south <= y <= north for x, y in (BREST.expected, NEW[0]))


@pytest.mark.parametrize("mode", ["DELETE", "WAL"])
def test_an_index_that_was_out_of_date_is_made_again(regular, tmp_path, mode):
    write(tmp_path / "old/a.gpkg", points(), options=["GEOMETRY_NAME=g"])
    execute(tmp_path / "old/a.gpkg", f"DELETE FROM rtree_a_g WHERE id = 1; PRAGMA journal_mode = {mode}")
    migrate(regular, tmp_path)
    assert list(results(tmp_path)) == ["a.gpkg"]
    assert query(tmp_path / "new/a.gpkg", "SELECT rtreecheck('rtree_a_g')") == [("ok",)]
    assert query(tmp_path / "new/a.gpkg", "SELECT minx, miny FROM rtree_a_g ORDER BY id") == [
        pytest.approx(place, abs=1) for place in NEW]
