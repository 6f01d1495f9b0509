"""An unmodified QGIS under `run` puts layers with old definitions in their right place."""
import json
import math
import sys

from client_cases import BREST
from test_recognition import SPELLINGS

CLIENT = """import json, sys
from qgis.core import *
application = QgsApplication([], False)
application.initQgis()
for text in json.load(sys.stdin):
    crs = QgsCoordinateReferenceSystem(("PROJ:" if text.startswith("+") else "WKT:") + text)
    transform = QgsCoordinateTransform(crs, QgsCoordinateReferenceSystem("%s"), QgsProject.instance())
    print(*transform.transform(QgsPointXY(%s, %s)))
""" % (BREST.target, *BREST.given)


def test_each_spelling(user):
    done = user.proj_ign("run", sys.executable, "-c", CLIENT, input=json.dumps(list(SPELLINGS.values())),
                         env={"QT_QPA_PLATFORM": "offscreen", "XDG_RUNTIME_DIR": str(user.home)})
    for name, line in zip(SPELLINGS, done.stdout.splitlines(), strict=True):
        assert math.dist(map(float, line.split()), BREST.expected) < 0.001, name
