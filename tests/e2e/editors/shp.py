"""Shapefiles of each type, with null shapes, deleted rows, and records that are out of order or apart."""
import struct
from random import Random

from osgeo import ogr

from archive import system_of
from editors.shapes import Shape, box, draw, ring
from editors.template import content, double, flat, write_files

TYPES = 1, 3, 5, 8, 11, 13, 15, 18, 21, 23, 25, 28, 31
MULTIPATCH = 31
KINDS = {1: "Point", 3: "MultiLineString", 5: "Polygon", 8: "MultiPoint"}


def record(random, code, shape, frame):
    if shape is None:
        return [struct.pack("<i", 0)]
    vertices = shape.vertices()
    pieces = [struct.pack("<i", code)]
    if shape.kind != "Point":
        pieces += [double(value) for value in box([shape], frame)]
    if shape.kind == "MultiPoint":
        pieces.append(struct.pack("<i", len(vertices)))
    elif shape.kind != "Point":
        sizes = [len(part.parts) for part in shape.parts]
        numbers = [len(sizes), len(vertices)] + [sum(sizes[:index]) for index in range(len(sizes))]
        if code == MULTIPATCH:
            numbers += random.choice([(0, 1), (1, 0), (2, 3), (4, 5)])
        pieces.append(struct.pack(f"<{len(numbers)}i", *numbers))
    pieces += [double(value) for vertex in vertices for value in frame.at(vertex)]
    heights, measures = [each.z for each in vertices], [each.m or -1e39 for each in vertices]
    for values in [[], random.choice([[heights], [heights, measures]]), [measures], [heights, measures]][code // 10]:
        values = values if shape.kind == "Point" else [min(values), max(values), *values]
        pieces.append(struct.pack(f"<{len(values)}d", *values))
    return pieces


def table(count, deleted):
    fields = struct.pack("<11sc4xBB14x11sc4xBB14x", b"Nom", b"C", 12, 0, b"DEP", b"N", 6, 2)
    rows = [f"{'*' if row in deleted else ' '}{f' Pré {row}':12}{row % 90 / 8 if row % 5 else '*' * 6:>6.6}"
            for row in range(count)]
    return [struct.pack("<4BIHH17xB2x", 3, 98, 7, 12, count, 97, 19, 0x57), fields, "\r", rows, "\x1a"]


def write(path, seed, count, frame):
    random, code = Random(seed), TYPES[seed % len(TYPES)]
    shapes = [Shape("Polygon", [ring(random), ring(random)]) if code == MULTIPATCH else draw(random, KINDS[code % 10])
              for _ in range(count)]
    indexed = seed % 3 != 2
    deleted = [] if indexed else random.sample(range(2, count), 3)  # GDAL fails when an index leads to one
    for row in deleted:
        shapes[row] = shapes[1]  # so that the bounds are the same with and without it
    for row in random.sample([0, *range(2, count)], 4):
        shapes[row] = None
    body, index, size = [], [b""] * count, 100
    for row in random.sample(range(count), count) if seed % 2 else range(count):
        gap = random.randbytes(random.choice([0, 0, 2, 60]) if seed % 3 == 1 else 0)
        pieces = record(random, code, shapes[row], frame)
        length = len(content(flat(pieces)))
        body += [gap, struct.pack(">2i", row + 1, length // 2), pieces]
        index[row] = struct.pack(">2i", (size + len(gap)) // 2, length // 2)
        size += len(gap) + 8 + length

    def header(length):
        return [struct.pack(">i20xi", 9994, length // 2), struct.pack("<2i", 1000, code),
                [double(value) for value in box([shape for shape in shapes if shape], frame)],
                struct.pack("<4d", *((-9999, 6.25) if code // 10 % 2 else (0, 0)), 0, 22.5 if code > 10 else 0)]

    check = write_files(path, {".shp": [header(size), body], ".shx": [header(100 + 8 * count), index],
                               ".dbf": table(count, deleted), ".cpg": ["1252"]}, "cp1252")
    path.with_suffix(".prj").write_text(system_of(f"EPSG:{frame.code}").ExportToWkt(["FORMAT=WKT1_ESRI"]))
    if indexed:
        ogr.Open(str(path), 1).ExecuteSQL(f"CREATE SPATIAL INDEX ON {path.stem} DEPTH 6")
    return check
