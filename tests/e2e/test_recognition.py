"""Old definitions, through unmodified clients. Expected values are Circé 5.5.0's, or stock PROJ's."""
import json
import math
import re
import sys

import pytest

from client_cases import BREST, BREST_MIF, RUN
from installations import on_every_proj

CLARKE, GRS80 = "6378249.2,293.466021293627", "6378137,298.257222101"
ZONE_II = "600000", "2200000", "2.337229166667", "45.898918964419", "47.696014502038", "46.8"
LAMBERT_93 = "700000", "6600000", "3", "44", "49", "46.5"
STRING = "+proj=lcc +lat_1=46.8 +lat_0=46.8 +k_0=0.99987742 +x_0=600000 +y_0=2200000 +a=6378249.2 +b=6356515 +pm=paris"
STANDARD = " +towgs84=-168,-60,320,0,0,0,0"


def esri(datum, ellipsoid, parameters):
    names = ("False_Easting", "False_Northing", "Central_Meridian", "Standard_Parallel_1", "Standard_Parallel_2",
             "Latitude_Of_Origin")
    listed = "".join(f'PARAMETER["{name}",{value}],' for name, value in zip(names, parameters))
    return (f'PROJCS["unknown",GEOGCS["GCS_unknown",DATUM["{datum}",SPHEROID["x",{ellipsoid}]],PRIMEM["Greenwich",0],'
            f'UNIT["Degree",0.0174532925199433]],PROJECTION["Lambert_Conformal_Conic"],{listed}UNIT["Meter",1]]')


NAMED_WITH_SHIFT = (
    f'PROJCS["NTF (Paris) / Lambert zone II",GEOGCS["NTF (Paris)",DATUM["Nouvelle_Triangulation_Francaise_Paris",'
    f'SPHEROID["Clarke 1880 (IGN)",{CLARKE}],TOWGS84[-168,-60,320,0,0,0,0]],PRIMEM["Paris",2.33722917],'
    'UNIT["grad",0.0157079632679489]],PROJECTION["Lambert_Conformal_Conic_1SP"],PARAMETER["latitude_of_origin",52],'
    'PARAMETER["central_meridian",0],PARAMETER["scale_factor",0.99987742],PARAMETER["false_easting",600000],'
    'PARAMETER["false_northing",2200000],UNIT["metre",1]]')
SPELLINGS = {
    "unknown datum": esri("D_unknown", CLARKE, ZONE_II),
    "NTF-PM": esri("D_NTF-PM", CLARKE, ZONE_II),
    "ellipsoid as datum": esri("D_Clarke_1880_IGN", CLARKE, ZONE_II),
    "MapInfo's stand-in": esri("D_MIF 999,6,-168,-60,320", "6378249.145,293.465", (
        "600000", "2200000", "2.337229104484", "45.90287723937", "47.69712276063", "46.8")),
    "named, with TOWGS84": NAMED_WITH_SHIFT,
    "string": STRING,
    "string, with towgs84": STRING + STANDARD,
}
PYPROJ = """import json, sys, pyproj
jobs = json.load(sys.stdin)
print(json.dumps([pyproj.Transformer.from_crs(a, b, always_xy=xy).transform(*p) for a, b, p, xy in jobs]))
"""


def by_cs2cs(user, proj, source, target, point, run=RUN["module"]):
    words = [*source.split(), "+to", target] if source.startswith("+") else [source, target]
    done = user.run(*run, proj.program("cs2cs"), "-f", "%.10f", *words, input="%s %s\n" % point, env=proj.env)
    return [float(word) for word in done.stdout.split()[:2]], done.stderr


def by_pyproj(user, jobs, run=RUN["module"]):
    return json.loads(user.run(*run, sys.executable, "-c", PYPROJ, input=json.dumps(jobs)).stdout)


@on_every_proj
def test_each_spelling_gets_circes_answer(regular, proj):
    for name, text in SPELLINGS.items():
        assert math.dist(by_cs2cs(regular, proj, text, BREST.target, BREST.given)[0], BREST.expected) < 0.001, name
    found, said = by_cs2cs(regular, proj, esri("D_unknown", GRS80, LAMBERT_93), BREST.source, BREST.expected)
    assert math.dist(found, BREST.given) < 0.001
    assert said.count("proj-ign:") == 1 and "EPSG:2154" in said


def test_pyproj_keeps_its_axes_and_units(regular):
    x, y = BREST.given
    cases = [*((text, BREST.target, BREST.given, True, BREST.expected) for text in SPELLINGS.values()),
             (STRING + " +units=km", BREST.target, (x / 1000, y / 1000), True, BREST.expected),
             (STRING + STANDARD + " +axis=neu", BREST.target, (y, x), False, BREST.expected),
             (BREST.target, STRING + " +axis=wsu", BREST.expected, False, (-x, -y)),
             (f'COMPD_CS["x",{NAMED_WITH_SHIFT},VERT_CS["NGF-IGN69 height",VERT_DATUM["Nivellement General de la France'
              ' - IGN69",2005],UNIT["metre",1],AXIS["Up",UP]]]', "EPSG:5698", (x, y, 0), True, (*BREST.expected, 0)),
             ("+proj=longlat +ellps=clrk80ign" + STANDARD, "EPSG:2154", (2.4, 48.8), True,
              by_pyproj(regular, [("EPSG:4275", "EPSG:2154", (2.4, 48.8), True)])[0])]
    for case, found in zip(cases, by_pyproj(regular, [case[:4] for case in cases])):
        assert math.dist(found, case[4]) < 0.0015, case


def test_other_definitions_keep_stock_projs_answer(regular):
    site = "+proj=tmerc +lat_0=48 +lon_0=-4 +ellps=clrk80ign" + STANDARD
    jobs = [(source, target, point, True) for source, target, point in [
        (STRING + " +towgs84=-166,-60,320", "EPSG:2154", BREST.given),
        (STRING + " +towgs84=-168,-60,320,0,0,0.5,0", "EPSG:2154", BREST.given),
        (STRING.replace("600000", "600010"), "EPSG:2154", BREST.given),
        (STRING + STANDARD, site, BREST.given),
        ("+proj=utm +zone=31 +ellps=intl", "EPSG:4326", (450000, 5400000)),
        ("+proj=utm +zone=20 +ellps=intl", "EPSG:4326", (700000, 1614000)),
        ("+proj=longlat +ellps=clrk80ign +pm=paris", "EPSG:4326", (1, 36)),
        ("+proj=lcc +lat_1=33.3 +lat_0=33.3 +lon_0=-5.4 +x_0=500000 +y_0=300000 +ellps=clrk80ign", "EPSG:4326",
         (5e5, 3e5))]]
    for job, ours, stock in zip(jobs, by_pyproj(regular, jobs), by_pyproj(regular, jobs, run=())):
        assert ours == pytest.approx(stock, abs=1e-4 if abs(stock[0]) > 360 else 1e-9), job


def test_ogr2ogr_and_gdalwarp(regular, tmp_path):
    def by_ogr2ogr(system, target, point):
        text = re.sub("Earth.*", "Earth Projection 3, 999, " + system, BREST_MIF)
        (tmp_path / "a.mif").write_text(re.sub("Point.*", "Point %s %s" % point, text))
        (tmp_path / "a.mid").write_text("1\n")
        done = regular.proj_ign("run", "ogr2ogr", "-t_srs", target, "-f", "CSV", "-lco", "GEOMETRY=AS_XY",
                                "/vsistdout/", tmp_path / "a.mif")
        return map(float, done.stdout.splitlines()[1].split(",")[:2])

    old = '30, -168, -60, 320, "m", 2.337229166667, 46.8, 45.898918964419, 47.696014502038, 600000, 2200000'
    assert math.dist(by_ogr2ogr(old, BREST.target, BREST.given), BREST.expected) < 0.001
    new = '0, 0, 0, 0, "m", 3, 46.5, 44, 49, 700000, 6600000'
    assert math.dist(by_ogr2ogr(new, BREST.source, BREST.expected), BREST.given) < 0.001

    # Four pixels meet at the point. Those of the result are 1 mm from where it should land.
    (x, y), (east, north) = BREST.given, BREST.expected
    (tmp_path / "a.asc").write_text(f"ncols 2\nnrows 2\nxllcorner {x - 1}\nyllcorner {y - 1}\ncellsize 1\n1 2\n3 4\n")
    for text in SPELLINGS.values():
        regular.proj_ign("run", "gdalwarp", "-overwrite", "-s_srs", text, "-t_srs", BREST.target, "-ts", 2, 2, "-te",
                         east - 0.002, north - 0.002, east + 0.002, north + 0.002, tmp_path / "a.asc", "b.tif")
        listing = regular.run("gdal_translate", "-q", "-of", "XYZ", "b.tif", "/vsistdout/").stdout
        assert listing.split()[2::3] == ["1", "2", "3", "4"], text


def test_the_alias_needs_no_module(regular, proj):
    found, _ = by_cs2cs(regular, proj, SPELLINGS["NTF-PM"], BREST.target, BREST.given, RUN["portable"])
    assert math.dist(found, BREST.expected) < 0.001


def test_real_files(regular, reference):
    files = [*(reference / "cases/clients").glob("l2e_*"), *(reference / "ign/prj" / name for name in (
        "oldqgis_unnamed_lambert2e.prj", "mapinfo_datum999_clarke1880.prj", "ogc_ntf_paris_zone2.prj"))]
    found = by_pyproj(regular, [(file.read_text(), BREST.target, BREST.given, True) for file in files])
    assert {file.name for file, point in zip(files, found) if math.dist(point, BREST.expected) > 0.001} == set()
