"""Makes pyproj, GeoPandas, rasterio, Fiona, pyogrio and osgeo give the coordinates of IGN's Circé.

    import proj_ign
    proj_ign.activate()

proj-ign is independent of IGN.
"""
# `proj-ign run` imports this module into every Python, so what is slow to import waits until it is needed.
from __future__ import annotations

from . import hook
from .errors import ActivationError

__all__ = ["activate", "ActivationError"]


def activate() -> list[str]:
    """Switches the packages that are imported, and returns their names. The others are switched as they are imported.

    Each is then tried on a known point. Raises ActivationError, here or from the later import, if one cannot be
    switched. Transformers that already exist keep their old answers.
    """
    from .packages import Switchboard
    switchboard = Switchboard()
    names = switchboard.switch_imported()
    hook.install(switchboard.switch)
    return names
