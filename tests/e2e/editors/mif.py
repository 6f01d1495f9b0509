"""MapInfo MIF with every kind of object, styles, and keywords in any case."""
import math
import re
from random import Random

from editors.frames import Vertex
from editors.shapes import draw, longest_line
from editors.template import NUMBER, coordinate, hole, joined, near, write_files

SYSTEMS = {27572: '3, 1002, "m", 0, 46.8, 45.898918964419, 47.696014502038, 600000, 2200000',
           2154: '3, 33, "m", 3, 46.5, 44, 49, 700000, 6600000'}
OBJECTS = ("point", "line", "pline", "multiple", "region", "multipoint", "collection", "none", "rect", "ellipse", "arc",
           "text")
NOTES = '"Pré; n° 1, ""Le Haut""\t"', '"Point 1.5 2.5"', '""'
DERIVED = 0.002
# For the sizes that are left to the editor: the box of a text, and an object that cannot keep its shape.
ROUGH = 0.3
DEGREES = 0.06


def numbers_in(text):
    return [float(each) for each in re.findall(NUMBER.encode(), text)]


class Writer:
    def __init__(self, seed, count, frame, ovals):
        self.random, self.frame, self.longest, self.ovals = Random(seed), frame, longest_line(count), ovals
        self.case = (str, str.upper, str.lower)[seed % 3]
        self.newline = "\r\n" if seed % 2 else "\n"

    def row(self, keyword, *values):
        return [joined(self.random.choice([" ", " ", "  "]), [self.case(keyword)] * bool(keyword) + list(values)),
                self.newline]

    def maybe(self, keyword, *values):
        return self.random.choice([[], ["    ", self.row(keyword, *values)]])

    def pen(self):
        return self.maybe("Pen", "(1,2,16711680)")

    def fill(self):
        return [self.pen(), self.maybe("Brush", "(2, 2400000, 600000)")]

    def pair(self, vertex):
        style = self.random.choice([3, 3, 4, 7])
        return joined(" ", [coordinate(value, self.frame, style) for value in self.frame.at(vertex)])

    def rows(self, shape):
        return [self.row("", self.pair(vertex)) for vertex in shape.vertices()]

    def sections(self, shape):
        return [[f"  {len(part.parts)}{self.newline}", self.rows(part)] for part in shape.parts]

    def draw(self, kind):
        return draw(self.random, kind, self.longest)

    def anchor(self):
        return self.draw("Point").parts[0]

    def angle(self, vertex, degrees):
        return near(self.frame.turned(vertex, degrees), DEGREES)

    def none(self):
        return self.row("None")

    def point(self):
        vertex = self.anchor()
        symbol = self.random.choice([["(35,0,12)"], ['("PIN1-32.BMP",255,12,0)'], ['(65,0,12,"Wingdings",0,0)'],
                                     ['(65,255,12,"Map Symbols",256,', self.angle(vertex, 30), ")"]])
        return [self.row("Point", self.pair(vertex)), self.maybe("Symbol", symbol)]

    def line(self):
        return [self.row("Line", self.pair(self.anchor()), self.pair(self.anchor())), self.pen()]

    def pline(self):
        shape = self.draw("LineString")
        size = str(len(shape.parts))
        return [self.random.choice([self.row("Pline", size), [self.row("Pline"), self.row("", size)]]),
                self.rows(shape), self.pen(), self.maybe("Smooth")]

    def multiple(self):
        shape = self.draw("MultiLineString")
        shape.parts.append(self.draw("LineString"))
        return [self.row("Pline Multiple", str(len(shape.parts))), self.sections(shape), self.pen()]

    def region(self):
        shape = self.draw("Polygon")
        return [self.row("Region", str(len(shape.parts))), self.sections(shape), self.fill(),
                self.maybe("Center", self.pair(self.anchor()))]

    def multipoint(self):
        shape = self.draw("MultiPoint")
        return [self.row("Multipoint", str(len(shape.parts))), self.rows(shape), self.maybe("Symbol", "(35,0,12)")]

    def collection(self):
        return [self.row("Collection", "3"), self.region(), self.multiple(), self.multipoint()]

    def rect(self):
        point = self.anchor().point
        corners = [self.frame.at(Vertex(point, *step)) for step in [(0, 0), (9, 0), (9, 6), (0, 6), (0, 0)]]

        def accepts(found):
            values = numbers_in(found)[2:]
            ring = list(zip(values[::2], values[1::2]))
            return ring[0] == ring[4] and any(max(map(math.dist, ring, (order * 2)[start:start + 4])) < DERIVED
                                              for order in (corners[:4], corners[:0:-1]) for start in range(4))

        text = self.newline.join(["Region 1", "5"] + [f"{x:.4f} {y:.4f}" for x, y in corners])
        if not self.frame.edited:
            text = self.case("Rect") + " {:.3f} {:.3f} {:.3f} {:.3f}".format(*corners[0], *corners[2])
        return [hole(text, rf"(?i)region\s+1\s+5(?:\s+{NUMBER}){{10}}", accepts), self.newline, self.fill()]

    def around(self, centre):
        x, y = self.frame.at(centre)
        wide, high = self.frame.scaled(centre, 9), self.frame.scaled(centre, 5 if self.ovals else 9)
        return [near(value, ROUGH if self.ovals else DERIVED) for value in (x - wide, y - high, x + wide, y + high)]

    def ellipse(self):
        return [self.row("Ellipse", *self.around(self.anchor())), self.fill()]

    def roundrect(self):
        return [self.row("Roundrect", *self.around(self.anchor())), self.row("", near(2, ROUGH)), self.fill()]

    def arc(self):
        centre, start = self.anchor(), self.random.randrange(10, 200)
        angles = [near(self.frame.turned(centre, angle), 1 if self.ovals else DEGREES) for angle in (start, start + 91)]
        return [self.row("Arc", *self.around(centre)), self.row("", *angles), self.pen()]

    def text(self):
        """The box is placed so that the point which GDAL derives from it is one of Circé's."""
        vertex, degrees = self.anchor(), self.random.choice([0, 0, 30, 120, 200, 310])
        (x, y), wide, high = self.frame.at(vertex), 9, 2
        turn = math.radians(degrees and self.frame.turned(vertex, degrees))
        sine, cosine = high * math.sin(turn), high * math.cos(turn)
        west, south = [(x - sine, y), (x - wide, y + cosine), (x - wide - sine, y - high),
                       (x, y + cosine - high)][degrees // 90]
        return [self.row("Text"), self.row("", '"Rect 1.5 2.5\\nÉté"'),
                self.row("", *(near(value, ROUGH) for value in (west, south, west + wide, south + high))),
                self.maybe("Font", '("Arial",1,0,255)'), self.maybe("Spacing", "1.5"), self.maybe("Justify Center"),
                self.row("Angle", self.angle(vertex, degrees)) if degrees else [],
                self.maybe("Label Line Simple", self.pair(self.anchor()))]

    def system(self, used):
        def holds_all(found):
            west, south, east, north = numbers_in(found)[-4:]
            return all(west <= x <= east and south <= y <= north for x, y in used)

        limits = self.random.choice(["", " Bounds (0, 1000000) (2000000, 3000000)"])
        text = f"{self.case('CoordSys Earth Projection')} {SYSTEMS[self.frame.code]}"
        text += " Bounds (0, 0) (2000000, 8000000)" if self.frame.edited else limits
        return [hole(text, r"(?i)coordsys earth projection [^()]*bounds *\([^()]*\) *\([^()]*\)", holds_all),
                self.newline]


def write(path, seed, count, frame, ovals=False):
    writer = Writer(seed, count, frame, ovals)
    kinds, delimiter = OBJECTS + ("roundrect",) * ovals, ",;\t"[seed % 3]
    objects = [getattr(writer, kinds[number % len(kinds)])() for number in range(count)]
    # Points at the four ends of France, so that the bounds must hold all of Circé's.
    objects += [writer.row("Point", writer.pair(Vertex(point))) for point in (1, 13, 45)]
    header = [writer.row("Version", "650"), writer.row("Charset", '"WindowsLatin1"'),
              writer.row("Delimiter", f'"{delimiter}"') if delimiter != "\t" else [], writer.system(frame.places),
              writer.row("Columns", "3"), [f"  {column}{writer.newline}" for column in (
                  "Region Char(40)", "Point Integer", "Bounds Decimal(8,2)")], writer.row("Data"), writer.newline]
    rows = [f"{writer.random.choice(NOTES)}{delimiter}{number}{delimiter}1.50{writer.newline}"
            for number in range(len(objects))]
    return write_files(path, {".mif": [header, objects], ".mid": rows}, "cp1252")


def write_with_ovals(path, seed, count, frame):
    return write(path, seed, count, frame, ovals=True)
