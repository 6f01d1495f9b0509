"""gdaltransform, ogr2ogr and gdalwarp under `proj-ign run`."""
import csv
import json

import numpy as np
import pytest
from osgeo import gdal

from client_cases import (ALTITUDES, BAYONNE, BREST, BREST_MIF, CHAMONIX, ESRI_ZONE_II, MILLIMETRE, PLANE, Case, circe,
                          each, with_and_without_module)

gdal.UseExceptions()

# Circé 5.5.0's answers at the far ends of each zone, where an area of use that is too small would show.
SHEETS = {
    "II etendu, Brest": BREST,
    "to II etendu, Corsica": Case("EPSG:2154", "EPSG:27572", (1177374.5278, 6174820.4256),
                                  (1132426.0243, 1745392.2620)),
    "I, Brittany": Case("EPSG:27561", "EPSG:2154", (167850.6421, 84376.8776), (219009.5320, 6820836.6653)),
    "I, Alsace": Case("EPSG:27561", "EPSG:2154", (969842.5072, 157756.5255), (1021443.5254, 6887665.7193)),
    "II, Brittany": Case("EPSG:27562", "EPSG:2154", (101541.1631, 364579.6973), (152687.6544, 6802060.3190)),
    "III, Landes": Case("EPSG:27563", "EPSG:2154", (357330.3199, 267378.6231), (404880.5668, 6403257.9303)),
    "IV, Corsica": Case("EPSG:27564", "EPSG:2154", (584275.9156, 166339.5753), (1230244.5827, 6096018.4128)),
    "IGNF, Brest": BREST._replace(source="IGNF:LAMBE"),
    # gdalwarp computes from target to source, and in 2D the two directions of these routes differ by a millimetre or
    # two. So these are Circé's answers in that direction.
    "ED50, Brittany": Case("EPSG:23030", "EPSG:32630", (389853.0655, 5362121.1894), (389752.8792, 5361906.3461)),
    "ED50, Picardy": Case("EPSG:23031", "EPSG:32631", (450437.1651, 5559297.1848), (450345.1216, 5559088.3412)),
    "ED50, Pyrenees": Case("EPSG:23031", "EPSG:32631", (483433.9378, 4784232.2443), (483341.6681, 4784030.2934)),
    "ED50, Corsica": Case("EPSG:23032", "EPSG:32632", (500056.2058, 4611458.4676), (499973.5731, 4611264.3762)),
    "ED50 to NTF, Normandy": Case("EPSG:23031", "EPSG:27572", (387279.2506, 5494710.1156),
                                  (535042.3136, 2510981.9906)),
    # Circé has no such pair: this is its ED50 to NTF, then its NTF to RGF93.
    "Lambert-93 to ED50, Brest": Case("EPSG:2154", "EPSG:23030", (147050.9047, 6836259.8462), (390500, 5361000)),
}


def write_point(path, point):
    path.write_text(json.dumps({"type": "Point", "coordinates": point}))
    return path


def reprojected(user, run, layer, *options):
    text = user.run(*run, "ogr2ogr", "-f", "CSV", "/vsistdout/", layer, "-lco", "GEOMETRY=AS_XYZ", *options).stdout
    row, = csv.DictReader(text.splitlines())
    return [float(row[axis]) for axis in "XYZ"]


def write_sheet(path, centre, width, pixels):
    """A square raster whose two bands hold each pixel's own easting and northing."""
    step = width / pixels
    offsets = (np.arange(pixels) + 0.5) * step - width / 2
    sheet = gdal.GetDriverByName("GTiff").Create(str(path), pixels, pixels, 2, gdal.GDT_Float64)
    sheet.SetGeoTransform((centre[0] - width / 2, step, 0, centre[1] + width / 2, 0, -step))
    sheet.WriteArray(np.array(np.meshgrid(centre[0] + offsets, centre[1] - offsets)))


def warp(user, run, folder, source, target, *options):
    user.run(*run, "gdalwarp", "-s_srs", source, "-t_srs", target, *options, "in.tif", "out.tif", cwd=folder)
    return gdal.Open(str(folder / "out.tif"))


def value_at(raster, point):
    column, row = gdal.ApplyGeoTransform(gdal.InvGeoTransform(raster.GetGeoTransform()), *point)
    (left, across), (top, down) = divmod(column - 0.5, 1), divmod(row - 0.5, 1)
    return tuple(raster.ReadAsArray(int(left), int(top), 2, 2) @ [1 - across, across] @ [1 - down, down])


@with_and_without_module
@each(PLANE | ALTITUDES)
def test_gdaltransform(regular, run, case):
    words = regular.run(*run, "gdaltransform", "-s_srs", case.source, "-t_srs", case.target,
                        input=" ".join(map(str, case.given))).stdout.split()
    assert [float(word) for word in words[:len(case.given)]] == circe(case)


@with_and_without_module
@each({"Bayonne": BAYONNE, "Chamonix": CHAMONIX})
def test_ogr2ogr(regular, run, case, tmp_path):
    layer = write_point(tmp_path / "a.json", case.given)
    point = reprojected(regular, run, layer, "-s_srs", case.source, "-t_srs", case.target)
    assert point[:len(case.given)] == circe(case)


@with_and_without_module
@pytest.mark.parametrize("name", ["a.gpkg", "a.shp", "a.tab"])
def test_ogr2ogr_on_a_file_written_by_stock_gdal(regular, run, name, tmp_path):
    regular.run("ogr2ogr", "-a_srs", BREST.source, name, write_point(tmp_path / "a.json", BREST.given), cwd=tmp_path)
    stored = reprojected(regular, (), tmp_path / name)
    # A TAB file holds whole decimetres.
    rounding = np.subtract(stored[:2], BREST.given)
    assert np.abs(rounding).max() < 0.1
    assert tuple(reprojected(regular, run, tmp_path / name, "-t_srs", BREST.target)[:2] - rounding) == circe(BREST)


@with_and_without_module
def test_ogr2ogr_on_an_old_mapinfo_file(regular, run, tmp_path):
    (tmp_path / "a.mif").write_text(BREST_MIF)
    (tmp_path / "a.mid").write_text("1\n")
    assert reprojected(regular, run, tmp_path / "a.mif", "-t_srs", BREST.target)[:2] == circe(BREST)


@with_and_without_module
def test_ogr2ogr_on_an_old_shapefile(regular, run, tmp_path):
    regular.run("ogr2ogr", "a.shp", write_point(tmp_path / "a.json", BREST.given), cwd=tmp_path)
    (tmp_path / "a.prj").write_text(ESRI_ZONE_II % ("NTF_Paris_Lambert_Zone_II", "GCS_NTF_Paris", "D_NTF_Paris"))
    assert reprojected(regular, run, tmp_path / "a.shp", "-t_srs", BREST.target)[:2] == circe(BREST)


@with_and_without_module
def test_gdalwarp_places_a_tile_of_western_brittany(regular, run, tmp_path):
    regular.run("gdal_create", "-outsize", 400, 400, "-a_srs", "EPSG:27572", "-a_ullr", 95455, 2398872, 95855, 2398472,
                "in.tif", cwd=tmp_path)
    regular.run(*run, "gdalwarp", "-t_srs", "EPSG:2154", "in.tif", "out.tif", cwd=tmp_path)
    centre = gdal.Info(str(tmp_path / "out.tif"), format="json")["cornerCoordinates"]["center"]
    assert centre == pytest.approx([147078.2, 6836174.7], abs=0.5)


@with_and_without_module
@each(SHEETS)
def test_gdalwarp_moves_a_pixel_as_circe_moves_a_point(regular, run, case, tmp_path):
    write_sheet(tmp_path / "in.tif", case.given, width=400, pixels=20)
    exactly = ("-et", 0, "-r", "bilinear", "-wo", "XSCALE=1", "-wo", "YSCALE=1")
    warped = warp(regular, run, tmp_path, case.source, case.target, *exactly)
    assert value_at(warped, case.expected) == pytest.approx(case.given, abs=MILLIMETRE)


@with_and_without_module
@pytest.mark.parametrize("source, target, centre, width", [
    ("EPSG:27572", "EPSG:2154", (20e3, 2400e3), 200e3),
    ("EPSG:2154", "EPSG:27572", (1280e3, 6100e3), 200e3),
    ("EPSG:27572", "EPSG:32631", (600e3, 2200e3), 2000e3),
], ids=["off Ouessant", "off Corsica", "all round"])
def test_gdalwarp_loses_no_pixel_beyond_the_grid(regular, run, source, target, centre, width, tmp_path):
    pixels = 60
    write_sheet(tmp_path / "in.tif", centre, width, pixels)
    # At half the step, every pixel must come out at least once.
    step = width / pixels / 2
    warped = warp(regular, run, tmp_path, source, target, "-tr", step, step, "-dstnodata", 0)
    assert len(set(zip(*warped.ReadAsArray().reshape(2, -1))) - {(0, 0)}) == pixels ** 2
