"""Headless QGIS, under `proj-ign run`. test_qgis_plugin.py has the plugin."""
import json
import sys
from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal

from client_cases import BAYONNE, BREST, PLANE, RUN, Case, circe
from harness import User

CLIENT = Path(__file__).with_name("qgis_client.py")
START_QGIS = "from qgis.core import QgsApplication; application = QgsApplication([], False); application.initQgis()\n"

# QGIS takes one operation for a pair of systems, whatever the place. Where that is not IGN's, docs/qgis.md names the
# one to choose.
CASES = [
    BREST, BREST._replace(source="IGNF:LAMBE"), PLANE["Brest to GPS"], PLANE["Saint-Pierre"], PLANE["La Reunion"],
    Case("EPSG:23030", "EPSG:2154", (390500, 5361000), (147050.9047, 6836259.8462)),
    Case("EPSG:4559", "EPSG:5490", (707088.6568, 1624647.2831), (707087.9853, 1624647.2615)),
    Case("EPSG:2978", "EPSG:3298", (599000, 9016000), (598937.848, 9016178.232)),
]
CHOSEN = {"ED50 to WGS 84 (17)": BAYONNE}


def desktop_user(home):
    user = User(home)
    user.env.update(QT_QPA_PLATFORM="offscreen", XDG_RUNTIME_DIR=str(home))
    return user


def session(user, python, cases=()):
    """The reprojected points, and where the map shows land and the square."""
    points = json.loads(user.run(*python, CLIENT, "map.png", input=json.dumps(cases)).stdout)
    _, green, blue = gdal.Open(str(user.home / "map.png")).ReadAsArray()[:3].astype(int)
    return points, {"land": blue > green, "square": blue < 255}


@pytest.fixture(scope="module")
def stock_map(tmp_path_factory):
    return session(desktop_user(tmp_path_factory.mktemp("stock")), [sys.executable])[1]


@pytest.fixture(scope="module", params=RUN)
def outcome(request, tmp_path_factory):
    cases = [[*case[:3], None] for case in CASES] + [[*case[:3], name] for name, case in CHOSEN.items()]
    return session(desktop_user(tmp_path_factory.mktemp("run")), [*RUN[request.param], sys.executable], cases)


def test_reprojected_layers(outcome):
    assert outcome[0] == [circe(case) for case in [*CASES, *CHOSEN.values()]]


def test_maps_are_drawn_whole(outcome, stock_map):
    picture = outcome[1]
    assert picture["square"].sum() == pytest.approx((3500 / 15) ** 2, rel=0.02)
    assert 0.4 < picture["land"].mean() < 0.7
    # A few metres can tip a pixel of 15 km on a coast. Luxembourg alone covers 11.
    for layer in picture:
        assert np.sum(picture[layer] != stock_map[layer]) < 10, layer


@pytest.mark.parametrize("run", RUN.values(), ids=RUN)
def test_a_project_opens_without_a_question(tmp_path, run):
    """QGIS asks which operation to use when it is offered more than one."""
    script = START_QGIS + """
from qgis.core import QgsCoordinateReferenceSystem as System, QgsDatumTransform
print([len(QgsDatumTransform.operations(System(old), System("EPSG:9794"))) for old in ("IGNF:LAMBE", "EPSG:27572")])"""
    assert desktop_user(tmp_path).run(*run, sys.executable, "-c", script).stdout == "[1, 1]\n"
