"""Random geometries whose vertices are Circé's points."""
import math
from typing import NamedTuple

from osgeo import ogr

from archive import OLD
from editors.frames import Vertex

# In the order of their codes in WKB.
KINDS = ("Point", "LineString", "Polygon", "MultiPoint", "MultiLineString", "MultiPolygon", "GeometryCollection",
         "CircularString", "CompoundCurve", "CurvePolygon", "MultiCurve", "MultiSurface")
STRAIGHT = KINDS[:7]
# A ring around France, and points well inside it.
BORDER = 13, 1, 12, 20, 45, 44, 42, 13
INLAND = 8, 9, 15, 16, 17, 18, 22, 23, 24, 27, 28, 31, 32, 33
# Each of these arcs bulges by kilometres beyond its three points.
ARCS = (16, 17, 27), (22, 32, 28), (31, 22, 27), (8, 18, 23), (24, 9, 16), (33, 23, 15)


class Shape(NamedTuple):
    """The parts of a point, a line or an arc are vertices. Those of the others are shapes."""
    kind: str
    parts: list

    def vertices(self):
        return [vertex for part in self.parts for vertex in (part.vertices() if isinstance(part, Shape) else [part])]

    def walk(self):
        return [self] + [shape for part in self.parts if isinstance(part, Shape) for shape in part.walk()]


def through(points, kind="LineString"):
    return Shape(kind, [Vertex(point) for point in points])


def ring(random):
    points = random.sample(INLAND, random.randint(3, 6))
    x, y = (sum(OLD[point][axis] for point in points) / len(points) for axis in (0, 1))
    points.sort(key=lambda point: math.atan2(OLD[point][1] - y, OLD[point][0] - x), reverse=random.random() < 0.5)
    return through(points + points[:1])


def draw(random, kind, longest=8, depth=0):
    def some(*kinds):
        return Shape(kind, [draw(random, random.choice(kinds), longest, depth + 1)
                            for _ in range(random.randint(1, 3))])

    match kind:
        case "Point":
            return through([random.randrange(len(OLD))], kind)
        case "LineString":
            points = random.sample(range(len(OLD)), len(OLD))
            return through(points[index % len(OLD)] for index in range(random.randint(2, longest)))
        case "Polygon":
            return Shape(kind, [through(BORDER)] * random.randint(0, 1) + [ring(random)])
        case "CircularString":
            return through(random.choice(ARCS), kind)
        case "CompoundCurve":
            arc = draw(random, "CircularString")
            return Shape(kind, [arc, Shape("LineString", [arc.parts[-1], arc.parts[0]])])
        case "CurvePolygon":
            return Shape(kind, [draw(random, "CompoundCurve")])
        case "MultiCurve":
            return some("LineString", "CircularString", "CompoundCurve")
        case "MultiSurface":
            return some("Polygon", "CurvePolygon")
        case "GeometryCollection":
            return some(*(STRAIGHT if depth < 2 else KINDS[:3]))
    return some(kind.removeprefix("Multi"))


def longest_line(count):
    """A large file has lines that are longer than a block of vertices."""
    return 8 if count < 1000 else 400


def box(shapes, frame, bulges=True):
    """West, south, east and north."""
    places = [frame.at(vertex) for vertex in {vertex for shape in shapes for vertex in shape.vertices()}]
    arcs = [part for shape in shapes for part in shape.walk() if part.kind == "CircularString" and part.parts]
    for arc in arcs * bulges:
        listed = ",".join("{} {}".format(*frame.at(vertex)) for vertex in arc.parts)
        west, east, south, north = ogr.CreateGeometryFromWkt(f"CIRCULARSTRING ({listed})").GetEnvelope()
        places += [(west, south), (east, north)]
    return [extreme(place[axis] for place in places) for extreme in (min, max) for axis in (0, 1)]
