"""The portable zip's script, with cs2cs as the program to launch. desktop/test_qgis.py has QGIS itself."""
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from client_cases import OUESSANT, circe
from portable_zip import PortableZip

CS2CS = Path(shutil.which("cs2cs", path="/usr/bin:/bin"))
STOCK_DATA = CS2CS.resolve().parents[1] / "share/proj"


@pytest.fixture
def bundle(user):
    return PortableZip(user)


@pytest.fixture
def stock(user):
    return Path(shutil.copy(STOCK_DATA / "proj.db", user.home))


def install(bundle, stock, **options):
    return bundle.script("install", "--from", stock, "--program", CS2CS, **options)


def at_ouessant(user, program, **options):
    longitude, latitude, height = OUESSANT.given
    return user.run(program, "-f", "%.4f", OUESSANT.source, OUESSANT.target, input=f"{latitude} {longitude} {height}",
                    **options)


def numbers(done):
    return [float(word) for word in done.stdout.split()]


def alter(database, sql):
    with closing(sqlite3.connect(database)) as connection:
        connection.executescript(sql)


def test_the_zip_holds_its_manual_licences_and_only_tiff_grids(bundle):
    others = {str(file.relative_to(bundle.folder)) for file in bundle.content() if not file.match("proj_ign_*.tif")}
    assert others == {"README.md", "LICENSE", "proj-ign.sql", "proj_ign_portable.py", "grids", "grids/README.md",
                      "grids/catalogue.tsv"}


def test_install_twice_then_undo(user, bundle, stock):
    before, original = bundle.content(), stock.read_bytes()
    install(bundle, stock)
    install(bundle, stock)
    on_the_desktop = shutil.copy(bundle.launcher, user.home)
    assert numbers(at_ouessant(user, on_the_desktop)) == circe(OUESSANT)
    assert numbers(at_ouessant(user, CS2CS))[2] == 100
    bundle.script("uninstall")
    assert bundle.content() == before and stock.read_bytes() == original
    assert "install again" in at_ouessant(user, on_the_desktop, status=1).stderr


def test_the_launcher_gets_past_a_program_that_sets_proj_data(user, bundle, stock):
    install(bundle, stock)
    done = at_ouessant(user, bundle.launcher, env={"PROJ_DATA": str(STOCK_DATA), "PROJ_LIB": str(STOCK_DATA)})
    assert numbers(done) == circe(OUESSANT)


def test_an_upgrade_stops_the_launcher_until_the_next_install(user, bundle, stock):
    install(bundle, stock)
    alter(stock, "UPDATE metadata SET value = 'v99' WHERE key = 'EPSG.VERSION'")
    stopped = at_ouessant(user, bundle.launcher, status=1)
    assert "QGIS has changed" in stopped.stderr and stopped.stdout == ""
    install(bundle, stock)
    assert numbers(at_ouessant(user, bundle.launcher)) == circe(OUESSANT)


def test_the_users_own_grids_stay_in_sight(user, bundle, stock):
    own = user.home / ".local/share/proj"
    own.mkdir(parents=True)
    shutil.copy(STOCK_DATA / "BETA2007.gsb", own / "mine.gsb")
    install(bundle, stock)
    shift = "-f %.9f +proj=longlat +ellps=bessel +nadgrids=mine.gsb +to +proj=longlat +datum=WGS84".split()
    expected = numbers(user.run(CS2CS, *shift, input="10 50"))
    assert expected[:2] != [10, 50] and numbers(user.run(bundle.launcher, *shift, input="10 50")) == expected
    bundle.script("uninstall")
    assert (own / "mine.gsb").exists()


def foreign(file):
    file.unlink()
    alter(file, "CREATE TABLE metadata (key, value)")


@pytest.mark.parametrize("spoil, reason", [
    (Path.unlink, "no such file"),
    (lambda file: file.write_bytes(b""), "not a PROJ database"),
    (lambda file: file.write_text("a text file\n" * 100), "not a PROJ database"),
    (lambda file: file.write_bytes(file.read_bytes()[:3_000_000]), "damaged"),
    (foreign, "(layout ?.?) cannot be patched"),
    (lambda file: alter(file, "UPDATE metadata SET value = 99 WHERE key = 'DATABASE.LAYOUT.VERSION.MINOR'"),
     "(layout 1.99) cannot be patched"),
], ids=["absent", "empty", "text", "cut short", "foreign", "too new"])
def test_a_bad_database_is_refused_and_nothing_written(bundle, stock, spoil, reason):
    before = bundle.content()
    spoil(stock)
    message = install(bundle, stock, status=1).stderr
    assert str(stock) in message and reason in message and "Traceback" not in message
    assert bundle.content() == before


@pytest.mark.parametrize("name, spoil", [
    ("grids/proj_ign_raf20.tif", Path.unlink),
    ("proj-ign.sql", lambda file: file.write_bytes(file.read_bytes()[:-8])),
])
def test_a_zip_half_extracted_leaves_the_last_install_alone(bundle, stock, name, spoil):
    install(bundle, stock)
    spoil(bundle.folder / name)
    before = bundle.content()
    assert "extract the whole zip" in install(bundle, stock, status=1).stderr
    assert bundle.content() == before


def test_a_folder_that_would_split_the_search_path_is_refused(user, stock):
    assert "cannot hold ':'" in install(PortableZip(user, "a:b"), stock, status=1).stderr
