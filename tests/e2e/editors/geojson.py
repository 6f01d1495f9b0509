"""GeoJSON and sequences of it, with members in any order, odd spacing, and properties that look like geometry."""
import json
from random import Random

from editors.shapes import STRAIGHT, Shape, box, draw, longest_line
from editors.template import bounds, coordinate, hole, joined, near, write_files

PROPERTIES = [
    '"nom":"Pré \\"n°\\" \\u00e9\\ud83d\\ude00 \\\\"', '"serial":9007199254740993', '"huge":123456789012345678901234',
    '"cote":1.50', '"tiny":-1E-07', '"code":"01"', '"none":null', '"coordinates":[1.5,2.50]', '"bbox":[1,2,3,4]',
    '"crs":"local"', '"text":"{\\"coordinates\\":[3,4]}]"', '"deep":{"geometry":[[],{}],"features":[true]}']
FOREIGN = ['"title":"a\\/b"', '"meta":{"coordinates":[7,8.0],"bbox":"none"}', '"":[]']
NAMES = "urn:ogc:def:crs:EPSG::{}", "EPSG:{}"


def is_defined(seed):
    return seed % 3 != 2


class Writer:
    def __init__(self, seed, count, frame, spaces):
        self.random, self.frame, self.spaces, self.defined = Random(seed), frame, spaces, is_defined(seed)
        self.longest, self.heights, self.rough = longest_line(count), seed % 4 == 1, seed % 2 == 0

    def space(self):
        return self.random.choice(self.spaces)

    def listed(self, items, ends="[]"):
        return [ends[0], self.space(), joined(self.space() + "," + self.space(), items), self.space(), ends[1]]

    def member(self, name, value):
        return [f'"{name}"{self.space()}:{self.space()}', value]

    def crs(self):
        name = self.random.choice(NAMES)
        name = (NAMES[0] if self.frame.edited else name).format(self.frame.code)
        members = ['"type":"name"', self.member("properties", self.listed([self.member("name", f'"{name}"')], "{}"))]
        return self.member("crs", self.listed(self.random.sample(members, 2), "{}"))

    def inserted_crs(self):
        crs = {"type": "name", "properties": {"name": NAMES[0].format(self.frame.code)}}
        return hole(f'"crs":{json.dumps(crs)},' if self.frame.edited else "", r'\s*"crs"\s*:[^}]*}[^}]*}\s*,\s*',
                    lambda found: json.loads(b"{" + found.strip()[:-1] + b"}") == {"crs": crs})

    def bbox(self, shapes):
        sides = bounds(box(shapes, self.frame), self.frame, self.rough)
        if self.heights:
            heights = [vertex.z for shape in shapes for vertex in shape.vertices()]
            sides = [*sides[:2], near(min(heights), 0), *sides[2:], near(max(heights), 0)]
        return self.member("bbox", self.listed(sides))

    def object(self, kind, members, shapes, top=False):
        random = self.random
        members = [self.member("type", f'"{kind}"'), *members, *random.sample(FOREIGN, random.choice([0, 0, 1]))]
        if self.defined and (top or random.random() < 0.1):
            members.append(self.crs())
        random.shuffle(members)
        shapes = [shape for shape in shapes if shape and shape.parts]
        if shapes and (top or random.random() < 0.3):
            first = self.longest > 8 or random.random() < 0.5
            members.insert(0 if first else len(members), self.bbox(shapes))
        pieces = self.listed(members, "{}")
        if top and not self.defined:
            pieces[1] = self.inserted_crs()
        return pieces

    def coordinates(self, shape, style):
        if not isinstance(shape, Shape):
            x, y = (coordinate(value, self.frame, style) for value in self.frame.at(shape))
            return ["[", x, "," + self.space(), y, f",{shape.z:.3f}]" if self.heights else "]"]
        parts = [self.coordinates(part, style) for part in shape.parts]
        return parts[0] if shape.kind == "Point" else self.listed(parts)

    def geometry(self, shape):
        if shape.kind == "GeometryCollection":
            member = self.member("geometries", self.listed([self.geometry(part) for part in shape.parts]))
        else:
            member = self.member("coordinates", self.coordinates(shape, self.random.choice([3, 3, 4, 7, "e", "E"])))
        return self.object(shape.kind, [member], [shape])

    def feature(self, number, top=False):
        random, kind = self.random, STRAIGHT[number % len(STRAIGHT)]
        shape = {5: None, 8: Shape(kind, [])}.get(number % 42, draw(random, kind, self.longest))
        properties = self.listed(random.sample(PROPERTIES, random.randint(0, 5)), "{}") if number % 9 else "null"
        members = [self.member("id", str(number)), self.member("properties", properties),
                   self.member("geometry", self.geometry(shape) if shape else "null")]
        return shape, self.object("Feature", members, [shape], top)


def write(path, seed, count, frame):
    writer = Writer(seed, count, frame, [[""], ["", " ", "\r\n\t"], ["\n  ", " ", ""], ["", " "]][seed % 4])
    shapes, features = zip(*(writer.feature(number) for number in range(count)))
    root = writer.object("FeatureCollection", [writer.member("features", writer.listed(features))], shapes, top=True)
    return write_files(path, {path.suffix: ["\ufeff" * (seed % 4 == 1), writer.space(), root, writer.space()]})


def write_sequence(path, seed, count, frame):
    separated = path.suffix == ".geojsons"
    writer = Writer(seed, count, frame, ["", "", " ", "\n " if separated else "\t"])
    end = "\r\n" if seed % 4 == 1 else "\n"
    return write_files(path, {path.suffix: [["\x1e" * separated, writer.feature(number, top=True)[1], end]
                                            for number in range(count)]})
