"""`doctor` and `list`."""
import re
import shutil

import pytest

from harness import PROJ_IGN, SOURCE
from installations import MODES, with_and_without_module, on


def territories(user):
    return {re.split("  +", line)[3] for line in user.proj_ign("list").stdout.splitlines()}


@on("system", "newest")
@with_and_without_module
def test_every_territory_is_right_and_missing_grids_are_named(regular, proj, mode):
    env = {"PATH": str(proj.prefix / "bin")}
    report = regular.proj_ign("doctor", *MODES[mode], env=env).stdout
    assert str(proj.database) in report and ("with the module" in report) == (mode == "module")
    assert "not active" in report and "vector path" not in report
    assert all(f"  ok     {name}, " in report for name in territories(regular))
    assert re.search(r"gg23sb\.tac.*gg10_sbv2 stands in", report) and re.search(r"fr_2019z\.tac.*not served", report)


def test_under_run_it_says_so(surveyor):
    report = surveyor.proj_ign("run", "--", PROJ_IGN, "doctor").stdout
    assert "active with the module" in report and "gg23sb" not in report


def test_a_database_that_overrides_ours(user, proj):
    (user.home / ".local/share/proj").mkdir(parents=True)
    database = shutil.copy(proj.database, user.home / ".local/share/proj")
    report = user.proj_ign("doctor", status=1).stdout
    assert "WRONG  La Réunion" in report and f"{database} ahead of any other database: move it away" in report
    assert "move it away" in user.proj_ign("run", "true").stderr


def test_a_database_without_its_module(regular, tmp_path):
    regular.proj_ign("db", "patch", "--output", tmp_path)
    report = regular.proj_ign("doctor", env={"PROJ_DATA": str(tmp_path)}).stdout
    assert "WRONG" not in report and "active without the module" in report


def test_a_module_that_cannot_add_its_operations(regular, proj, tmp_path):
    (tmp_path / "cs2cs").symlink_to(proj.program("cs2cs"))
    (tmp_path / "cct").write_text(f'#!/bin/sh\nLD_PRELOAD= exec {proj.program("cct")} "$@"\n')
    (tmp_path / "cct").chmod(0o755)
    report = regular.proj_ign("doctor", env={"PATH": str(tmp_path)}).stdout
    assert "The answers stay right. The ign_* operations and the vector path are lost." in report


def test_without_cs2cs(regular):
    assert "cs2cs is not in PATH" in regular.proj_ign("doctor", env={"PATH": "/nowhere"}, status=1).stdout


@pytest.mark.parametrize("words, found, left_out", [
    (["RÉUNION"], "IGNF:REUN47GAUSSL", "Lambert"),
    (["lambert 2 etendu"], "EPSG:27572", "EPSG:2154"),
    (["lambert", "93"], "EPSG:2154", "EPSG:27572"),
    (["5720"], "IGNF:IGN69", "IGN78"),
    (["martinique"], "IGNF:MARTFDUTM20", "Guyane"),
])
def test_list_finds_by_name_code_or_territory(regular, words, found, left_out):
    listing = regular.proj_ign("list", *words).stdout
    assert found in listing and left_out not in listing


def test_list_of_nothing(regular):
    assert regular.proj_ign("list", "'; DROP TABLE x --", status=1).stdout == ""


def test_the_manual_holds_the_current_list(regular):
    assert regular.proj_ign("list").stdout in (SOURCE / "docs/systems.md").read_text(), "see the end of docs/systems.md"
