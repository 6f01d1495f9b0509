"""The plugin, in a real QGIS window under Xvfb and in qgis_process: the system's QGIS, and conda-forge's."""
import json
import shutil
import zipfile
from pathlib import Path

import pytest
from osgeo import ogr

from client_cases import BREST, PLANE, Case, circe
from harness import DATA, PREFIX, REFERENCE, User
from installations import OTHERS

ZIP = PREFIX / "share/proj-ign/proj-ign-qgis.zip"
PREFIXES = {"system": Path("/usr"), "newest": OTHERS / "qgis-newest"}
CASES = [BREST._replace(source="IGNF:LAMBE", target="EPSG:9794"), PLANE["La Reunion"]]
BACK = Case("EPSG:2154", "EPSG:27572", BREST.expected, BREST.given)
# Lambert II étendu to Lambert-93 by the three-parameter shift.
OLD_OPERATION = (
    "+proj=pipeline +step +inv +proj=lcc +lat_1=46.8 +lat_0=46.8 +lon_0=0 +k_0=0.99987742 +x_0=600000 +y_0=2200000 "
    "+ellps=clrk80ign +pm=paris +step +proj=cart +ellps=clrk80ign +step +proj=helmert +x=-168 +y=-60 +z=320 "
    "+step +inv +proj=cart +ellps=GRS80 +step +proj=lcc +lat_0=46.5 +lon_0=3 +lat_1=49 +lat_2=44 +x_0=700000 "
    "+y_0=6600000 +ellps=GRS80")


def definition(name):
    return (DATA / "definitions" / name).read_text()


UNKNOWN, WITH_SHIFT = definition("l2e_unknown_datum.prj"), definition("l2e_towgs84.wkt")
HAYFORD_UTM = ('PROJCS["unknown",GEOGCS["unknown",DATUM["unknown",SPHEROID["intl",6378388,297]%s],'
               'PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],'
               'PARAMETER["central_meridian",-51],PARAMETER["scale_factor",0.9996],'
               'PARAMETER["false_easting",500000],UNIT["metre",1]]')
GUYANE = Case("EPSG:2971", "EPSG:2972", (395938.9923, 424840.7948), (395939.3452, 424953.3034))
OLD = {
    "parcelles_1998": (UNKNOWN, BREST),
    "NTF-PM <b>": (definition("l2e_ntf_pm.prj"), BREST),
    "standard shift": (WITH_SHIFT, BREST),
    "Lambert-93": (definition("l93_unknown_datum.prj"), BACK),
    "MapInfo's stand-in": (UNKNOWN.replace("6378249.2,293.466021293627", "6378249.145,293.465")
                           .replace("45.898918964419", "45.90287723937").replace("47.696014502038", "47.69712276063")
                           .replace("2.337229166667", "2.337229104484"), BREST),
    "Guyane with its shift": (HAYFORD_UTM % ",TOWGS84[-186,230,110,0,0,0,0]", GUYANE),
    **{name: ((REFERENCE / f"ign/prj/{name}.prj").read_text(), BREST)
       for name in ("mapinfo_ntf_paris_meridian", "oldqgis_unnamed_lambert2e", "mapinfo_datum999_clarke1880",
                    "ogc_ntf_paris_zone2") if (REFERENCE / "ign").is_dir()},
}
LEFT_ALONE = {
    "own shift": (WITH_SHIFT.replace("-168,-60,320", "-168.4,-60,320"), BREST),
    "10 m off": (UNKNOWN.replace("600000.0", "600010.0"), BREST),
    "foreign datum": (UNKNOWN.replace("D_unknown", "D_Carthage"), BREST),
    "UTM on Hayford": (HAYFORD_UTM % "", GUYANE),
    "data elsewhere": (UNKNOWN, BREST._replace(given=BREST.expected)),
}


class Desktop(User):
    def __init__(self, home, name):
        super().__init__(home)
        self.prefix = prefix = PREFIXES[name]
        if not (prefix / "bin/qgis").exists():
            pytest.skip(f"no QGIS in {prefix}: `scripts/test desktop` installs it")
        self.env.update(PATH=f"{prefix}/bin:/usr/bin:/bin", XDG_RUNTIME_DIR=str(home))
        if name != "system":  # as conda activates it
            self.env.update(PROJ_DATA=f"{prefix}/share/proj", GDAL_DATA=f"{prefix}/share/gdal",
                            QGIS_PREFIX_PATH=str(prefix), QT_PLUGIN_PATH=f"{prefix}/plugins",
                            PYTHONPATH=f"{prefix}/share/qgis/python:{prefix}/share/qgis/python/plugins")
        self.profile = self.home / ".local/share/QGIS/QGIS3/profiles/default"
        (self.profile / "QGIS").mkdir(parents=True)
        # QGIS is kept from the network, and from asking questions.
        (self.profile / "QGIS/QGIS3.ini").write_text(
            "[core]\nNewsFeed\\httpsfeedqgisorg\\disabled=true\nhttpsfeedqgisorg\\disabled=true\n"
            "[qgis]\ncheckVersion=false\n[app]\nplugin_installer\\checkOnStart=false\n"
            "projections\\promptWhenMultipleTransformsExist=false\n"
            "[plugin-manager]\nautomatically-check-for-updates=false\n")

    def layer(self, text, case):
        file = self.home / f"layer{len(list(self.home.glob('*.shp')))}.shp"
        source = ogr.GetDriverByName("ESRI Shapefile").CreateDataSource(str(file))
        layer = source.CreateLayer("layer", None, ogr.wkbPoint)
        feature = ogr.Feature(layer.GetLayerDefn())
        feature.SetGeometry(ogr.CreateGeometryFromWkt("POINT (%r %r)" % case.given))
        layer.CreateFeature(feature)
        file.with_suffix(".prj").write_text(text)
        return str(file), case.target

    def window(self, scenario, language="en", layers=(), **job):
        files = {name: self.layer(*entry) for name, entry in dict(layers).items()}
        if scenario == "first_time":
            files["MIF"] = shutil.copy(DATA / "definitions/l93_datum999.mif", self.home), BACK.target
            (self.home / "l93_datum999.mid").write_text("1\n")
        (self.home / "job.json").write_text(json.dumps({
            "scenario": scenario, "zip": str(ZIP), "cases": CASES, "layers": files, "undone": "parcelles_1998",
            "operation": OLD_OPERATION, **job}))
        self.run("xvfb-run", "-a", "-s", "-screen 0 1280x800x24", "qgis", "--nologo", "--noversioncheck",
                 "--lang", language, "--code", Path(__file__).with_name("qgis_window.py"))
        seen = json.loads((self.home / "seen.json").read_text())
        assert "error" not in seen, seen["error"]
        return seen

    def process(self, **env):
        """La Réunion's point through qgis_process, and what that printed on its standard error."""
        case = PLANE["La Reunion"]
        (self.home / "in.geojson").write_text(json.dumps({
            "type": "Point", "coordinates": case.given, "crs": {"type": "name", "properties": {"name": case.source}}}))
        # Debian's qgis_process is a script that gives the real program an option which it refuses.
        program = "qgis_process.bin" if (self.prefix / "bin/qgis_process.bin").exists() else "qgis_process"
        done = self.run(program, "run", "native:reprojectlayer", "--INPUT=in.geojson", "--OUTPUT=out.geojson",
                        f"--TARGET_CRS={case.target}", env={"QT_QPA_PLATFORM": "offscreen", **env})
        [feature] = json.loads((self.home / "out.geojson").read_text())["features"]
        return feature["geometry"]["coordinates"], done.stderr


def right(case):
    return dict.fromkeys(["canvas", "drawn", "task", "reproject", "warp", "osr"], circe(case))


def is_stock(ways):
    """At La Réunion, which stock PROJ misses by 45 mm. Its way back is 40 cm off, so the point is not even drawn."""
    return all(point != circe(CASES[-1]) and point == pytest.approx(CASES[-1].expected, abs=0.1)
               for way, point in ways.items() if way != "drawn") and ways.get("drawn") is None


@pytest.fixture(scope="module", params=PREFIXES)
def desktop(request, tmp_path_factory):
    home = tmp_path_factory.mktemp(request.param) / "Hélène d'Arc"
    home.mkdir()
    return Desktop(home, request.param)


@pytest.fixture(scope="module")
def first_time(desktop):
    return desktop.window("first_time", layers={**OLD, **LEFT_ALONE})


def test_install_from_zip_needs_no_restart(first_time):
    assert is_stock(first_time["stock"][-1])
    assert first_time["indicator"] == "IGN: active"
    assert first_time["layer already open"] == right(CASES[-1])
    assert first_time["switched"] == [right(case) for case in CASES]


def test_old_definitions_land_right(first_time):
    cases = {**{name: case for name, (_, case) in OLD.items()}, "MIF": BACK}
    layers = first_time["layers"]
    assert {name: layers[name]["point"] for name in cases} == {name: circe(case) for name, case in cases.items()}
    assert all(len(layer["messages"]) == layer["changed"] for layer in layers.values())
    assert "of NTF-PM &lt;b&gt; is replaced by NTF (Paris)" in layers["NTF-PM <b>"]["messages"][0]
    assert first_time["undone"] and first_time["undo lasts"]


def test_other_definitions_are_left_alone(first_time):
    assert [name for name in LEFT_ALONE if first_time["layers"][name]["changed"]] == []


def test_a_saved_operation_is_pointed_out(first_time):
    [message] = first_time["operation"]
    assert "from IGNF:LAMBE to EPSG:9794 overrides IGN's" in message and first_time["operations left"] == 0


def upgraded(desktop, sql):
    """The variables by which QGIS finds another proj.db."""
    folder = desktop.home / "upgraded"
    folder.mkdir(exist_ok=True)
    desktop.run("sqlite3", shutil.copy(desktop.prefix / "share/proj/proj.db", folder), sql)
    return {"PROJ_DATA": str(folder), "PROJ_LIB": str(folder)}


def test_qgis_process(desktop, first_time):
    assert desktop.process()[0] == circe(CASES[-1])
    too_new = upgraded(desktop, "UPDATE metadata SET value = 99 WHERE key GLOB '*VERSION.MINOR'")
    point, complaint = desktop.process(**too_new)
    assert is_stock({"process": point}) and complaint.count("IGN's answers are NOT active") == 1


def test_an_upgrade_of_qgis_then_removal_in_french(desktop, first_time):
    desktop.env.update(upgraded(desktop, "UPDATE metadata SET value = 'v99' WHERE key = 'EPSG.VERSION'"))
    seen = desktop.window("next_time", "fr", {"parcelles_1998": OLD["parcelles_1998"]})
    assert len(list(desktop.profile.glob("proj-ign/*/proj.db"))) == 2
    assert not seen["modified at the start"]
    assert seen["indicator"] == "IGN : actif" and seen["switched"] == [right(case) for case in CASES]
    assert seen["layers"]["parcelles_1998"]["messages"][0].startswith("L'ancienne définition de parcelles_1998")

    assert seen["pyproj"] == circe(CASES[-1]) and is_stock({"pyproj": seen["pyproj after"]})
    indicator, messages, variables = seen["left"]
    assert indicator is None and variables == []
    if messages:  # an older GDAL keeps the database that it has open
        assert messages[0].startswith("Redémarrez QGIS") and seen["removed"][-1].pop("osr") == circe(CASES[-1])
    assert is_stock(seen["removed"][-1])


@pytest.mark.parametrize("name", PREFIXES)
def test_a_profile_that_cannot_be_written(tmp_path, name):
    desktop = Desktop(tmp_path, name)
    obstacle = desktop.profile / "proj-ign"  # a file in the folder's place stops root too
    obstacle.touch()
    seen = desktop.window("refused", "fr", obstacle=str(obstacle), cases=CASES[-1:])
    [message] = seen["messages"]
    assert seen["indicator"] == "IGN : INACTIF" and f"ne peut pas écrire dans {obstacle}" in message
    assert is_stock(seen["stock"][-1])
    assert (seen["while busy"], seen["cured"]) == ("IGN : en attente", "IGN : actif")
    assert seen["switched"] == [right(CASES[-1])]


def test_the_zip_is_fit_for_the_plugin_repository():
    names = zipfile.ZipFile(ZIP).namelist()
    assert {name.split("/")[0] for name in names} == {"proj_ign_qgis"} and ZIP.stat().st_size < 20e6
    assert {f"proj_ign_qgis/{name}" for name in ("__init__.py", "metadata.txt", "icon.svg", "LICENSE")} <= set(names)
    assert {Path(name).suffix[1:] for name in names} <= {"", *"py typed json sql txt md tsv svg tif gsb".split()}
