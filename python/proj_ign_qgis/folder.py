"""Fills the folder of the patched database, which GDAL's programs then get as their PROJ_DATA."""
from __future__ import annotations

import filecmp
import os
import shutil
from pathlib import Path
from typing import Iterable, Sequence


def copy_grids(grids: Iterable[Path], folder: Path) -> None:
    """They are copied, because Windows cannot remove or upgrade a plugin whose files are open."""
    for grid in grids:
        copy = folder / grid.name
        if not copy.exists() or not filecmp.cmp(grid, copy):
            part = folder / f".part-{os.getpid()}"
            shutil.copy2(grid, part)
            part.replace(copy)


def link_files(others: Sequence[Path], folder: Path) -> bool:
    """Some clients take PROJ_DATA for a single folder. False where there are no links, as on most Windows."""
    files = {file.name: file.absolute() for other in reversed(others) if os.path.isdir(other)
             for file in other.glob("*") if file.suffix != ".db"}
    try:
        for name, file in files.items():
            link = folder / name
            if link.is_symlink() and not link.exists():
                link.unlink()
            if not os.path.lexists(link):
                link.symlink_to(file)
    except OSError:
        return False
    return True
