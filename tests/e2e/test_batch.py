"""The array library, as a project outside the checkout uses it, and Circé's tables through arrays."""
import shutil
import sys
from pathlib import Path

import numpy as np
import pytest

from batch_library import DONE, DONE_BY_PROJ, FAILED, MISSING_GRID, NOT_FINITE, OUTSIDE_GRID, Library
from harness import PREFIX

HERE = Path(__file__).parent
# Circé's results for the examples' points, the first two of IGN's note NT 111.
EXPECTED = [619119.461, 7102502.980, 640394.219, 7118626.501]


@pytest.fixture(scope="module")
def package():
    if not (PREFIX / "lib/pkgconfig/proj-ign.pc").exists():
        pytest.skip("not an installed tree: run this through ctest")
    return PREFIX


@pytest.fixture(scope="module")
def library(regular):
    with pytest.MonkeyPatch.context() as patch:
        for name in "XDG_CACHE_HOME", "XDG_DATA_HOME", "PROJ_DATA", "PROJ_LIB":
            patch.delenv(name, raising=False)
        patch.setenv("HOME", str(regular.home))
        yield Library(PREFIX)


def assert_gives_circes_results(user, program):
    assert [float(word) for word in user.run(program).stdout.split()] == pytest.approx(EXPECTED, abs=0.001)


def test_a_cmake_project_finds_a_moved_package(regular, package, tmp_path):
    shutil.copytree(package, tmp_path / "moved", symlinks=True)
    shutil.copytree(HERE / "consumer", tmp_path / "project")
    regular.run("cmake", "-S", "project", "-B", "build", f"-DCMAKE_PREFIX_PATH={tmp_path / 'moved'}", cwd=tmp_path)
    regular.run("cmake", "--build", "build", cwd=tmp_path)
    assert_gives_circes_results(regular, tmp_path / "build/example")


@pytest.mark.parametrize("order", [("proj-ign", "proj"), ("proj", "proj-ign")])
def test_a_c_program_gets_igns_answers_in_any_link_order(regular, package, tmp_path, order):
    flags = regular.run("pkg-config", "--cflags", "--libs", *order, env={"PKG_CONFIG_PATH": f"{package}/lib/pkgconfig"})
    regular.run("cc", "-std=c99", "-Wall", "-Werror", "-pedantic", HERE / "consumer/example.c", "-o", "example",
                *flags.stdout.split(), f"-Wl,-rpath,{package}/lib", cwd=tmp_path)
    assert_gives_circes_results(regular, tmp_path / "example")


def test_the_library_exports_its_api_alone(regular):
    listing = regular.run("nm", "-D", "--defined-only", PREFIX / "lib/libproj_ign_batch.so.0").stdout
    assert sorted(line.split()[-1] for line in listing.splitlines()) == [
        "proj_ign_create", "proj_ign_destroy", "proj_ign_get_operation", "proj_ign_instruction_set",
        "proj_ign_transform"]


def test_each_point_says_what_became_of_it(library):
    paris, on_the_rim, berlin, nowhere = (2.35, 48.85, 100), (8.5, 48, 0), (13.4, 52.5, 0), (np.nan, 48, 0)
    points, status, operations = library.transform("EPSG:4965", "EPSG:2154+5720", [paris, on_the_rim, berlin, nowhere])
    assert status == [DONE, DONE_BY_PROJ, OUTSIDE_GRID, NOT_FINITE]
    assert np.isfinite(points[:2]).all() and np.isposinf(points[2:]).all()
    assert "RAF20" in operations[0][0].upper()


def test_a_missing_grid_refuses_and_names_the_cure(library):
    _, status, operations = library.transform("EPSG:2154+5719", "EPSG:2154+5720", [(650e3, 6860e3, 100)])
    assert status == [MISSING_GRID] and "proj-ign grid install" in operations[0][1]


def test_a_point_beyond_a_projection_fails(library):
    assert library.transform("EPSG:4171", "EPSG:2154", [(3, 91, 0)])[1] == [FAILED]


def test_an_unknown_code_is_named(library):
    with pytest.raises(ValueError, match="EPSG:99999.*proj-ign list"):
        library.transform("EPSG:99999", "EPSG:2154", [(0, 0, 0)])


@pytest.mark.parametrize("way", ["library", "pyproj"])
def test_circes_tables_hold_through_arrays(surveyor, reference, way):
    tables = [table for table in sorted(reference.glob("reference/circe/*.tsv")) if table.stem != "factors"]
    command = [sys.executable, "-B", HERE / "batch_circe.py", way, "IGNF", *tables]
    *misses, count = surveyor.run(*(["proj-ign", "run", "--"] if way == "pyproj" else []), *command,
                                  env={"PROJ_IGN_PREFIX": str(PREFIX)}).stdout.splitlines()
    assert misses == [] and int(count) > 400
