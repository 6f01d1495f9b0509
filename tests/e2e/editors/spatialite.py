"""SpatiaLite databases with both byte orders, compressed geometries, TinyPoints, a second column and a view."""
import struct
from random import Random

from osgeo import ogr

from editors import database
from editors.database import run
from editors.frames import Vertex
from editors.gpkg import DIMENSIONS
from editors.shapes import KINDS, Shape, box, draw
from editors.template import double, flat

COMPRESSED = 1_000_000


def small(random, kind):
    """Compression keeps steps in single precision, so only short ones are exact."""
    point = random.randrange(46)
    line = Shape("LineString", [Vertex(point, *step) for step in [(0, 0), (4.5, -1), (3, 5.25), (-2, 4), (0, 0)]])
    return line if kind == "LineString" else Shape(kind, [line])


def entity(shape, extra, order, compressed, frame):
    def vertex(each, previous=None):
        if previous:
            steps = [each.east - previous.east, each.north - previous.north] + [0] * ("z" in extra)
            return [struct.pack(f"{order}{len(steps)}f", *steps), struct.pack(order + "d", each.m) * ("m" in extra)]
        return [[double(value, order) for value in frame.at(each)],
                [struct.pack(order + "d", getattr(each, axis)) for axis in extra]]

    def body(shape):
        parts, size = shape.parts, struct.pack(order + "i", len(shape.parts))
        if shape.kind == "Point":
            return vertex(parts[0])
        if shape.kind == "LineString":
            return [size, [vertex(each, compressed and 0 < index < len(parts) - 1 and parts[index - 1])
                           for index, each in enumerate(parts)]]
        return [size, [body(part) if shape.kind == "Polygon" else
                       [b"\x69", entity(part, extra, order, compressed, frame)] for part in parts]]

    code = KINDS.index(shape.kind) + 1 + 1000 * DIMENSIONS.index(extra)
    return [struct.pack(order + "i", code + COMPRESSED * (compressed and shape.kind in KINDS[1:3])), body(shape)]


def blob(random, kind, extra, frame, tiny=False):
    order, compressed = random.choice("<>"), kind not in ("Point", "MultiPoint") and random.random() < 0.3
    if kind == "GeometryCollection":
        shape = Shape(kind, [small(random, part) if compressed and part != "Point" else draw(random, part)
                             for part in KINDS[:3]])
    elif compressed:
        order, shape = "<", small(random, kind.removeprefix("Multi"))
        shape = shape if shape.kind == kind else Shape(kind, [shape, small(random, shape.kind)])
    else:
        shape = draw(random, kind)
    code, body = entity(shape, extra, order, compressed and not frame.edited, frame)
    start = struct.pack(order + "xBi", (order == "<") + 0x80 * tiny, frame.code)
    if tiny:
        return flat([start, bytes([DIMENSIONS.index(extra) + 1]), body, b"\xfe"])
    return flat([start, [double(value, order) for value in box([shape], frame)], b"\x7c", code, body, b"\xfe"])


def write(path, seed, count, frame):
    random, extra = Random(seed), DIMENSIONS[seed % 4]
    dataset = ogr.GetDriverByName("SQLite").CreateDataSource(str(path), ["SPATIALITE=YES", "INIT_WITH_EPSG=NO"])
    dataset.StartTransaction()
    run(dataset, *(f"SELECT InsertEpsgSrid({code})" for code in {27572, frame.code}), *database.USER_SCHEMA)
    geometries = {}
    for table, kinds, size in ("parcelles", KINDS[:7], 40), ("bornes", KINDS[:1], count):
        run(dataset, f"CREATE TABLE {table} (fid INTEGER PRIMARY KEY, {database.COLUMNS}, UNIQUE (serial))")
        for column, kind, axes in ("geom", "GEOMETRY" if kinds[1:] else "POINT", extra), ("label", "POINT", ""):
            run(dataset, f"SELECT AddGeometryColumn('{table}', '{column}', {frame.code}, '{kind}', 'XY{axes.upper()}')")
        geometries[table] = {
            key: {"geom": blob(random, kinds[index % len(kinds)], extra, frame) if index % 11 else None,
                  "label": blob(random, "Point", "", frame, tiny=seed % 2 and index % 2) if index % 5 else None}
            for index, key in enumerate(database.keys(random, size))}
        database.insert(dataset, table, geometries[table])
        run(dataset, *database.user_objects(table), f"SELECT CreateSpatialIndex('{table}', 'geom')")
    run(dataset, "SELECT CreateSpatialIndex('bornes', 'label')",
        "CREATE VIEW named AS SELECT fid, geom, name FROM bornes JOIN owners ON owner = code",
        "INSERT INTO views_geometry_columns VALUES ('named', 'geom', 'fid', 'bornes', 'geom', 1)",
        "SELECT UpdateLayerStatistics()",
        "UPDATE spatialite_history SET timestamp = '1998-07-12T21:00:00.000Z', event = 'created'",
        "UPDATE geometry_columns_time SET last_insert = '1998-07-12T21:00:00.000Z'")
    dataset.CommitTransaction()
    return database.checker(path, geometries)
