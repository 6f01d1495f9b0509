"""Every file of the source is accounted for, under its own name, and is no more readable than it was."""
import ctypes
import os
import zipfile
from pathlib import PurePosixPath

import numpy
import pytest
from lxml import etree
from osgeo import gdal, ogr

from archive import NEW, OLD, checksums, points, read_layer, write_raster
from client_cases import BREST, CHAMONIX, circe
from migrations import FORMATS, KML, gml, gml_feature, is_at, migrate, put, results, write, write_edigeo

TEXT = {"nom": (ogr.OFTString, 20, 0)}
LIST = "nom;X;Y\nBrest;%s;%s\n" % BREST.given


def write_photograph(path):
    write_raster(path, numpy.ones((3, 8, 8), "uint8"), None, driver="JPEG")


def write_mixed_archive(old):
    for kind in FORMATS:
        write(old / f"{kind}/a.{kind}", points())
    write_edigeo(old / "cadastre", "LAMBE", BREST.given, OLD[0])
    write_raster(old / "plan.tif", numpy.ones((1, 8, 8), "uint8"), BREST.given)
    put(old / "leve.csv", LIST)
    put(old / "leve.prj", (old / "shp/a.prj").read_bytes())
    put(old / "trace.kml", KML % "")
    put(old / "lisez-moi.txt", "Archives du service.\n")


@pytest.fixture(scope="module")
def archive(regular, tmp_path_factory):
    folder = tmp_path_factory.mktemp("files")
    old = folder / "old"
    write_mixed_archive(old)
    put(folder / "owners.csv", "nom,commune\nMartin,Brest\n")
    gdal.VectorTranslate(str(old / "tab/a.dbf"), str(folder / "owners.csv"), format="ESRI Shapefile")
    gdal.VectorTranslate(str(old / "parc.tab"), str(folder / "owners.csv"), format="MapInfo File")
    for name in "parc.map", "parc.id":
        (old / name).unlink()
    gdal.VectorTranslate(str(old / "base.gdb"), str(old / "shp/a.shp"), format="OpenFileGDB")
    for name in "parc.jpg", "leve.jpg":
        write_photograph(old / name)
    for name in "base.gdb/note.txt", ".migration-notes.txt", "shp/a.qml", "shp/a.sbn", "shp/a.sbx":
        put(old / name, "Notes du service.\n")
    put(old / "carte.qgs", '<!DOCTYPE qgis><qgis version="3.22"><projectlayers/></qgis>')
    put(old / "mesures.bin", bytes(range(256)))
    with zipfile.ZipFile(old / "visite.kmz", "w") as kmz:
        kmz.writestr("doc.kml", KML % '<description>&lt;img src="files/p.jpg"&gt;</description>')
        kmz.write(old / "parc.jpg", "files/p.jpg")
    put(old / "gpkg/a.xml", gml(gml_feature()))
    for name, code in ("no_system", None), ("excluded", "EPSG:27572"):
        write(old / f"{name}.shp", points(), code=code)
    return folder, migrate(regular, folder, "--exclude", "excluded.shp", status=1)


def test_every_file_is_named_in_a_row(archive):
    folder, record = archive
    named = {row["file"] for row in record["entries"]} | {
        str(start / part["name"]) for row in record["entries"] for part in row["source_files"] or []
        for start in (PurePosixPath(), PurePosixPath(row["file"]).parent, PurePosixPath(row["file"]))}
    assert set(checksums(folder / "old")) - named == set()


def test_every_result_is_named_with_its_checksum(archive):
    folder, record = archive
    listed = {(PurePosixPath(part["name"]).name, part["sha256"])
              for row in record["entries"] for part in row["output_files"] or []}
    assert {(PurePosixPath(name).name, value) for name, value in results(folder).items()} == listed
    assert record["other_files"] == []


def test_only_the_expected_files_are_left_out_and_nothing_is_lost(archive):
    entries = archive[1]["entries"]
    assert {row["file"].split(".")[0] for row in entries if row["status"] == "left out"} == {"no_system", "excluded"}
    assert [row["file"] for row in entries if row["losses"]] == []


@pytest.mark.parametrize("name", ["tab/a.dbf", "parc.tab", "parc.dat", "parc.jpg", "leve.jpg", "base.gdb/note.txt",
                                  ".migration-notes.txt", "shp/a.qml", "visite.kmz", "trace.kml"])
def test_a_file_that_no_conversion_uses_is_copied(archive, name):
    folder, _ = archive
    assert results(folder).get(name) == checksums(folder / "old")[name]


def test_esri_s_indexes_are_dropped(archive):
    assert {name for name in results(archive[0]) if name.startswith("shp/a.s")} == {"shp/a.shp", "shp/a.shx"}


@pytest.mark.parametrize("name, category", [("trace.kml", "original"), ("visite.kmz", "original"),
                                            ("carte.qgs", "project"), ("mesures.bin", "unknown_format")])
def test_copies_that_may_hold_coordinates_are_listed_apart(archive, name, category):
    assert category in [row["category"] for row in archive[1].rows(name)]


@pytest.mark.parametrize("name, places", [("trace.gpkg", [CHAMONIX.expected[:2]]), ("base.gpkg", NEW),
                                          ("visite.gpkg", [CHAMONIX.expected[:2]]), ("tab/a.tab", NEW),
                                          ("gpkg/a.gpkg", NEW)])
def test_a_dataset_is_converted_whatever_lies_beside_it(archive, name, places):
    assert is_at(archive[0] / "new" / name, places)


def test_a_gml_keeps_its_name_beside_a_geopackage_of_the_same_name(archive):
    position = etree.parse(str(archive[0] / "new/gpkg/a.xml")).findtext(".//{*}pos")
    assert [float(number) for number in position.split()] == circe(BREST)


@pytest.mark.parametrize("kind", ["shp", "mif", "tab"])
def test_datasets_whose_names_differ_only_in_case_are_not_mixed(regular, tmp_path, kind):
    twins = {"Routes": 0, "routes": 1}
    for name, index in twins.items():
        write(tmp_path / f"old/part.{kind}", points([OLD[index]]), TEXT, [[name]])
        for part in list(tmp_path.glob("old/part.*")):
            part.rename(part.with_stem(name))
    migrate(regular, tmp_path)
    for name, index in twins.items():
        # GDAL itself may mix the two, so each is read in a folder of its own.
        for part in tmp_path.glob(f"new/{name}.*"):
            put(tmp_path / str(index) / part.name, part.read_bytes())
        alone = tmp_path / f"{index}/{name}.{kind}"
        assert read_layer(alone)[1] == [{"nom": name}] and is_at(alone, [NEW[index]])


def obey_permissions():
    """Takes from the superuser's next program the right to read any file. For other users it does nothing."""
    drop_from_bounding_set, override, read_and_search = 24, 1, 2
    for capability in override, read_and_search:
        ctypes.CDLL(None).prctl(drop_from_bounding_set, capability, 0, 0, 0)


@pytest.mark.parametrize("unreadable, dataset", [("notes.doc", "notes.doc"), ("a.dbf", "a.shp")])
def test_an_unreadable_file_is_named_plainly(regular, tmp_path, unreadable, dataset):
    write(tmp_path / "old/a.shp", points())
    put(tmp_path / "old/notes.doc", "Notes")
    (tmp_path / "old" / unreadable).chmod(0)
    code, text = migrate(regular, tmp_path, status=1, preexec_fn=obey_permissions).refusal(dataset)
    assert "filesystem error" not in text and ".migration" not in text and "Permission denied" in text, text
    assert code == "failed" and {"a.shp", "notes.doc"} & set(results(tmp_path)) == {"a.shp", "notes.doc"} - {dataset}


@pytest.mark.parametrize("mode", [0o600, 0o640, 0o644], ids=oct)
def test_a_result_is_as_readable_by_others_as_its_source(regular, tmp_path, mode):
    write_mixed_archive(tmp_path / "old")
    for name in checksums(tmp_path / "old"):
        (tmp_path / "old" / name).chmod(mode)
    migrate(regular, tmp_path, umask=0o022)
    modes = {name: os.stat(tmp_path / "new" / name).st_mode & 0o077 for name in results(tmp_path)}
    assert len(modes) > 20 and modes == dict.fromkeys(modes, mode & 0o077)


def test_a_private_folder_stays_private(regular, tmp_path):
    write(tmp_path / "old/private/a.shp", points())
    (tmp_path / "old/private").chmod(0o700)
    migrate(regular, tmp_path, umask=0o022)
    assert (tmp_path / "new/private").stat().st_mode & 0o077 == 0
