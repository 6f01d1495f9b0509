"""proj-ign grid install, and the bundled grids that it makes at build time"""
import hashlib

import numpy
import pytest
from osgeo import gdal

from grid_files import BUNDLED, GR3DF97A, SAMPLES, cct, edited, grid, info
from harness import DATA, read_table

CATALOGUE = {row["name"]: row for row in read_table(BUNDLED / "catalogue.tsv")}


def installed(user):
    return sorted(path.name for path in user.home.glob(".local/share/proj-ign/grids/*"))


def as_published(user, name, file_name, change=0):
    """A bundled grid as a .tac, without its .xml."""
    tiff = gdal.Open(str(BUNDLED / f"proj_ign_{name}.tif"))
    row = CATALOGUE[name]
    every = (tiff.RasterXSize - 1) // (int(row["columns"]) - 1)  # a spline is oversampled
    _, across, _, _, _, down = (every * number for number in tiff.GetGeoTransform())
    values = tiff.ReadAsArray()[::every, ::every].flatten()
    values[40] += change
    path = user.home / file_name
    path.write_text(f"{row['west']} {row['east']} {row['south']} {row['north']} {across} {-down} 2 0 1 1 0 Title\n"
                    + "".join(f"{value:.4f} 02\n" for value in values))
    return path


def test_bundled_tiffs_have_the_nodes_and_floats_of_projs_own():
    published = read_table(DATA / "proj-data-grids.tsv")
    assert {row["file"] for row in published} == {row["bundled_from"] for row in CATALOGUE.values()} - {"-"}
    names = {row["bundled_from"]: name for name, row in CATALOGUE.items()}
    for row in published:
        tiff = gdal.Open(str(BUNDLED / f"proj_ign_{names[row['file']]}.tif"))
        left, across, _, top, _, down = tiff.GetGeoTransform()
        every = (tiff.RasterXSize - 1) // (int(row["columns"]) - 1)  # a spline is oversampled
        assert [left + across / 2, top + down / 2, across * every, -down * every] == pytest.approx(
            [float(row[key]) for key in ("west", "north", "longitude_step", "latitude_step")], abs=1e-10), row
        values = tiff.ReadAsArray()[..., ::every, ::every] + numpy.float32(0)
        assert hashlib.sha256(values.astype("<f4").tobytes()).hexdigest()[:16] == row["values"], row


def test_a_grid_is_known_by_its_values_and_serves_both_modes(user):
    path = as_published(user, "rac23", "download (1).txt")
    assert "installed as rac23" in grid(user, "install", path).stdout
    assert installed(user) == ["proj_ign_rac23.tif", "rac23.igngrid"]
    folder = user.home / ".local/share/proj-ign/grids"
    # Ajaccio, by Circé 5.5.0.
    [(_, _, altitude)] = cct(user, f"+proj=vgridshift +grids={folder}/proj_ign_rac23.tif", [(8.74, 41.92, 100)])
    found = info(user, folder / "rac23.igngrid", "--at", "8.74,41.92")
    assert (altitude, 100 - found["value"]) == pytest.approx((52.3707, 52.3707), abs=1e-4)
    assert found["precision"]["code"] == 2
    assert not (user.home / ".local/share/proj").exists()


def test_the_folder_follows_xdg_data_home(user):
    grid(user, "install", GR3DF97A, env={"XDG_DATA_HOME": str(user.home / "data")})
    made = user.home / "data/proj-ign/grids/gr3df97a.igngrid"
    assert made.read_bytes() == (BUNDLED / made.name).read_bytes()


def test_the_catalogue_stands_for_a_missing_xml(user):
    path = as_published(user, "ggker08v2", "ggker08v2.tac")
    assert info(user, path)["interpolation"] == "bilinear"
    grid(user, "install", path, "-o", "out")
    assert info(user, "out/ggker08v2.igngrid")["interpolation"] == "spline on 4 x 4 nodes"
    assert info(user, "out/proj_ign_ggker08v2.tif")["grids"][0]["columns"] > 241


def test_other_values_need_the_users_word_and_a_typo_is_refused_even_then(user):
    revised = as_published(user, "rac23", "RAC23.tac", change=0.002)
    assert "not the published values" in grid(user, "install", revised, status=1).stderr
    typo = as_published(user, "rac23", "typo.tac", change=10)
    assert "a spike" in grid(user, "install", typo, "--as", "rac23", status=1).stderr
    assert "not raf20: found" in grid(user, "install", revised, "--as", "raf20", status=1).stderr
    assert "no grid named" in grid(user, "install", revised, "--as", "../x", status=2).stderr
    assert "this is raf18, not" in grid(user, "install", BUNDLED / "raf18.igngrid", "--as", "raf20", status=1).stderr
    assert installed(user) == []
    grid(user, "install", revised, "--as", "RAC23")
    assert installed(user) == ["proj_ign_rac23.tif", "rac23.igngrid"]


def test_one_bad_file_installs_nothing(user):
    truncated = user.home / "short.txt"
    truncated.write_bytes(GR3DF97A.read_bytes()[:600_000])
    errors = grid(user, "install", GR3DF97A, truncated, SAMPLES / "geoid.tac", status=1).stderr
    assert "short.txt:" in errors and "not a grid that the registry uses" in errors
    assert installed(user) == []


def test_a_grid_of_unknown_values_is_taken_by_name_and_extent(user):
    small = SAMPLES / "geoid.tac"
    wide = edited(small, user.home / "egm08fr.tac", b"-1.5 -0.75 44 45 0.25 0.5", b"-5 10 41 52 5 5.5")
    grid(user, "install", wide)
    assert "egm08fr.igngrid" in installed(user)
    wide.write_bytes(small.read_bytes())
    assert "over at least" in grid(user, "install", wide, status=1).stderr
