"""Fields that repeat a point's coordinates follow it, and the record names those that stay."""
import pytest
from osgeo import ogr

from archive import NEW, OLD, points, read_layer
from client_cases import BREST, STOCK_MISSES
from migrations import DATABASES, FORMATS, is_at, migrate, write

REAL, WHOLE = (ogr.OFTReal, 15, 3), (ogr.OFTInteger, 0, 0)
ROUNDED = [(round(x), round(y)) for x, y in OLD]
SQUARES = [f"POLYGON (({x - 20} {y - 20}, {x - 20} {y + 20}, {x + 20} {y + 20}, {x + 20} {y - 20}, {x - 20} {y - 20}))"
           for x, y in OLD]
# Each layer's geometries, its fields and their values. In `own`, the last row's fields are those of the first point.
LAYERS = {
    "own": (points(), {"champ_a": REAL, "champ_b": REAL, "cote": REAL}, [(*xy, 12.5) for xy in OLD[:-1] + OLD[:1]]),
    "blanks": (points(), {"X": REAL, "Y": REAL}, OLD[:10] + [(None, None)] * (len(OLD) - 10)),
    "narrow": (points([BREST.given] * 3), {"X": (ogr.OFTReal, 8, 2), "Y": (ogr.OFTReal, 10, 2)}, [BREST.given] * 3),
    "whole": (points(), {"X": WHOLE, "Y": WHOLE}, ROUNDED),
    "named": (points(), {"X_LAMB2": REAL, "Y_LAMB2": REAL}, OLD),
    "degrees": (points([BREST.given] * 3), dict.fromkeys(["longitude", "latitude"], (ogr.OFTReal, 15, 9)),
                [STOCK_MISSES["Brest to GPS"].expected] * 3),
    "lengths": ([f"LINESTRING ({x} {y}, {x + 300} {y + 400})" for x, y in OLD], {"longueur": REAL}, [[500]] * len(OLD)),
    "areas": (SQUARES, {"surface": REAL}, [[1600]] * len(OLD))}
each_format = pytest.mark.parametrize("kind", FORMATS)


@pytest.fixture(scope="module")
def migrated(regular, tmp_path_factory):
    """Gives a layer's fields and values before and after, and its notes."""
    folder = tmp_path_factory.mktemp("fields")
    for kind in FORMATS:
        for name, layer in LAYERS.items():
            write(folder / f"old/{kind}/{name}.{kind}", *layer)
    record = migrate(regular, folder, status=None)

    def read(name, kind):
        file = f"{kind}/{name}.{kind}"
        assert record.is_whole(file), record.rows(file)
        old, new = (read_layer(folder / side / file) for side in ("old", "new"))
        return old[:2], new[:2], record.notes(file)
    return read


def pairs(rows, x="X", y="Y"):
    return [(row[x], row[y]) for row in rows]


def near(places, tolerance=0.002):
    return [pytest.approx(place, abs=tolerance) for place in places]


@each_format
def test_each_row_s_own_values_are_transformed_whatever_their_names(migrated, kind):
    (fields, _), (new_fields, rows), notes = migrated("own", kind)
    assert pairs(rows, "champ_a", "champ_b") == near(NEW[:-1] + NEW[:1])
    assert {row["cote"] for row in rows} == {12.5} and new_fields == fields
    assert "champ_a" in notes and "champ_b" in notes


@each_format
def test_blanks_stay(migrated, kind):
    (_, before), (_, after), _ = migrated("blanks", kind)
    assert pairs(after[:10]) == near(NEW[:10]) and after[10:] == before[10:]


@each_format
def test_a_narrow_field_is_widened(migrated, kind):
    _, (fields, rows), _ = migrated("narrow", kind)
    assert pairs(rows) == near([BREST.expected] * 3, 0.006)
    if kind in ("shp", "mif", "tab"):
        assert {name: width for name, _, width, _ in fields}["X"] >= len("147078.34")


@each_format
def test_whole_numbers_stay_whole(migrated, kind):
    _, (_, rows), _ = migrated("whole", kind)
    assert pairs(rows) == near(NEW, 1.02) and {type(value) for pair in pairs(rows) for value in pair} == {int}


@each_format
@pytest.mark.parametrize("name", ["named", "lengths", "areas"])
def test_fields_that_name_their_system_and_measures_stay_with_a_note(migrated, name, kind):
    old, new, notes = migrated(name, kind)
    assert new == old and [field for field in LAYERS[name][1] if field not in notes] == []


@each_format
def test_longitudes_and_latitudes_never_become_metres(regular, migrated, tmp_path, kind):
    old, new, _ = migrated("degrees", kind)
    assert new == old
    _, fields, rows = LAYERS["degrees"]
    write(tmp_path / f"old/a.{kind}", points(rows), fields, rows, code="EPSG:4326",
          options=["BOUNDS=-10,40,10,60"] * (kind == "tab"))
    assert "longitude, latitude" in migrate(regular, tmp_path).notes(f"a.{kind}")
    assert read_layer(tmp_path / f"new/a.{kind}")[1] == read_layer(tmp_path / f"old/a.{kind}")[1]


@pytest.mark.parametrize("kind", DATABASES)
def test_a_key_stays_with_a_note(regular, tmp_path, kind):
    write(tmp_path / f"old/a.{kind}", points(), {"cle_nord": WHOLE}, [[y] for _, y in ROUNDED],
          options=["FID=cle_est"], ids=[x for x, _ in ROUNDED])
    assert "cle_est" in migrate(regular, tmp_path).notes(f"a.{kind}")
    dataset = ogr.Open(str(tmp_path / f"new/a.{kind}"))
    assert sorted((feature.GetFID(), feature["cle_nord"]) for feature in dataset.GetLayer(0)) == sorted(ROUNDED)


@each_format
def test_the_centre_of_a_polygon_is_a_loss(regular, tmp_path, kind):
    write(tmp_path / f"old/a.{kind}", SQUARES, {"X_CENTRE": REAL, "Y_CENTRE": REAL}, OLD)
    record = migrate(regular, tmp_path, status=1)
    assert record.row(f"a.{kind}")["status"] == "converted"
    assert "X_CENTRE" in record.losses(f"a.{kind}")["old_coordinates"]
    assert pairs(read_layer(tmp_path / f"new/a.{kind}")[1], "X_CENTRE", "Y_CENTRE") == near(OLD)


def test_a_pair_that_repeats_the_point_in_few_rows_is_a_loss(regular, tmp_path):
    others = OLD[:3] + OLD[4:] + OLD[3:4]
    write(tmp_path / "old/a.shp", points(), {"X": REAL, "Y": REAL}, others)
    assert list(migrate(regular, tmp_path, status=1).losses("a.shp")) == ["old_coordinates"]
    assert is_at(tmp_path / "new/a.shp", NEW) and pairs(read_layer(tmp_path / "new/a.shp")[1]) == near(others)
