"""`identify` on definitions as old programs wrote them, on datasets, and on bare points."""
import json
import re

import pytest

from archive import NEW, OLD, geo_keys, points, read_layer, write_las, write_layer
from client_cases import BREST_MIF
from harness import DATA, OTHER_GDAL, SOURCE, read_table

CLARKE = 'SPHEROID["Clarke_1880_IGN",6378249.2,293.46602]'
GRS80 = 'SPHEROID["GRS_1980",6378137.0,298.257222101]'
GREENWICH = 'PRIMEM["Greenwich",0],UNIT["Degree",0.0174532925199433]'
PARIS_GRADS = 'PRIMEM["Paris",2.337229166666667],UNIT["Grad",0.01570796326794897]'
ZONE_II = dict(False_Easting=600000, False_Northing=2200000, Central_Meridian=0, Standard_Parallel_1=52,
               Scale_Factor=0.99987742, Latitude_Of_Origin=52)
LAMBERT_93 = dict(False_Easting=700000, False_Northing=6600000, Central_Meridian=3, Standard_Parallel_1=44,
                  Standard_Parallel_2=49, Latitude_Of_Origin=46.5)
UTM_20 = dict(False_Easting=500000, Central_Meridian=-63, Scale_Factor=0.9996)
LAYERS = DATA / "layers"


def prj(parameters, datum="D_NTF_Paris", spheroid=CLARKE, frame=PARIS_GRADS, name="x", method="Lambert_Conformal_Conic",
        unit=1):
    listed = "".join(f'PARAMETER["{key}",{value}],' for key, value in parameters.items())
    return (f'PROJCS["{name}",GEOGCS["g",DATUM["{datum}",{spheroid}],{frame}],PROJECTION["{method}"],{listed}'
            f'UNIT["u",{unit}]]')


def modern(parameters, datum, **others):
    return prj(parameters, datum, GRS80, GREENWICH, **others)


@pytest.mark.parametrize("text, code", [
    (prj(ZONE_II, "D_NTF", name="NTF_Paris_Lambert_II_etendu"), "EPSG:27572"),
    (prj({**ZONE_II, "False_Northing": 200000}, name="NTF_Paris_Lambert_II_etendu"), "EPSG:27562"),
    (prj(ZONE_II, frame='PRIMEM["Paris",2.5969213],UNIT["grad",0.015707963]'), "EPSG:27572"),
    (prj(dict(False_Easting=600000, False_Northing=1200000, Central_Meridian=2.33723, Standard_Parallel_1=48.598523,
              Standard_Parallel_2=50.395912, Latitude_Of_Origin=49.5), "unknown", frame=GREENWICH), "EPSG:27571"),
    (modern(LAMBERT_93, "D_WGS_1984"), "EPSG:2154"),
    (modern(LAMBERT_93, "Reseau_Geodesique_Francais_1993_v2b"), "EPSG:9794"),
    (modern(LAMBERT_93, "D_RGF_1993") + ',VERTCS["NGF_IGN69",VDATUM["Nivellement_General_de_la_France_IGN69"]]',
     "EPSG:2154+5720"),
    (modern(UTM_20, "D_RRAF_1991", method="Transverse_Mercator"), "EPSG:4559"),
    (f'GEOGCS["g",DATUM["D_NTF",{CLARKE}],{PARIS_GRADS}]', "EPSG:4807"),
    ("+proj=utm +zone=20 +ellps=intl +towgs84=186,482,151 +units=m", "EPSG:2973"),
    ("+proj=lcc +lat_1=46.8 +lat_0=46.8 +k_0=0.99987742 +x_0=599960 +y_0=2199900 +ellps=intl +pm=paris",
     "IGNF:ED50EUCART"),
    (BREST_MIF, "EPSG:27572"),
])
def test_goes_by_the_figures(regular, tmp_path, text, code):
    (tmp_path / "f").write_text(text, encoding="utf-8-sig", newline="\r\n")
    assert regular.proj_ign("identify", tmp_path / "f").stdout == code + "\n"


@pytest.mark.parametrize("text, cause", [
    (prj({**ZONE_II, "False_Easting": 600002}, name="NTF (Paris) / Lambert zone II"), "up to 2 m off"),
    (prj({**ZONE_II, "Scale_Factor": 1}), "closest French system is NTF Lambert II étendu"),
    (modern({**LAMBERT_93, "False_Easting": 700, "False_Northing": 6600}, "D_RGF_1993", unit=1000),
     "none of the listed French systems"),
    (modern(UTM_20, "D_North_American_1983", method="Transverse_Mercator"), "North American Datum 1983"),
    (modern(UTM_20, "unknown", method="Transverse_Mercator"), "does not say which datum"),
    ("+proj=longlat +ellps=clrk80ign +towgs84=31,146,47", "shift to WGS 84"),
    ("+proj=longlat +ellps=clrk80ign +pm=paris", "degrees from 2.337"),
    ("EPSG:2056", "no French system uses this projection"),
    (prj(ZONE_II)[:-30], "cut short"),
    ("PROJCS[" * 10000, "nested too deeply"),
    ("Dear Sir,\nno coordinates here.\n", "defines no system"),
])
def test_refuses_what_is_not_french(regular, tmp_path, text, cause):
    (tmp_path / "f.prj").write_text(text)
    done = regular.proj_ign("identify", tmp_path / "f.prj", status=1)
    assert done.stdout == "" and cause in done.stderr


def test_lists_what_bare_points_fit(regular, tmp_path):
    (tmp_path / "cc.csv").write_text("n;X;Y\n1;1417000,5;4188000\n2;1418000;4189000\n")
    done = regular.proj_ign("identify", tmp_path / "cc.csv", status=1)
    assert done.stdout == "" and "EPSG:3945" in done.stderr
    assert regular.proj_ign("identify", tmp_path / "cc.csv", "--near", "Gironde").stdout == "EPSG:3945\n"


def test_holds_a_definition_against_its_data(regular, tmp_path):
    regular.run("gdal_create", "-outsize", 2, 2, "-a_srs", "EPSG:2154", "-a_ullr", 1417000, 4188000, 1417002, 4187998,
                tmp_path / "a.tif")
    done = regular.proj_ign("identify", tmp_path / "a.tif", status=1)
    assert done.stdout == "" and "EPSG:3945" in done.stderr


@pytest.mark.parametrize("name, options, code", [
    ("edigeo_mayotte/T.THF", (), "EPSG:4471"),
    ("edigeo_reunion/T.THF", (), "EPSG:2975"),
    ("circe_block.txt", (), "EPSG:5490"),
    ("one_point.las", (), "EPSG:2154"),
    ("local_lambert93.tif", (), "EPSG:2154"),
    ("origin_in_grads.tif", (), "EPSG:27563"),
    ("no_prj.shp", ("--near", "24"), "EPSG:27563"),
    ("no_prj.shp", ("--near", "dordogne"), "EPSG:27563"),
    ("no_prj.shp", ("--near", "0.9,45.3"), "EPSG:27563"),
    ("non_earth.tab", ("--near", "75"), "EPSG:27572"),
    ("points.xlsx", ("--near", "Finistere"), "EPSG:27572"),
])
def test_datasets(regular, name, options, code):
    assert regular.proj_ign("identify", LAYERS / name, *options).stdout == code + "\n"


@pytest.mark.parametrize("name, options, code", [
    ("no_prj.shp", (), "EPSG:27563"),
    ("no_prj.shp", ("--near", "2A"), "EPSG:27563"),
    ("non_earth.tab", (), "EPSG:27572"),
    ("points.xlsx", (), "EPSG:27572"),
])
def test_candidates_are_no_answer(regular, name, options, code):
    done = regular.proj_ign("identify", LAYERS / name, *options, status=1)
    assert done.stdout == "" and code in done.stderr
    facts = json.loads(regular.proj_ign("identify", LAYERS / name, *options, "--json", status=1).stdout)
    codes = [each["code"] for each in facts["candidates"]]
    assert not facts["established"] and code in codes and "IGNF:NTFLAMBGC" not in codes


def test_a_place_does_not_settle_a_datum(regular, tmp_path):
    write_layer(tmp_path / "utm.shp", points([(452000, 5411000)]), None)
    said = regular.proj_ign("identify", tmp_path / "utm.shp", "--near", "Paris", status=1).stderr
    assert "EPSG:23031" in said and "EPSG:32631" in said


@pytest.mark.parametrize("place", ["20", "Dordonne", "0,95", "1,2,3"])
def test_unknown_places(regular, place):
    assert "is not a place" in regular.proj_ign("identify", LAYERS / "no_prj.shp", "--near", place, status=2).stderr


def test_a_verdict_for_each_layer(regular, tmp_path):
    file = tmp_path / "mixed.gpkg"
    write_layer(file, points(OLD), driver="GPKG", name="old")
    write_layer(file, points(NEW), "EPSG:2154", name="new")
    done = regular.proj_ign("identify", file, status=1)
    assert done.stdout == "" and "layer 'old': NTF Lambert II étendu (EPSG:27572)" in done.stderr
    layers = json.loads(regular.proj_ign("identify", file, "--json", status=1).stdout)["layers"]
    assert {each["layer"]: each["code"] for each in layers} == {"old": "EPSG:27572", "new": "EPSG:2154"}
    assert regular.proj_ign("identify", file, "--layer", "new").stdout == "EPSG:2154\n"
    assert "'old', 'new'" in regular.proj_ign("identify", file, "--layer", "other", status=1).stderr


def test_point_clouds(regular, tmp_path):
    file = tmp_path / "a.laz"
    write_las(file, OLD[0], *geo_keys(27572))
    assert regular.proj_ign("identify", file).stdout == "EPSG:27572\n"
    file.write_bytes(file.read_bytes()[:-5])
    assert "cut short" in regular.proj_ign("identify", file, status=1).stderr
    write_las(file, OLD[0], *geo_keys(2154))
    assert "far outside" in regular.proj_ign("identify", file, status=1).stderr


def test_the_recipe_for_one_layer_with_gdal(regular, tmp_path):
    recipe = re.search(r"```sh\n(srs=.*?)```", (SOURCE / "docs/migrating.md").read_text(), re.S).group(1)
    write_layer(tmp_path / "old.tab", points(OLD[:1]), None, "MapInfo File", options=["BOUNDS=0,2e6,1e6,3e6"])
    regular.run("sh", "-c", recipe, cwd=tmp_path, status=1)
    assert not (tmp_path / "new.gpkg").exists()
    for part in list(tmp_path.glob("old.*")):
        part.unlink()
    write_layer(tmp_path / "old.tab", points(OLD[:1]), driver="MapInfo File", options=["BOUNDS=0,2e6,1e6,3e6"])
    regular.run("sh", "-c", recipe, cwd=tmp_path)
    assert read_layer(tmp_path / "new.gpkg")[2][0][:2] == pytest.approx(NEW[0], abs=0.001)


def test_real_files(regular, reference):
    for row in read_table(reference / "ign/prj/index.tsv"):
        if OTHER_GDAL and row["file"].endswith(".gxt"):  # recent releases have dropped this format
            done = regular.proj_ign("identify", reference / "ign/prj" / row["file"], status=1)
            assert "lacks the driver Geoconcept" in done.stderr
            continue
        wrong = "The header is wrong" in row["how_known"]
        done = regular.proj_ign("identify", reference / "ign/prj" / row["file"], status=1 if wrong else 0)
        code = "EPSG:" + row["epsg"].split()[0]
        assert (code in done.stderr and "Corrego Alegre" in done.stderr) if wrong else done.stdout == code + "\n", row
