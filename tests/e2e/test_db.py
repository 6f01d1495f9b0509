"""`db patch` and `db sql`, and the databases that they leave with users."""
import lzma
import shutil
import sqlite3
from pathlib import Path

import pytest

from client_cases import CHAMONIX, PLANE, circe
from harness import DATA, MODULE, PREFIX
from installations import MODES, with_and_without_module, on, on_every_proj


def content(database):
    """Every row of every table, in no order."""
    connection = sqlite3.connect(f"file:{database}?mode=ro", uri=True)
    tables = [name for name, in connection.execute("SELECT name FROM sqlite_master WHERE type = 'table'")]
    return {table: sorted(map(repr, connection.execute(f"SELECT * FROM {table}"))) for table in tables}


def run_sql(database, script):
    with sqlite3.connect(database) as connection:
        connection.executescript(script)


def assert_gives_circes_answers(user, proj, env):
    for case in (PLANE["Brest"], PLANE["La Reunion"], CHAMONIX._replace(given=(45.92, 6.87, 1100))):
        done = user.run(proj.program("cs2cs"), "-f", "%.4f", case.source, case.target,
                        input=" ".join(map(str, case.given)), env=env)
        assert [float(word) for word in done.stdout.split()[:len(case.expected)]] == circe(case)


@on("system", "newest")
@with_and_without_module
def test_the_folder_is_all_that_proj_needs(regular, proj, mode, tmp_path):
    regular.proj_ign("db", "patch", "--from", proj.database, "--output", tmp_path)
    env = {"PROJ_DATA": str(tmp_path)}
    if mode == "module":
        env["LD_PRELOAD"] = str(MODULE)
    assert_gives_circes_answers(regular, proj, env)


@on_every_proj
def test_patching_again_gives_what_patching_once_does(regular, proj, tmp_path):
    regular.proj_ign("db", "patch", "--portable", "--from", proj.database, "--output", tmp_path / "once")
    twice = shutil.copy(proj.database, tmp_path / "twice.db")
    for mode in MODES.values():
        regular.run("sqlite3", "-bail", twice, input=regular.proj_ign("db", "sql", *mode).stdout)
    assert content(twice) == content(tmp_path / "once/proj.db")
    metadata = dict(sqlite3.connect(twice).execute("SELECT key, value FROM metadata"))
    assert metadata["PROJ_IGN.FORMAT"] == "2"
    assert metadata["PROJ_IGN.VERSION"] in regular.proj_ign("--version").stdout


@on("system", "newest")
@pytest.mark.parametrize("flavour", ["plugin", "portable"])
def test_a_database_of_format_1_works_and_is_patched_again(regular, proj, flavour, tmp_path):
    """tests/data/format1 holds what `db sql` printed in release 0.1.0."""
    old = Path(shutil.copy(proj.database, tmp_path / "proj.db"))
    run_sql(old, lzma.decompress((DATA / f"format1/{flavour}.sql.xz").read_bytes()).decode())
    env = {"PROJ_DATA": f"{tmp_path}:{PREFIX / 'share/proj-ign/grids'}", "LD_PRELOAD": str(MODULE)}
    assert_gives_circes_answers(regular, proj, env)

    for source, output in (old, "again"), (proj.database, "once"):
        regular.proj_ign("db", "patch", "--from", source, "--output", tmp_path / output)
    assert content(tmp_path / "again/proj.db") == content(tmp_path / "once/proj.db")


def test_the_patch_keeps_every_stock_row_and_every_stock_crs_as_it_is_spelt(regular, proj, tmp_path):
    regular.proj_ign("db", "patch", "--output", tmp_path)
    before, after = content(proj.database), content(tmp_path / "proj.db")
    assert all(len(after[table]) >= len(rows) for table, rows in before.items())
    database = sqlite3.connect(tmp_path / "proj.db")
    database.execute("ATTACH ? AS stock", [f"{shutil.copy(proj.database, tmp_path / 'stock.db')}"])
    for table in ("geodetic_crs", "projected_crs", "vertical_crs"):
        axes = f"SELECT auth_name, code, name, coordinate_system_auth_name, coordinate_system_code FROM %s.{table}"
        assert not database.execute(f"{axes % 'stock'} EXCEPT {axes % 'main'}").fetchall()


def overwrite_the_middle(database):
    data = bytearray(database.read_bytes())
    data[len(data) // 2:len(data) // 2 + 200000] = b"\xff" * 200000
    database.write_bytes(data)


def set_metadata(key, value):
    return lambda database: run_sql(database, f"INSERT OR REPLACE INTO metadata VALUES ('{key}', '{value}')")


@pytest.mark.parametrize("spoil, reason", [
    (lambda database: database.unlink(), "cannot open"),
    (lambda database: database.write_text("a letter\n" * 200), "not a database"),
    (lambda database: database.write_bytes(b""), "not a PROJ database"),
    (lambda database: database.write_bytes(database.read_bytes()[:3000000]), "malformed"),
    (overwrite_the_middle, "damaged|malformed"),
    (set_metadata("DATABASE.LAYOUT.VERSION.MAJOR", 2), "unknown layout 2"),
    (set_metadata("DATABASE.LAYOUT.VERSION.MINOR", 99), "unknown layout 1.99"),
    (set_metadata("PROJ_IGN.FORMAT", 3), "newer proj-ign"),
    (lambda database: run_sql(database, "DROP TABLE alias_name"), "not a whole proj.db"),
])
def test_a_bad_database_is_refused_and_nothing_written(regular, proj, tmp_path, spoil, reason):
    spoil(Path(shutil.copy(proj.database, tmp_path / "bad.db")))
    done = regular.proj_ign("db", "patch", "--from", tmp_path / "bad.db", "--output", tmp_path / "out", status=1)
    assert "bad.db" in done.stderr and any(words in done.stderr for words in reason.split("|"))
    assert not (tmp_path / "out").exists()


def test_the_sql_is_one_transaction_even_in_a_shell_that_carries_on(regular, proj, tmp_path):
    database = Path(shutil.copy(proj.database, tmp_path / "future.db"))
    set_metadata("DATABASE.LAYOUT.VERSION.MINOR", 99)(database)
    before = content(database)
    done = regular.run("sqlite3", database, input=regular.proj_ign("db", "sql").stdout, status=1)
    assert "has changed nothing" in done.stderr and content(database) == before


def test_projs_own_folder_is_never_written(regular, proj, tmp_path):
    database = Path(shutil.copy(proj.database, tmp_path / "proj.db"))
    assert "never altered" in regular.proj_ign("db", "patch", "--from", database, "--output", tmp_path, status=2).stderr
    assert database.read_bytes() == proj.database.read_bytes()
