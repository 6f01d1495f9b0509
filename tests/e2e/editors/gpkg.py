"""GeoPackages with both byte orders, each kind of envelope, curves, empty geometries, a view and triggers."""
import math
import struct
from random import Random

from osgeo import ogr

from archive import system_of
from editors import database
from editors.database import run
from editors.shapes import KINDS, Shape, box, draw
from editors.template import double, flat

DIMENSIONS = "", "z", "m", "zm"


def wkb(random, shape, extra, frame):
    order = random.choice("<>")
    code = KINDS.index(shape.kind) + 1 + 1000 * DIMENSIONS.index(extra)

    def body(shape):
        size = struct.pack(order + "I", len(shape.parts))
        if shape.kind == "Polygon":
            return [size, [body(ring) for ring in shape.parts]]
        if shape.kind not in ("Point", "LineString", "CircularString"):
            return [size, [wkb(random, part, extra, frame) for part in shape.parts]]
        vertices = [[[double(value, order) for value in frame.at(vertex)],
                     [struct.pack(order + "d", getattr(vertex, axis)) for axis in extra]] for vertex in shape.parts]
        if shape.kind == "Point":
            return vertices or [struct.pack(order + "d", math.nan) * (2 + len(extra))]
        return [size, vertices]

    return [struct.pack(order + "BI", order == "<", code), body(shape)]


def blob(random, shape, extra, frame):
    order = random.choice("<>")
    axes = random.choice([None, "", extra]) if shape.parts else None
    flags = (order == "<") | (0 if axes is None else DIMENSIONS.index(axes) + 1) << 1 | (not shape.parts) << 4
    envelope = []
    if axes is not None:
        west, south, east, north = box([shape], frame)
        envelope = [double(value, order, 0.005) for value in (west, east, south, north)]
        envelope += [struct.pack(order + "d", extreme(getattr(vertex, axis) for vertex in shape.vertices()))
                     for axis in axes for extreme in (min, max)]
    return flat([struct.pack(order + "2sBBi", b"GP", 0, flags, frame.code), envelope, wkb(random, shape, extra, frame)])


def write(path, seed, count, frame):
    random, extra = Random(seed), DIMENSIONS[seed % 4]
    dataset = ogr.GetDriverByName("GPKG").CreateDataSource(str(path))
    dataset.StartTransaction()
    run(dataset, "SELECT ImportFromEPSG(27572)", *database.USER_SCHEMA)
    geometries = {}
    for table, kinds, size in ("Réseau public", KINDS, 40), ("arcs", KINDS[7:8], 3), ("bornes", KINDS[:1], count):
        options = ["SPATIAL_INDEX=" + ("NO" if table == "arcs" and seed % 2 else "YES")]
        kind = ogr.GT_SetModifier(KINDS.index(kinds[0]) + 1 if len(kinds) == 1 else 0, "z" in extra, "m" in extra)
        dataset.CreateLayer(table, system_of(f"EPSG:{frame.code}"), kind, options).SyncToDisk()
        run(dataset, *(f'ALTER TABLE "{table}" ADD {column.replace("INT64", "INTEGER")}'
                       for column in database.COLUMNS.split(", ")))
        shapes = [draw(random, kinds[index % len(kinds)]) for index in range(size)]
        shapes += [None, Shape(kinds[0], []), Shape(random.choice(kinds), [])]
        random.shuffle(shapes)
        geometries[table] = {key: {"geom": shape and blob(random, shape, extra, frame)}
                             for key, shape in zip(database.keys(random, len(shapes)), shapes)}
        database.insert(dataset, table, geometries[table])
        extent = ", ".join(map(str, box([shape for shape in shapes if shape], frame)))
        run(dataset, *database.user_objects(table), "UPDATE gpkg_contents SET (min_x, min_y, max_x, max_y) = "
            f"({extent}) WHERE table_name = '{table}'")
    run(dataset, "CREATE VIEW named AS SELECT fid, geom, name FROM bornes JOIN owners ON owner = code",
        "INSERT INTO gpkg_contents (table_name, data_type, identifier, min_x, min_y, max_x, max_y, srs_id) "
        f"VALUES ('named', 'features', 'named', {extent}, {frame.code})",
        "INSERT INTO gpkg_geometry_columns SELECT 'named', column_name, geometry_type_name, srs_id, z, m "
        "FROM gpkg_geometry_columns WHERE table_name = 'bornes'",
        "UPDATE gpkg_contents SET last_change = '1998-07-12T21:00:00.000Z'")
    dataset.CommitTransaction()
    return database.checker(path, geometries)
