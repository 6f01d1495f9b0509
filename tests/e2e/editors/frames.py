"""Circé's points in each system, and the ground just around them."""
import cmath
import math
from functools import cache
from typing import NamedTuple

from osgeo import osr

from archive import NEW, OLD, system_of

MILLIMETRE = 0.001


class Vertex(NamedTuple):
    """One of Circé's points, or a place a few metres from it in Lambert II étendu."""
    point: int
    east: float = 0
    north: float = 0

    @property
    def z(self):
        """Low, or a marker: Circé's results are for a height of 0, and 100 m moves them by a millimetre."""
        return -9999 if self.point == 8 else self.point * 0.25 - 5

    @property
    def m(self):
        return self.point * 0.5


@cache
def transformation(source, target):
    return osr.CoordinateTransformation(system_of(f"EPSG:{source}"), system_of(f"EPSG:{target}"))


class Frame:
    """A system. An `edited` document is as `migrate` writes it. With `urn`, it has been in a latitude-first system."""

    def __init__(self, code, places, edited=True, urn=False):
        self.code, self.places, self.edited, self.urn = code, places, edited, urn
        self.geographic = code == 4171
        self.metre = 1 / 111_000 if self.geographic else 1
        self.decimals = 9 if self.geographic else 4 if edited else 3

    @cache
    def at(self, vertex):
        """Over a few metres, any route from NTF gives the same step to a fraction of a millimetre."""
        (x, y), route = OLD[vertex.point], transformation(27572, self.code)
        start, end = route.TransformPoint(x, y), route.TransformPoint(x + vertex.east, y + vertex.north)
        return tuple(place + (end[axis] - start[axis]) for axis, place in enumerate(self.places[vertex.point]))

    def step(self, vertex):
        """What a metre to the east becomes, as a complex number."""
        return complex(*self.at(Vertex(vertex.point, 1))) - complex(*self.places[vertex.point])

    def scaled(self, vertex, length):
        return length * abs(self.step(vertex))

    def turned(self, vertex, degrees):
        return degrees + math.degrees(cmath.phase(self.step(vertex)))


SOURCE = Frame(27572, OLD, edited=False)
LAMBERT_93 = Frame(2154, NEW)
DEGREES = Frame(4171, [transformation(2154, 4171).TransformPoint(*place)[:2] for place in NEW], urn=True)
