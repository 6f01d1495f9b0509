"""Patched copies of proj.db, each in a folder that is named after the stock database and the patch."""
from __future__ import annotations

import atexit
import math
import os
import sys
import zlib
from contextlib import closing, suppress
from functools import lru_cache
from pathlib import Path

from .errors import ActivationError

OLDEST_SQLITE = (3, 35)


@lru_cache(maxsize=None)
def default_cache() -> Path:
    """The user's cache, or a folder that lasts as long as the process if that cannot be written."""
    home = os.environ.get("XDG_CACHE_HOME", "")
    if not os.path.isabs(home):
        usual = {"win32": os.environ.get("LOCALAPPDATA", "~/AppData/Local"), "darwin": "~/Library/Caches"}
        home = os.path.expanduser(usual.get(sys.platform, "~/.cache"))
    with suppress(OSError):
        if os.path.isabs(home):
            folder = Path(home, "proj-ign")
            folder.mkdir(parents=True, exist_ok=True)
            if os.access(folder, os.W_OK):
                return folder
    import shutil
    import tempfile
    scratch, owner = tempfile.mkdtemp(prefix="proj-ign-"), os.getpid()
    atexit.register(lambda: shutil.rmtree(scratch, ignore_errors=True) if os.getpid() == owner else None)
    return Path(scratch)


def is_whole(file: Path) -> bool:
    """A SQLite file's header gives its size, which a copy cut short by a power failure does not have."""
    try:
        with open(file, "rb") as stream:
            header = stream.read(32)
        page_size, pages = int.from_bytes(header[16:18], "big"), int.from_bytes(header[28:32], "big")
        return pages > 0 and file.stat().st_size == pages * (65536 if page_size == 1 else page_size)
    except OSError:
        return False


def apply_patch(copy: Path, sql: str, stock: Path) -> None:
    import sqlite3
    if sqlite3.sqlite_version_info < OLDEST_SQLITE:
        raise ActivationError("This Python has SQLite {found}, and the patch needs {needed}. Upgrade Python.",
                              found=sqlite3.sqlite_version, needed="%d.%d" % OLDEST_SQLITE)
    with closing(sqlite3.connect(copy, isolation_level=None)) as database:
        # Not every build of SQLite has the mathematical functions.
        database.create_function("sqrt", 1, lambda value: None if value is None else math.sqrt(value))
        try:
            soundness = database.execute("PRAGMA quick_check(1)").fetchone()[0]
            if soundness != "ok":
                raise sqlite3.DatabaseError(soundness)
            metadata = dict(database.execute("SELECT key, value FROM metadata"))
        except sqlite3.Error as error:
            raise ActivationError("{file} is damaged, or is not a PROJ database ({cause}). Install PROJ's data again.",
                                  file=stock, cause=error) from None
        try:
            database.executescript("PRAGMA temp_store = MEMORY; PRAGMA journal_mode = MEMORY;" + sql)
        except sqlite3.Error as error:
            layout = ".".join(str(metadata.get(f"DATABASE.LAYOUT.VERSION.{part}", "?")) for part in ("MAJOR", "MINOR"))
            raise ActivationError(
                "{file}, of layout {layout}, cannot be patched ({cause}). "
                "Use a whole proj.db of PROJ 8.2 or later, or a newer proj-ign.",
                file=stock, layout=layout, cause=error) from None


def patched_folder(stock: Path, sql: str, cache: Path) -> Path:
    """The folder of a patched copy of `stock`. The copy appears whole or not at all, so processes may race for it."""
    try:
        content = stock.read_bytes()
    except OSError as error:
        raise ActivationError("{file} cannot be read ({cause}). Install PROJ's data again.",
                              file=stock, cause=error.strerror) from None
    folder = cache / f"db-{len(content):x}-{zlib.crc32(content):08x}-{zlib.crc32(sql.encode()):08x}"
    if os.pathsep in str(folder):
        raise ActivationError("PROJ cannot use {folder}, whose path holds the character {character}. Rename it.",
                              folder=cache, character=os.pathsep)
    if is_whole(folder / "proj.db"):
        return folder
    import tempfile
    try:
        cache.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix="unfinished-", dir=cache) as scratch:
            copy = Path(scratch, "proj.db")
            copy.write_bytes(content)
            apply_patch(copy, sql, stock)
            folder.mkdir(exist_ok=True)
            copy.replace(folder / "proj.db")
    except OSError as error:
        # On Windows, the winner of a race has the file open, and it cannot be replaced.
        if not is_whole(folder / "proj.db"):
            raise unwritable(cache, error) from None
    return folder


def unwritable(folder: Path, error: OSError) -> ActivationError:
    return ActivationError("proj-ign cannot write in {folder} ({cause}). Make this folder writable.",
                           folder=folder, cause=error.strerror)
