"""rasterio, Fiona and GeoPandas under `proj-ign run`. The first two take PROJ_DATA for a single folder."""
import json
import sys

import pytest

from client_cases import PLANE, circe, with_and_without_module

CLIENTS = {
    "rasterio": """
import rasterio.warp
with rasterio.Env():
    move = lambda source, target, x, y: [axis[0] for axis in rasterio.warp.transform(source, target, [x], [y])]""",
    "fiona": """
import fiona.transform
move = lambda source, target, x, y: [axis[0] for axis in fiona.transform.transform(source, target, [x], [y])]""",
    "geopandas": """
import geopandas
move = lambda source, target, x, y: geopandas.points_from_xy([x], [y], crs=source).to_crs(target)[0].coords[0]""",
}
ASK = """
import json, sys
json.dump([move(source, target, *point) for source, target, point in json.load(sys.stdin)], sys.stdout)"""


@with_and_without_module
@pytest.mark.parametrize("client", CLIENTS)
def test_points(regular, run, client):
    done = regular.run(*run, sys.executable, "-c", CLIENTS[client] + ASK,
                       input=json.dumps([case[:3] for case in PLANE.values()]))
    assert json.loads(done.stdout) == [circe(case) for case in PLANE.values()]
    assert "PROJ" not in done.stderr
