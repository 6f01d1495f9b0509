"""Migrated sheets have no seams, and their VRTs follow. The reference is gdalwarp, exact, on the whole."""
import hashlib
import os
import shutil

import numpy
import pytest
from numpy.lib.stride_tricks import sliding_window_view
from osgeo import gdal, ogr

from archive import write_raster
from client_cases import BREST
from migrations import is_at, migrate, put, results

CORNER, SIDE = (95000, 2399000), 300
RANDOM = numpy.random.default_rng(2)
ROWS, COLUMNS = numpy.mgrid[:2 * SIDE, :2 * SIDE]
GROUND = (200 + 0.5 * COLUMNS + 3 * numpy.sin(ROWS / 7) + RANDOM.random(ROWS.shape) / 2).astype("float32")[None]
PHOTO = RANDOM.integers(0, 256, (3, 2 * SIDE, 2 * SIDE)).astype("uint8")
# At Brest, lengths are 0.7 m a kilometre shorter in Lambert-93 than in Lambert II étendu.
AREA_SCALE = 0.9993 ** 2
QUARTERS = {"nw": (0, 0), "ne": (1, 0), "sw": (0, 1), "se": (1, 1)}


def write_sheets(folder, values, name="%s.tif", size=1, corner=CORNER, side=SIDE, **settings):
    for quarter, (east, south) in QUARTERS.items():
        part = values[:, south * side:(south + 1) * side, east * side:(east + 1) * side]
        write_raster(folder / (name % quarter), part, (corner[0] + east * side * size, corner[1] - south * side * size),
                     size, **settings)
    return [str(folder / (name % quarter)) for quarter in QUARTERS]


def pixels_of(raster):
    """The values, and whether each pixel has one."""
    return raster.ReadAsArray().astype(float).reshape(-1, raster.RasterYSize, raster.RasterXSize), \
        raster.GetRasterBand(1).GetMaskBand().ReadAsArray() > 0


def one_warp(user, folder, values, like, method, size=1, to="EPSG:2154", **settings):
    write_raster(folder / "whole.tif", values, CORNER, size, **settings)
    left, _, _, top, _, _ = like.GetGeoTransform()
    user.proj_ign("run", "--", "gdalwarp", "-q", "-overwrite", "-et", "0", "-r", method, "-t_srs", to, "-dstalpha",
                  "-wo", "XSCALE=1", "-wo", "YSCALE=1", "-tr", size, size, "-te", left, top - like.RasterYSize * size,
                  left + like.RasterXSize * size, top, folder / "whole.tif", folder / "warped.tif")
    warped = gdal.Open(str(folder / "warped.tif")).ReadAsArray().astype(float)
    return warped[:-1], warped[-1] > 0


def check_equal(mosaic, expected, tolerance):
    """gdalwarp takes Circé's way back, which is 0.4 mm from the inverse of its way there. Along the outer edge, that
    can put a pixel outside, or give it another kernel."""
    (values, filled), (wanted, covered) = pixels_of(mosaic), expected
    assert (filled != covered).sum() <= 3 and covered.sum() > 0.9 * (2 * SIDE) ** 2
    inside = sliding_window_view(numpy.pad(covered, 3), (7, 7)).all(axis=(2, 3))
    assert abs(values - wanted)[:, inside].max() <= tolerance


def new_sheets(folder, name="%s.tif"):
    return [str(folder / "new" / (name % quarter)) for quarter in QUARTERS]


@pytest.mark.parametrize("values, method, tolerance, size, settings", [
    (GROUND, "bilinear", 0.001, 5, {}), (GROUND, "bilinear", 0.001, 25, {"nodata": -99999}),
    (numpy.where(abs(ROWS - 300) + abs(COLUMNS - 100) < 20, -99999, GROUND).astype("float32"), "bilinear", 0.001, 1,
     {"nodata": -99999}),
    (PHOTO, "cubic", 1, 0.5, {}), (PHOTO, "cubic", 1, 1, {"options": ["TILED=YES"]})],
    ids=["heights", "declared", "voids", "photograph", "tiled"])
@pytest.mark.parametrize("order", [1, -1])
def test_a_mosaic_is_one_warp_of_the_whole(regular, tmp_path, values, method, tolerance, size, settings, order):
    write_sheets(tmp_path / "old", values, size=size, **settings)
    migrate(regular, tmp_path, to="CC48")
    mosaic = gdal.BuildVRT("", new_sheets(tmp_path)[::order])
    check_equal(mosaic, one_warp(regular, tmp_path, values, mosaic, method, size, "EPSG:3948", **settings), tolerance)
    regular.proj_ign("migrate", tmp_path / "whole.tif", tmp_path / "one", "--to", "CC48")
    (values, filled), (wanted, covered) = pixels_of(mosaic), pixels_of(gdal.Open(str(tmp_path / "one/whole.tif")))
    assert (filled == covered).all() and abs(values - wanted)[:, covered].max() <= tolerance


def test_opaque_scans_do_not_hide_each_other(regular, tmp_path):
    """One of them has white for 0."""
    scan, palette = (PHOTO[:1] > 60).astype("uint8"), [(0, 0, 0, 255), (255, 255, 255, 255)]
    write_sheets(tmp_path / "old", scan, options=["NBITS=1"], palette=palette)
    write_raster(tmp_path / "old/se.tif", 1 - scan[:, SIDE:, SIDE:], (CORNER[0] + SIDE, CORNER[1] - SIDE),
                 options=["NBITS=1", "PHOTOMETRIC=MINISWHITE"])
    migrate(regular, tmp_path)
    for name in new_sheets(tmp_path):
        sheet = gdal.Translate("", name, format="MEM", rgbExpand="gray")
        wanted, covered = one_warp(regular, tmp_path, scan, sheet, "near")
        assert (sheet.ReadAsArray() != 255 * wanted[0])[covered].mean() < 1e-3


def sources_of(record, name):
    return {file["name"]: file["sha256"] for file in record.row(name)["source_files"]}


def test_neighbours_count_among_the_sources(regular, tmp_path):
    old = tmp_path / "old"
    write_sheets(old, GROUND)
    write_raster(old / "far.tif", GROUND[:, :20, :20], (CORNER[0] + 2 * SIDE + 1, CORNER[1]))
    record = migrate(regular, tmp_path)
    assert sources_of(record, "nw.tif") == {
        f"{name}.tif": hashlib.sha256((old / f"{name}.tif").read_bytes()).hexdigest() for name in QUARTERS}
    assert list(sources_of(record, "far.tif")) == ["far.tif"]
    before = results(tmp_path)
    write_raster(old / "ne.tif", GROUND[:, :SIDE, :SIDE], (CORNER[0] + SIDE, CORNER[1]))
    migrate(regular, tmp_path)
    assert [name for name in ("nw.tif", "far.tif") if results(tmp_path)[name] != before[name]] == ["nw.tif"]


@pytest.mark.parametrize("name, values, east, settings", [
    ("b.tif", GROUND[:, :20, :20], 19, {}), ("b.tif", GROUND[:, :20, :20], 20.5, {}),
    ("b.tif", PHOTO[:1, :20, :20], 20, {}),
    ("b.tif", GROUND[:, :20, :20], 20, {"size": 2}), ("other/b.tif", GROUND[:, :20, :20], 20, {}),
    ("excluded.tif", GROUND[:, :20, :20], 20, {})], ids=["overlap", "lattice", "type", "size", "folder", "excluded"])
def test_what_is_no_neighbour(regular, tmp_path, name, values, east, settings):
    write_raster(tmp_path / "old/a.tif", GROUND[:, :20, :20], CORNER)
    write_raster(tmp_path / "old" / name, values, (CORNER[0] + east, CORNER[1]), **settings)
    assert list(sources_of(migrate(regular, tmp_path, "--exclude", "excluded.tif"), "a.tif")) == ["a.tif"]


def test_two_series_in_one_folder_do_not_mix(regular, tmp_path):
    for series in "mnt", "pente":
        write_sheets(tmp_path / "old", GROUND, f"{series}_%s.tif", side=20)
    assert set(sources_of(migrate(regular, tmp_path), "mnt_nw.tif")) == {f"mnt_{name}.tif" for name in QUARTERS}


def test_a_damaged_neighbour_is_passed_over(regular, tmp_path):
    write_sheets(tmp_path / "old", GROUND)
    os.truncate(tmp_path / "old/ne.tif", 100_000)
    record = migrate(regular, tmp_path, status=1)
    assert record.refusal("ne.tif") and "ne.tif cannot be read" in record.row("nw.tif")["warnings"][0]


def test_a_result_is_as_private_as_its_neighbours(regular, tmp_path):
    write_sheets(tmp_path / "old", GROUND, side=20)
    for path in tmp_path / "old", tmp_path / "old/nw.tif":
        path.chmod(0o755)
    (tmp_path / "old/ne.tif").chmod(0o600)
    migrate(regular, tmp_path)
    assert (tmp_path / "new/nw.tif").stat().st_mode & 0o077 == 0


@pytest.mark.parametrize("size, zones", [(100, 1), (8000, 2)])
def test_a_mosaic_goes_to_one_zone_or_the_run_warns(regular, tmp_path, size, zones):
    """45.5 N is near a northing of 2,055,500."""
    write_sheets(tmp_path / "old", GROUND, size=size, corner=(500_000, 2_055_500 + 16 * size), side=16)
    rows = migrate(regular, tmp_path, to="cc", status=None)["entries"]
    assert len({row["target_crs"]["code"] for row in rows}) == zones
    assert all(bool(row["warnings"]) == (zones > 1) for row in rows)
    assert all(row["target_crs"]["code"] in (tmp_path / "new/migration.html").read_text().split("<hr>")[0]
               for row in rows)


@pytest.mark.parametrize("values, name, method, tolerance, settings", [
    (GROUND, "%s.tif", "bilinear", 0.001, {}), (PHOTO, "%s.bmp", "cubic", 1, {"driver": "BMP"}),
    (numpy.concatenate([PHOTO, numpy.full_like(PHOTO[:1], 255)]), "%s.png", "cubic", 1, {"driver": "PNG"})],
    ids=["nodata", "mask", "alpha"])
def test_a_vrt_is_written_again(regular, tmp_path, values, name, method, tolerance, settings):
    """One names the other, and the old tree is gone."""
    old = tmp_path / "old"
    sheets = write_sheets(old / "dalles", values, name, **settings)
    gdal.BuildVRT(str(old / "tout.vrt"), sheets).FlushCache()
    (old / "a").mkdir()
    gdal.BuildVRT(str(old / "a/absolu.vrt"), [str(old / "tout.vrt")]).FlushCache()
    gdal.Open(str(old / "tout.vrt")).BuildOverviews("NEAREST", [2])
    record = migrate(regular, tmp_path)
    assert record.is_whole("tout.vrt") and "tout.vrt.ovr" not in results(tmp_path)
    shutil.rmtree(old)
    for vrt in "tout.vrt", "a/absolu.vrt":
        mosaic = gdal.Open(str(tmp_path / "new" / vrt))
        assert mosaic.GetSpatialRef().GetAuthorityCode(None) == "2154"
        colours = gdal.Translate("", mosaic, format="MEM", bandList=[1, 2, 3],
                                 maskBand=4) if len(values) == 4 else mosaic
        check_equal(colours, one_warp(regular, tmp_path, values[:3], mosaic, method), tolerance)


@pytest.mark.parametrize("make, cause", [
    (lambda old, sheet: gdal.Warp(str(old / "a.vrt"), sheet, dstSRS="EPSG:27573"), "plain mosaic"),
    (lambda old, sheet: gdal.Translate(str(old / "a.vrt"), sheet, outputBounds=[1e5, 24e5, 100020, 2399980]),
     "moves or cuts"),
    (lambda old, sheet: gdal.Translate(str(old / "a.vrt"), sheet, outputSRS="EPSG:27573"), "another system"),
    (lambda old, sheet: gdal.BuildVRT(str(old / "a.vrt"), [shutil.copy(sheet, old.parent)]), "not in the source"),
    (lambda old, sheet: gdal.BuildVRT(str(old / "a.vrt"), [str(old / "se.tif")]), "left out")])
def test_a_vrt_that_cannot_be_written_again(regular, tmp_path, make, cause):
    make(tmp_path / "old", write_sheets(tmp_path / "old", GROUND, side=20)[0]).FlushCache()
    assert cause in migrate(regular, tmp_path, "--exclude", "se.tif", status=1).refusal("a.vrt")[1]
    assert "a.vrt" not in results(tmp_path)


def test_a_vrt_that_names_itself(regular, tmp_path):
    gdal.BuildVRT(str(tmp_path / "old/a.vrt"), write_sheets(tmp_path / "old", GROUND, side=20)).FlushCache()
    put(tmp_path / "old/a.vrt", (tmp_path / "old/a.vrt").read_text().replace("nw.tif", "a.vrt"))
    assert migrate(regular, tmp_path, status=1).refusal("a.vrt")[0] == "reference"


@pytest.mark.parametrize("x, y", [("X_L2E", "Y_L2E"), ("X", "Y")])
def test_a_vrt_over_a_list(regular, tmp_path, x, y):
    put(tmp_path / "old/a.csv", f"nom,{x},{y}\nBrest,%s,%s\n" % BREST.given)
    put(tmp_path / "old/a.vrt", f"""<OGRVRTDataSource><OGRVRTLayer name="a">
        <SrcDataSource relativeToVRT="1">a.csv</SrcDataSource><GeometryType>wkbPoint</GeometryType>
        <LayerSRS>EPSG:27572</LayerSRS><GeometryField encoding="PointFromColumns" x="{x}" y="{y}"/>
        </OGRVRTLayer></OGRVRTDataSource>""")
    assert migrate(regular, tmp_path).is_whole("a.vrt") and is_at(tmp_path / "new/a.vrt", [BREST.expected])
    dataset = ogr.Open(str(tmp_path / "new/a.vrt"))
    assert dataset.GetLayer().GetSpatialRef().GetAuthorityCode(None) == "2154"


def test_the_voids_that_only_a_vrt_declares(regular, tmp_path):
    values = numpy.where(abs(ROWS - 300) < 50, 255, numpy.full_like(PHOTO, 100)).astype("uint8")
    gdal.BuildVRT(str(tmp_path / "old/a.vrt"), write_sheets(tmp_path / "old", values), srcNodata=255).FlushCache()
    migrate(regular, tmp_path)
    pixels, filled = pixels_of(gdal.Open(str(tmp_path / "new/a.vrt")))
    assert set(pixels[:, filled].flat) == {100} and filled.sum() == pytest.approx(600 * 501 * AREA_SCALE, rel=0.0005)


def test_a_vrt_that_scales_its_raster_hides_the_edges(regular, tmp_path):
    write_raster(tmp_path / "old/a.tif", GROUND, CORNER)
    gdal.Translate(str(tmp_path / "old/a.vrt"), str(tmp_path / "old/a.tif"), options="-scale 0 600 0 255 -ot Byte")
    migrate(regular, tmp_path)
    pixels, filled = pixels_of(gdal.Open(str(tmp_path / "new/a.vrt")))
    assert pixels[:, filled].min() > 80 and filled.sum() == pytest.approx(600 * 600 * AREA_SCALE, rel=0.0005)
