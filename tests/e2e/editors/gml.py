"""GML 2, 3.1 and 3.2, with each way to write coordinates and to name their system."""
from random import Random

from editors.frames import Vertex
from editors.shapes import KINDS, Shape, box, draw, longest_line
from editors.template import bounds, coordinate, hole, joined, near, write_files

URN = r"urn:(?:x-)?ogc:def:crs:EPSG:(?:[\d.]*:)?"
HTTP = r"http://www\.opengis\.net/(?:def/crs/EPSG/0/|gml/srs/epsg\.xml#)"
SPELLINGS = [("EPSG:", "EPSG:"), ("urn:ogc:def:crs:EPSG::", URN), ("http://www.opengis.net/def/crs/EPSG/0/", HTTP),
             ("urn:x-ogc:def:crs:EPSG:", URN), ("http://www.opengis.net/gml/srs/epsg.xml#", HTTP)]
# The attributes of <coordinates>, and what they put between numbers, between vertices and before decimals.
SEPARATORS = [("", ",", " ", "."), (' decimal="," cs=";" ts="|"', ";", "|", ","), (" cs=' ' ts=','", " ", ",", ".")]
NOTES = ["Pré &amp; bois &#233;&#x20AC;", "<![CDATA[<gml:pos>1.5 2.5</gml:pos> & ]]>", "a<!-- <pos>1 2</pos> -->b",
         "srsName=&quot;local&quot; >", ""]
MEMBERS = {"MultiPoint": "pointMember", "MultiLineString": "lineStringMember", "MultiPolygon": "polygonMember",
           "MultiGeometry": "geometryMember", "MultiCurve": "curveMember", "MultiSurface": "surfaceMember"}
NAMES = {"GeometryCollection": "MultiGeometry"}
NAMES_IN_3 = NAMES | {"MultiLineString": "MultiCurve", "MultiPolygon": "MultiSurface", "CurvePolygon": "Polygon"}
RADIUS = 12.5


class Writer:
    def __init__(self, seed, frame):
        self.random, self.frame, self.identifiers = Random(seed), frame, 0
        self.version = (2, 3.1, 3.2)[seed % 3]
        self.prefix = ("gml:", "gml:", "", "g:")[seed % 4]
        self.heights, self.inherits, self.rough = seed % 4 == 1, seed % 5 in (2, 3), seed % 2 == 0
        self.newline = "\r\n" if seed % 2 else "\n"
        spelling, pattern = SPELLINGS[1 if frame.urn else seed % 5]
        quote = "'" if seed % 4 == 3 else '"'
        self.srs = [f" srsName={quote}", hole(f"{spelling}{frame.code}", f"{pattern}{frame.code}"), quote]

    def tag(self, name, inside, attributes=""):
        space = self.random.choice(["", "", "", " "])
        return [f"<{self.prefix}{name}", attributes, space + ">", inside, f"</{self.prefix}{name}>"]

    def identifier(self):
        self.identifiers += 1
        return f' {self.prefix or "gml:"}id="g{self.identifiers}"' if self.version == 3.2 else ""

    def ordered(self, pair):
        return list(pair)[::-1 if self.frame.geographic else 1]

    def positions(self, vertices, single=False):
        random = self.random
        style = random.choice([3, 3, 4, 7, "E"])
        way = random.choice(["coordinates", "coord"] if self.version == 2 else
                            ["coordinates", "pos", "pos" if single else "posList", "pos" if single else "posList"])
        way = way if len(vertices) < 10 else "coordinates" if self.version == 2 else "posList"
        attributes, inner, outer, point = random.choice(SEPARATORS) if way == "coordinates" else (
            ' srsDimension="3"' if self.heights else random.choice(["", ' srsDimension="2"']),
            random.choice([" ", "\t"]), random.choice([" ", self.newline + "  "]), ".")
        rows = [self.ordered(coordinate(value, self.frame, style, point) for value in self.frame.at(vertex))
                + [f"{vertex.z:.2f}".replace(".", point)] * self.heights for vertex in vertices]
        if way == "coord":
            return [self.tag(way, [self.tag(axis, value) for axis, value in zip("XYZ", row)]) for row in rows]
        if way == "pos":
            return [self.tag(way, joined(inner, row), attributes) for row in rows]
        margin = random.choice(["", self.newline]) if way == "posList" else ""
        return self.tag(way, [margin, joined(outer, [joined(inner, row) for row in rows]), margin], attributes)

    def segment(self, shape):
        if shape.kind == "Circle":
            radius = near(self.frame.scaled(shape.parts[0], RADIUS), 0.001)
            return self.tag("CircleByCenterPoint", [self.positions(shape.parts, single=True),
                                                    self.tag("radius", radius, ' uom="m"')], ' numArc="1"')
        arc = self.random.choice(["Arc", "ArcString"])
        return self.tag("LineStringSegment" if shape.kind == "LineString" else arc, self.positions(shape.parts))

    def ring(self, shape):
        if shape.kind == "LineString":
            return self.tag("LinearRing", self.positions(shape.parts))
        return self.tag("Ring", self.tag("curveMember", self.geometry(shape)))

    def geometry(self, shape, srs=""):
        name = (NAMES if self.version == 2 else NAMES_IN_3).get(shape.kind, shape.kind)
        if name in ("Point", "LineString"):
            inside = self.positions(shape.parts, single=name == "Point")
        elif name == "Polygon":
            sides = ("outerBoundaryIs", "innerBoundaryIs") if self.version == 2 else ("exterior", "interior")
            inside = [self.tag(side, self.ring(ring)) for side, ring in zip(sides, shape.parts)]
        elif name in MEMBERS:
            inside = [self.tag(MEMBERS[name], self.geometry(part)) for part in shape.parts]
        else:
            segments = shape.parts if name == "CompoundCurve" else [shape]
            name, inside = "Curve", self.tag("segments", [self.segment(part) for part in segments])
        comment = self.random.choice(["", "", "", "<!-- 1.5,2.5 -->", self.newline])
        return self.tag(name, [comment, inside], [self.identifier(), srs])

    def envelope(self, shapes):
        """That of a curve may hold its vertices alone, or its bulges too."""
        circles = [Shape("Point", [Vertex(shape.parts[0].point, east, north)]) for shape in shapes
                   if shape.kind == "Circle" for east in (-RADIUS, RADIUS) for north in (-RADIUS, RADIUS)]
        tight, wide = box(shapes, self.frame, bulges=False), box(shapes + circles, self.frame)
        wide = [value + (value != other) * slack * self.frame.metre
                for value, other, slack in zip(wide, tight, (-0.01, -0.01, 0.01, 0.01))]
        sides = bounds(tight, self.frame, self.rough, widest=wide)
        heights = [vertex.z for shape in shapes for vertex in shape.vertices()]
        low, high = (self.ordered(pair) + [near(extreme(heights), 0)] * self.heights
                     for pair, extreme in ((sides[:2], min), (sides[2:], max)))
        if self.version == 2:
            corners = self.random.choice([
                self.tag("coordinates", [joined(",", low), " ", joined(",", high)]),
                [self.tag("coord", [self.tag(*each) for each in zip("XYZ", corner)]) for corner in (low, high)]])
            return self.tag("boundedBy", self.tag("Box", corners, self.srs))
        corners = [self.tag("lowerCorner", joined(" ", low)), self.tag("upperCorner", joined(" ", high))]
        return self.tag("boundedBy", self.tag("Envelope", corners, [self.srs, ' srsDimension="3"' * self.heights]))

    def feature(self, number, shape):
        member = "a:member" if self.version == 3.2 else self.prefix + "featureMember"
        pieces = [f"<{member}><a:Objet{self.identifier()}>"]
        if shape and self.random.random() < 0.3:
            pieces.append(self.envelope([shape]))
        pieces.append(f'<a:note>{self.random.choice(NOTES)}</a:note><a:pos>{number} 2.50</a:pos>'
                      f"<a:lien xlink:href = '#g{number}'/>")
        if shape:
            pieces += ["<a:forme>", self.geometry(shape, "" if self.inherits else self.srs), "</a:forme>"]
        return [pieces, f"</a:Objet></{member}>", self.newline]


def write(path, seed, count, frame, circles=False):
    writer = Writer(seed, frame)
    random, encoding = writer.random, "ISO-8859-1" if seed % 2 else "UTF-8"
    kinds = KINDS[:7] if writer.version == 2 else KINDS
    shapes = [draw(random, kinds[number % len(kinds)], longest_line(count)) for number in range(count)]
    shapes += [None] + [Shape("Circle", draw(random, "Point").parts) for _ in range(4 * circles)]
    namespace = "http://www.opengis.net/gml" + "/3.2" * (writer.version == 3.2)
    prefixes = dict.fromkeys([f":{writer.prefix}".rstrip(":"), ":gml"])
    return write_files(path, {".gml": [
        "\ufeff" * (seed % 4 == 2), f'<?xml version="1.0" encoding="{encoding}"?>\n<!-- Levé à la main -->\n',
        '<a:FeatureCollection xmlns:a="urn:archive" xmlns:xlink="http://www.w3.org/1999/xlink"',
        [f'{writer.newline}  xmlns{prefix}="{namespace}"' for prefix in prefixes], writer.identifier(), ">",
        writer.envelope([shape for shape in shapes if shape]), "<?tool keep?>",
        [writer.feature(number, shape) for number, shape in enumerate(shapes)], "</a:FeatureCollection>\n"]}, encoding)


def write_with_circles(path, seed, count, frame):
    return write(path, seed, count, frame, circles=True)
