"""What the package carries: the patch, the grids and the known points. pack.py puts them in place."""
from __future__ import annotations

import json
import math
import os
import pkgutil
from pathlib import Path
from typing import Any, NamedTuple, Sequence

from .errors import ActivationError

HERE = Path(__file__).resolve().parent
MILLIMETRE = 0.001


class KnownPoint(NamedTuple):
    source: str
    target: str
    given: tuple[float, ...]
    result: tuple[float, ...]
    is_telling: bool  # stock PROJ misses it

    def check(self, client: str, found: Sequence[float]) -> None:
        error = math.dist(found[:2], self.result)
        if not error <= MILLIMETRE:
            raise ActivationError(
                "{client} does not give IGN's answer from {source} to {target}: it is {error} m off. "
                "Restart the program, so that proj-ign comes before the first transformation.",
                client=client, source=self.source, target=self.target, error=f"{error:.3f}")


def incomplete(file: Path) -> ActivationError:
    return ActivationError("{file} is missing or damaged. Install proj-ign again.", file=file)


def read_json(file: Path) -> Any:
    try:
        return json.loads(file.read_bytes())
    except (OSError, ValueError):
        raise incomplete(file) from None


def read_contents() -> Any:
    """Through the loader, since under `proj-ign run` the package is in an archive."""
    try:
        return json.loads(pkgutil.get_data(__package__, "contents.json") or b"")
    except (OSError, ValueError):
        raise incomplete(HERE / "contents.json") from None


def installed_grid_folder() -> Path:
    """Where `proj-ign grid install` writes."""
    home = os.environ.get("XDG_DATA_HOME", "")
    return Path(home if os.path.isabs(home) else os.path.expanduser("~/.local/share"), "proj-ign", "grids")


class Bundle:
    def __init__(self) -> None:
        contents = read_contents()
        self.version: str = contents["version"]
        self.folder = Path(os.path.normpath(HERE / contents["folder"]))
        self.points = [KnownPoint(**{**point, **{key: tuple(map(float, point[key].split()))
                                                 for key in ("given", "result")}})
                       for point in contents["known_points"]]
        self.telling_point = next(point for point in self.points if point.is_telling)
        # Without one of its grids, PROJ would quietly take a worse route.
        for name, size in contents["sizes"].items():
            if not (self.folder / name).is_file() or (self.folder / name).stat().st_size != size:
                raise incomplete(self.folder / name)

    def grid_folders(self) -> list[Path]:
        """The installed grids override the bundled ones."""
        return [folder for folder in (installed_grid_folder(), self.folder / "grids") if os.path.isdir(folder)]

    def grids(self) -> dict[str, Path]:
        """By file name."""
        return {file.name: file for folder in reversed(self.grid_folders()) for file in folder.glob("proj_ign_*")}

    def patch(self) -> str:
        """The transaction that `proj-ign db sql` prints."""
        def quoted(text: str) -> str:
            return "'" + text.replace("'", "''") + "'"

        names = sorted(name[len("proj_ign_"):-len(".tif")] for name in self.grids() if name.endswith(".tif"))
        return "\n".join([
            "BEGIN;", f"CREATE TEMP TABLE option AS SELECT {quoted(self.version)} AS version;",
            "CREATE TEMP TABLE installed (grid TEXT);",
            *(f"INSERT INTO installed VALUES ({quoted(name)});" for name in names),
            (self.folder / "registry.sql").read_text(encoding="utf-8"), "COMMIT;"])
