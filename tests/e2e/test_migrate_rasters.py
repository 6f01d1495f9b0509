"""`migrate` keeps the values of rasters true. GDAL reads the results, and positions are Circé's."""
import math
import os
import re

import numpy
import pytest
from osgeo import gdal

from archive import NEW, OLD, system_of, write_raster
from client_cases import BREST, MILLIMETRE
from migrations import AT_BREST, migrate, put, results, write

CORNER = 95600, 2398700
ROWS, COLUMNS = numpy.mgrid[:64, :64]
HILL = 100 + 0.7 * COLUMNS + 0.4 * ROWS + 3 * numpy.sin(ROWS / 5)
NOISE = numpy.random.default_rng(1).integers(0, 256, (3, 64, 64)).astype("uint8")
MAPINFO_TABLE = """!table\r\n!version 300\r\n\r\nDefinition Table\r\n  File "%s"\r\n  Type "RASTER"\r
  (95600,2398700) (0,0) Label "A",\r\n  (95664,2398700) (64,0) Label "B",\r\n  (95664,2398636) (64,64) Label "C"\r
  CoordSys Earth Projection 3, 1002, 7, 0, 46.8, 45.898918964419, 47.696014502038, 600000, 2200000\r
  Units "m"\r\n  RasterStyle 4 1\r\n"""


def shown(path, band=1):
    """The values of the pixels that are not voids."""
    raster = gdal.Open(str(path))
    own = raster.GetRasterBand(band)
    return own.ReadAsArray()[own.GetMaskBand().ReadAsArray() > 0]


def converted(user, folder, values, *options, name="a.tif", to="EPSG:2154", status=0, **settings):
    write_raster(folder / "old" / name, values if values.ndim == 3 else values[None], CORNER, **settings)
    return migrate(user, folder, *options, to=to, status=status), folder / "new" / name


def with_hole(values, void):
    return numpy.where((abs(ROWS - 30) < 8) & (abs(COLUMNS - 30) < 8), void, values)


@pytest.mark.parametrize("void, nodata", [(-9999, None), (-99999, None), (-32768, None), (math.nan, None),
                                          (-3.4e38, -3), (math.nan, -9999), (-9999, 0), (1.70141e38, None)])
@pytest.mark.parametrize("options", [(), ("--resampling", "cubic")])
def test_a_void_is_never_blended(regular, tmp_path, void, nodata, options):
    _, result = converted(regular, tmp_path, with_hole(10, void).astype("float32"), *options, nodata=nodata)
    assert shown(result) == pytest.approx(10) and shown(result).size == pytest.approx(64 * 64 - 15 * 15, abs=20)


@pytest.mark.parametrize("marker", [-999, -99, 9999, 65535])
def test_a_marker_keeps_its_value(regular, tmp_path, marker):
    _, result = converted(regular, tmp_path, with_hole(10, marker).astype("float32"))
    assert set(shown(result)) == {10, marker}


def test_the_voids_of_each_band_are_its_own(regular, tmp_path):
    values = numpy.stack([with_hole(10, -9999), numpy.full((64, 64), 20)]).astype("float32")
    _, result = converted(regular, tmp_path, values)
    assert set(shown(result)) == {10} and shown(result, 2).size == pytest.approx(64 * 64, abs=20)


@pytest.mark.parametrize("values", [(COLUMNS + 64 * ROWS - 12000).astype("int16"),
                                    (COLUMNS + 64 * ROWS - 12000).astype("float32"),
                                    numpy.choose(ROWS % 3, [0, 65535, 65534]).astype("uint16"),
                                    numpy.choose(ROWS % 2, [2 ** 60 + 1, 7]).astype("int64")],
                         ids=lambda v: v.dtype.name)
def test_a_true_value_is_not_made_nodata(regular, tmp_path, values):
    _, result = converted(regular, tmp_path, values, "--resampling", "nearest")
    assert gdal.Open(str(result)).GetRasterBand(1).GetNoDataValue() not in [None, *values.flat]
    assert set(shown(result).tolist()) <= set(values.ravel().tolist())
    assert shown(result).size == pytest.approx(64 * 64, abs=20)


@pytest.mark.parametrize("nodata, dark", [(0, 1), (255, 254)])
def test_interpolation_makes_no_hole(regular, tmp_path, nodata, dark):
    stripes = numpy.where(COLUMNS // 3 % 2, dark, 128).astype("uint8")
    _, result = converted(regular, tmp_path, numpy.stack([stripes] * 3), nodata=nodata)
    assert shown(result).size == pytest.approx(64 * 64, abs=20)


@pytest.mark.parametrize("options", [["COMPRESS=JPEG", "PHOTOMETRIC=YCBCR"], ["COMPRESS=WEBP"],
                                     ["COMPRESS=WEBP", "WEBP_LOSSLESS=YES"]])
def test_nothing_is_compressed_with_loss_again(regular, tmp_path, options):
    _, result = converted(regular, tmp_path, NOISE, "--resampling", "nearest", options=options)
    before = set(zip(*(shown(tmp_path / "old/a.tif", band) for band in (1, 2, 3))))
    assert set(zip(*(shown(result, band) for band in (1, 2, 3)))) <= before


def test_classes_that_are_floats(regular, tmp_path):
    record, result = converted(regular, tmp_path, numpy.where(COLUMNS < 30, 0.04, 0.17).astype("float32"))
    assert "--resampling nearest" in record.row("a.tif")["warnings"][0]
    assert migrate(regular, tmp_path, "--resampling", "nearest").row("a.tif")["warnings"] == []
    assert set(shown(result)) == {numpy.float32(0.04), numpy.float32(0.17)}


def test_whole_numbers_are_interpolated_if_they_are_heights(regular, tmp_path):
    steps = (100 + 10 * COLUMNS).astype("int16")
    record, result = converted(regular, tmp_path, steps)
    assert set(shown(result)) <= set(steps.flat) and "--resampling bilinear" in record.row("a.tif")["warnings"][0]
    raster = gdal.Open(str(tmp_path / "old/a.tif"), gdal.GA_Update)
    raster.GetRasterBand(1).SetUnitType("m")
    del raster
    assert migrate(regular, tmp_path).row("a.tif")["warnings"] == [] and not set(shown(result)) <= set(steps.flat)


def test_no_suggestion_for_ordinary_rasters(regular, tmp_path):
    write_raster(tmp_path / "old/classes/a.tif", (ROWS // 10 * 100 + 11).astype("int16")[None], CORNER)
    record, _ = converted(regular, tmp_path, HILL.astype("float32"))
    assert [row["warnings"] for row in record["entries"]] == [[], []]


def test_a_palette_is_never_interpolated(regular, tmp_path):
    palette = [(index, 0, 0, 255) for index in range(10)]
    _, result = converted(regular, tmp_path, (COLUMNS % 2 * 9).astype("uint8"), "--resampling", "cubic",
                          palette=palette)
    assert set(shown(result)) == {0, 9}


@pytest.mark.parametrize("kind", ["float32", "int16"])
def test_heights_in_a_3d_system(regular, tmp_path, kind):
    """The altitude was printed by Circé."""
    write_raster(tmp_path / "old/a.tif", numpy.full((1, 20, 20), 100, kind), (2.3499, 48.8501), 1e-5, "EPSG:4965")
    migrate(regular, tmp_path, to="EPSG:2154+5720")
    assert shown(tmp_path / "new/a.tif") == pytest.approx(56.2045, abs=MILLIMETRE)


def test_every_page_of_a_tiff(regular, tmp_path):
    path = tmp_path / "old/a.tif"
    write_raster(path, numpy.full((1, 64, 64), 1, "uint8"), CORNER)
    write_raster(path, numpy.full((1, 30, 30), 2.5, "float32"), OLD[5], options=["APPEND_SUBDATASET=YES"])
    write_raster(path, NOISE[:, :9, :9], None, options=["APPEND_SUBDATASET=YES"])
    assert migrate(regular, tmp_path).is_whole("a.tif")
    names = [name for name, _ in gdal.Open(str(tmp_path / "new/a.tif")).GetSubDatasets()]
    assert [set(shown(name)) for name in names[:2]] == [{1}, {2.5}]
    assert math.dist(gdal.Open(names[1]).GetGeoTransform()[::3], NEW[5]) < 3
    assert (gdal.Open(names[2]).ReadAsArray() == NOISE[:, :9, :9]).all()


@pytest.mark.parametrize("kind", ["int16", "float32", "uint16"])
@pytest.mark.parametrize("name, driver", [("a.img", "HFA"), ("a.tif", "GTiff")])
def test_a_palette_on_any_type(regular, tmp_path, kind, name, driver):
    palette = [(index, 255 - index, 7, 255) for index in range(200)]
    write_raster(tmp_path / "old" / name, HILL.astype(kind)[None], CORNER, driver=driver,
                 palette=palette if driver == "HFA" else None)
    if driver == "GTiff":
        entries = "".join('<Entry c1="%d" c2="%d" c3="%d" c4="%d"/>' % colour for colour in palette)
        put(tmp_path / "old/a.tif.aux.xml",
            f'<PAMDataset><PAMRasterBand band="1"><ColorTable>{entries}</ColorTable></PAMRasterBand></PAMDataset>')
    assert migrate(regular, tmp_path).is_whole(name)
    raster = gdal.Open(str(tmp_path / "new" / name))
    assert raster.ReadAsArray().dtype == kind
    assert raster.GetRasterBand(1).GetColorTable().GetColorEntry(150) == palette[150]


@pytest.mark.parametrize("decimals", [0, 1, 2, 4])
def test_an_ascii_grid_keeps_its_decimals(regular, tmp_path, decimals):
    rows = "".join(" ".join(f"{value + 4000:.{decimals}f}" for value in row) + "\n" for row in HILL)
    put(tmp_path / "old/A.ASC",
        f"ncols 64\nnrows 64\nxllcorner 95600.000000\nyllcorner 2398600.000000\ncellsize 1\n{rows}")
    migrate(regular, tmp_path, "--assume", "27572", "--resampling", "nearest")
    cells = " ".join((tmp_path / "new/A.ASC").read_text().splitlines()[6:]).split()
    assert {cell for cell in cells if float(cell) > 0} <= set(rows.split())


@pytest.mark.parametrize("name, driver, world, new_name, new_world", [
    ("a.png", "PNG", "a.pgw", "a.png", "a.pgw"), ("A.TIF", "GTiff", "A.TFW", "A.TIF", "A.TFW"),
    ("a.tif", "GTiff", "a.wld", "a.tif", "a.wld"), ("a.jpg", "JPEG", "a.jgw", "a.tif", "a.tfw")])
def test_the_files_that_place_an_image(regular, tmp_path, name, driver, world, new_name, new_world):
    old, new = tmp_path / "old", tmp_path / "new"
    write_raster(old / name, NOISE, None, driver=driver)
    put(old / world, "1\n0\n0\n-1\n95600.5\n2398699.5\n")
    put(old / f"{name[0]}.prj", system_of("EPSG:27572").ExportToWkt())
    assert migrate(regular, tmp_path).is_whole(name)
    assert {name for name in results(tmp_path) if not name.endswith((".aux.xml", ".msk"))} == {
        new_name, new_world, f"{name[0]}.prj"}
    left, _, _, top, _, _ = gdal.Open(str(new / new_name)).GetGeoTransform()
    assert [float(word) for word in (new / new_world).read_text().split()] == [1, 0, 0, -1, left + 0.5, top - 0.5]
    assert "Lambert_93" in (new / f"{name[0]}.prj").read_text()


@pytest.mark.parametrize("name, driver, new_name", [("a.tif", "GTiff", "a.tif"), ("a.jpg", "JPEG", "a.tif")])
def test_mapinfo_places_the_result(regular, tmp_path, name, driver, new_name):
    write_raster(tmp_path / "old" / name, NOISE, None, driver=driver)
    put(tmp_path / "old/a.tab", MAPINFO_TABLE % name)
    assert migrate(regular, tmp_path).is_whole(name)
    table = (tmp_path / "new/a.tab").read_bytes()
    assert f'File "{new_name}"\r\n'.encode() in table and table.endswith(b"  RasterStyle 4 1\r\n")
    write_raster(tmp_path / "alone/a.tif", NOISE, None)
    put(tmp_path / "alone/a.tab", table)
    alone, result = gdal.Open(str(tmp_path / "alone/a.tif")), gdal.Open(str(tmp_path / "new" / new_name))
    assert alone.GetGeoTransform() == pytest.approx(result.GetGeoTransform(), abs=1e-6)
    assert alone.GetSpatialRef().GetProjParm("false_northing") == 6600000


@pytest.mark.parametrize("sea, status", [(1, 1), (-1, 0)])
def test_a_grid_that_overhangs_the_route(regular, tmp_path, sea, status):
    """It is a loss only if the pixels there have values."""
    values = numpy.full((1, 134, 143), sea, "float32")
    values[0, 30:100, 30:110] = 1
    write_raster(tmp_path / "old/a.tif", values, (56000, 2685000), 8000, nodata=-1)
    record = migrate(regular, tmp_path, status=status)
    assert record.row("a.tif")["status"] == "converted" and set(shown(tmp_path / "new/a.tif")) == {1}
    lost = re.match(r"(\d+) pixels", record.losses("a.tif").get("content_lost", "0 pixels"))[1]
    assert shown(tmp_path / "new/a.tif").size + int(lost) == pytest.approx((values == 1).sum(), rel=0.005)


@pytest.mark.parametrize("size", [0.2, 5, 25, 400])
def test_pixels_are_where_circe_puts_them(regular, tmp_path, size):
    """Each pixel holds its own old coordinates, around each of IGN's points."""
    rows, columns = (numpy.mgrid[:80, :80] + 0.5) * size
    for index, (x, y) in enumerate(OLD):
        left, top = round(x - 40 * size), round(y + 40 * size)
        write_raster(tmp_path / f"old/{index}/a.tif", numpy.stack([left + columns, top - rows]), (left, top), size)
    migrate(regular, tmp_path, status=None)
    for index, (old, new) in enumerate(zip(OLD, NEW)):
        raster = gdal.Open(str(tmp_path / f"new/{index}/a.tif"))
        left, _, _, top, _, _ = raster.GetGeoTransform()
        column, row = (new[0] - left) / size - 0.5, (top - new[1]) / size - 0.5
        weights = numpy.outer([1 - row % 1, row % 1], [1 - column % 1, column % 1])
        found = (raster.ReadAsArray(int(column), int(row), 2, 2) * weights).sum(axis=(1, 2))
        # Between pixels of 400 m, this reading itself cuts corners.
        assert abs(found - old).max() < (MILLIMETRE if size < 100 else 3 * MILLIMETRE), index


def test_the_result_does_not_depend_on_the_threads(regular, tmp_path):
    write_raster(tmp_path / "old/a.tif", numpy.tile(NOISE, (1, 9, 9)), BREST.given, options=["COMPRESS=LZW"])
    migrate(regular, tmp_path)
    regular.proj_ign("migrate", tmp_path / "old", tmp_path / "one", "--to", "2154",
                     preexec_fn=lambda: os.sched_setaffinity(0, [min(os.sched_getaffinity(0))]))
    assert (tmp_path / "one/a.tif").read_bytes() == (tmp_path / "new/a.tif").read_bytes()


@pytest.mark.parametrize("name, driver", [("a.jpg", "JPEG"), ("a.png", "PNG"), ("a.asc", "AAIGrid")])
def test_a_definition_beside_a_raster_comes_before_assume(regular, tmp_path, name, driver):
    write_raster(tmp_path / "old" / name, NOISE[:1], CORNER if driver == "AAIGrid" else None, driver=driver)
    if driver == "AAIGrid":
        write(tmp_path / "old/a.shp", [f"POINT ({AT_BREST})"])
    else:
        put(tmp_path / "old/a.tab", MAPINFO_TABLE % name)
    assert migrate(regular, tmp_path, "--assume", "27561").row(name)["source_crs"]["code"] == "EPSG:27572"


def test_a_grid_of_points_is_no_longer_one(regular, tmp_path):
    write_raster(tmp_path / "old/a.xyz", HILL[None], CORNER, driver="XYZ")
    assert "no longer form a grid" in migrate(regular, tmp_path, "--assume", "27572",
                                              status=1).losses("a.xyz")["shape_changed"]
