"""Pairs and spellings that Circé does not list. Expected values are Circé's for the same datums, or stock PROJ's."""
import math
import re
import shutil
import sys

import pytest

from client_cases import BREST, CHAMONIX, ESRI_ZONE_II, Case, circe
from harness import DATA, PROJ_IGN
from installations import MODES, gap, job, on, on_every_proj, with_and_without_module
from test_user_cases import misses, results

RRAF = Case("EPSG:2989", "EPSG:5490", (657103.74, 1796046.76), (657103.1326, 1796046.8341))
ED50 = Case("EPSG:4230", "EPSG:2154", (-4.48, 48.39), (146966.522, 6836077.807))
# MapInfo's name for the datum, and a system whose name PROJ does not know.
MAPINFO = ESRI_ZONE_II % ("unnamed", "unnamed", "NTF_Paris_Meridian")
CASES = [
    RRAF, RRAF._replace(source=(DATA / "definitions/rraf_1991_old.prj").read_text()),
    Case((DATA / "definitions/rraf_1991_old.prj").read_text(), "EPSG:4559", RRAF.given, RRAF.given),
    BREST._replace(source=MAPINFO),
    ED50, ED50._replace(target="EPSG:9794"), ED50._replace(target="EPSG:9793"),
    Case("EPSG:32620+IGNF:GUAD88", "EPSG:32620+5757", (657103.137, 1796046.839, 140.535),
         (657103.137, 1796046.839, 140.535)),
]
# With how many metres the published figure is good to.
ROUNDED = [
    (Case("IGNF:ST84UTM58S", "EPSG:10314", (754000, 7496000), (2551591.98, 2175177.18)), 0.01),
    (Case("IGNF:RAIV66UTM6S", "EPSG:3297", (432000, 7360000), (431913.13, 7359770.61)), 0.01),
]
PARIS, CORSICA, MARTINIQUE = (2.35, 48.85, 100), (8.74, 41.92, 100), (-61, 14.6, 100)


@on_every_proj
@with_and_without_module
def test_one_datum_has_one_answer(regular, proj, mode):
    assert not misses(regular, proj, mode, CASES)
    found = results(regular, proj, mode, [case for case, _ in ROUNDED])
    assert [gap(point, case.expected) < within for point,
            (case, within) in zip(found, ROUNDED)] == [True] * len(ROUNDED)


@on_every_proj
@with_and_without_module
def test_an_altitude_keeps_its_value_under_another_code(regular, proj, mode):
    [[point]] = proj.transform(regular, mode,
                               [job("EPSG:32620+IGNF:GUAD88", "EPSG:4559+5757", (657103, 1796046, 140.535))])
    assert point[2] == pytest.approx(140.535, abs=1e-6)


@on_every_proj
@with_and_without_module
def test_an_impossible_epoch_counts_as_none(regular, proj, mode):
    epochs = [0, -9999, 20240101, float("inf")]
    [points] = proj.transform(regular, mode, [job("EPSG:9000", "EPSG:2154", *[(2, 46, 0, epoch) for epoch in epochs])])
    assert max(gap(point, (622608.760, 6544963.506)) for point in points) < 0.001


@on_every_proj
@with_and_without_module
def test_heights_are_never_handed_back_unconverted(regular, proj, mode):
    jobs = [job("EPSG:4979", "EPSG:4326+5720", CORSICA), job("EPSG:4326+5720", "EPSG:4979", CORSICA),
            job("EPSG:4937", "EPSG:4258+5720", CORSICA), job("EPSG:4979", "EPSG:5698", CORSICA),
            job("EPSG:4979", "EPSG:4326+5757", MARTINIQUE), job("EPSG:4965", "EPSG:2154+9389", PARIS),
            job("EPSG:4979", "EPSG:4326+5719", PARIS), job("EPSG:4979", "EPSG:4326+5791", (45.2, -12.8, 100)),
            job("EPSG:4979", "EPSG:4326+5618", (-61.07, 16.3, 100))]
    assert proj.transform(regular, mode, jobs) == [[None]] * len(jobs)


@on_every_proj
@with_and_without_module
def test_a_point_just_off_a_surface_is_not_taken_unshifted(regular, proj, mode):
    """RAF20 ends at 5.5° W in RGF93, and NTF's longitudes are 3 seconds greater there."""
    [points] = proj.transform(regular, mode, [job("EPSG:4275+5720", "EPSG:4965", (-5.4996, 48, 0), (-5.498, 48, 0))])
    assert points[0] is None and points[1] is not None


@on_every_proj
@with_and_without_module
def test_the_position_does_not_depend_on_the_altitudes(regular, proj, mode):
    found = proj.transform(regular, mode, [job("EPSG:23031+5720", target, (450000, 5411000, 50))
                                           for target in ("EPSG:2154+5720", "EPSG:2154+5621")])
    assert gap(found[1][0], found[0][0][:2]) < 0.001


@on_every_proj
@with_and_without_module
@pytest.mark.parametrize("source, middle, target, place", [
    ("EPSG:9990", "EPSG:4470", "EPSG:2980", (45.15, -12.8)),
    ("EPSG:9990", "EPSG:7073", "EPSG:3336", (70.2, -49.35)),
    ("EPSG:8999", "EPSG:4171", "EPSG:27572", (2, 46)),
    ("EPSG:9000", "EPSG:4171", "EPSG:23031", (2, 46)),
    ("EPSG:4662", "EPSG:4749", "EPSG:2984", (166.45, -22.2)),
    ("IGNF:ATUO63G", "EPSG:4687", "EPSG:3298", (-139.03, -9.8)),
])
def test_published_steps_are_chained(regular, proj, mode, source, middle, target, place):
    direct, half = proj.transform(regular, mode, [job(source, end, (*place, 0, 2020)) for end in (target, middle)])
    [chained] = proj.transform(regular, mode, [job(middle, target, half[0][:2])])
    assert gap(direct[0], chained[0][:2]) < 0.01


@on_every_proj
@pytest.mark.parametrize("source, place", [("EPSG:4230", (-4.48, 48.39)), ("EPSG:9000", (7.75, 48.58))])
def test_two_european_altitudes_do_not_change_the_route(regular, proj, source, place):
    flat, high = proj.transform(regular, "portable", [
        job(source + one, "EPSG:2154" + other, (*place, 0, 20240101)) for one, other in [("", ""), ("+5621", "+5730")]])
    assert gap(high[0], flat[0][:2]) < 0.001


@on_every_proj
def test_geojsons_wgs84_is_epsgs(regular, proj):
    """EPSG's own rows for these datums are 5 mm to 1 m from IGN's."""
    for target, place in (4625, MARTINIQUE), (4638, (-56.18, 46.78)), (4644, (166.44, -22.27)):
        ogc, epsg = proj.transform(regular, "portable", [job(source, f"EPSG:{target}", place[:2])
                                                         for source in ("OGC:CRS84", "EPSG:4326")])
        assert ogc[0] == pytest.approx(epsg[0], abs=1e-9)


@on_every_proj
def test_the_geoportail_stays_on_its_sphere(regular, proj):
    radians = [math.radians(degrees) for degrees in (*PARIS[:2], 46.5)]
    [[point]] = proj.transform(regular, "portable", [job("EPSG:4171", "IGNF:GEOPORTALFXX", PARIS[:2])])
    assert gap(point, (6378137 * radians[0] * math.cos(radians[2]), 6378137 * radians[1])) < 0.001


def stock_text(user, proj, code, form):
    return user.run(proj.program("projinfo"), code, "-o", form, "-q", env=proj.env).stdout


@on_every_proj
@pytest.mark.parametrize("source, form, target, place", [
    ("IGNF:RRAFG.GUAD88SM", "WKT1_GDAL", "EPSG:5489+5620", (-63.08, 18.07)),
    ("IGNF:RRAFG.GUAD88", "WKT2_2019", "EPSG:5488", (-61.53, 16.24)),
    ("IGNF:RRAFG+EPSG:5757", "WKT2_2019", "EPSG:5489+5757", (-61.53, 16.24)),
    ("IGNF:CAD97G+EPSG:5793", "WKT1_ESRI", "IGNF:CAD97G", (45.15, -12.8)),
    ("IGNF:RGPFGDD+EPSG:5605", "WKT2_2019", "IGNF:RGPFGDD", (-151.03, -16.72)),
    ("IGNF:IGN72G+IGNF:NCAL69", "WKT1_GDAL", "EPSG:4749+IGNF:NCAL69", (166.45, -22.27)),
])
def test_a_compound_definition_is_as_good_as_its_code(regular, proj, source, form, target, place):
    text = stock_text(regular, proj, source, form)
    by_text, by_code = proj.transform(regular, "portable",
                                      [job(crs, target, (*place, 100), promote=True) for crs in (text, source)])
    assert gap(by_code[0], (*place, 100)) > 0.3
    assert gap(by_text[0], by_code[0]) < 0.001


@on_every_proj
@pytest.mark.parametrize("code", ["EPSG:4171", "EPSG:4275", "EPSG:4470", "EPSG:4627", "EPSG:4687"])
def test_a_datum_with_another_ellipsoid_does_not_stop_proj(regular, proj, code):
    text = stock_text(regular, proj, code, "WKT1_ESRI")
    text = re.sub(r"SPHEROID\[.*?]", 'SPHEROID["WGS_1972",6378135.0,298.26]', text)
    [[point]] = proj.transform(regular, "portable", [job(text, code, PARIS[:2])])
    assert gap(point, PARIS[:2]) < 0.001


@on_every_proj
@pytest.mark.parametrize("code, form", [("EPSG:4384", "WKT1_GDAL"), ("IGNF:RRAF", "WKT2_2019")])
def test_geocentric_coordinates_on_the_first_rraf_are_shifted(regular, proj, code, form):
    wkt = stock_text(regular, proj, code, form)
    point = 2992937.0, -5399409.0, 1597301.0
    by_wkt, by_code = proj.transform(regular, "portable", [job(crs, "EPSG:2973", point) for crs in (wkt, "EPSG:4556")])
    assert gap(by_wkt[0], by_code[0][:2]) < 0.001


@on_every_proj
@pytest.mark.parametrize("form", ["WKT1_ESRI", "WKT1_GDAL", "WKT2_2019"])
def test_stock_proj_knows_the_rraf_that_we_write(regular, proj, form):
    projinfo = proj.program("projinfo")
    texts = (regular.proj_ign("run", "--", projinfo, "EPSG:4559", "-o", form, "-q", env=proj.env).stdout,
             stock_text(regular, proj, "EPSG:4559", form))
    ours, stock = (re.findall(r"\S+: \d+ %", regular.run(projinfo, "--identify", text.strip(), env=proj.env).stdout)
                   for text in texts)
    assert ours == stock and stock[0].startswith("EPSG:4559")


@on_every_proj
@with_and_without_module
def test_nothing_is_logged_for_a_point_that_converts(regular, proj, mode):
    done = regular.proj_ign("run", *MODES[mode], proj.program("cs2cs"), *CHAMONIX[:2], input="45.92 6.87 1100\n",
                            env=proj.env)
    assert (done.stdout.split()[2], done.stderr) == ("1047.10", "")


@on("system", "newest")
@with_and_without_module
def test_init_keeps_degrees_on_the_paris_meridian(regular, proj, mode):
    done = regular.proj_ign("run", *MODES[mode], proj.program("cs2cs"), "+init=IGNF:NTFP", "+to", "+init=IGNF:LAMB93",
                            input="0 50.4\n", env=proj.env)
    assert done.stdout.split()[:2] == ["652760.74", "7033791.24"]


@with_and_without_module
def test_a_client_that_asks_for_epsgs_rows_gets_them(regular, mode):
    script = "import pyproj; print(pyproj.Transformer.from_crs(27572, 2154, authority='EPSG').transform%r)" % (
        BREST.given,)
    env = {"XDG_DATA_HOME": str(regular.home / "with-proj-data")}
    grids = regular.home / "with-proj-data/proj"
    grids.mkdir(parents=True, exist_ok=True)
    shutil.copy(PROJ_IGN.parents[1] / "share/proj-ign/grids/proj_ign_gr3df97a.tif", grids / "fr_ign_gr3df97a.tif")
    assert regular.proj_ign("run", *MODES[mode], sys.executable, "-c", script, env=env).stdout == regular.run(
        sys.executable, "-c", script, env=env).stdout


@with_and_without_module
def test_a_refusal_is_an_error(regular, mode):
    script = ("import pyproj; pyproj.Transformer.from_crs('IGNF:CROZ63UTM39S', 7076)"
              ".transform(560000, 4860000, errcheck=True)")
    assert "ProjError" in regular.proj_ign("run", *MODES[mode], sys.executable, "-c", script, status=1).stderr


def test_a_folder_that_is_deleted_gives_an_error_and_no_other_answer(user):
    script = 'eval "$(proj-ign env)"; "$@" < point; rm -r ~/.cache/proj-ign; "$@" < point'
    (user.home / "point").write_text("%s %s\n" % BREST.given)
    done = user.run("sh", "-c", script, "sh", "cs2cs", "-d", "4", *BREST[:2], status=None)
    [line] = done.stdout.splitlines()
    assert [float(word) for word in line.split()[:2]] == circe(BREST) and done.returncode != 0
