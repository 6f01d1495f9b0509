"""The module's operations, through PROJ's own programs."""
import re
from pathlib import Path

import pytest

from harness import SOURCE
from installations import on_every_proj

GR3DF97A = SOURCE / "grids/gr3df97a.txt"
NODE = "4205503.1761 176262.8072 4775937.7040 0\n"  # 2.4 E 48.8 N


def cct(user, proj, *definition, input=NODE, **options):
    return user.proj_ign("run", "--", proj.program("cct"), "-d", "4", *definition, input=input, **options)


@on_every_proj
def test_the_figures_of_the_gie_file(regular, proj):
    report = regular.proj_ign("run", "--", proj.program("gie"), Path(__file__).with_name("operations.gie")).stdout
    assert re.search(r"\b15 tests succeeded, +0 tests skipped, +0 tests failed", report), report


@on_every_proj
def test_cct_gives_alg0063(regular, proj):
    definition = "+proj=ign_helmert +x=-80.283 +y=-107.802 +z=-136.031 +s=0.185 +rx=0.0350011 +rz=0.5469998"
    done = cct(regular, proj, "-I", *definition.split(), input="3353657.1750 1303862.6620 5249102.0550 0\n")
    assert done.stdout.split()[:3] == ["3353740.2956", "1303962.2196", "5249236.8936"]


@on_every_proj
def test_proj_lists_them_after_its_own(regular, proj):
    stock = regular.run(proj.program("proj"), "-l").stdout
    ours = regular.proj_ign("run", "--", proj.program("proj"), "-l").stdout
    assert ours.startswith(stock)
    assert re.findall(r"^(\w+) :", ours[len(stock):], re.M) == ["ign_gr3d", "ign_height", "ign_helmert", "ign_refuse"]


@on_every_proj
@pytest.mark.parametrize("definition, said", [
    ("+proj=ign_helmert +x=1,5", "+x=1,5 is not a number"),
    ("+proj=ign_helmert +rx=nan", "+rx=nan is not a number"),
    ("+proj=ign_helmert +tx=1", "unknown parameter +tx"),
    ("+proj=ign_helmert +convention=ign", "+convention=ign is not one of"),
    ("+proj=pipeline +step +proj=noop +step +proj=ign_gr3d +outside", "+outside needs a value"),
    ("+proj=ign_gr3d +ellps=bessel", "+ellps=bessel is not one of"),
    ("+proj=ign_height", "+grid is required"),
])
def test_a_bad_parameter_is_named(regular, proj, definition, said):
    assert said in cct(regular, proj, *definition.split(), status=1).stderr


def test_a_grid_may_be_any_file(regular, proj, tmp_path):
    (tmp_path / "mine.txt").write_text(GR3DF97A.read_text().replace("-168.252   -58.630", "-169.252   -58.630"))
    assert cct(regular, proj, "-I", "+proj=ign_gr3d", f"+grid={tmp_path}/mine.txt").stdout.split()[0] == "4205672.4281"


def test_a_truncated_grid_is_refused_with_its_line(regular, proj, tmp_path):
    (tmp_path / "cut.txt").write_text(GR3DF97A.read_text()[:-3000])
    done = cct(regular, proj, "+proj=ign_gr3d", f"+grid={tmp_path}/cut.txt", status=1)
    assert re.search(r"cut\.txt:\d+: ", done.stderr) and done.stdout == ""


def test_a_missing_grid_fails_each_point_and_names_the_cure(regular, proj):
    done = cct(regular, proj, "+proj=ign_gr3d", "+grid=Gr3dXY", status=None)
    assert "TRANSFORMATION ERROR" in done.stdout + done.stderr
    assert "Gr3dXY.tac" in done.stderr and "proj-ign grid install" in done.stderr
