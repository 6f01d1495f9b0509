"""pyproj under `proj-ign run`, and with data of its own, as in a wheel."""
import json
import shutil
import sys
from pathlib import Path

import pyproj
import pytest

from client_cases import ALTITUDES, BAYONNE, CHAMONIX, OUESSANT, PLANE, RUN, circe, with_and_without_module

CLIENT = Path(__file__).with_name("pyproj_client.py")


def check(user, run, way, cases, **options):
    answers = json.loads(user.run(*run, sys.executable, CLIENT, way, input=json.dumps(cases), **options).stdout)
    assert len(answers) == len(cases)
    for case, points in zip(cases, answers):
        assert points and points == [circe(case)] * len(points), case


@with_and_without_module
def test_single_points(regular, run):
    check(regular, run, "plainly", [*PLANE.values(), *ALTITUDES.values()])


@with_and_without_module
@pytest.mark.parametrize("way", ["shared_between_threads", "copied"])
def test_threads_and_copies(regular, run, way):
    check(regular, run, way, [PLANE["Brest to GPS"], PLANE["La Reunion"], OUESSANT])


@with_and_without_module
@pytest.mark.parametrize("way", ["in_a_new_process", "from_its_pipeline"])
def test_a_transformer_travels(regular, run, way):
    check(regular, run, way, [PLANE["Brest to GPS"]])


def test_a_height_outside_its_grid_is_an_error(regular):
    script = ("import pyproj; pyproj.Transformer.from_crs('EPSG:9781', 'EPSG:9794+5720')"
              ".transform(41.92, 8.74, 100, errcheck=True)")
    assert "ProjError: transform error" in regular.run(*RUN["module"], sys.executable, "-c", script, status=1).stderr


def test_a_wheel_under_run_and_on_a_folder_of_db_patch(user):
    package = shutil.copytree(Path(pyproj.__file__).parent, user.home / "wheel/pyproj")
    own_data = package / "proj_dir/share/proj"
    own_data.mkdir(parents=True)
    shutil.copy(Path(pyproj.datadir.get_data_dir().split(":")[0], "proj.db"), own_data)
    user.env["PYTHONPATH"] = str(package.parent)
    with pytest.raises(AssertionError, match="Case"):
        check(user, (), "plainly", [BAYONNE])
    check(user, RUN["module"], "plainly", [BAYONNE])

    user.proj_ign("db", "patch", "--portable", "--from", own_data, "--output", "ign-data")
    cure = f"import pyproj; pyproj.datadir.set_data_dir({str(user.home / 'ign-data')!r})"
    (package.parent / "sitecustomize.py").write_text(cure)
    check(user, (), "shared_between_threads", [BAYONNE, CHAMONIX])
