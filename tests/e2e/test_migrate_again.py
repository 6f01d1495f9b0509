"""A second run describes the whole destination, and takes over one that an earlier release wrote."""
import json
import tarfile

import numpy
import pytest
from osgeo import gdal, ogr

from archive import NEW, OLD, checksums, points, read_layer, write_raster
from client_cases import BREST, CHAMONIX, MILLIMETRE
from harness import DATA, PREFIX
from migrations import FORMATS, TOLERANCE, execute, is_at, migrate, put, query, results, run_migrate, write

CC48 = "EPSG:3948"
LEDGER_HEAD = {"format": "proj-ign-ledger", "version": 2}


def remove(folder, pattern):
    for path in list(folder.glob(pattern)):
        path.unlink()


def reasons(rows):
    return [row["reason"]["code"] for row in rows if row["reason"]]


def stamps(folder):
    return {name: ((folder / "new" / name).stat().st_ino, (folder / "new" / name).stat().st_mtime_ns)
            for name in results(folder)}


def test_a_second_run_writes_no_result_again(regular, tmp_path):
    for kind in FORMATS:
        write(tmp_path / f"old/{kind}/a.{kind}", points())
    first, written = migrate(regular, tmp_path), stamps(tmp_path)
    assert migrate(regular, tmp_path)["entries"] == first["entries"] and stamps(tmp_path) == written


@pytest.mark.parametrize("to, status", [("EPSG:2154", 0), (CC48, 1)], ids=["same system", "other system"])
@pytest.mark.parametrize("cause", ["removed", "excluded"])
def test_a_result_without_its_source_stays_and_is_listed(regular, tmp_path, cause, to, status):
    for name in "a", "b":
        write(tmp_path / f"old/{name}.shp", points([BREST.given]))
    migrate(regular, tmp_path)
    before = results(tmp_path)
    if cause == "removed":
        remove(tmp_path, "old/b.*")
    for _ in range(2):  # the ledger must not forget it
        record = migrate(regular, tmp_path, *["--exclude", "b.shp"] * (cause == "excluded"), to=to, status=status)
        (row,) = [row for row in record.rows("b.shp") if row["category"] == "earlier_result"]
        assert (row["output"], row["status"]) == ("b.shp", "left out" if status else "converted")
        assert not status or row["reason"]["code"] == "stale"
    after = results(tmp_path)
    assert after.keys() == before.keys() and "b.shp" in (tmp_path / "new/migration.html").read_text()
    assert {name for name in after if after[name] != before[name]} == ({"a.shp", "a.shx", "a.prj"} if status else set())


def test_a_result_stays_if_its_replacement_cannot_be_made(regular, tmp_path):
    write(tmp_path / "old/a.shp", points())
    migrate(regular, tmp_path)
    before = results(tmp_path)
    put(tmp_path / "old/a.shp", (tmp_path / "old/a.shp").read_bytes()[:500])
    rows = migrate(regular, tmp_path, status=1).rows("a.shp")
    assert results(tmp_path) == before
    assert "damaged" in reasons(rows) and "a.shp" in [row["output"] for row in rows]


def test_a_result_is_made_again_if_its_assumed_system_changes(regular, tmp_path):
    centre = next(index for index, (_, y) in enumerate(OLD) if 2_100_000 < y < 2_300_000)
    write(tmp_path / "old/bare.shp", points([(OLD[centre][0], OLD[centre][1] - 2_000_000)]), code=None)
    write(tmp_path / "old/defined.shp", points())
    migrate(regular, tmp_path, "--assume", "EPSG:27563")
    before = stamps(tmp_path)
    migrate(regular, tmp_path, "--assume", "EPSG:27562")
    assert is_at(tmp_path / "new/bare.shp", [NEW[centre]]) and stamps(tmp_path)["defined.shp"] == before["defined.shp"]


def test_a_result_is_made_again_if_the_content_of_a_grid_changes(user, tmp_path):
    write(tmp_path / "old/a.shp", ["POINT Z (%s %s %s)" % CHAMONIX.given], code=None)

    def altitude():
        migrate(user, tmp_path, "--assume", CHAMONIX.source, to="EPSG:2154+5720")
        return read_layer(tmp_path / "new/a.shp")[2][0][2]

    assert altitude() == pytest.approx(CHAMONIX.expected[2], abs=MILLIMETRE)
    user.proj_ign("grid", "convert", PREFIX / "share/proj-ign/grids/raf20.igngrid", "raised.gtx")
    grid = (tmp_path / "raised.gtx").read_bytes()
    put(tmp_path / "raised.gtx", grid[:40] + (numpy.frombuffer(grid[40:], ">f4") + 0.05).astype(">f4").tobytes())
    user.proj_ign("grid", "install", "--as", "RAF20", "raised.gtx")
    assert altitude() == pytest.approx(CHAMONIX.expected[2] - 0.05, abs=MILLIMETRE)


def test_an_index_or_an_overview_of_a_replaced_result_is_set_aside(regular, tmp_path):
    write(tmp_path / "old/a.shp", points([BREST.given]))
    write_raster(tmp_path / "old/b.tif", numpy.ones((1, 20, 20), "uint8"), BREST.given, nodata=0)
    migrate(regular, tmp_path)
    ogr.Open(str(tmp_path / "new/a.shp"), 1).ExecuteSQL("CREATE SPATIAL INDEX ON a")
    gdal.Open(str(tmp_path / "new/b.tif")).BuildOverviews("NEAREST", [2])
    built = {name: results(tmp_path)[name] for name in ("a.qix", "b.tif.ovr")}
    assert sorted(migrate(regular, tmp_path)["other_files"]) == list(built)
    migrate(regular, tmp_path, to=CC48)
    after = results(tmp_path)
    assert not built.keys() & after.keys() and {name: after.get(name + ".stale") for name in built} == built


def test_an_edited_result_is_not_replaced(regular, tmp_path):
    write(tmp_path / "old/a.gpkg", points([BREST.given]))
    migrate(regular, tmp_path)
    execute(tmp_path / "new/a.gpkg", "CREATE TABLE mine (a)")
    before = results(tmp_path)
    rows = migrate(regular, tmp_path, to=CC48, status=1).rows("a.gpkg")
    assert results(tmp_path) == before and "name_taken" in reasons(rows)


def test_the_record_of_an_earlier_migration_is_copied_under_another_name(regular, tmp_path):
    write(tmp_path / "first/a.shp", points([BREST.given]))
    regular.proj_ign("migrate", tmp_path / "first", tmp_path / "old", "--to", "2154")
    migrate(regular, tmp_path, to=CC48)
    for name in "migration.html", "migration.csv":
        assert results(tmp_path)[f"earlier-{name}"] == checksums(tmp_path / "old")[name]


def test_the_ledger_is_json_lines_and_a_later_version_is_refused(regular, tmp_path):
    write(tmp_path / "old/a.shp", points([BREST.given]))
    migrate(regular, tmp_path)
    ledger = tmp_path / "new/.migration-ledger"
    head, *lines = ledger.read_text().splitlines()
    assert json.loads(head) == LEDGER_HEAD and [json.loads(line) for line in lines]
    put(ledger, "\n".join([json.dumps(LEDGER_HEAD | {"version": 3}), *lines, ""]))
    before = checksums(tmp_path / "new")
    assert ".migration-ledger" in run_migrate(regular, tmp_path, to=CC48, status=1).stderr
    assert checksums(tmp_path / "new") == before


@pytest.fixture
def first_ledger(tmp_path):
    """A source, and its destination with a ledger of version 1: see the README beside the archive."""
    with tarfile.open(DATA / "ledger1/migrated.tar.xz") as archive:
        for member in archive:
            put(tmp_path / member.name, archive.extractfile(member).read())
    assert (tmp_path / "new/.migration-ledger").read_text().startswith("delivery-1")
    return results(tmp_path)


def test_the_results_of_an_earlier_release_are_made_again(regular, tmp_path, first_ledger):
    record = migrate(regular, tmp_path)
    new = tmp_path / "new"
    assert results(tmp_path).keys() == first_ledger.keys() - {"export.gpkg"} | {"export.gml", "export.xsd"}
    assert all(is_at(new / name, NEW[:3]) for name in ("export.gml", "plu.gpkg", "bornes.shp"))
    assert query(new / "plu.gpkg", "SELECT \"table\" FROM pragma_foreign_key_list('visite')") == [("plu",)]
    assert [row["X"] for row in read_layer(new / "bornes.shp")[1]] == pytest.approx([x for x, _ in NEW[:3]],
                                                                                    abs=TOLERANCE)
    assert record["other_files"] == [] and record.row("lisez-moi.txt")["status"] == "copied"
    assert json.loads((new / ".migration-ledger").read_text().splitlines()[0]) == LEDGER_HEAD


def test_a_dry_run_leaves_the_destination_of_an_earlier_release_alone(regular, tmp_path, first_ledger):
    before = checksums(tmp_path / "new")
    assert migrate(regular, tmp_path, "--dry-run").row("export.gml")["output"] == "export.gml"
    assert checksums(tmp_path / "new") == before


@pytest.mark.parametrize("edited, source", [("plu.gpkg", "plu.gpkg"), ("bornes.dbf", "bornes.shp"),
                                            ("lisez-moi.txt", "lisez-moi.txt")])
def test_an_edited_result_of_an_earlier_release_is_never_overwritten(regular, tmp_path, first_ledger, edited, source):
    put(tmp_path / "new" / edited, "my work")
    stem = edited.split(".")[0]
    before = {name: value for name, value in results(tmp_path).items() if name.startswith(stem)}
    rows = migrate(regular, tmp_path, status=1).rows(source)
    assert before.items() <= results(tmp_path).items() and is_at(tmp_path / "new/export.gml", NEW[:3])
    assert "name_taken" in reasons(rows)


def test_an_edited_result_whose_name_is_no_longer_needed_is_not_removed(regular, tmp_path, first_ledger):
    execute(tmp_path / "new/export.gpkg", "CREATE TABLE mine (a)")
    edited = results(tmp_path)["export.gpkg"]
    record = migrate(regular, tmp_path, status=None)
    assert results(tmp_path)["export.gpkg"] == edited and is_at(tmp_path / "new/export.gml", NEW[:3])
    assert "export.gpkg" in record["other_files"] + [row["output"] for row in record["entries"]]


@pytest.mark.parametrize("to, status", [("EPSG:2154", 0), ("EPSG:3950", 1)], ids=["same system", "other system"])
def test_a_result_of_an_earlier_release_without_its_source_stays(regular, tmp_path, first_ledger, to, status):
    remove(tmp_path, "old/export.*")
    row = migrate(regular, tmp_path, to=to, status=status).row("export.gml")
    assert results(tmp_path)["export.gpkg"] == first_ledger["export.gpkg"]
    assert (row["output"], row["category"]) == ("export.gpkg", "earlier_result")
    assert (row["status"], row["reason"] and row["reason"]["code"]) == (
        ("left out", "stale") if status else ("converted", None))
