"""`identify` on definitions as old programs wrote them, on datasets, and on bare points."""
import pytest

from client_cases import BREST_MIF
from harness import SOURCE, read_table

CLARKE = 'SPHEROID["Clarke_1880_IGN",6378249.2,293.46602]'
GRS80 = 'SPHEROID["GRS_1980",6378137.0,298.257222101]'
GREENWICH = 'PRIMEM["Greenwich",0],UNIT["Degree",0.0174532925199433]'
PARIS_GRADS = 'PRIMEM["Paris",2.337229166666667],UNIT["Grad",0.01570796326794897]'
ZONE_II = dict(False_Easting=600000, False_Northing=2200000, Central_Meridian=0, Standard_Parallel_1=52,
               Scale_Factor=0.99987742, Latitude_Of_Origin=52)
LAMBERT_93 = dict(False_Easting=700000, False_Northing=6600000, Central_Meridian=3, Standard_Parallel_1=44,
                  Standard_Parallel_2=49, Latitude_Of_Origin=46.5)
UTM_20 = dict(False_Easting=500000, Central_Meridian=-63, Scale_Factor=0.9996)
BREST_IN_LAMBERT_93 = [147078.3356, 6836175.3334]  # Circé 5.5.0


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
     "not a French system"),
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
    assert regular.proj_ign("identify", tmp_path / "cc.csv").stdout.split()[0] == "EPSG:3945"


def test_holds_a_definition_against_its_data(regular, tmp_path):
    regular.run("gdal_create", "-outsize", 2, 2, "-a_srs", "EPSG:2154", "-a_ullr", 1417000, 4188000, 1417002, 4187998,
                tmp_path / "a.tif")
    done = regular.proj_ign("identify", tmp_path / "a.tif", status=1)
    assert done.stdout == "" and "EPSG:3945" in done.stderr


def migrate(user, folder, command):
    """Runs a command of docs/migrating.md."""
    assert command in (SOURCE / "docs/migrating.md").read_text()
    return user.run("sh", "-c", command, cwd=folder)


def only_point(user, layer):
    table = user.run("ogr2ogr", "-f", "CSV", "/vsistdout/", layer, "-lco", "GEOMETRY=AS_XY").stdout
    return [float(cell) for cell in table.splitlines()[1].split(",")[:2]]


def test_migrating_a_layer(regular, tmp_path):
    (tmp_path / "a.mif").write_text(BREST_MIF)
    (tmp_path / "a.mid").write_text("1\n")
    regular.run("ogr2ogr", "old.tab", "a.mif", cwd=tmp_path)
    migrate(regular, tmp_path, 'srs=$(proj-ign identify old.tab) &&\n'
                               '  proj-ign run -- ogr2ogr -s_srs "$srs" -t_srs EPSG:2154 new.gpkg old.tab')
    old, new = (only_point(regular, tmp_path / name) for name in ("old.tab", "new.gpkg"))
    # A TAB file holds integers, so it has moved the point by some centimetres.
    moved = [circe + held - given for circe, held, given in zip(BREST_IN_LAMBERT_93, old, [95655.15, 2398672.67])]
    assert new == pytest.approx(moved, abs=0.001)


def test_migrating_a_raster(regular, tmp_path):
    regular.run("gdal_create", "-outsize", 400, 400, "-a_srs", prj(ZONE_II), "-a_ullr", 95455.15, 2398872.67, 95855.15,
                2398472.67, "old.tif", cwd=tmp_path)
    migrate(regular, tmp_path, 'srs=$(proj-ign identify old.tif) &&\n'
                               '  proj-ign run -- gdalwarp -s_srs "$srs" -t_srs EPSG:2154 '
                               '-et 0 -r cubic old.tif new.tif')
    centre = regular.run("gdalinfo", "new.tif", cwd=tmp_path).stdout.split("Center")[1].split(")")[0].strip(" (")
    assert [float(part) for part in centre.split(",")] == pytest.approx(BREST_IN_LAMBERT_93, abs=1)  # a pixel


def test_real_files(regular, reference):
    for row in read_table(reference / "ign/prj/index.tsv"):
        wrong = "The header is wrong" in row["how_known"]
        done = regular.proj_ign("identify", reference / "ign/prj" / row["file"], status=1 if wrong else 0)
        code = "EPSG:" + row["epsg"].split()[0]
        assert (code in done.stderr and "Corrego Alegre" in done.stderr) if wrong else done.stdout == code + "\n", row
