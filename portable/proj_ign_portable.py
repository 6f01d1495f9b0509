"""Gives QGIS IGN's answers: patches a copy of its proj.db, and writes a launcher that starts QGIS on that copy.

Everything is written beside this file. QGIS fixes PROJ's search path before it reads its own settings, and on Windows
it resets PROJ_DATA. So the launcher moves PROJ's user directory, which is searched first.
"""
from __future__ import annotations

import argparse
import os
import re
import shlex
import shutil
import sqlite3
import sys
import tempfile
from contextlib import closing
from pathlib import Path
from typing import Sequence

__all__ = ["install", "uninstall", "check", "Refusal"]

HERE = Path(__file__).resolve().parent
DATA = HERE / "qgis-proj-data"
# Kept so that the launcher can tell, with no Python at hand, that QGIS has been upgraded.
UNPATCHED = "unpatched.db"
VARIABLE = "PROJ_USER_WRITABLE_DIRECTORY"
STALE = "QGIS has changed, or a folder has moved. Start QGIS the usual way, and run proj_ign_portable.install again."
WINDOWS = sys.platform == "win32"
LAUNCHER = HERE / ("QGIS-IGN" + {"win32": ".bat", "darwin": ".command"}.get(sys.platform, ".sh"))


class Refusal(Exception):
    """Nothing has changed, and the message says why."""


def batch_launcher(program: Path, stock: Path) -> str:
    def quoted(text: object) -> str:
        return '"' + str(text).replace("%", "%%") + '"'

    lines = ["@echo off", "setlocal DisableDelayedExpansion", "chcp 65001 >nul",
             f"if not exist {quoted(program)} goto stale",
             f"if not exist {quoted(DATA / 'proj.db')} goto stale",
             f"fc /b {quoted(stock)} {quoted(DATA / UNPATCHED)} >nul 2>&1 || goto stale",
             "set " + quoted(f"{VARIABLE}={DATA}"),
             f'start "" {quoted(program)} %*', "exit /b 0",
             ":stale", f"echo {STALE}", "pause", "exit /b 1"]
    return "".join(line + "\r\n" for line in lines)


def shell_launcher(program: Path, stock: Path) -> str:
    def words(*items: object) -> str:
        return " ".join(shlex.quote(str(item)) for item in items)

    # `open` hands on our environment, and adds the one that the bundle declares.
    bundle = next((folder for folder in program.parents if folder.suffix == ".app"), None)
    start = words("open", "-n", "-a", bundle) if bundle and sys.platform == "darwin" else words(program)
    lines = ["#!/bin/sh",
             f"if ! [ -x {words(program)} ] || ! [ -f {words(DATA / 'proj.db')} ] ||",
             f"  ! cmp -s {words(stock, DATA / UNPATCHED)}; then",
             f"  echo {words(STALE)} >&2", "  exit 1", "fi",
             f"export {VARIABLE}={words(DATA)}", f'exec {start} "$@"']
    return "".join(line + "\n" for line in lines)


def qgis_search_path() -> list[Path]:
    try:
        from qgis.core import QgsProjUtils  # type: ignore
    except ImportError:
        raise Refusal("this is not QGIS's Python: use its console, or name its proj.db and its program") from None
    return [Path(folder) for folder in QgsProjUtils.searchPaths()]


def qgis_program() -> Path:
    from qgis.core import QgsApplication
    if QgsApplication.instance() is None:
        raise Refusal("QGIS is not running: use its Python console, or name its proj.db and its program")
    return Path(QgsApplication.applicationFilePath())


def first_database(folders: Sequence[Path]) -> Path:
    for folder in folders:
        if (folder / "proj.db").is_file():
            return folder / "proj.db"
    raise Refusal("no proj.db in " + ", ".join(map(str, folders)))


def user_directory() -> Path:
    """The folder that the launcher takes PROJ away from."""
    default = Path.home() / ("Library/Application Support" if sys.platform == "darwin" else ".local/share")
    parent = os.environ.get("LOCALAPPDATA" if WINDOWS else "XDG_DATA_HOME") or default
    return Path(os.environ.get(VARIABLE) or Path(parent, "proj"))


def refuse_under_launcher() -> None:
    if user_directory() == DATA:
        raise Refusal(f"this QGIS was started by {LAUNCHER.name} and is using its files: start QGIS the usual way")


def refuse_unusable_folder() -> None:
    # PROJ takes the variable for UTF-8, and Windows hands it over in the local code page.
    if WINDOWS and not str(HERE).isascii():
        raise Refusal(rf"{HERE}: PROJ cannot read a path with accents: move this folder, say to C:\Users\Public")
    if os.pathsep in str(HERE):
        raise Refusal(f"{HERE}: a search path cannot hold '{os.pathsep}': rename or move this folder")


def grids_for(sql: str) -> list[Path]:
    """The files of the grids that the patch counts on. Without one, PROJ would quietly take a worse route."""
    names = re.findall(r"^INSERT INTO installed VALUES \('(.+)'\);$", sql, re.MULTILINE)
    if not names or not sql.endswith("COMMIT;\n"):
        raise Refusal("proj-ign.sql is incomplete: extract the whole zip again")
    files = [HERE / "grids" / f"proj_ign_{name}.tif" for name in names]
    for file in files:
        if not file.is_file():
            raise Refusal(f"{file} is missing: extract the whole zip again")
    return files


def patch(copy: Path, sql: str, stock: Path) -> None:
    with closing(sqlite3.connect(str(copy), isolation_level=None)) as database:
        try:
            soundness = database.execute("PRAGMA quick_check(1)").fetchone()[0]
            if soundness != "ok":
                raise Refusal(f"{stock} is damaged: {soundness}")
            metadata = dict(database.execute("SELECT key, value FROM metadata"))
        except sqlite3.Error as error:
            raise Refusal(f"{stock} is damaged, or is not a PROJ database: {error}") from None
        try:
            database.executescript("PRAGMA temp_store = MEMORY; PRAGMA journal_mode = MEMORY;" + sql)
        except sqlite3.Error as error:
            layout = ".".join(str(metadata.get(f"DATABASE.LAYOUT.VERSION.{part}", "?")) for part in ("MAJOR", "MINOR"))
            raise Refusal(f"{stock} (layout {layout}) cannot be patched: it needs to be a whole proj.db, from PROJ 8.2 "
                          f"on, and no newer than this zip. SQLite {sqlite3.sqlite_version} says: {error}") from None


def bring(files: Sequence[Path], folder: Path) -> None:
    for file in files:
        if (folder / file.name).exists():
            continue
        try:
            os.link(file.resolve(), folder / file.name)
        except OSError:
            shutil.copyfile(file, folder / file.name)


def own_files() -> list[Path]:
    """The user's grids and proj.ini, which must stay in PROJ's sight. Its databases are written to, so not shared."""
    return [file for file in user_directory().glob("*") if file.is_file() and file.suffix != ".db"]


def install(database: str | Path | None = None, program: str | Path | None = None) -> None:
    """Patches a copy of `database` and writes a launcher for `program`: by default, those of the running QGIS."""
    refuse_under_launcher()
    refuse_unusable_folder()
    stock = Path(database or first_database(qgis_search_path())).absolute()
    qgis = Path(program or qgis_program()).absolute()
    for file in stock, qgis:
        if not file.is_file():
            raise Refusal(f"{file}: no such file")
    if DATA in stock.resolve().parents:
        raise Refusal(f"{stock} is about to be replaced: name QGIS's own proj.db")

    try:
        sql = (HERE / "proj-ign.sql").read_text(encoding="utf-8")
        with tempfile.TemporaryDirectory(prefix="unfinished-", dir=HERE) as scratch:
            data, launcher = Path(scratch, "new"), Path(scratch, "launcher")
            data.mkdir()
            shutil.copyfile(stock, data / UNPATCHED)
            shutil.copyfile(data / UNPATCHED, data / "proj.db")
            patch(data / "proj.db", sql, stock)
            bring(grids_for(sql) + own_files(), data)
            launcher.write_bytes((batch_launcher if WINDOWS else shell_launcher)(qgis, stock).encode())
            launcher.chmod(0o755)
            if DATA.exists():
                DATA.rename(Path(scratch, "old"))
            data.rename(DATA)
            launcher.replace(LAUNCHER)
    except (OSError, UnicodeError) as error:
        raise Refusal(f"cannot install in {HERE} (close any QGIS that {LAUNCHER.name} started): {error}") from None
    print(f"Patched a copy of {stock}.\nClose QGIS, and start it with {LAUNCHER}")


def uninstall() -> None:
    """Removes all that `install` wrote."""
    refuse_under_launcher()
    try:
        if DATA.exists():
            shutil.rmtree(DATA)
        if LAUNCHER.exists():
            LAUNCHER.unlink()
    except OSError as error:
        raise Refusal(f"cannot remove everything (close any QGIS that {LAUNCHER.name} started): {error}") from None
    print(f"Removed the launcher and the patched copy. You may delete {HERE}")


def check() -> bool:
    """Tells whether the running QGIS gives IGN's answers, by a point that stock PROJ misses by 0.6 m."""
    database = first_database(qgis_search_path())
    from qgis.core import QgsCoordinateReferenceSystem, QgsCoordinateTransform, QgsCoordinateTransformContext
    systems = QgsCoordinateReferenceSystem("EPSG:2987"), QgsCoordinateReferenceSystem("EPSG:4467")
    saint_pierre = QgsCoordinateTransform(*systems, QgsCoordinateTransformContext()).transform(562355.43, 5180552.73)
    by_circe = 562596.2775, 5181043.2135
    active = bool(saint_pierre.distance(*by_circe) < 0.001)
    print(f"This QGIS gives IGN's answers, from {database}" if active else
          f"This QGIS does NOT give IGN's answers. It uses {database}: run install(), then start it with {LAUNCHER}")
    return active


def main() -> None:
    parser = argparse.ArgumentParser(description="Gives QGIS IGN's answers. See README.md.")
    commands = parser.add_subparsers(dest="command", required=True)
    installing = commands.add_parser("install", help="patch a copy of proj.db, and write the launcher")
    installing.add_argument("--from", dest="database", required=True, metavar="PROJ_DB", help="QGIS's own proj.db")
    installing.add_argument("--program", required=True, help="what the launcher starts")
    commands.add_parser("uninstall", help="remove the copy and the launcher")
    arguments = parser.parse_args()
    try:
        if arguments.command == "install":
            install(arguments.database, arguments.program)
        else:
            uninstall()
    except Refusal as refusal:
        sys.exit(f"{parser.prog}: {refusal}")


if __name__ == "__main__":
    main()
