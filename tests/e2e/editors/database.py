"""What GeoPackage and SpatiaLite share: a user's own schema, and the comparison of two databases."""
import re
import sqlite3
from contextlib import closing

import pytest

from editors.template import compare, content

USER_SCHEMA = [
    "CREATE TABLE owners (code TEXT PRIMARY KEY, name TEXT NOT NULL COLLATE NOCASE, photo BLOB) WITHOUT ROWID",
    "INSERT INTO owners VALUES ('2A', 'Émile', x'47500001'), ('01', 'Zoé', NULL)",
    "CREATE TABLE history (id INTEGER PRIMARY KEY AUTOINCREMENT, event TEXT)",
]
COLUMNS = "owner TEXT DEFAULT '2A' REFERENCES owners (code), serial INT64 CHECK (serial > 0), note TEXT"
SYSTEMS = "gpkg_spatial_ref_sys", "spatial_ref_sys", "spatial_ref_sys_aux"
TREE = re.compile(r"(rtree|idx)_.*_(geom|label)(?P<inside>_node|_parent|_rowid)?")
DERIVED = re.compile(r"srs_id|srid|(extent_)?(min|max)_[xy]")


def run(dataset, *statements):
    """Through GDAL, which has the functions that the formats' own triggers call."""
    for statement in statements:
        if (rows := dataset.ExecuteSQL(statement)) is not None:
            dataset.ReleaseResultSet(rows)


def user_objects(table):
    return [f'CREATE INDEX "{table} by owner" ON "{table}" (owner) WHERE note IS NOT NULL',
            f'CREATE TRIGGER "{table} edited" AFTER UPDATE ON "{table}" '
            "BEGIN INSERT INTO history (event) VALUES ('edited'); END"]


def insert(dataset, table, rows):
    """`rows` has the pieces of each geometry, or None, by key and by column."""
    for key, cells in rows.items():
        blobs = ", ".join(f"x'{content(pieces).hex()}'" if pieces else "NULL" for pieces in cells.values())
        run(dataset, f'INSERT INTO "{table}" (fid, serial, note, {", ".join(cells)}) '
                     f"VALUES ({key}, {2 ** 53 + key}, 'Pré n° {key}', {blobs})")


def keys(random, count):
    return sorted(random.sample(range(1, 3 * count), count - 1)) + [2 ** 33]


def read(path):
    """The schema and the settings, and the rows of each table."""
    with closing(sqlite3.connect(f"{path.as_uri()}?immutable=1", uri=True)) as database:
        def ask(query):
            return database.execute(query).fetchall()

        assert ask("PRAGMA integrity_check") == [("ok",)] and ask("PRAGMA foreign_key_check") == []
        schema = ask("SELECT type, name, sql FROM sqlite_master ORDER BY 1, 2")
        tables = {}
        for kind, name, sql in schema:
            tree = TREE.fullmatch(name)
            if kind != "table" or (tree["inside"] if tree else "VIRTUAL" in sql):
                continue
            assert not tree or ask(f"SELECT rtreecheck('{name}')") == [("ok",)]
            rows = database.execute(f'SELECT * FROM "{name}" ORDER BY 1')
            tables[name] = [dict(zip((column[0] for column in rows.description), row)) for row in rows]
        return (schema, ask("PRAGMA application_id"), ask("PRAGMA user_version")), tables


def checker(path, geometries):
    """A result has the derived values of the database at `path`, and its `geometries`. The rest is its source's."""
    def check(result, source):
        (schema, tables), (old_schema, old_tables), (_, wanted_tables) = read(result), read(source), read(path)
        assert schema == old_schema
        for name, rows in tables.items():
            if name in SYSTEMS:
                assert [row for row in old_tables[name] if row not in rows] == []
                continue
            for row, old, wanted in zip(rows, old_tables[name], wanted_tables[name], strict=True):
                cells = geometries[name][row["fid"]] if name in geometries else {}
                for column, value in row.items():
                    where = f"{column} of {name} {next(iter(row.values()))}"
                    if cells.get(column):
                        compare(value, cells[column], where)
                    elif TREE.fullmatch(name) and isinstance(value, float):
                        assert value == pytest.approx(wanted[column], rel=3e-7), where  # single precision
                    elif DERIVED.fullmatch(column):
                        assert value == pytest.approx(wanted[column], abs=0.005), where
                    elif column != "last_verified":
                        assert (value, type(value)) == (old[column], type(old[column])), where

    return check
