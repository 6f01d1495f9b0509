"""The plugin, in a real QGIS window under Xvfb and in qgis_process: the system's QGIS, and conda-forge's."""
import json
import shutil
import zipfile
from pathlib import Path

import pytest
from osgeo import gdal, ogr, osr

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
PERIGUEUX = (1521000, 4221000)  # in CC45
OWN_GRID = ("+proj=lcc +lat_1=46.8 +lat_0=46.8 +k_0=0.99987742 +x_0=600000 +y_0=2200000 +ellps=clrk80ign +pm=paris "
            "+nadgrids=lost.gsb")
# The file's name, its system and its points, and then the system that the project gives to the layer.
AGREED = {
    "no system": ("a.shp", None, [BREST.given], "EPSG:27572"),
    "undefined system": ("b.gpkg", None, [(-4.48, 48.39)], "EPSG:4275"),
    "IGNF": ("c.shp", "EPSG:2154", [BREST.expected], "IGNF:LAMB93"),
    "v2": ("d.shp", "EPSG:2154", [BREST.expected], "EPSG:9793"),
    "v2b": ("e.gpkg", "EPSG:9794", [BREST.expected], "EPSG:2154"),
    "deprecated": ("f.shp", "EPSG:27572", [BREST.given], "EPSG:27582"),
    "LAMBE": ("g.shp", "EPSG:27572", [BREST.given], "IGNF:LAMBE"),
    "old definition": ("h.shp", WITH_SHIFT, [BREST.given], "EPSG:27572"),
    "unknown datum": ("i.shp", HAYFORD_UTM % "", [GUYANE.given], GUYANE.source),
    "compound": ("j.gpkg", "EPSG:5698", [BREST.expected], "EPSG:2154"),
    "compound project": ("w.shp", "EPSG:2154", [BREST.expected], "EPSG:5698"),
    "same numbers": ("k.shp", "EPSG:4326", [(-4.48, 48.39)], "EPSG:4171"),
    "foreign": ("l.shp", "EPSG:27700", [(530000, 180000)], "EPSG:2056"),
    "wrong .prj": ("m.shp", "EPSG:2154", [BREST.given], "EPSG:27572"),
    "GeoJSON without a system": ("n.geojson", None, [BREST.expected], "EPSG:2154"),
}
REPAIR, KEEP = "Use the file's CRS", "Keep the project's"
# Likewise, and then the buttons, and the layer's code once the first is pressed.
CONTRADICTED = {
    "spoilt extent": ("o.shp", "EPSG:3945", [PERIGUEUX, PERIGUEUX, (473000, 2021514)], "EPSG:27572",
                      [REPAIR], "EPSG:3945"),
    "old definition in the file": ("p.shp", UNKNOWN, [BREST.given], "EPSG:2154", [REPAIR], "EPSG:27572"),
    "old definition in the project": ("q.shp", "EPSG:3945", [PERIGUEUX], f"WKT:{WITH_SHIFT}", [REPAIR], "EPSG:3945"),
    "missing grid": ("y.shp", "EPSG:3945", [PERIGUEUX], f"PROJ:{OWN_GRID}", [REPAIR], "EPSG:3945"),
    "foreign project": ("r.gpkg", "EPSG:2154", [BREST.expected], "EPSG:4326", [REPAIR], "EPSG:2154"),
    "compound project": ("x.shp", "EPSG:3945", [PERIGUEUX], "EPSG:5698", [REPAIR], "EPSG:3945"),
    "both fit": ("s.shp", "EPSG:27561", [(600000, 200000)], "EPSG:27562", [REPAIR, KEEP], "EPSG:27561"),
    "other frame": ("t.shp", GUYANE.target, [GUYANE.expected], GUYANE.source, [REPAIR, KEEP], GUYANE.target),
    "empty": ("u.shp", "EPSG:3945", [], "EPSG:27572", [REPAIR, KEEP], "EPSG:3945"),
    "neither fits": ("v.shp", "EPSG:3945", [(12, 34)], "EPSG:27572", [KEEP], "EPSG:27572"),
}
ARCHIVE = ["vannes.shp", "conduites.gpkg", "compteurs.shp", "plan.tif", "regards.shp"]
SILENT = {"indicator": "IGN: active", "messages": [], "buttons": []}
AMBER = "IGN: check the layers"


def write_data(file, system, points):
    """`system` is a code, the text of a .prj, or None."""
    reference = None
    if system and system.startswith("EPSG:"):
        reference = osr.SpatialReference()
        reference.SetFromUserInput(system)
    if file.suffix == ".tif":
        raster = gdal.GetDriverByName("GTiff").Create(str(file), 2, 2)
        raster.SetGeoTransform([points[0][0] + 10, 1, 0, points[0][1], 0, -1])
        raster.SetSpatialRef(reference)
        return str(file)
    driver = {".shp": "ESRI Shapefile", ".gpkg": "GPKG", ".geojson": "GeoJSON"}[file.suffix]
    source = ogr.GetDriverByName(driver).CreateDataSource(str(file))
    layer = source.CreateLayer("layer", reference, ogr.wkbPoint)
    for point in points:
        feature = ogr.Feature(layer.GetLayerDefn())
        feature.SetGeometry(ogr.CreateGeometryFromWkt("POINT (%r %r)" % point))
        layer.CreateFeature(feature)
    if system and reference is None:
        file.with_suffix(".prj").write_text(system)
    return str(file)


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
        return write_data(file, text, [case.given]), case.target

    def archive(self):
        """Brest's files, before and after their conversion to Lambert-93."""
        for folder, system, point in ("old", BREST.source, BREST.given), ("new", BREST.target, BREST.expected):
            if not (self.home / folder).exists():
                (self.home / folder).mkdir()
                for name in ARCHIVE:
                    write_data(self.home / folder / name, system, [point])
        return {"old": "old", "new": "new", "files": ARCHIVE, "place": BREST.given}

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
    agreed, overrides = ({name: (write_data(desktop.home / file, system, points), given)
                          for name, (file, system, points, given, *_) in cases.items()}
                         for cases in (AGREED, CONTRADICTED))
    return desktop.window("first_time", layers={**OLD, **LEFT_ALONE}, archive=desktop.archive(), agreed=agreed,
                          overrides=overrides)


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


def test_an_old_project_on_converted_files_is_pointed_out(first_time):
    seen = first_time["old project"]
    [message] = seen["opened"]["messages"]
    assert message.startswith("Wrong CRS for compteurs, conduites, plan and 2 others: the project says EPSG:27572, "
                              "but the data is in EPSG:2154.")
    assert seen["clicked"] == {"indicator": AMBER, "messages": [message], "buttons": [[REPAIR]]}
    assert seen["opened"] == {**seen["clicked"], "dirty": False}
    assert seen["editing"]["messages"] == [f"Settle the CRS before you edit vannes. {message}"]
    assert seen["closed"] == SILENT


def test_one_button_repairs_an_old_project(first_time):
    assert first_time["old project"]["repaired"] == {
        **SILENT, "dirty": True, "project": "EPSG:27572", "codes": {Path(file).stem: "EPSG:2154" for file in ARCHIVE},
        "canvas": circe(BACK), "drawn": circe(BACK)}


def test_no_warning_without_a_real_contradiction(first_time):
    assert first_time["overrides"]["agreed"] == SILENT


def test_the_coordinates_decide_what_is_offered(first_time):
    seen = first_time["overrides"]
    for name, (*_, buttons, code) in CONTRADICTED.items():
        found = [seen[name].get(key) for key in ("indicator", "buttons", "code", "after")]
        assert found == [AMBER, [buttons], code, SILENT], name
    assert seen["kept"] == SILENT and seen["changed again"]["indicator"] == AMBER


def test_other_ways_to_a_contradiction(first_time):
    seen = first_time["ways in"]
    for way in "set", "qlr", "source":
        assert (seen[way]["indicator"], seen[way]["buttons"]) == (AMBER, [[REPAIR]]), way
    assert [seen[way] for way in ("removed", "lost", "closed")] == [SILENT] * 3
    [message] = seen["unsaved"]["messages"]
    assert message.startswith("The unsaved edits of vannes were made in the former CRS.")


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
    seen = desktop.window("next_time", "fr", {"parcelles_1998": OLD["parcelles_1998"]}, archive=desktop.archive())
    assert len(list(desktop.profile.glob("proj-ign/*/proj.db"))) == 2
    assert not seen["modified at the start"]
    assert seen["indicator"] == "IGN : actif" and seen["switched"] == [right(case) for case in CASES]
    assert seen["layers"]["parcelles_1998"]["messages"][0].startswith("L'ancienne définition de parcelles_1998")
    opened = seen["old project"]["opened"]
    assert opened["indicator"] == "IGN : couches à vérifier" and opened["buttons"] == [["Utiliser le SCR du fichier"]]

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
