"""Properties of each format that `migrate` edits, on seeded files whose vertices are Circé's points of NT 111."""
from pathlib import Path
from typing import Callable, NamedTuple

import pytest

from archive import OLD, checksums, record_of
from editors import geojson, gml, gpkg, mif, shp, spatialite
from editors.frames import DEGREES, LAMBERT_93, SOURCE, Frame
from editors.reading import SEQUENCES, check_dataset

RECORD = {"migration.csv", "migration.html", ".migration-ledger"}


class Case(NamedTuple):
    write: Callable
    suffix: str
    seed: int
    count: int = 50
    target: Frame = LAMBERT_93
    loss: bool = False

    def make(self, folder, frame):
        """Returns the dataset, and the check that another is the same."""
        folder.mkdir()
        path = folder / f"layer{self.suffix}"
        return path, self.write(path, self.seed, self.count, frame)

    def migrate(self, user, source, destination, frame, *options):
        user.proj_ign("migrate", source.parent, destination, "--to", f"EPSG:{frame.code}", *options,
                      status=int(self.loss))
        rows = [row for row in record_of(destination).values() if row["file"] == source.name and row["source_crs"]]
        assert {(row["status"], bool(row["losses"])) for row in rows} == {("converted", self.loss)}
        return destination / source.name


CASES = [
    *(Case(shp.write, ".shp", seed) for seed in range(len(shp.TYPES))),
    *(Case(gpkg.write, ".gpkg", seed, count) for seed, count in enumerate([20, 200, 60, 3000])),
    *(Case(spatialite.write, ".sqlite", seed, count) for seed, count in enumerate([20, 200, 60, 60])),
    *(Case(geojson.write, ".geojson", seed) for seed in range(8)),
    *(Case(geojson.write_sequence, SEQUENCES[seed // 3], seed) for seed in range(6)),
    *(Case(gml.write, ".gml", seed) for seed in range(12)),
    *(Case(gml.write, ".gml", seed, target=DEGREES) for seed in (0, 1, 2, 9)),
    # Not with an srsName that is an address: for a circle, GDAL would try to download it.
    *(Case(gml.write_with_circles, ".gml", seed) for seed in (20, 31)),
    *(Case(mif.write, ".mif", seed, 100) for seed in range(6)),
    Case(mif.write_with_ovals, ".mif", 6, loss=True),
    # About 100,000 vertices each.
    Case(geojson.write, ".geojson", 12, 1000),
    Case(geojson.write_sequence, ".geojsonl", 12, 1000),
    Case(gml.write, ".gml", 16, 1000),
    Case(mif.write, ".mif", 12, 1000),
]


class Migrated(NamedTuple):
    case: Case
    source: Path
    result: Path
    wanted: Path
    check: Callable


@pytest.fixture(scope="module", params=CASES,
                ids=lambda case: f"{case.suffix[1:]}-seed{case.seed}-{case.count}-{case.target.code}")
def migrated(request, regular, tmp_path_factory):
    case, folder = request.param, tmp_path_factory.mktemp("editor")
    source, _ = case.make(folder / "old", SOURCE)
    before = checksums(source.parent)
    undefined = "json" in case.suffix and not geojson.is_defined(case.seed)
    result = case.migrate(regular, source, folder / "new", case.target, *["--assume", "EPSG:27572"] * undefined)
    assert checksums(source.parent) == before
    return Migrated(case, source, result, *case.make(folder / "wanted", case.target))


def test_only_the_coordinates_and_what_derives_from_them_change(migrated):
    assert checksums(migrated.result.parent).keys() - RECORD == checksums(migrated.source.parent).keys()
    migrated.check(migrated.result, migrated.source)


def test_gdal_reads_the_same_features_where_circe_puts_them(migrated):
    case = migrated.case
    assert check_dataset(migrated.result, migrated.wanted, case.target) > case.count / 2


def test_a_round_trip_closes(migrated, regular, tmp_path):
    case = migrated.case
    home = Frame(27572, OLD, urn=case.target.urn)
    back = case.migrate(regular, migrated.result, tmp_path / "back", home)
    wanted, check = case.make(tmp_path / "wanted", home)
    check(back, migrated.source)
    if case.count < 1000:
        check_dataset(back, wanted, home)
