"""--exclude, --assume and --json, and the warnings of a migration."""
import json
import math

import numpy
import pytest

from archive import NEW, OLD, checksums, points, record_of, write_raster
from client_cases import BREST
from migrations import TOLERANCE, is_at, migrate, put, results, run_migrate, write

LAMBERT_II = "+proj=lcc +lat_1=46.8 +lat_0=46.8 +k_0=0.99987742 +x_0=600000 +y_0=2200000 +ellps=clrk80ign +pm=paris"
CENTRE = next(index for index, (_, y) in enumerate(OLD) if 2_100_000 < y < 2_300_000)
IN_ZONE_II = OLD[CENTRE][0], round(OLD[CENTRE][1] - 2_000_000, 3)
SHAPEFILE = [".shp", ".shx", ".dbf", ".prj"]


@pytest.mark.parametrize("patterns, excluded", [
    (["*.bak"], ["a.BAK", "south/b.bak"]),
    (["?.shp"], ["a.shp", "south/b.shp"]),
    (["south/*.shp"], ["south/b.shp"]),
    (["SOUTH"], ["south/b.shp", "south/b.bak"]),
    (["a.shp", "b.bak"], ["a.shp", "south/b.bak"]),
    (["sou"], [])])
def test_excluded_files_are_listed_and_not_written(regular, tmp_path, patterns, excluded):
    files = {}
    for name in "a", "ab", "south/b":
        write(tmp_path / f"old/{name}.shp", points())
        files[f"{name}.shp"] = [name + part for part in SHAPEFILE]
    for name in "a.BAK", "south/b.bak":
        put(tmp_path / "old" / name, "Brouillon")
        files[name] = [name]
    record = migrate(regular, tmp_path, *(word for pattern in patterns for word in ("--exclude", pattern)))
    assert set(results(tmp_path)) == {part for name in files if name not in excluded for part in files[name]}
    assert [record.refusal(name)[0] for name in excluded] == ["excluded"] * len(excluded)


def test_excluding_what_cannot_be_converted_gives_status_0(regular, tmp_path):
    write(tmp_path / "old/a.shp", points(), code=None)
    assert migrate(regular, tmp_path, status=1).refusal("a.shp")[0] == "no_system"
    assert migrate(regular, tmp_path, "--exclude", "a.shp").refusal("a.shp")[0] == "excluded"


@pytest.mark.parametrize("assumptions", [["centre/*=EPSG:27562", "EPSG:27572"], ["EPSG:27572", "B.SHP=EPSG:27562"],
                                         ["a.*=EPSG:27572", "b.*=EPSG:27562", "centre/*=27562"],
                                         [LAMBERT_II, "centre/*=EPSG:27562"],
                                         [f"a.shp={LAMBERT_II}", "centre/*=EPSG:27562"]])
def test_a_pattern_gives_its_files_their_own_system(regular, tmp_path, assumptions):
    write(tmp_path / "old/a.shp", points(), code=None)
    write(tmp_path / "old/centre/b.shp", points([IN_ZONE_II]), code=None)
    write(tmp_path / "old/centre/defined.shp", points())
    migrate(regular, tmp_path, *(word for each in assumptions for word in ("--assume", each)))
    assert is_at(tmp_path / "new/a.shp", NEW) and is_at(tmp_path / "new/centre/defined.shp", NEW)
    assert is_at(tmp_path / "new/centre/b.shp", [NEW[CENTRE]])


def test_a_file_for_which_two_patterns_disagree_is_left_out(regular, tmp_path):
    for name in "a", "b":
        write(tmp_path / f"old/{name}.shp", points([IN_ZONE_II]), code=None)
    record = migrate(regular, tmp_path, "--assume", "*.shp=EPSG:27562", "--assume", "a.*=EPSG:27561", status=1)
    assert record.row("a.shp")["status"] == "left out" and not list(tmp_path.glob("new/a.*"))
    assert is_at(tmp_path / "new/b.shp", [NEW[CENTRE]])


def test_a_pattern_with_an_unknown_system_is_a_wrong_command(regular, tmp_path):
    write(tmp_path / "old/a.shp", points(), code=None)
    assert "nowhere" in run_migrate(regular, tmp_path, "--assume", "*.shp=nowhere", status=2).stderr
    assert not (tmp_path / "new").exists()


def test_a_place_cannot_tell_eurolambert_and_the_run_says_so(regular, tmp_path):
    write(tmp_path / "old/bare.shp", points([BREST.given]), code=None)
    write(tmp_path / "old/defined.shp", points([BREST.given]))
    assert "EuroLambert" in run_migrate(regular, tmp_path, "--near", "29").stderr
    record = migrate(regular, tmp_path, "--near", "29")
    assert "EuroLambert" in " ".join(record.row("bare.shp")["warnings"]) and not record.row("defined.shp")["warnings"]
    assert "EuroLambert" in record_of(tmp_path / "new")["bare.shp"]["notes"]


@pytest.fixture(scope="module")
def reported(regular, tmp_path_factory):
    """A run in French, whose JSON must still be in English."""
    folder = tmp_path_factory.mktemp("json")
    write(folder / "old/a.shp", points())
    write(folder / "old/bare.shp", points(), code=None)
    write_raster(folder / "old/plan.tif", numpy.ones((1, 20, 20), "uint8"), BREST.given)
    put(folder / "old/notes.doc", "Notes")
    put(folder / "new/mine.txt", "Mine")
    done = run_migrate(regular, folder, "--json", status=1, env={"LANGUAGE": "fr", "LC_ALL": "fr_FR.UTF-8"})
    return folder, done, {entry["file"]: entry for entry in json.loads(done.stdout)["entries"]}


def test_the_json_describes_the_run_on_one_line(reported):
    _, done, entries = reported
    record = json.loads(done.stdout)
    assert done.stdout.count("\n") == 1 and record.keys() >= {"source", "destination", "target", "date"}
    assert (record["dry_run"], record["complete"], record["other_files"]) == (False, False, ["mine.txt"])
    assert {name: entry["status"] for name, entry in entries.items()} == {
        "a.shp": "converted", "bare.shp": "left out", "plan.tif": "converted", "notes.doc": "copied"}


def test_an_entry_is_typed_data(reported):
    folder, _, entries = reported
    entry = entries["a.shp"]
    assert (entry["source_crs"]["code"], entry["target_crs"]["code"]) == ("EPSG:27572", "EPSG:2154")
    assert "Lambert-93" in entry["target_crs"]["name"] and entry["reason"] is None and not entry["losses"]
    assert entry["features_before"] == entry["features_after"] == len(OLD) and 0 < entry["accuracy_m"] < 1
    assert math.dist(entry["control_source"][:2], OLD[0]) < TOLERANCE and 0 <= entry["control_gap_mm"] <= 1
    assert math.dist(entry["control_result"][:2], NEW[0]) < TOLERANCE
    assert [("gr3df97a" in grid["name"].lower(), len(grid["sha256"])) for grid in entry["grids"]] == [(True, 64)]
    for side, member in ("old", "source_files"), ("new", "output_files"):
        assert {part["name"]: part["sha256"] for part in entry[member]} == {
            "a" + part: checksums(folder / side)["a" + part] for part in SHAPEFILE}
    assert entries["plan.tif"]["size_before"] == [20, 20] and min(entries["plan.tif"]["size_after"]) >= 20
    assert entries["bare.shp"]["reason"]["code"] == "no_system" and entries["bare.shp"]["output"] is None


def test_the_progress_is_in_json_lines(reported):
    events = [json.loads(line) for line in reported[1].stderr.splitlines() if line.startswith("{")]
    progress = [(event["done"], event["share"]) for event in events if event["event"] == "progress"]
    assert progress[-1] == (events[-1]["total"], 1) and progress[0] >= (0, 0)
    assert all(list(values) == sorted(values) for values in zip(*progress))


def test_the_csv_has_the_same_rows_and_ends_with_the_losses(regular, tmp_path):
    write(tmp_path / "old/a.gpkg", points(OLD + [(0, 0)]), name="stray")
    write(tmp_path / "old/a.gpkg", points(), name="good")
    record = migrate(regular, tmp_path, status=1)
    rows = record_of(tmp_path / "new")
    assert list(rows["a.gpkg"])[-1] == "losses" and rows["a.gpkg", "good"]["losses"] == ""
    assert record.losses("a.gpkg")["layer_not_converted"] in rows["a.gpkg", "stray"]["losses"]
    assert [rows["a.gpkg", each["layer"]]["status"] for each in record["entries"]] == [
        each["status"] for each in record["entries"]]


def test_a_dry_run_in_json_writes_nothing(regular, tmp_path):
    write(tmp_path / "old/a.shp", points())
    record = migrate(regular, tmp_path, "--dry-run")
    assert record["dry_run"] is True and record.row("a.shp")["source_crs"]["code"] == "EPSG:27572"
    assert not (tmp_path / "new").exists()


def test_a_run_that_can_do_nothing_prints_an_error_alone(regular, tmp_path):
    done = run_migrate(regular, tmp_path, "--json", status=None)
    assert done.returncode in (1, 2) and list(json.loads(done.stdout)) == ["error"]
