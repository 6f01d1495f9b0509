"""No result that is not French changes: each is compared with the same PROJ's, without us."""
import itertools
import os
import random
import sqlite3

import pytest

from harness import PROJ_IGN
from installations import gap, with_and_without_module, job, on, on_every_proj

# All are more than 20 km from France.
TOWNS = {
    "Barcelona": (2.17, 41.39), "Girona": (2.82, 41.98), "Vic": (2.25, 41.93), "Berga": (1.85, 42.10),
    "La Seu d'Urgell": (1.46, 42.36), "Tremp": (0.89, 42.17), "Lleida": (0.62, 41.62), "Aínsa": (0.14, 42.42),
    "Jaca": (-0.55, 42.57), "Huesca": (-0.41, 42.14), "Zaragoza": (-0.88, 41.65), "Pamplona": (-1.64, 42.81),
    "Tolosa": (-2.08, 43.13), "Bilbao": (-2.93, 43.26), "Santander": (-3.80, 43.46), "León": (-5.57, 42.60),
    "Oviedo": (-5.85, 43.36), "Madrid": (-3.70, 40.42), "Valencia": (-0.38, 39.47), "Ibiza": (1.43, 38.91),
    "Palma": (2.65, 39.57), "Porto": (-8.61, 41.15), "Lisbon": (-9.14, 38.72), "Brussels": (4.35, 50.85),
    "Bruges": (3.22, 51.21), "Namur": (4.87, 50.47), "Ettelbruck": (6.10, 49.85), "Trier": (6.64, 49.76),
    "Kaiserslautern": (7.77, 49.44), "Stuttgart": (9.18, 48.78), "Bern": (7.45, 46.95), "Zürich": (8.54, 47.38),
    "Sion": (7.36, 46.23), "Turin": (7.69, 45.07), "Cuneo": (7.55, 44.39), "Genoa": (8.93, 44.41),
    "Sassari": (8.56, 40.73), "Olbia": (9.50, 40.92), "Rome": (12.50, 41.90), "Dover": (1.31, 51.13),
    "Brighton": (-0.14, 50.82), "London": (-0.13, 51.51), "Saint Peter Port": (-2.54, 49.46),
    "Amsterdam": (4.90, 52.37), "Oslo": (10.75, 59.91), "Ankara": (32.85, 39.93),
}
FRENCH = {
    "Hendaye": (-1.78, 43.36), "Les Aldudes": (-1.43, 43.08), "Larrau": (-0.96, 43.02), "Urdos": (-0.55, 42.87),
    "Gavarnie": (-0.01, 42.73), "Luchon": (0.59, 42.79), "Aulus": (1.34, 42.79), "Porta": (1.82, 42.53),
    "Valcebollère": (2.03, 42.39), "Lamanère": (2.52, 42.36), "Cerbère": (3.16, 42.44), "Menton": (7.50, 43.78),
    "Bonifacio": (9.16, 41.39), "Huningue": (7.58, 47.59), "Rhinau": (7.71, 48.32), "Strasbourg": (7.80, 48.57),
    "Lauterbourg": (8.20, 48.97), "Wissembourg": (7.94, 49.04), "Bitche": (7.43, 49.05), "Forbach": (6.90, 49.19),
    "Apach": (6.38, 49.46), "Longwy": (5.77, 49.54), "Givet": (4.83, 50.15), "Jeumont": (4.10, 50.30),
    "Condé": (3.59, 50.47), "Halluin": (3.13, 50.78), "Bray-Dunes": (2.53, 51.08), "Cap Gris-Nez": (1.59, 50.87),
    "La Hague": (-1.94, 49.72), "Chausey": (-1.83, 48.87), "Bréhat": (-3.00, 48.86), "Ouessant": (-5.13, 48.46),
}
OVERSEAS = {"Roseau": (-61.39, 15.30), "Paramaribo": (-55.20, 5.85), "Port Louis": (57.50, -20.16),
            "St. John's": (-52.71, 47.56), "Marystown": (-55.15, 47.17), "Hobart": (147.33, -42.88)}
# With the geographic CRS that each derives from, by the first digits of its code.
PROJECTED_OR_GEOCENTRIC = {"2303": "EPSG:4230", "2154": "EPSG:4171", "4936": "EPSG:4937", "7789": "EPSG:7912"}
# Our pipelines and PROJ's round differently.
SAME = 0.0002


def changes(user, proj, mode, jobs, names):
    """The points whose result differs from stock PROJ's."""
    before, after = (proj.transform(user, each, jobs) for each in ("stock", mode))
    assert any(result and any(result) for result in before)
    found = {}
    for asked, old, new in zip(jobs, before, after):
        # A code that this PROJ lacks has no result to keep.
        for name, was, now in zip(names, old or [], new or itertools.repeat(None)):
            if was is not None and gap(now, was) > SAME:
                found.setdefault((asked["source"], asked["target"]), []).append((name, round(gap(now, was), 4)))
    return [f"{pair}: {towns}" for pair, towns in found.items()]


def pair_jobs(user, proj, pairs, towns):
    """The towns in each source CRS, some 300 m above the ellipsoid, in 2020."""
    sources = sorted({source for source, _ in pairs if str(source)[:4] in PROJECTED_OR_GEOCENTRIC})
    places = [(*at, 300) for at in towns.values()]
    converted = dict(zip(sources, proj.transform(user, "stock", [
        job(PROJECTED_OR_GEOCENTRIC[str(source)[:4]], f"EPSG:{source}", *places) for source in sources])))
    return [job(f"EPSG:{source}", f"EPSG:{target}", *[(*point, 2020) for point in converted.get(source, places)])
            for source, target in pairs]


def towns_between(west, east):
    return {name: at for name, at in TOWNS.items() if west < at[0] < east}


@on("system", "newest")
def test_towns_keep_their_answers_between_shared_systems(regular, proj):
    pairs = [(4230, 4326), (4326, 4230), (4230, 4258), (4230, 3857), (4230, 4979), (4258, 4326), (4937, 4979),
             (4936, 4978), (9000, 4326), (7912, 4937), (7789, 9988), (4979, "4326+3855"), (4937, "4258+5621"),
             (4979, 4230), (4937, 4230), (9990, 4230), (9000, 4230), (8999, 4230)]
    towns = TOWNS | OVERSEAS
    assert not changes(regular, proj, "module", pair_jobs(regular, proj, pairs, towns), towns)


@on_every_proj
@pytest.mark.parametrize("altitude", ["", "+EPSG:5773"])
def test_no_french_frame_stands_between_an_itrf_and_wgs84(regular, proj, altitude):
    """WGS 84 follows the ITRF to a decimetre, and RRAF's parameters would move Paris by 14 m."""
    # At Hobart, stock PROJ 8.2 itself moves the point by 1.5 m.
    abroad = [at for town, at in OVERSEAS.items() if town != "Hobart"]
    points = [(*at, 300, 2020) for at in [(2.35, 48.85), (-61, 14.6), (-139.04, -9.8), *abroad]]
    pairs = [pair for itrf in ("EPSG:9000", "EPSG:8999", "ESRI:104019")
             for pair in itertools.permutations([itrf + altitude, "IGNF:WGS84G" + altitude])]
    results = proj.transform(regular, "portable", [job(*pair, *points) for pair in pairs])
    assert not [pair for pair, found in zip(pairs, results)
                if any(gap(now, was[:2]) > 0.1 for now, was in zip(found, points))]


@on("newest")
def test_a_town_abroad_is_served_after_three_selectors_have_failed(regular, proj):
    """Stock PROJ 9.1 is no reference here: it leaves ED50 unshifted."""
    towns = {name: TOWNS[name] for name in ("Stuttgart", "Bern")}
    assert not changes(regular, proj, "module", pair_jobs(regular, proj, [("4230+5730", 4979)], towns), towns)


@on("newest")
def test_an_impossible_epoch_is_ignored_with_a_european_altitude(regular, proj):
    points = [(7.75, 48.58, 150, epoch) for epoch in (2010, 0, 20240101)]
    (usual, *others), = proj.transform(regular, "portable", [job("EPSG:9000+5730", "EPSG:4979", *points)])
    assert usual and all(gap(usual[:3], other[:3]) < SAME for other in others)


@on("system", "newest")
def test_towns_keep_their_answers_between_european_altitudes(regular, proj):
    """Near France, a country without a chain of its own does not: see the limits in docs/registry.md."""
    pairs = [("4258+5730", "4258+5621"), ("4258+5621", "4258+5730")]
    towns = {name: TOWNS[name] for name in ("Brussels", "Namur", "Trier", "Stuttgart", "Bern", "Zürich", "Turin",
                                            "Rome",
                                            "Madrid", "Lisbon", "London", "Amsterdam", "Oslo", "Ankara")}
    assert not changes(regular, proj, "module", pair_jobs(regular, proj, pairs, towns), towns)
    pairs = [("4258+5621", "4258+9389"), ("4258+9390", "4258+5730"), ("4258+9389", "4258+9390")]
    towns = {name: TOWNS[name] for name in ("Rome", "Madrid", "Lisbon", "London", "Amsterdam", "Oslo", "Ankara")}
    assert not changes(regular, proj, "module", pair_jobs(regular, proj, pairs, towns), towns)


@on_every_proj
@pytest.mark.parametrize("horizontal, towns", [
    (4258, [(2.35, 48.85), (7.75, 48.58), (8.74, 41.92)]), (4807, [(0, 54.3), (-7.6, 53.8)])])
def test_france_gets_no_foreign_offset_between_european_altitudes(regular, proj, horizontal, towns):
    """EVRF2019's grids are not installed."""
    pairs = [pair for pair in itertools.permutations([5730, 5621, 9389, 9390], 2) if max(pair) > 9000]
    jobs = [job(f"EPSG:{horizontal}+{one}", f"EPSG:{horizontal}+{other}", *[(*town, 100) for town in towns])
            for one, other in pairs]
    assert proj.transform(regular, "portable", jobs) == [[None] * len(towns)] * len(pairs)


@on("newest")
def test_the_search_between_european_altitudes_ends(regular, proj):
    pairs = itertools.permutations(["EPSG:4258+5621", "EPSG:4326+9389", "EPSG:4258+9390"], 2)
    pairs = [*pairs, ("EPSG:4314+5730", "EPSG:4314+5621"), ("EPSG:27700+5730", "EPSG:27700+9390")]
    assert None not in proj.transform(regular, "module", [job(*pair) for pair in pairs])


@on("system", "8.2.1", "newest")
@pytest.mark.parametrize("code, name, west, east", [
    (4230, "ED50G", -6, 10), (23030, "ED50UTM30", -6, 0), (23031, "ED50UTM31", 0, 6), (23032, "ED50UTM32", 6, 10)])
def test_french_border_towns_take_igns_route(regular, proj, code, name, west, east):
    """IGNF's ED50 is French alone, so no neighbour's row competes for it."""
    towns = {town: at for town, at in FRENCH.items() if west < at[0] < east}
    for target, twin in ("EPSG:2154", "IGNF:RGF93LAMB93"), ("EPSG:4326", "IGNF:WGS84G"):
        old, new = proj.transform(regular, "module", [
            job("IGNF:ED50G", f"IGNF:{name}", *towns.values()), job("IGNF:ED50G", twin, *towns.values())])
        old, new = ([point[:2] for point in points] for points in (old, new))
        there, back = proj.transform(regular, "module", [
            job(f"EPSG:{code}", target, *old), job(target, f"EPSG:{code}", *new)])
        # The two directions start from different ellipsoids, which moves a point by 1.5 mm.
        assert not [(town, target, gap(a, b), gap(c, d)) for town, a, b, c, d in zip(towns, there, new, back, old)
                    if gap(a, b) > SAME or gap(c, d) > 0.002]


@on("system", "8.2.1", "newest")
@with_and_without_module
def test_towns_keep_their_answers_to_french_systems(regular, proj, mode):
    pairs = [*itertools.product([4230, 4326, 4258], [2154, 9794]), (4230, 27572), (4326, 27572), (2154, 4230)]
    assert not changes(regular, proj, mode, pair_jobs(regular, proj, pairs, TOWNS), TOWNS)


@on("system", "newest")
@pytest.mark.parametrize("zone, west, east", [(23030, -6, 3.3), (23031, 0, 6), (23032, 6, 12)])
def test_towns_keep_their_answers_from_ed50_utm(regular, proj, zone, west, east):
    towns = towns_between(west, east)
    pairs = [(zone, 4326), (zone, 4258), (zone, 2154), (4326, zone)]
    assert not changes(regular, proj, "module", pair_jobs(regular, proj, pairs, towns), towns)


@on("system", "newest")
def test_the_pairs_of_the_database_keep_their_answers(regular, proj, tmp_path):
    """A seeded sample of the geographic pairs that a stock row joins; all of them with PROJ_IGN_FULL_SWEEP=1."""
    regular.proj_ign("db", "patch", "--from", proj.database, "--output", tmp_path)
    database = sqlite3.connect(f"file:{proj.database}?mode=ro", uri=True)
    database.execute("ATTACH ? AS patched", [str(tmp_path / "proj.db")])
    rows = database.execute("""
        WITH foreign_crs AS (
          SELECT auth_name, code FROM geodetic_crs WHERE type GLOB 'geographic*' AND auth_name <> 'IGNF'
            AND (datum_auth_name, datum_code) NOT IN (
              SELECT auth_name, code FROM ign_datum JOIN ign_frame ON id = frame WHERE territory NOT NULL))
        SELECT DISTINCT source_crs_auth_name || ':' || source_crs_code, target_crs_auth_name || ':' || target_crs_code,
          CASE WHEN west_lon < east_lon THEN (west_lon + east_lon) / 2 ELSE west_lon END, (south_lat + north_lat) / 2
        FROM main.coordinate_operation_view o
        JOIN main.usage ON (object_table_name, object_auth_name, object_code) = (o.table_name, o.auth_name, o.code)
        JOIN main.extent e ON (e.auth_name, e.code) = (extent_auth_name, extent_code)
        WHERE NOT o.deprecated AND (source_crs_auth_name, source_crs_code) IN foreign_crs
          AND (target_crs_auth_name, target_crs_code) IN foreign_crs
        ORDER BY 1, 2, 3, 4""").fetchall()
    jobs = [job(*pair, *[row[2:] for row in group]) for pair, group in itertools.groupby(rows, lambda row: row[:2])]
    assert len(jobs) > 800  # PROJ 9.1.1 has 828
    if not os.environ.get("PROJ_IGN_FULL_SWEEP"):
        jobs = random.Random(93).sample(jobs, 100)
    assert not changes(regular, proj, "module", jobs, range(len(rows)))


@on("system", "newest")
def test_projs_own_rows_hide_none_of_epsgs(regular, proj):
    """Sweden's geoid has a row under each of the two authorities in some releases, and ED50 has ours beside EPSG's."""
    def listing(*wrapper):
        return [set(regular.run(*wrapper, proj.program("projinfo"), "-s", source, "-t", target, "--summary",
                                "--spatial-test", "intersects", env=proj.env).stdout.splitlines()[1:])
                for source, target in [("EPSG:4977", "EPSG:5613"), ("EPSG:4230", "EPSG:4326")]]
    assert [stock - ours for stock, ours in zip(listing(), listing(PROJ_IGN, "run", "--"))] == [set(), set()]
