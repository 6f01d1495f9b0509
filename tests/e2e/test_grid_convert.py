"""proj-ign grid convert"""
import hashlib
import json
import struct
from pathlib import Path

import pytest
from osgeo import gdal

from grid_files import (BUNDLED, GR3DF97A, NTF_R93, NTF_R93_B_SHA256, NTF_R93_SHA256, SAMPLES, cct, edited, grid, info,
                        largest_and_rms, ntv2_nodes)

PARIS = SAMPLES / "paris.txt"


def digest(path):
    return hashlib.sha256(path.read_bytes()).hexdigest()


def convert(user, source, name, *arguments):
    grid(user, "convert", source, name, *arguments)
    return user.home / name


def test_the_bundled_grid_gives_igns_files(user):
    assert digest(NTF_R93) == NTF_R93_SHA256
    assert digest(convert(user, GR3DF97A, "little.gsb")) == NTF_R93_SHA256
    assert digest(convert(user, GR3DF97A, "big.GSB", "--endian", "big")) == NTF_R93_B_SHA256
    assert digest(convert(user, BUNDLED / "gr3df97a.igngrid", "native.gsb")) == NTF_R93_SHA256


def test_igns_file_survives_ascii_and_big_endian(user):
    assert digest(convert(user, convert(user, NTF_R93, "a.gsa"), "a.gsb")) == NTF_R93_SHA256
    big = convert(user, NTF_R93, "big.gsb", "--endian", "big")
    assert digest(big) == NTF_R93_B_SHA256
    assert digest(convert(user, big, "little.gsb")) == NTF_R93_SHA256


def test_a_grid_saved_by_a_french_spreadsheet_gives_the_same_bytes(user):
    lines = GR3DF97A.read_text().replace("00002 ", "").replace(".", ",").lower().splitlines()
    saved = user.home / "grille.csv"
    saved.write_bytes(("\ufeff" + "".join(";".join(line.split()) + ";\r\n;;\r\n" for line in lines) + "\x1a").encode())
    assert digest(convert(user, saved, "out.gsb")) == NTF_R93_SHA256


def test_a_changed_value_changes_the_file_there_and_its_header(user):
    line = next(line for line in GR3DF97A.read_bytes().splitlines() if b" 2.400000000   48.800000000" in line)
    z = line.split()[5]
    changed = edited(GR3DF97A, user.home / "gr3df97a.txt", line, line.replace(z, b"%.3f" % (float(z) + 0.05)))
    out = convert(user, changed, "out.gsb")
    moves = {rank: new[0] - old[0] for rank, (old, new) in enumerate(zip(ntv2_nodes(NTF_R93), ntv2_nodes(out)))
             if new != old}
    node = 78 * 156 + 76
    assert set(moves) <= {node + 156 * row + column for row in (-1, 0, 1) for column in (-1, 0, 1)}
    # 5 cm along the axis is 3.29 cm northwards at 48.8 N, where a second is 30.89 m. The node lands 0.8 % away.
    assert moves[node] == pytest.approx(0.0329 / 30.89, rel=0.015)
    assert info(user, out)["version"] == "PROJ-IGN"


def test_stock_cct_shifts_paris_westwards(user):
    """gdal_translate writes the longitude with the wrong sign, 103 m away."""
    tiff = convert(user, NTF_R93, "ntf.tif")
    for path in tiff, convert(user, tiff, "x.gsb"), convert(user, GR3DF97A, "h.tif", "--horizontal"):
        [result] = cct(user, f"+proj=hgridshift +grids={path}", [(2.35, 48.85, 0)])
        assert result[:2] == pytest.approx((2.349295594, 48.849933563), abs=6e-10)
    assert ntv2_nodes(user.home / "x.gsb") == ntv2_nodes(NTF_R93)


def test_the_error_of_resampling_is_measured(user):
    largest, rms = largest_and_rms(grid(user, "convert", GR3DF97A, "a.gsb").stdout)
    assert 3.2 < largest < 3.5 and 0.28 < rms < 0.35
    largest, rms = largest_and_rms(grid(user, "convert", GR3DF97A, "b.gsb", "--step", "0.025").stdout)
    assert 2.8 < largest < 3.5 and 0.05 < rms < 0.1
    assert info(user, "b.gsb")["grids"][0]["columns"] == 621
    assert grid(user, "convert", NTF_R93, "c.gsa").stdout == ""


def test_bounds_keep_the_cells_that_cover_them(user):
    part = convert(user, BUNDLED / "raf20.igngrid", "part.gtx", "--bounds", "-5.19,47.21,-1,49")
    found = info(user, part)["grids"][0]
    assert [found[side] for side in ("west", "south", "east", "north")] == pytest.approx([-5.2, 47.2, -1, 49])
    [(_, _, altitude)] = cct(user, f"+proj=vgridshift +grids={part}", [(-5.09, 48.46, 100)])
    assert altitude == pytest.approx(48.8827, abs=1e-4)  # Ouessant, by Circé 5.5.0


def test_a_spline_is_oversampled_for_stock_proj(user):
    done = grid(user, "convert", BUNDLED / "ggker08v2.igngrid", "k.tif", "--bounds", "69,-49.7,70.2,-49.2")
    assert "against the spline" in done.stdout and largest_and_rms(done.stdout)[0] <= 0.3
    # By Circé 5.5.0.
    points = {(70.1826319002, -49.5523205060, 986.2495): 946.6402, (69.1498726241, -49.6538728710, 680.7464): 640.5333,
              (69.0712328531, -49.2964255747, 1041.1039): 999.7749}
    altitudes = [z for _, _, z in cct(user, "+proj=vgridshift +grids=./k.tif", points)]
    assert altitudes == pytest.approx(list(points.values()), abs=3e-4)


@pytest.mark.parametrize("source, arguments, kind, nodes_in, target, bands", [
    (PARIS, [], "GEOCENTRIC_TRANSLATION", 4171, "4171",
     ["x_translation", "y_translation", "z_translation", "translation_accuracy"]),
    (PARIS, ["--horizontal"], "HORIZONTAL_OFFSET", 4275, "4171",
     ["latitude_offset", "longitude_offset", "latitude_offset_accuracy", "longitude_offset_accuracy"]),
    (SAMPLES / "geoid.tac", ["--from", "EPSG:4965", "--to", "epsg:5720"], "VERTICAL_OFFSET_GEOGRAPHIC_TO_VERTICAL",
     4965, "5720", ["geoid_undulation", "geoid_undulation_accuracy"]),
    (SAMPLES / "geoid.tac", ["--from", "EPSG:5719", "--to", "EPSG:5720"], "VERTICAL_OFFSET_VERTICAL_TO_VERTICAL",
     None, "5720", ["vertical_offset", "vertical_offset_accuracy"]),
])
def test_a_tiff_has_what_proj_asks_for_in_one_strip(user, source, arguments, kind, nodes_in, target, bands):
    path = convert(user, source, "out.tif", *arguments)
    tiff = gdal.Open(str(path))
    metadata = tiff.GetMetadata()
    assert (metadata["TYPE"], metadata["target_crs_epsg_code"], metadata["AREA_OR_POINT"]) == (kind, target, "Point")
    if nodes_in:
        assert tiff.GetSpatialRef().GetAuthorityCode(None) == str(nodes_in)
    assert [tiff.GetRasterBand(i + 1).GetDescription() for i in range(tiff.RasterCount)] == bands
    assert tiff.GetRasterBand(1).GetBlockSize() == [tiff.RasterXSize, tiff.RasterYSize]
    accuracy = tiff.GetRasterBand(len(bands)).ReadAsArray()[-1, 0]
    assert accuracy == pytest.approx(0.05 / 20.44 if "--horizontal" in arguments else 0.05, rel=1e-3)
    assert convert(user, path, "again.tif").read_bytes() == path.read_bytes()


def test_a_very_large_tiff_is_tiled(user):
    path = convert(user, SAMPLES / "geoid.tac", "large.tif", "--step", "0.000333333333333333")
    tiff = gdal.Open(str(path))
    assert tiff.GetRasterBand(1).GetBlockSize() == [256, 256]
    points = [(-0.7501, 44.0001, 0), (-1.4, 44.9, 0)]
    for (x, y, _), result in zip(points, cct(user, f"+proj=vgridshift +grids={path} +multiplier=1", points)):
        i, j = (x + 1.5) * 4, (y - 44) * 2
        assert result[2] == pytest.approx(43.5 + 0.125 * i - 0.25 * j + 0.013 * i * j, abs=1e-5)


@pytest.mark.parametrize("source", [SAMPLES / "nested.gsa", Path("/usr/share/proj/nzgd2kgrid0005.gsb")])
def test_subgrids_and_far_longitudes_survive_a_tiff(user, source):
    back = convert(user, convert(user, source, "a.tif"), "b.gsb")
    kept = "name", "parent", "columns", "fingerprint"
    for old, new in zip(info(user, source)["grids"], info(user, back)["grids"], strict=True):
        assert [old.get(key) for key in kept] == [new.get(key) for key in kept]
        assert (new["west"], new["north"]) == pytest.approx((old["west"], old["north"]), abs=1e-11)


def test_subgrids_that_share_a_name_are_told_apart_for_proj(user):
    text = (SAMPLES / "nested.gsa").read_text().replace("NUM_FILE 2", "NUM_FILE 3")
    town = text[text.rindex("SUB_NAME"):text.index("END")]
    twin = town.replace("-3600", "0").replace("-7200", "-3600")
    (user.home / "twins.gsa").write_text(text.replace("END", twin + "END"))
    assert "'TOWN' is written 'GRID1'" in grid(user, "convert", "twins.gsa", "twins.gsb").stderr
    for result in cct(user, "+proj=hgridshift +grids=./twins.gsb", [(0.5, 45.5, 0), (1.5, 45.5, 0)]):
        assert result[1] == pytest.approx(45.5 + 2.625 / 3600, abs=1e-10)


def test_datums_come_from_flags_and_are_never_guessed(user):
    unknown = edited(PARIS, user.home / "gr3df97a.txt", b"002024", b"000000")
    assert "give --from and --to" in grid(user, "convert", unknown, "a.gsb", status=2).stderr
    assert "give --to " in grid(user, "convert", unknown, "a.gsb", "--from", "NTF", status=2).stderr
    assert "does not state" in grid(user, "convert", unknown, "a.tif").stderr
    assert "target" not in info(user, "a.tif")
    expected = convert(user, PARIS, "stated.gsb").read_bytes()
    for source, target in ("ntf", "rgf93"), ("EPSG:4275", "EPSG:4171"), ("NTF/clrk80ign", "RGF93/GRS80"):
        found = convert(user, unknown, "a.gsb", "--from", source, "--to", target)
        assert ntv2_nodes(found) == ntv2_nodes(user.home / "stated.gsb")
        assert found.read_bytes()[:7 * 16] == expected[:7 * 16]


@pytest.mark.parametrize("source, arguments, cause", [
    ("geoid.tac", ["out.gsb"], "changes heights"),
    ("paris.txt", ["out.gtx"], "one height per node"),
    ("nested.gsa", ["out.igngrid"], "holds one grid"),
    ("paris.txt", ["out.png"], "must end in"),
    ("paris.txt", ["out.tif", "--endian", "big"], ".gsb only"),
    ("paris.txt", ["out.gsb", "--step", "0"], "positive"),
    ("paris.txt", ["out.gsb", "--step", "1e-7"], "past the limit"),
    ("paris.txt", ["out.gsb", "--bounds", "1,2,3"], "WEST,SOUTH,EAST,NORTH"),
    ("paris.txt", ["out.gsb", "--bounds", "48,2,49,3"], "outside the grid"),
    ("paris.txt", ["out.gsb", "--from", "ED50/intl"], "not on the ellipsoid that the file states"),
    ("paris.txt", ["out.gsb", "--to", "EPSG:2154"], "unknown datum"),
    ("geoid.tac", ["out.tif", "--to", "RGF93"], "leads to a vertical CRS"),
])
def test_nonsense_is_refused_with_its_reason(user, source, arguments, cause):
    assert cause in grid(user, "convert", SAMPLES / source, *arguments, status=2).stderr
    assert not list(user.home.iterdir())


def test_the_input_is_never_the_output(user):
    path = convert(user, PARIS, "a.gsb")
    assert "would replace the input" in grid(user, "convert", path, "./a.gsb", status=2).stderr


def with_tags(tiff, values):
    """A TIFF of ours with other values for some tags."""
    out = bytearray(tiff)
    [directory] = struct.unpack_from("<I", out, 4)
    for at in range(directory + 2, directory + 2 + 12 * struct.unpack_from("<H", out, directory)[0], 12):
        [tag] = struct.unpack_from("<H", out, at)
        if tag in values:
            struct.pack_into("<HII", out, at + 2, 4, 1, values[tag])
    return bytes(out)


def test_a_bad_grid_leaves_the_output_as_it_was(user):
    lines = GR3DF97A.read_bytes().splitlines(keepends=True)
    tiff = convert(user, PARIS, "small.tif", "--step", "0.005").read_bytes()
    width, height, rows_per_strip = 256, 257, 278
    cases = {
        "bad:6: missing or misplaced node: found 5.5 W 41.2 N, expected 5.5 W 41.1 N": b"".join(lines[:5] + lines[6:]),
        "bad:9000: too few nodes": b"".join(lines[:9000]),
        "bad: record 22: GS_COUNT claims more than the file holds": NTF_R93.read_bytes()[:100_000],
        "bad: damaged or truncated TIFF": tiff[:len(tiff) // 2],
        "bad: the header claims more than the file holds":
            with_tags(tiff, {width: 6000, height: 6000, rows_per_strip: 6000}),
        "bad:1: not a grid in a known format": b"PK\3\4 a zip archive",
    }
    out = user.home / "out.gsb"
    out.write_bytes(b"precious")
    for message, content in cases.items():
        (user.home / "bad").write_bytes(content)
        assert message in grid(user, "convert", "bad", out, status=1).stderr
    with open(user.home / "bad", "wb") as sparse:
        sparse.truncate(2**31)
    assert "bad: larger than the limit" in grid(user, "convert", "bad", out, status=1).stderr
    assert "absent: cannot open" in grid(user, "convert", "absent", out, status=1).stderr
    assert "cannot create" in grid(user, "convert", PARIS, "no/out.gsb", status=1).stderr
    assert out.read_bytes() == b"precious"
    assert sorted(path.name for path in user.home.iterdir()) == ["bad", "out.gsb", "small.tif"]


def test_what_proj_would_misread_is_not_written(user):
    high = edited(SAMPLES / "geoid.tac", user.home / "high.tac", b"43.5000", b"1043.5")
    assert "1.5 W 44 N, which in a GTX means no data" in grid(user, "convert", high, "a.gtx", status=1).stderr
    holed = gdal.Open(str(convert(user, PARIS, "holed.tif")), gdal.GA_Update)
    holed.GetRasterBand(2).WriteRaster(0, 0, 1, 1, struct.pack("f", float("nan")))
    del holed
    assert "no data at 2.2 E 48.9 N" in grid(user, "convert", "holed.tif", "a.tif", status=1).stderr


def test_tiffs_of_other_tools_are_read_as_proj_reads_them(user):
    """Positive west, in degrees, scaled integers, tiles, bands apart, PixelIsArea."""
    options = ["TILED=YES", "BLOCKXSIZE=16", "BLOCKYSIZE=16", "INTERLEAVE=BAND", "COMPRESS=LZW"]
    tiff = gdal.GetDriverByName("GTiff").Create(str(user.home / "other"), 20, 18, 2, gdal.GDT_Int16, options)
    tiff.SetGeoTransform([1, 0.1, 0, 47, 0, -0.1])
    tiff.SetProjection("EPSG:4275")
    tiff.SetMetadataItem("TYPE", "HORIZONTAL_OFFSET")
    for number, name in (1, "longitude_offset"), (2, "latitude_offset"):
        band = tiff.GetRasterBand(number)
        band.SetDescription(name)
        band.SetUnitType("degree")
        band.SetScale(1e-6)
        band.SetOffset(1e-4)
        band.WriteRaster(0, 0, 20, 18, struct.pack("360h", *range(0, 360 * number, number)))
    tiff.GetRasterBand(1).SetMetadataItem("positive_value", "west")
    del band, tiff
    [stock] = cct(user, "+proj=hgridshift +grids=./other", [(2.77, 45.33, 0)])
    ours = info(user, "other", "--at", "2.77,45.33")["nt111"]
    assert (ours["longitude"], ours["latitude"]) == pytest.approx(stock[:2], abs=1e-10)


def test_a_tiff_cut_anywhere_is_refused(user):
    """GDAL only warns of a lost tag, and opens the sub-grids that it can reach."""
    whole = convert(user, SAMPLES / "nested.gsa", "whole.tif").read_bytes()
    cuts = [user.home / f"{size}.tif" for size in range(len(whole) - 1, 0, -23)]
    for cut in cuts:
        cut.write_bytes(whole[:int(cut.stem)])
    assert grid(user, "check", *cuts, status=1).stdout.count(": NOT sound") == len(cuts)


def test_a_tiff_with_unwritten_strips_is_not_read_as_zeros(user):
    tiff = gdal.GetDriverByName("GTiff").Create(str(user.home / "a.tif"), 4, 4, 1, gdal.GDT_Float32, ["SPARSE_OK=YES"])
    tiff.SetGeoTransform([1, 0.1, 0, 47, 0, -0.1])
    del tiff
    assert "missing nodes" in grid(user, "convert", "a.tif", "a.gtx", status=1).stderr


def test_a_title_stays_text_in_a_tiff(user):
    title = '</Item><Item name="TYPE">x &amp; "y"'
    source = edited(SAMPLES / "geoid.tac", user.home / "a.tac", "Géoïde d'essai".encode(), title.encode() + b" \xe9")
    convert(user, source, "a.tif", "--from", f"{title[7:]}/GRS80")
    metadata = json.loads(user.run("gdalinfo", "-json", "a.tif").stdout)["metadata"][""]
    assert metadata["TIFFTAG_IMAGEDESCRIPTION"] == title + " é"
    assert metadata["TYPE"] == "VERTICAL_OFFSET_GEOGRAPHIC_TO_VERTICAL"
    assert title[7:].replace('"', "'") in metadata["source_crs_wkt"]
