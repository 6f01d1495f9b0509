"""Compares two datasets as GDAL reads them."""
import math

import pytest
from osgeo import gdal, osr

from archive import system_of
from editors.frames import MILLIMETRE

SEQUENCES = ".geojsonl", ".geojsons"


def open_dataset(path):
    if path.suffix in SEQUENCES:
        return gdal.OpenEx(f"GeoJSONSeq:{path}")
    return gdal.OpenEx(str(path), gdal.OF_VECTOR, open_options=["WRITE_GFS=NO"] if path.suffix == ".gml" else [])


def parts_of(geometry):
    """The type, the vertices and the measures of a geometry and of each of its parts."""
    if geometry is None:
        return []
    count = 0 if geometry.GetGeometryCount() or geometry.IsEmpty() else geometry.GetPointCount()
    measures = [geometry.GetM(index) for index in range(count)] if geometry.IsMeasured() else []
    return [(geometry.GetGeometryType(), geometry.GetPoints() if count else [], measures)] + [
        part for index in range(geometry.GetGeometryCount()) for part in parts_of(geometry.GetGeometryRef(index))]


def system_in(layer, column):
    return layer.GetLayerDefn().GetGeomFieldDefn(column).GetSpatialRef() if column else layer.GetSpatialRef()


def check_system(system, frame):
    """By what it does, since MapInfo's and Esri's definitions have no code."""
    def unprojected(system):
        system.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
        return osr.CoordinateTransformation(system, greenwich(system)).TransformPoint(*frame.places[0])[:2]

    def greenwich(system):
        return system_of(f"+proj=longlat +a={system.GetSemiMajor()} +rf={system.GetInvFlattening()}")

    if system.GetAuthorityName(None) == "EPSG":
        assert system.GetAuthorityCode(None) == str(frame.code)
    assert unprojected(system.Clone()) == pytest.approx(unprojected(system_of(f"EPSG:{frame.code}")), abs=1e-8)


def check_geometry(found, wanted, frame, points):
    """Returns which of Circé's points it has. A drawn shape is compared by its bounds."""
    parts, wanted_parts = parts_of(found), parts_of(wanted)
    assert [(kind, measures) for kind, _, measures in parts] == [(kind, measures) for kind, _, measures in wanted_parts]
    vertices, wanted_vertices = ([vertex for part in each for vertex in part[1]] for each in (parts, wanted_parts))
    for vertex in set(wanted_vertices) - points.keys():
        points[vertex] = next((place for place in frame.places
                               if math.dist(place, vertex[:2]) < MILLIMETRE / 5 * frame.metre), None)
    places = [points[vertex] for vertex in wanted_vertices]
    if None in places:
        assert found.GetEnvelope() == pytest.approx(wanted.GetEnvelope(), abs=0.3 * frame.metre)
        return set()
    for vertex, place, height in set(zip(vertices, places, (each[2:] for each in wanted_vertices), strict=True)):
        assert math.dist(vertex[:2], place) < MILLIMETRE * frame.metre and vertex[2:] == height
    return set(places)


def features_at(layer, column, x, y):
    layer.SetSpatialFilterRect(column, x - 1, y - 1, x + 1, y + 1)
    found = {feature.GetFID() for feature in layer}
    layer.SetSpatialFilter(column, None)
    return found


def check_index(layer, wanted, column, users):
    """With any index, GDAL's filter may miss the middle of an arc, or a multipatch."""
    expected = {place: features & features_at(wanted, column, *place) for place, features in users.items()}
    assert any(expected.values())
    for place, features in expected.items():
        assert features_at(layer, column, *place) >= features


def check_layer(layer, wanted, frame, has_system):
    """Returns how many geometries were held against Circé."""
    assert [(each.name, each.type) for each in layer.schema] == [(each.name, each.type) for each in wanted.schema]
    pairs, points, checked = list(zip(layer, wanted, strict=True)), {}, 0
    assert [(one.GetFID(), one.items()) for one, _ in pairs] == [(other.GetFID(), other.items()) for _, other in pairs]
    for column in range(wanted.GetLayerDefn().GetGeomFieldCount()):
        users = {}
        for feature, other in pairs:
            places = check_geometry(feature.GetGeomFieldRef(column), other.GetGeomFieldRef(column), frame, points)
            checked += bool(places)
            for place in places:
                users.setdefault(place, set()).add(feature.GetFID())
        if has_system and system_in(wanted, column):
            check_system(system_in(layer, column), frame)
        assert layer.GetExtent(geom_field=column) == pytest.approx(wanted.GetExtent(geom_field=column),
                                                                   abs=0.3 * frame.metre)
        fast = layer.TestCapability("FastSpatialFilter")
        assert fast == wanted.TestCapability("FastSpatialFilter")
        if fast:
            check_index(layer, wanted, column, users)
    return checked


def check_dataset(path, wanted_path, frame):
    """GDAL sees no system in a sequence, nor one that GML 2 inherits."""
    has_system = path.suffix not in SEQUENCES
    dataset, wanted = open_dataset(path), open_dataset(wanted_path)
    assert dataset.GetDriver().ShortName == wanted.GetDriver().ShortName
    assert dataset.GetLayerCount() == wanted.GetLayerCount()
    layers = [wanted.GetLayer(index) for index in range(wanted.GetLayerCount())]
    return sum(check_layer(dataset.GetLayerByName(layer.GetName()), layer, frame, has_system)
               for layer in layers if layer.GetLayerDefn().GetGeomFieldCount())
