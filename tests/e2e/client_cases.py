"""What every real client is asked, with the answers of Circé 5.5.0. Easting or longitude comes first."""
from collections import namedtuple

import pytest

from harness import PROJ_IGN
from installations import MODES

Case = namedtuple("Case", "source target given expected")
MILLIMETRE = 0.001

BREST = Case("EPSG:27572", "EPSG:2154", (95655.15, 2398672.67), (147078.3356, 6836175.3334))
BREST_MIF = """Version 300
Charset "WindowsLatin1"
CoordSys Earth Projection 3, 1002, "m", 0, 46.8, 45.898918964419, 47.696014502038, 600000, 2200000
Columns 1
  id Integer
Data
Point 95655.15 2398672.67
"""
# Brest's system in Esri's WKT, less the names of the system, of its geographic system and of its datum.
ESRI_ZONE_II = (
    'PROJCS["%s",GEOGCS["%s",DATUM["%s",SPHEROID["Clarke_1880_IGN",6378249.2,293.46602]],'
    'PRIMEM["Paris",2.337229166666667],UNIT["Grad",0.01570796326794897]],PROJECTION["Lambert_Conformal_Conic"],'
    'PARAMETER["False_Easting",600000.0],PARAMETER["False_Northing",2200000.0],PARAMETER["Central_Meridian",0.0],'
    'PARAMETER["Standard_Parallel_1",52.0],PARAMETER["Scale_Factor",0.99987742],PARAMETER["Latitude_Of_Origin",52.0],'
    'UNIT["Meter",1.0]]')
BAYONNE = Case("EPSG:23030", "EPSG:4326", (623800, 4816600), (-1.470187813, 43.490209370))
# Stock PROJ misses each of these by 45 mm to 4 m, or cannot compute it.
STOCK_MISSES = {
    "Brest to GPS": BREST._replace(target="EPSG:4326", expected=(-4.479999932, 48.390000001)),
    "Bayonne": BAYONNE,
    "Saint-Pierre": Case("EPSG:2987", "EPSG:4467", (562355.43, 5180552.73), (562596.2775, 5181043.2135)),
    "La Reunion": Case("EPSG:3727", "EPSG:2975", (151943.16, 77580.37), (338767.1631, 7690355.5694)),
    "Terre Adelie": Case("EPSG:2986", "IGNF:RGTAAFUTM54S", (300326.66, 237944.65), (455790.9531, 2606167.0834)),
}
PLANE = {"Brest": BREST, **STOCK_MISSES}
OUESSANT = Case("EPSG:9781", "EPSG:9794+5720", (-5.09, 48.46, 100), (102934.8107, 6848360.4176, 48.8827))
CHAMONIX = Case("EPSG:4965", "EPSG:5698", (6.87, 45.92, 1100), (999826.0572, 6542938.6320, 1047.1026))
ALTITUDES = {"Ouessant": OUESSANT, "Chamonix": CHAMONIX}

RUN = {mode: (PROJ_IGN, "run", *flags, "--") for mode, flags in MODES.items()}
with_and_without_module = pytest.mark.parametrize("run", RUN.values(), ids=RUN)


def each(cases):
    return pytest.mark.parametrize("case", cases.values(), ids=cases)


def circe(case):
    """Equal to any point within a millimetre of the expected one on each axis."""
    degrees_per_metre = 9e-6
    return pytest.approx(case.expected, abs=MILLIMETRE * (degrees_per_metre if case.target == "EPSG:4326" else 1))
