"""Whether two CRSs really differ, and which of them a layer's coordinates can be in."""
from __future__ import annotations

import math
import re
from typing import Any, NamedTuple, Sequence

from qgis.core import QgsCoordinateReferenceSystem, QgsCoordinateTransformContext, QgsCsException, QgsPointXY

from .definitions import Table, lies_in
from .layers import WKT2, has_true_code
from .operations import METRES_PER_DEGREE, moved

WORLD = "EPSG:4326"
PLANE = re.compile(r'(?P<compound>COMPOUNDCRS\["(?:[^"]|"")*",)?(BOUNDCRS\[SOURCECRS\[)?(PROJ|GEOG)CRS\[')
TOKEN = re.compile(r'"[^"]*"|[][]')


class System(NamedTuple):
    crs: Any  # the true CRS, for an old definition
    plane: Any  # the same without its heights
    french_code: str  # the same for every spelling of a French system, and empty for any other system
    areas: Sequence[Sequence[float]]  # west, south, east and north; none for a definition of the user's own

    @property
    def name(self) -> str:
        return str(self.crs.authid() or self.crs.description())


def revived(crs: Any) -> Any:
    """QGIS opens a project's rasters in threads, and a CRS that one of them made loses its WKT when it ends."""
    if crs.toWkt(WKT2):
        return crs
    return QgsCoordinateReferenceSystem(crs.authid() or f"PROJ:{crs.toProj()}")


def plane_of(crs: Any) -> Any:
    """None for a CRS that is not a map's, such as the local one that a file gets when it has no system."""
    wkt = crs.toWkt(WKT2)
    start = PLANE.match(wkt)
    if start is None:
        return None
    if not start["compound"]:
        return crs
    # QGIS 3.22 cannot split a compound CRS.
    depth = 0
    for token in TOKEN.finditer(wkt, start.end("compound")):
        depth += {"[": 1, "]": -1}.get(token[0], 0)
        if token[0] == "]" and depth == 0:
            return QgsCoordinateReferenceSystem.fromWkt(wkt[start.end("compound"):token.end()])
    return None


class Systems:
    """Remembers its answers, as a project has many layers and few systems."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self.areas = {system["code"]: system["areas"] for system in table.systems}
        self.known: dict[str, System | None] = {}
        self.pairs: dict[tuple[str, str], tuple[System, System] | None] = {}

    def at_odds(self, one: Any, other: Any) -> tuple[System, System] | None:
        """The two systems, if either is French and they put the same coordinates in different places."""
        if not one.isValid() or not other.isValid() or one == other:
            return None
        one, other = revived(one), revived(other)
        key = one.toWkt(WKT2), other.toWkt(WKT2)
        if key not in self.pairs:
            first, second = self.system_of(one), self.system_of(other)
            self.pairs[key] = (first, second) if first and second and self.differ(first, second) else None
        return self.pairs[key]

    def system_of(self, crs: Any) -> System | None:
        wkt = crs.toWkt(WKT2)
        if wkt not in self.known:
            self.known[wkt] = self.identify(crs)
        return self.known[wkt]

    def identify(self, crs: Any) -> System | None:
        plane = plane_of(crs)
        if plane is None or not plane.isValid():
            return None
        match = self.table.match(plane.toWkt(WKT2))
        if match is None:
            box = crs.bounds()
            west, east = box.xMinimum(), box.xMaximum()
            is_known = box.yMinimum() < box.yMaximum()
            areas = [(west, box.yMinimum(), east if west < east else east + 360, box.yMaximum())] if is_known else []
            return System(crs, plane, crs.authid() if is_known and crs.authid() in self.table.middles else "", areas)
        true_crs = QgsCoordinateReferenceSystem(match.code)
        if has_true_code(crs) or not true_crs.isValid():
            return System(crs, plane, match.code, self.areas[match.code])
        return System(true_crs if plane is crs else crs, true_crs, match.code, self.areas[match.code])

    def differ(self, one: System, other: System) -> bool:
        if one.french_code == other.french_code:  # two spellings, or two foreign systems
            return False
        french, other = (one, other) if one.french_code else (other, one)
        # RGF93 and WGS 84 give the same numbers. So do a system and its projection on an unknown datum.
        west, south, east, north = french.areas[0]
        context = QgsCoordinateTransformContext()
        for part in 0.4, 0.6:
            place = QgsPointXY(math.remainder(west + part * (east - west), 360), south + part * (north - south))
            try:
                point = moved(place, QgsCoordinateReferenceSystem(WORLD), french.plane, context)
                gap = point.distance(moved(point, french.plane, other.plane, context))
            except QgsCsException:
                return True
            if not gap * (METRES_PER_DEGREE if french.plane.isGeographic() else 1) <= self.table.exact_gap:
                return True
        return False


def fits(point: Any, system: System, rival: System) -> bool:
    """A definition without an area of use is expected to serve the same region as its rival."""
    try:
        place = moved(point, system.plane, QgsCoordinateReferenceSystem(WORLD), QgsCoordinateTransformContext())
    except QgsCsException:
        return False
    return abs(place.x()) <= 360 and lies_in(system.areas or rival.areas, place.x(), place.y())
