"""Everyday jobs that stock PROJ gets wrong without a word. Expected values are Circé 5.5.0's."""
import itertools
import math
import shutil

from client_cases import BREST, CHAMONIX, ESRI_ZONE_II, OUESSANT, STOCK_MISSES, Case
from harness import PREFIX, PROJ_IGN, read_table
from installations import MODES, gap, with_and_without_module, job, on, on_every_proj

PARIS = (652301.56, 6861302.73, 50)
PARIS_BY_GNSS = Case("EPSG:9781", "EPSG:9794+5720", (2.35, 48.85, 100), (652301.565, 6861302.726, 56.2045))
AJACCIO = (8.74, 41.92, 100)
WITH_BUNDLED_GRIDS = [
    BREST._replace(source="IGNF:LAMBE", target="EPSG:9794"),
    *STOCK_MISSES.values(),
    Case("EPSG:23030", "EPSG:2154", (390500, 5361000), (147050.9047, 6836259.8462)),
    Case("IGNF:ED50UTM30", "IGNF:RGF93LAMB93", (390500, 5361000), (147050.9047, 6836259.8462)),
    PARIS_BY_GNSS, OUESSANT, CHAMONIX,
    CHAMONIX._replace(source="EPSG:9781", target="IGNF:RGF93LAMB93.IGN69"),
    Case("EPSG:9781", "EPSG:9782+5721", AJACCIO, (*AJACCIO[:2], 52.3707)),
    Case("EPSG:9794+5720", "EPSG:9794+5621", PARIS, (*PARIS[:2], 49.5197)),
    Case("EPSG:9989", "EPSG:2154", (1, 45, 100, 2024.6751), (542417.4490, 6435414.1182)),
    Case("IGNF:MART38UTM20", "EPSG:5490", (707519.36, 1614798.34), (707904.6492, 1614967.8879)),
    STOCK_MISSES["La Reunion"]._replace(source="IGNF:REUN47GAUSSL", target="IGNF:RGR92UTM"),
    STOCK_MISSES["Terre Adelie"]._replace(target="EPSG:8456"),
]
LALLEMAND = Case("EPSG:9794+5720", "EPSG:9794+5719", PARIS, (*PARIS[:2], 49.6665))
EVRF2019 = Case("EPSG:9794+5720", "EPSG:9794+9389", PARIS, (*PARIS[:2], 49.4480))
SAINT_BARTHELEMY = Case("EPSG:5488", "EPSG:5489+5619", (-62.85, 17.9, 100), (-62.85, 17.9, 142.6280))


def results(user, proj, mode, cases, **options):
    answers = proj.transform(user, mode, [job(*case[:3]) for case in cases], **options)
    return [answer[0] if answer else "no transformation" for answer in answers]


def misses(user, proj, mode, cases):
    return [(case, found) for case, found in zip(cases, results(user, proj, mode, cases))
            if isinstance(found, str) or gap(found, case.expected) > 0.001]


@on_every_proj
@with_and_without_module
def test_with_the_bundled_grids(regular, proj, mode):
    assert not misses(regular, proj, mode, WITH_BUNDLED_GRIDS)


@on("system", "newest")
@with_and_without_module
def test_with_igns_grids_installed(surveyor, proj, mode):
    assert not misses(surveyor, proj, mode, [LALLEMAND, EVRF2019, SAINT_BARTHELEMY])


@on_every_proj
@with_and_without_module
def test_heights_are_refused_outside_their_grid_or_without_it(regular, proj, mode):
    cases = [PARIS_BY_GNSS._replace(given=AJACCIO), LALLEMAND, EVRF2019,
             CHAMONIX._replace(given=(20, 60, 100)), Case("EPSG:2154+5721", "EPSG:4965", PARIS, None),
             Case("EPSG:5488", "EPSG:5490+5757", (-61, 14.6, 100), None)]
    assert results(regular, proj, mode, cases) == [None] * len(cases)


def test_a_refusal_names_the_file_and_a_stand_in_says_so(regular):
    done = regular.proj_ign("run", "cs2cs", *LALLEMAND[:2], input="%s %s %s\n" % PARIS)
    assert done.stdout.startswith("*") and "corrON_v1-0_IGN69.tac" in done.stderr
    listing = regular.proj_ign("run", "projinfo", "-s", "EPSG:5488", "-t", "EPSG:5490+5619", "--summary").stdout
    assert "gg10_sbv2, as gg23sb is not installed" in listing


@on("system", "newest")
@with_and_without_module
def test_an_installation_that_has_lost_its_grids_refuses(user, proj, mode):
    damaged = shutil.copytree(PREFIX, user.home / "damaged", symlinks=True)
    for pattern in ("*gr3df97a*", "*raf20*"):
        for grid in (damaged / "share/proj-ign/grids").glob(pattern):
            grid.unlink()
    cases = [BREST, STOCK_MISSES["Brest to GPS"], BREST._replace(source="IGNF:LAMBE"), PARIS_BY_GNSS]
    assert results(user, proj, mode, cases, proj_ign=damaged / "bin/proj-ign") == [None] * len(cases)


@on("system", "newest")
def test_every_spelling_of_a_place_agrees(regular, proj):
    """Brest, sent to every spelling of NTF and from each to every spelling of RGF93 and on to Lambert-93."""
    old = ["EPSG:4275", "EPSG:4807", "EPSG:27561", "EPSG:27571", "IGNF:NTFG", "IGNF:NTFP", "IGNF:LAMB1", "IGNF:LAMB1C",
           "IGNF:NTFLAMBGC"]
    new = ["EPSG:4171", "EPSG:9777", "EPSG:9782", "EPSG:3948", "EPSG:9848", "EPSG:9793", "EPSG:4258", "EPSG:4326",
           "EPSG:3857", "EPSG:25830", "EPSG:32630", "IGNF:RGF93G", "IGNF:RGF93v2bG", "IGNF:RGF93CC48"]
    given = proj.transform(regular, "module", [job(BREST.source, name, BREST.given) for name in old])
    expected = proj.transform(regular, "module", [job(BREST.target, name, BREST.expected) for name in new])
    pairs = list(itertools.product(zip(old, given), zip(new, expected)))
    found = proj.transform(regular, "module", [job(a, b, point[0][:2]) for (a, point), (b, _) in pairs])
    assert not [(a, b, gap(result[0], right[0][:2])) for ((a, _), (b, right)), result in zip(pairs, found)
                if gap(result[0], right[0][:2]) > 0.001]


@on("system", "8.2.1", "newest")
def test_every_listed_code_resolves(regular, proj):
    codes = {word for line in regular.proj_ign("list").stdout.splitlines() for word in line.split()[:2]} - {"-"}
    assert codes >= {"IGNF:RGR92UTM", "IGNF:RGF93v2bG", "IGNF:RGM23UTM38S", "IGNF:STPM50UTM21N", "IGNF:WGS84MARTUTM20",
                     "IGNF:ED50EUCART"}
    assert not proj.unknown(regular, sorted(codes))


@on("system", "8.2.1", "newest")
def test_every_code_of_igns_documents_resolves(regular, reference, proj):
    rows = read_table(reference / "reference/ign-codes.tsv")
    assert not proj.unknown(regular, [f"{authority.upper()}:{row[authority]}" for row in rows for authority in row
                                      if row[authority]])


@on_every_proj
@with_and_without_module
def test_old_names_take_the_grid(regular, proj, mode):
    names = itertools.product(
        ["NTF_Paris_Lambert_Zone_II", "NTF_Paris_Lambert_II_etendu", "Lambert_II_Carto", "unnamed"],
        ["GCS_NTF_Paris", "GCS_unnamed"],
        ["D_NTF", "D_NTF_Paris", "D_NTF_Paris_Meridian", "D_Nouvelle_Triangulation_Francaise_Paris"])
    cases = [BREST._replace(source=ESRI_ZONE_II % spelling) for spelling in names]
    for case, found in misses(regular, proj, mode, cases):
        # A fault of PROJ 9.1, which no alias can cure: see docs/registry.md.
        assert found == "no transformation" and '["unnamed"' in case.source and '"D_NTF"' in case.source, case


@with_and_without_module
def test_programs_that_want_towgs84_still_get_it(regular, mode):
    for code, shift in ("EPSG:27572", "-168,-60,320"), ("EPSG:2154", "0,0,0"), ("EPSG:4275", "-168,-60,320"):
        text = regular.run(PROJ_IGN, "run", *MODES[mode], "--", "gdalsrsinfo", "-o", "proj4", code).stdout
        assert f"+towgs84={shift}" in text


@on("system", "newest")
@with_and_without_module
def test_an_older_surface_is_still_selectable(regular, proj, mode):
    done = regular.proj_ign("run", *MODES[mode], proj.program("cct"), "-d", "4",
                            "PROJ:IGN_RAF18_4965_TO_5720_GRID", input="45.92 6.87 1100 0\n")
    assert math.isclose(float(done.stdout.split()[2]), 1047.1519, abs_tol=0.00015)  # stock PROJ with RAF18
