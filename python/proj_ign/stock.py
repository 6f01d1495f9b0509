"""PROJ's data as a client would find it without proj-ign, whose `run` and `env` change PROJ_DATA."""
from __future__ import annotations

import os
from pathlib import Path
from typing import NamedTuple, Sequence

from .errors import ActivationError

# Set by tools/lib/patch/environment.cpp, and by the QGIS plugin.
OWN_DATA = "PROJ_IGN_OWN_DATA"
USER_DATA = "PROJ_IGN_USER_DATA"
STOCK_DATABASE = "PROJ_IGN_STOCK_DATABASE"


def folders_of(text: str) -> list[Path]:
    return [Path(folder) for folder in text.split(os.pathsep) if folder]


class Stock(NamedTuple):
    database: Path
    folders: list[Path]  # the whole search path
    is_served: bool  # PROJ_DATA already leads this client to a patched copy of that database


def find_stock(client: str, current: Sequence[Path], bundled: Sequence[Path], beside: Sequence[Path]) -> Stock:
    """From the client's search path, the folders in its wheel, and those beside its library."""
    def holds_database(folder: Path) -> bool:
        return os.path.isfile(folder / "proj.db")

    ours = folders_of(os.environ.get(OWN_DATA, ""))[:1]
    is_redirected = any(folder in ours for folder in current)
    folders = [folder for folder in current if folder not in ours]
    served = os.environ.get(STOCK_DATABASE, "") if is_redirected else ""
    if is_redirected:
        folders += folders_of(os.environ.get(USER_DATA, ""))
    # A wheel's PROJ may be unable to read any database but its own.
    candidates = [*bundled, *folders, *beside, *([Path(served).parent] if served else [])]
    home = next(filter(holds_database, candidates), None)
    if home is None:
        raise ActivationError("The proj.db of {client} is not in {folders}. Set PROJ_DATA to the folder that holds it.",
                              client=client, folders=os.pathsep.join(map(str, candidates)))
    database = home / "proj.db"
    is_served = (os.path.isfile(served) and database.samefile(served) and holds_database(ours[0])
                 and next(filter(holds_database, current)) == ours[0])
    if home in bundled:
        folders.insert(0, home)
    return Stock(database, list(dict.fromkeys([*folders, home])), is_served)
