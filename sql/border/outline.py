#!/usr/bin/python3
"""Writes abroad.tsv from Natural Earth's countries, as in Debian's qgis-common.

usage: outline.py /usr/share/qgis/resources/data/world_map.gpkg > abroad.tsv
"""
import itertools
import math
import sys
from typing import Any

from osgeo import ogr

STEP = 0.05  # degrees: half of GR3DF97A's step
WEST, SOUTH, COLUMNS, ROWS = -5.5, 41.0, 311, 221
# Every cell that touches France then has four French nodes, and none more than 20 km away has any.
MARGIN_KM = 10
KM_PER_DEGREE = 111.2


def land(path: str) -> tuple[Any, Any]:
    """France, and the other countries around it."""
    window = ogr.CreateGeometryFromWkt("POLYGON((-9 39, 13 39, 13 54, -9 54, -9 39))")
    source = ogr.Open(path)
    france, others = ogr.Geometry(ogr.wkbMultiPolygon), ogr.Geometry(ogr.wkbMultiPolygon)
    for country in source.GetLayerByName("countries"):
        if country.GetGeometryRef().Intersects(window):
            part = country.GetGeometryRef().Intersection(window)
            if country["name"] == "France":
                france = france.Union(part)
            else:
                others = others.Union(part)
    return france, others


def squeezed(geometry: Any, factor: float) -> Any:
    """With longitudes scaled, so that distances along one parallel are true."""
    copy = geometry.Clone()
    for polygon in copy:
        for ring in polygon:
            for index, (x, y) in enumerate(ring.GetPoints()):
                ring.SetPoint_2D(index, x * factor, y)
    return copy


def main() -> None:
    france, others = land(sys.argv[1])
    print("# Runs of nodes, 0.05° apart, that are over 10 km from France and nearer to another country.")
    print("# Made by outline.py from Natural Earth (public domain). Columns: latitude, west, east.")
    for row in range(ROWS):
        latitude = SOUTH + row * STEP
        factor = math.cos(math.radians(latitude))
        near, far = squeezed(france, factor), squeezed(others, factor)
        abroad = []
        for column in range(COLUMNS):
            node = ogr.CreateGeometryFromWkt(f"POINT({(WEST + column * STEP) * factor} {latitude})")
            distance = near.Distance(node)
            abroad.append(distance * KM_PER_DEGREE > MARGIN_KM and far.Distance(node) < distance)
        for is_abroad, group in itertools.groupby(range(COLUMNS), abroad.__getitem__):
            columns = list(group)
            if is_abroad:
                print(f"{latitude:.2f}\t{WEST + columns[0] * STEP:.2f}\t{WEST + columns[-1] * STEP:.2f}")


if __name__ == "__main__":
    main()
