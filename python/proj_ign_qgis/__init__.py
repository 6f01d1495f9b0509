"""The QGIS plugin. Its zip also holds the package proj_ign, and the table of French systems."""
from __future__ import annotations

from typing import Any


def classFactory(iface: Any) -> object:
    from .plugin import Plugin
    return Plugin(iface)
