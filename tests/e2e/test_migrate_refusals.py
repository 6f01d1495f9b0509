"""What `migrate` leaves out: damaged datasets, stray features, files past its limits, and unconverted coordinates."""
import json
import os
import re
import struct

import numpy
import pytest
from osgeo import gdal

from archive import NEW, OLD, checksums, points, write_raster
from client_cases import BREST
from migrations import (AT_BREST, FORMATS, execute, geojson, geojson_feature, gml, gml_feature, is_at, migrate, put,
                        results, write, write_mif)

X, Y = BREST.given
LIST = f"nom;X;Y\nBrest;{X};{Y}\n"
MEBIBYTE = 2 ** 20


def halve(path):
    os.truncate(path, path.stat().st_size // 2)


def keep_lines(count):
    return lambda path: put(path, b"".join(path.read_bytes().splitlines(keepends=True)[:count]))


def overwrite(offset, content):
    return lambda path: put(path, path.read_bytes()[:offset] + content + path.read_bytes()[offset + len(content):])


def drop_index_entries(path):
    overwrite(24, struct.pack(">i", 50 + 4 * 20))(path)
    os.truncate(path, 100 + 8 * 20)


# The format, the file that is damaged, and how.
DAMAGES = {
    "dbf_counts_too_few": ("shp", "dbf", overwrite(4, struct.pack("<I", 20))), "dbf_cut": ("shp", "dbf", halve),
    "dbf_empty": ("shp", "dbf", keep_lines(0)), "shx_counts_too_few": ("shp", "shx", drop_index_entries),
    "shp_cut": ("shp", "shp", halve), "mid_short": ("mif", "mid", keep_lines(20)),
    "mif_short": ("mif", "mif", keep_lines(-20)), "mid_missing": ("mif", "mid", os.remove),
    "dat_cut": ("tab", "dat", halve), "id_cut": ("tab", "id", halve),
    **{f"cut_{kind}": (kind, kind, halve) for kind in ("gpkg", "sqlite", "geojson", "gml", "fgb")}}


@pytest.fixture(scope="module")
def damaged(regular, tmp_path_factory):
    folder = tmp_path_factory.mktemp("damaged")
    for name, (kind, part, damage) in DAMAGES.items():
        write(folder / f"old/{name}.{kind}", points())
        damage(folder / f"old/{name}.{part}")
    write(folder / "old/good.shp", points())
    record = migrate(regular, folder, status=1)
    assert is_at(folder / "new/good.shp", NEW)
    return folder, record


@pytest.mark.parametrize("name", DAMAGES)
def test_a_damaged_dataset_is_left_out_with_all_its_files(damaged, name):
    folder, record = damaged
    assert record.refusal(f"{name}.{DAMAGES[name][0]}")[0] == "damaged"
    assert not list(folder.glob(f"new/{name}.*"))


@pytest.mark.parametrize("kind, identifier", [("shp", 37), ("fgb", 37), ("mif", 38), ("tab", 38), ("gpkg", 9037),
                                              ("sqlite", 9037), ("geojson", 9037), ("gml", 9037)])
def test_one_feature_without_a_position_is_named(regular, tmp_path, kind, identifier):
    places = [(X + 10 * index, Y) for index in range(60)]
    places[37] = 0, 0
    write(tmp_path / f"old/a.{kind}", points(places), ids=range(9000, 9060) if identifier > 9000 else None,
          options=["BOUNDS=0,0,3000000,3000000"] * (kind == "tab"))
    code, text = migrate(regular, tmp_path, status=1).refusal(f"a.{kind}")
    assert re.search(rf"\b{identifier}\b(?!\.\d)", text) and "Grand Champ" not in text, text
    assert code == "outside_area" and not results(tmp_path)


@pytest.mark.parametrize("kind", [kind for kind in FORMATS if kind != "tab"])
def test_the_system_is_doubted_if_most_features_are_outside_it(regular, tmp_path, kind):
    write(tmp_path / f"old/a.{kind}", points(OLD[:1] + NEW))
    assert migrate(regular, tmp_path, status=1).refusal(f"a.{kind}")[0] == "doubtful_system"
    assert not results(tmp_path)


def nested_geometry(path, depth):
    write(path, ["GEOMETRYCOLLECTION (POINT (%s))" % AT_BREST], options=["SPATIAL_INDEX=NO"])
    header, collection = b"GP\0\1" + struct.pack("<i", 27572), struct.pack("<BII", 1, 7, 1)
    blob = header + collection * depth + struct.pack("<BI2d", 1, 1, X, Y)
    execute(path, f"UPDATE {path.stem} SET geom = x'{blob.hex()}'")


def long_x(length):
    return str(X).ljust(length, "0")


# How to write a file of a given size, a size that is within the limit, and one that is past it.
LIMITS = {
    "depth.geojson": (lambda path, n: put(path, geojson(geojson_feature('{"a":%s}' % ("[" * n + "]" * n)))), 240, 260),
    "depth.gml": (lambda path, n: put(path, gml(gml_feature("<a:b>" * n + "</a:b>" * n))), 240, 260),
    "depth.gpkg": (nested_geometry, 240, 260),
    "string.geojson": (lambda path, n: put(path, geojson(geojson_feature('{"a":"%s"}' % ("a" * n)))),
                       MEBIBYTE, 17 * MEBIBYTE),
    "tag.gml": (lambda path, n: put(path, gml(gml_feature('<a:b c="%s"/>' % ("a" * n)))), MEBIBYTE, 17 * MEBIBYTE),
    "line.mif": (lambda path, n: write_mif(path, f"Point {AT_BREST}\n", '"%s"\n' % ("a" * n), ["nom Char(254)"]),
                 MEBIBYTE, 17 * MEBIBYTE),
    "number.geojson": (lambda path, n: put(path, geojson(geojson_feature(position=f"{long_x(n)},{Y}"))), 200, 260),
    "number.gml": (lambda path, n: put(path, gml(gml_feature(position=f"{long_x(n)} {Y}"))), 200, 260),
    "number.mif": (lambda path, n: write_mif(path, f"Point {long_x(n)} {Y}\n"), 200, 260),
    "entities.gml": (lambda path, entity: put(path, gml(gml_feature(f"<a:nom>&{entity};</a:nom>"), prologue=(
        '<!DOCTYPE gml:FeatureCollection [<!ENTITY eau "Eau">]>' if entity == "eau" else ""))), "amp", "eau"),
    "encoding.geojson": (lambda path, name: put(path, geojson(geojson_feature()).encode(name)), "utf-8-sig", "utf-16"),
    "encoding.gml": (lambda path, name: put(path, gml(gml_feature()).encode(name)), "utf-8-sig", "utf-16")}


@pytest.mark.parametrize("name", LIMITS)
def test_a_file_is_converted_within_a_limit_and_left_out_past_it(regular, tmp_path, name):
    make, within, past = LIMITS[name]
    make(tmp_path / "old/within" / name, within)
    make(tmp_path / "old/past" / name, past)
    record = migrate(regular, tmp_path, status=1)
    assert record.refusal(f"past/{name}")[0] == "limit" and not list(tmp_path.glob("new/past/*"))
    assert record.is_whole(f"within/{name}"), record.rows(f"within/{name}")


def geoparquet():
    """A table without rows: its footer, in Thrift's compact protocol, has a schema and the key `geo`."""
    geo = json.dumps({"version": "1.0.0", "primary_column": "geometry", "columns": {"geometry": {
        "encoding": "WKB", "geometry_types": [], "crs": {"id": {"authority": "EPSG", "code": 27572}}}}}).encode()
    footer = (b"\x15\x02\x19\x2c\x48\x06schema\x15\x02\0\x15\x0c\x25\x02\x18\x08geometry\0\x16\0\x19\x0c"
              b"\x19\x1c\x18\x03geo\x18" + bytes([len(geo) % 128 + 128, len(geo) // 128]) + geo + b"\0\0")
    return b"PAR1" + footer + struct.pack("<I", len(footer)) + b"PAR1"


TEXTS = {
    "netex.xml": '<?xml version="1.0"?><PublicationDelivery xmlns="http://www.netex.org.uk/netex" '
                 'xmlns:gml="http://www.opengis.net/gml/3.2"><Quay id="q1"><Centroid><Location>'
                 f'<gml:pos srsName="EPSG:27572">{AT_BREST}</gml:pos></Location></Centroid></Quay>'
                 '</PublicationDelivery>',
    "cityjson.json": '{"type":"CityJSON","version":"1.1","transform":{"scale":[1,1,1],"translate":[95655,2398672,0]},'
                     '"metadata":{"referenceSystem":"https://www.opengis.net/def/crs/EPSG/0/27572"},"CityObjects":{},'
                     '"vertices":[[0,0,0]]}',
    "epanet.inp": f"[TITLE]\nEPANET\n[COORDINATES]\nN1 {AT_BREST}\nN2 95755.15 2398772.67\n[END]\n",
    "geo.parquet": geoparquet()}


@pytest.fixture(scope="module")
def foreign_formats(regular, tmp_path_factory):
    folder = tmp_path_factory.mktemp("foreign")
    for name, content in TEXTS.items():
        put(folder / "old" / name, content)
    put(folder / "list.csv", LIST)
    table = gdal.OpenEx(str(folder / "list.csv"), open_options=["AUTODETECT_TYPE=YES"])
    gdal.VectorTranslate(str(folder / "old/table.gpkg"), table)
    for name, driver in ("plan.pdf", "PDF"), ("scan.jpg", "JPEG"):
        write_raster(folder / "old" / name, numpy.ones((3, 16, 16), "uint8"), BREST.given, driver=driver)
    halve(folder / "old/scan.jpg.aux.xml")
    return folder, migrate(regular, folder, "--assume", "EPSG:27572", status=None)


@pytest.mark.parametrize("name", [*TEXTS, "table.gpkg", "plan.pdf", "scan.jpg"])
def test_old_coordinates_are_never_copied(foreign_formats, name):
    folder, record = foreign_formats
    assert {row["status"] for row in record.rows(name)} in ({"converted"}, {"left out"})
    assert checksums(folder / "old")[name] not in results(folder).values()
    assert record.is_whole(name) or not record["complete"]


def test_json_that_is_not_geojson_is_copied(regular, tmp_path):
    put(tmp_path / "old/reponse.json",
        '{"count":1,"results":[{"id":1,"geometry":{"type":"Point","coordinates":[2.35,48.85]}}]}')
    put(tmp_path / "old/reglages.json", '{"type":"theme","features":["dark","wide"]}')
    assert [row["status"] for row in migrate(regular, tmp_path)["entries"]] == ["copied", "copied"]
    assert results(tmp_path) == checksums(tmp_path / "old")
