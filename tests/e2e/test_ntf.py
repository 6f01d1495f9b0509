"""NTF to RGF93, the main job, on the points that IGN publishes."""
import itertools
import math

import pytest

from grid_files import NTF_R93
from harness import DATA, PROJ_IGN, read_table
from installations import MODES, gap, with_and_without_module, job, on_every_proj

NT111 = read_table(DATA / "nt111.tsv")
LAMBERT_II = ["EPSG:27572", "IGNF:LAMBE", "IGNF:NTFLAMB2E"]
LAMBERT_93 = ["EPSG:2154", "EPSG:9794", "IGNF:LAMB93", "IGNF:RGF93LAMB93"]
LAMBERT_II_STEP = ("+proj=lcc +lat_1=46.8 +lat_0=46.8 +k_0=0.99987742 +x_0=600000 +y_0=2200000 +ellps=clrk80ign "
                   "+pm=paris").split()
LAMBERT_93_STEP = "+proj=lcc +lat_0=46.5 +lon_0=3 +lat_1=49 +lat_2=44 +x_0=700000 +y_0=6600000 +ellps=GRS80".split()


def column(name):
    return [(float(row[name + "_e"]), float(row[name + "_n"])) for row in NT111]


def lines(points):
    return "".join(" ".join(map(str, point)) + "\n" for point in points)


def worst(found, expected):
    """The largest difference in any one coordinate."""
    assert len(found) == len(expected)
    return max(abs(a - b) for pair in zip(found, expected) for a, b in zip(*pair))


def points_in(output):
    return [[float(word) for word in line.split()[:2]] for line in output.splitlines()]


@on_every_proj
@with_and_without_module
def test_the_points_of_nt111_under_every_spelling(regular, proj, mode):
    old, new = column("lambert2e"), column("circe")
    assert len(old) == 46
    pairs = list(itertools.product(LAMBERT_II, LAMBERT_93))
    jobs = [job(a, b, *old) for a, b in pairs] + [job(b, a, *new) for a, b in pairs]
    for asked, found in zip(jobs, proj.transform(regular, mode, jobs)):
        assert worst(found, new if asked["source"] in LAMBERT_II else old) <= 0.001, (asked["source"], asked["target"])


@on_every_proj
def test_cs2cs_is_found_in_its_own_prefix(regular, proj):
    done = regular.proj_ign("run", "--", proj.program("cs2cs"), "-f", "%.4f", "IGNF:LAMBE", "EPSG:9794",
                            input=lines(column("lambert2e")))
    assert worst(points_in(done.stdout), column("circe")) <= 0.001


def test_stock_cs2cs_on_our_ntv2_file(user):
    done = user.run("cs2cs", "-f", "%.6f", *LAMBERT_II_STEP, f"+nadgrids={NTF_R93}", "+to", *LAMBERT_93_STEP,
                    "+towgs84=0,0,0", input=lines(column("lambert2e")))
    assert worst(points_in(done.stdout), column("ntv2")) <= 0.0001


@on_every_proj
@with_and_without_module
def test_projinfo_lists_our_operation_first(regular, proj, mode):
    listing = regular.proj_ign("run", *MODES[mode], "--", proj.program("projinfo"), "-s", "EPSG:27572", "-t",
                               "EPSG:2154", "--summary").stdout
    assert "(IGN: gr3df97a)" in next(line for line in listing.splitlines() if " + " in line)


@on_every_proj
@with_and_without_module
def test_beyond_the_grid_the_route_takes_t0(regular, proj, mode):
    far = [(-100000, 1400000), (1500000, 2300000), (600000, 2900000)]
    by_t0 = regular.run("cs2cs", "-f", "%.6f", *LAMBERT_II_STEP, "+towgs84=-168,-60,320", "+to", *LAMBERT_93_STEP,
                        "+towgs84=0,0,0", input=lines(far)).stdout
    done = regular.proj_ign("run", *MODES[mode], "--", proj.program("cs2cs"), "-f", "%.6f", "EPSG:27572",
                            "EPSG:2154", input=lines(far))
    assert worst(points_in(done.stdout), points_in(by_t0)) <= 0.001


# "Repères de référence géodésiques en France", sections 5.2 to 5.4. The tolerance is the last printed digit.
@pytest.mark.parametrize("source, target, given, expected, tolerance", [
    ("IGNF:NTFLAMB1", "IGNF:NTFLAMB2E", (750000, 300000), (750283.12, 2600360.77), 0.005),
    ("IGNF:NTFLAMB1", "IGNF:NTFG", (1029705.083, 272723.849), (math.degrees(0.145512099), math.degrees(0.872664626)),
     0.0064),
    ("IGNF:NTFPG", "IGNF:NTFLAMB2", (0.4721669, 51.8072313), (632542.058, 180804.145), 0.005),
])
@with_and_without_module
def test_the_worked_examples_of_ign(regular, proj, mode, source, target, given, expected, tolerance):
    assert gap(proj.transform(regular, mode, [job(source, target, given)])[0][0], expected) <= tolerance


@pytest.mark.parametrize("client", [
    ["gdaltransform", "-s_srs", "IGNF:LAMBE", "-t_srs", "EPSG:2154"],
    ["/usr/bin/python3", "-c", "import pyproj, sys\nt = pyproj.Transformer.from_crs('IGNF:LAMBE', 'EPSG:2154')\n"
     "for line in sys.stdin: print(*t.transform(*map(float, line.split())))"],
], ids=["gdaltransform", "pyproj"])
def test_the_points_of_nt111_in_other_clients(regular, client):
    done = regular.run(PROJ_IGN, "run", "--", *client, input=lines(column("lambert2e")))
    assert worst(points_in(done.stdout), column("circe")) <= 0.001
