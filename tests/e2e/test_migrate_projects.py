"""What `migrate` does with the links of a QGIS project. desktop/test_migrated_projects.py opens some in QGIS."""
import os
import zipfile
from xml.sax.saxutils import escape

import pytest
from lxml import etree

from archive import checksums, system_of
from client_cases import BREST
from migrations import AT_BREST, TOLERANCE, execute, migrate, put, query, results, run_migrate, write

X, Y = BREST.given
POINT = f"POINT ({AT_BREST})"
EXTENT = f"<extent><xmin>{X - 50}</xmin><ymin>{Y - 20}</ymin><xmax>{X + 50}</xmax><ymax>{Y + 20}</ymax></extent>"
OLD_DEFINITION = ("+proj=lcc +lat_1=46.8 +lat_0=46.8 +lon_0=0 +k_0=0.99987742 +x_0=600000 +y_0=2200000 +a=6378249.2 "
                  "+b=6356515 +towgs84=-168,-60,320,0,0,0,0 +pm=paris +units=m +no_defs")


def system(text):
    part = "proj4" if text.startswith("+") else "wkt" if "[" in text else "authid"
    return f"<spatialrefsys><{part}>{escape(text)}</{part}></spatialrefsys>"


def layer(name, source, code="EPSG:27572", provider="ogr", more=""):
    return (f'<maplayer type="vector">{EXTENT}<id>{name}1</id><datasource>{escape(source)}</datasource>'
            f"<layername>{name}</layername><srs>{system(code)}</srs><provider>{provider}</provider>{more}</maplayer>\n")


def project(*layers, code="EPSG:27572", more=""):
    return (f"<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>\n<qgis version='3.22'><!-- à garder -->\n"
            f"<projectCrs>{system(code)}</projectCrs><mapcanvas>{EXTENT}<destinationsrs>{system(code)}</destinationsrs>"
            f"</mapcanvas>{more}<projectlayers>{''.join(layers)}</projectlayers></qgis>\n")


def layers_of(path):
    return {each.findtext("layername"): (each.findtext("datasource"), each.findtext("srs/*/authid"))
            for each in etree.parse(str(path)).iter("maplayer")}


@pytest.fixture
def old(tmp_path):
    write(tmp_path / "old/a.shp", [POINT])
    return tmp_path / "old"


def test_layers_that_are_not_migrated_still_reach_their_originals(regular, tmp_path, old):
    write(tmp_path / "ailleurs/b.shp", [POINT])
    write(old / "exclu.shp", [POINT])
    server = "service='sig' password='secret' srid=27572 table=\"public\".\"a\" (geom)"
    put(old / "a.qgs", project(
        layer("a", "./a.shp"), layer("dehors", "../ailleurs/b.shp"), layer("exclu", "./exclu.shp"),
        layer("serveur", server, provider="postgres"), layer("disque", "S:/sig/a.shp"), layer("perdu", "./perdu.shp"),
        layer("nu", "../ailleurs/b.shp", "")))
    (tmp_path / "sous").mkdir()
    regular.proj_ign("migrate", old, tmp_path / "sous/new", "--to", "2154", "--exclude", "exclu.*")
    assert layers_of(tmp_path / "sous/new/a.qgs") == {
        "a": ("./a.shp", "EPSG:2154"), "dehors": ("../../ailleurs/b.shp", "EPSG:27572"),
        "exclu": ("../../old/exclu.shp", "EPSG:27572"), "serveur": (server, "EPSG:27572"),
        "disque": ("S:/sig/a.shp", "EPSG:27572"), "perdu": ("./perdu.shp", "EPSG:27572"),
        "nu": ("../../ailleurs/b.shp", "EPSG:27572")}
    record = (tmp_path / "sous/new/migration.csv").read_text()
    assert "'dehors', 'exclu', 'serveur', 'disque', 'nu'" in record and "missing: 'perdu'" in record
    assert "secret" not in record


def test_nothing_outside_the_source_is_touched(regular, tmp_path, old):
    write(tmp_path / "ailleurs/b.shp", [POINT])
    outside = f"{tmp_path}/ailleurs/b.shp"
    put(old / "a.qgs",
        project(layer("a", outside), layer("b", "./a.shp", f"+init={outside}:1"), layer("c", "./a.shp", outside)))
    put(old / "a.vrt", f'<OGRVRTDataSource><OGRVRTLayer name="b"><SrcDataSource>{outside}</SrcDataSource>'
                       "</OGRVRTLayer></OGRVRTDataSource>")
    regular.run("strace", "-f", "-e", "trace=%file", "-o", tmp_path / "calls", "proj-ign", "migrate", old,
                tmp_path / "new",
                "--to", "2154", status=1)
    calls = (tmp_path / "calls").read_text()
    assert "old/a.qgs" in calls and "ailleurs" not in calls


@pytest.mark.parametrize("code", ["EPSG:27572", "EPSG:27582", "IGNF:LAMBE", OLD_DEFINITION, "",
                                  system_of("EPSG:27572").ExportToWkt(["FORMAT=WKT2"])], ids=range(6))
def test_the_spellings_of_one_system_agree(regular, tmp_path, old, code):
    put(old / "a.qgs", project(layer("a", ".\\A.SHP", code), code=code or "EPSG:27572"))
    assert migrate(regular, tmp_path).is_whole("a.qgs")
    root = etree.parse(str(tmp_path / "new/a.qgs"))
    assert root.xpath("//authid/text()") == ["EPSG:2154"] * 3 and root.xpath("//comment()")[0].text == " à garder "
    sides = [float(side) for side in root.xpath("mapcanvas/extent/*/text()")]
    east, north = BREST.expected
    assert sides == pytest.approx([east - 50, north - 20, east + 50, north + 20], abs=TOLERANCE)


@pytest.mark.parametrize("code", ["EPSG:27573", "EPSG:31370", "EPSG:2154"])
def test_another_system_than_the_file_has(regular, tmp_path, old, code):
    put(old / "a.qgs", project(layer("vannes", "./a.shp", code)))
    assert "'vannes'" in migrate(regular, tmp_path, status=1).losses("a.qgs")["system_conflict"]
    assert layers_of(tmp_path / "new/a.qgs") == {"vannes": ("../old/a.shp", code)}


@pytest.mark.parametrize("code", ["EPSG:3857", "EPSG:4326", "EPSG:3948", "EPSG:31370"])
def test_a_project_keeps_a_system_that_is_not_old(regular, tmp_path, old, code):
    pair = f"<src>{system(code)}</src><dest>{system('EPSG:27572')}</dest>"
    context = f"<transformContext><srcDest>{pair}</srcDest></transformContext>"
    put(old / "a.qgs", project(layer("a", "./a.shp"), code=code, more=context))
    migrate(regular, tmp_path)
    before, after = (etree.parse(str(tmp_path / folder / "a.qgs")) for folder in ("old", "new"))
    for part in "projectCrs", "mapcanvas", "transformContext":
        assert etree.tostring(after.find(part)) == etree.tostring(before.find(part))
    assert layers_of(tmp_path / "new/a.qgs")["a"][1] == "EPSG:2154"


@pytest.mark.parametrize("source, more, is_listed", [
    ('./a.shp|subset="X" > 95000', "", True), ("./a.shp", f'<rule filter="$y &lt; {Y}"/>', True),
    ("./a.shp", "<Option value=\"transform($geometry, 'EPSG:27572', 'EPSG:4326')\"/>", True),
    ('./a.shp|subset="prix" > 700000', '<rule filter="annee = 2019" scalemaxdenom="100000"/>', False)])
def test_expressions_that_hold_coordinates_are_listed(regular, tmp_path, old, source, more, is_listed):
    put(old / "a.qgs", project(layer("vannes", source, more=more)))
    assert ["'vannes'" in text for text in migrate(regular, tmp_path).row("a.qgs")["warnings"]] == [True] * is_listed
    assert layers_of(tmp_path / "new/a.qgs")["vannes"][0] == source


def test_absolute_paths_go_to_the_new_tree(regular, tmp_path, old):
    """The source is named through a link, as the project names it."""
    (tmp_path / "lien").symlink_to(old)
    put(old / "photos/a.txt", "")
    more = f"<Option value=\"'{old}/photos/' || nom\"/><Option value='{old}/photos'/><Option value='{old}er/a.shp'/>"
    put(old / "a.qgs", project(layer("a", f"{tmp_path}/lien/a.shp"), layer("b", f"{old}|layername=a", more=more)))
    new = tmp_path / "new"
    regular.proj_ign("migrate", tmp_path / "lien", new, "--to", "2154")
    assert layers_of(new / "a.qgs") == {"a": (f"{new}/a.shp", "EPSG:2154"), "b": (f"{new}|layername=a", "EPSG:2154")}
    assert etree.parse(str(new / "a.qgs")).xpath("//Option/@value") == [
        f"'{new}/photos/' || nom", f"{new}/photos", f"{old}er/a.shp"]


def test_a_project_follows_its_layers_from_run_to_run(regular, tmp_path, old):
    (old / "a.prj").unlink()
    put(old / "a.qgs", project(layer("a", "./a.shp")))
    migrate(regular, tmp_path, "--dry-run", status=1)
    assert not (tmp_path / "new").exists()
    migrate(regular, tmp_path, status=1)
    assert layers_of(tmp_path / "new/a.qgs") == {"a": ("../old/a.shp", "EPSG:27572")}
    migrate(regular, tmp_path, "--assume", "27572", to="cc")
    assert layers_of(tmp_path / "new/a.qgs") == {"a": ("./a.shp", "EPSG:3948")}
    assert "2 files were already done" in run_migrate(regular, tmp_path, "--assume", "27572", to="cc").stderr


def test_two_geopackages_whose_projects_name_each_other(regular, tmp_path, old):
    for name in "ab":
        write(old / f"{name}.gpkg", [POINT])
        with zipfile.ZipFile(tmp_path / "a.qgz", "w") as qgz:
            qgz.writestr("a.qgs", project(*(layer(each, f"./{each}.gpkg|layername={each}") for each in "ab")))
        execute(old / f"{name}.gpkg", "CREATE TABLE qgis_projects (name TEXT PRIMARY KEY, metadata BLOB, content BLOB);"
                f"INSERT INTO qgis_projects VALUES ('p', '{{}}', '{(tmp_path / 'a.qgz').read_bytes().hex()}')")
    execute(old / "b.gpkg", "INSERT INTO qgis_projects VALUES ('abîmé', '{}', 'zz')")
    source = checksums(old)
    record = migrate(regular, tmp_path, status=1)
    assert record.is_whole("a.gpkg") and "'abîmé' stays" in record.losses("b.gpkg")["old_coordinates"]
    assert checksums(old) == source
    for name in "ab":
        (content,), = query(tmp_path / f"new/{name}.gpkg", "SELECT content FROM qgis_projects WHERE name = 'p'")
        put(tmp_path / "a.qgz", bytes.fromhex(content))
        with zipfile.ZipFile(tmp_path / "a.qgz") as qgz:
            assert etree.fromstring(qgz.read("a.qgs")).xpath("//authid/text()") == ["EPSG:2154"] * 4


def test_a_project_inside_a_zip(regular, tmp_path, old):
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        for path in list(old.iterdir()):
            archive.write(path, path.name)
            path.unlink()
        archive.writestr("a.qgs", project(layer("a", "./a.shp"), layer("b", "../../b.shp")))
    os.rename(tmp_path / "a.zip", old / "a.zip")
    migrate(regular, tmp_path)
    zipfile.ZipFile(tmp_path / "new/a.zip").extract("a.qgs", tmp_path)
    assert layers_of(tmp_path / "a.qgs") == {"a": ("./a.shp", "EPSG:2154"), "b": ("../../b.shp", "EPSG:27572")}


@pytest.mark.parametrize("name, content, code", [
    ("a.qgs", project()[:-20], "damaged"), ("a.qgs", "<html/>", "damaged"), ("a.qgz", "PK\3\4", "damaged"),
    ("a.qlr", "", "damaged"), ("a.qgs", '<!DOCTYPE qgis [<!ENTITY a "b">]><qgis>&a;</qgis>', "limit"),
    ("a.qgs", "<qgis>" + "<a>" * 100_000 + "</a>" * 100_000 + "</qgis>", "limit")], ids=range(6))
def test_a_project_that_cannot_be_understood(regular, tmp_path, name, content, code):
    put(tmp_path / "old" / name, content)
    assert migrate(regular, tmp_path, status=1).refusal(name)[0] == code and not results(tmp_path)


def test_the_record_opens_on_what_is_left_to_do(regular, tmp_path, old):
    for number in range(30):
        write(old / f"nu{number}.shp", [POINT], code=None)
    put(old / "a.qgs", project(layer("a", "./nu1.shp")))
    put(old / "a.wor", "!Workspace")
    migrate(regular, tmp_path, status=1)
    first, details = (etree.HTML(part) for part in (tmp_path / "new/migration.html").read_text().split("<hr>"))
    tasks = [[cell.text.strip() for cell in row] for row in first.xpath("//table[@class='compact']//tr[td]")]
    assert [(count, files) for count, _, files in tasks] == [
        ("30", "nu0.shp, nu1.shp, nu10.shp, and 27 more"), ("1", "a.qgs"), ("1", "a.wor")]
    assert "--assume" in tasks[0][1] and len(first.xpath("//svg")) == 1
    assert len(details.xpath("//td[starts-with(., 'nu')]")) == 30


def test_a_project_gets_the_new_headings_of_a_list(regular, tmp_path, old):
    put(old / "b.csv", f"nom,X_L2E,Y_L2E\nBrest,{X},{Y}\n")
    source = './b.csv|option:X_POSSIBLE_NAMES=%s|option:Y_POSSIBLE_NAMES=%s'
    put(old / "a.qgs",
        project(layer("b", source % ("X_L2E", "Y_L2E"), more="""<a fieldName="X_L2E" b='"Y_L2E" + 1'/>""")))
    migrate(regular, tmp_path)
    assert layers_of(tmp_path / "new/a.qgs")["b"][0] == source % ("X_EPSG2154", "Y_EPSG2154")
    assert etree.parse(str(tmp_path / "new/a.qgs")).xpath("//a/@*") == ["X_EPSG2154", '"Y_EPSG2154" + 1']


def test_virtual_layers(regular, tmp_path, old):
    put(old / "b.csv", f"nom,X_L2E,Y_L2E\nBrest,{X},{Y}\n")
    table = layer("table", "./b.csv", "").replace("<maplayer ", '<maplayer geometry="No geometry" ')
    put(old / "a.qgs", project(table, layer("points", "?query=select make_point(X, Y) from table", provider="virtual"),
                               layer("own", f"?layer=ogr:{old}/a.shp:z:UTF-8&query=select * from z",
                                     provider="virtual")))
    assert "'points'" in migrate(regular, tmp_path, status=1).losses("a.qgs")["old_coordinates"]
    assert layers_of(tmp_path / "new/a.qgs")["own"] == (
        f"?layer=ogr:{tmp_path}/new/a.shp:z:UTF-8&query=select * from z", "EPSG:2154")


@pytest.mark.parametrize("code", ["", "EPSG:4326"])
def test_a_project_that_does_not_reproject_follows_its_layers(regular, tmp_path, old, code):
    text = project(layer("a", "./a.shp"), code=code)
    put(old / "a.qgs", text.replace("<mapcanvas>", "<mapcanvas><projections>0</projections>") if code else text)
    migrate(regular, tmp_path)
    west = etree.parse(str(tmp_path / "new/a.qgs")).findtext("mapcanvas/extent/xmin")
    assert float(west) == pytest.approx(BREST.expected[0] - 50, abs=TOLERANCE)
