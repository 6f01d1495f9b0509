"""Which French system an old definition is, by what it computes rather than by its name.

It follows plugin/registry/figures.cpp, on the table that the build makes from the registry.
"""
from __future__ import annotations

import math
import re
import sqlite3
import unicodedata
from contextlib import closing
from pathlib import Path
from typing import Any, NamedTuple, Sequence

from osgeo import osr

from .proj_ign.bundle import read_json

ROUNDED_SHIFT = 0.9  # metres that a shift may lose when a program rounds it to the metre
OVERHANG = 3  # degrees by which the middle of a layer may lie outside its system
ARC_SECOND = math.radians(1 / 3600)


class Match(NamedTuple):
    code: str
    worst: float  # metres between the definition's coordinates and the system's


def key_of(name: str) -> str:
    return re.sub("[^a-z0-9]", "", unicodedata.normalize("NFKD", name.removeprefix("D_")).lower())


def shifted(place: Sequence[float], shift: Sequence[float]) -> list[float]:
    turn = [ARC_SECOND * angle for angle in shift[3:6]]
    return [shift[i] + place[i] * (1 + shift[6] * 1e-6) + turn[i - 2] * place[i - 1] - turn[i - 1] * place[i - 2]
            for i in range(3)]


class Definition:
    """Raises ValueError or RuntimeError for one that is not to be compared."""

    def __init__(self, wkt: str) -> None:
        system = osr.SpatialReference()
        if system.ImportFromWkt(wkt) or system.IsCompound() or not (system.IsProjected() or system.IsGeographic()):
            raise ValueError(wkt)
        self.is_projected = bool(system.IsProjected())
        self.axes = system.GetSemiMajor(), system.GetSemiMinor()
        self.unit = system.GetLinearUnits() if self.is_projected else math.degrees(system.GetAngularUnits())
        datum = re.search(r'\b(?:DATUM|ENSEMBLE)\["([^"]*)"', wkt)
        self.datum = datum[1] if datum else ""
        meridian = re.search(r'\bPRIMEM\["[^"]*",([^,\]]+)(?:,\s*ANGLEUNIT\["[^"]*",([^,\]]+))?', wkt)
        self.meridian = float(meridian[1]) * math.degrees(float(meridian[2] or math.radians(1))) if meridian else 0
        self.shift = self.shift_of(system, wkt)
        self.steps = [word for word in system.ExportToProj4().split()
                      if not word.startswith(("+towgs84", "+nadgrids", "+type", "+no_defs", "+wktext"))]

    def shift_of(self, system: Any, wkt: str) -> Sequence[float] | None:
        shift: Sequence[float] = ()
        if wkt.startswith("BOUNDCRS"):
            if not system.HasTOWGS84():
                raise ValueError("a grid of the user's own")
            shift = system.GetTOWGS84()
        elif re.match(r"(D_)?MIF[ _]999+,", self.datum):  # MapInfo's datum, ellipsoid and shift, kept as a name
            shift = [*map(float, self.datum.split(",")[2:9]), *[0.0] * 7][:7]
        # Zeros are what programs write when they do not know.
        return shift if any(shift) else None

    def project(self, points: Sequence[Sequence[float]], backwards: bool = False) -> list[Sequence[float]]:
        """From degrees of longitude from Greenwich, and of latitude."""
        options = osr.CoordinateTransformationOptions()
        steps = (["+inv", *self.steps, "+step +proj=unitconvert +xy_in=rad +xy_out=deg"] if backwards else
                 ["+proj=unitconvert +xy_in=deg +xy_out=rad +step", *self.steps])
        options.SetOperation(" ".join(["+proj=pipeline +step", *steps]))
        transformation = osr.CreateCoordinateTransformation(None, None, options)
        if transformation is None or not self.steps:
            raise ValueError(steps)
        return [point[:2] for point in transformation.TransformPoints([tuple(point[:2]) for point in points])]

    def gaps(self, system: Any) -> list[float]:
        if not self.is_projected:
            turn = math.radians(abs(self.meridian - system["meridian"]))
            return [turn * system["axes"][0] if math.isclose(self.unit, system["unit"], abs_tol=1e-4) else math.inf]
        try:
            found = self.project(system["samples"])
        except RuntimeError:
            return [math.inf]
        return [math.dist(point, sample[2:]) for point, sample in zip(found, system["samples"])]


class Table:
    def __init__(self, database: Path) -> None:
        self.database = database
        table = read_json(Path(__file__).with_name("systems.json"))
        self.systems = table["systems"]
        self.frames: dict[str, str] = table["frames"]
        self.middles: dict[str, list[float]] = table["middles"]
        self.exact_gap: float = table["exact_gap"]
        self.rounding_gap: float = table["rounding_gap"]
        self.stand_in_gap: float = table["stand_in_gap"]

    def frames_named(self, name: str) -> set[str | None]:
        """Empty if the name is not that of any datum. None stands for a foreign one."""
        key = key_of(name)
        if not key or key.startswith("unknown"):
            return set()
        with closing(sqlite3.connect(self.database)) as database:
            rows = database.execute("""
                WITH spelling (auth_name, code, text) AS (
                  SELECT auth_name, code, replace(name, ' ensemble', '') FROM geodetic_datum
                  UNION SELECT auth_name, code, name FROM geodetic_datum
                  UNION SELECT auth_name, code, alt_name FROM alias_name WHERE table_name = 'geodetic_datum')
                SELECT text, auth_name || ':' || code FROM spelling JOIN geodetic_datum USING (auth_name, code)
                WHERE name NOT LIKE 'Not specified%' AND auth_name NOT IN ('ESRI', 'PROJ')""").fetchall()
        return {self.frames.get(code) for text, code in rows if key_of(text) == key}

    def compare(self, definition: Definition, system: Any, named: set[str | None]) -> Match | None:
        ellipsoid_gap = max(abs(one - other) for one, other in zip(definition.axes, system["axes"]))
        if bool(system["samples"]) != definition.is_projected or ellipsoid_gap >= self.rounding_gap:
            return None
        if definition.shift is not None:
            moved = shifted(system["shifts"]["place"], definition.shift)
            limit = ROUNDED_SHIFT if all(part == round(part) for part in definition.shift) else self.exact_gap
            if all(math.dist(moved, published) > limit for published in system["shifts"]["moved"]):
                return None
        if named:
            # Lambert-93 is French whatever satellite datum it is said to be on: GDAL reads MapInfo's 999 as NAD83.
            is_decided = system["frame"] in named or (system["is_french_projection"] and system["is_satellite_frame"])
        else:
            # Figures that other countries share, such as UTM on Hayford's ellipsoid, decide nothing.
            is_decided = definition.shift is not None or system["is_french_projection"]
        if not is_decided:
            return None
        gaps = definition.gaps(system)
        is_stand_in = ellipsoid_gap > self.exact_gap and sum(gaps) / len(gaps) <= self.stand_in_gap
        is_rounded = all(gap <= self.rounding_gap for gap in gaps)
        return Match(system["code"], max(gaps)) if is_rounded or is_stand_in else None

    def match(self, wkt: str, middle: Sequence[float] | None = None) -> Match | None:
        """`wkt` is WKT 2, and `middle` is where the data lies, in its own coordinates."""
        try:
            definition = Definition(wkt)
            named = self.frames_named(definition.datum)
            found = [(match, system) for system in self.systems for match in [self.compare(definition, system, named)]
                     if match]
            found = [each for each in found if each[1]["frame"] in named] or found
            if len({system["frame"] for _, system in found}) != 1:
                return None
            # The table has the mainland's systems and EPSG's codes first.
            match, system = min(found, key=lambda each: max(each[0].worst, self.exact_gap))
            return match if middle is None or holds(system, definition, middle) else None
        except (ValueError, RuntimeError):
            return None


def holds(system: Any, definition: Definition, point: Sequence[float]) -> bool:
    longitude, latitude = (definition.project([point], backwards=True)[0] if definition.is_projected else
                           (point[0] * definition.unit + definition.meridian, point[1] * definition.unit))
    return lies_in(system["areas"], longitude, latitude)


def lies_in(areas: Sequence[Sequence[float]], longitude: float, latitude: float) -> bool:
    return any((longitude - west + OVERHANG) % 360 <= east - west + 2 * OVERHANG
               and south - OVERHANG <= latitude <= north + OVERHANG for west, south, east, north in areas)
