"""Asks Python packages for points, each through its own interface. Reads cases as JSON, and prints the answers.

usage: python_client.py WHEN PACKAGE...
WHEN says where proj_ign.activate() comes: first, after_use or never.
"""
import importlib
import json
import struct
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor


def by_pyproj(source, target, x, y):
    import pyproj
    return pyproj.Transformer.from_crs(source, target, always_xy=True).transform(x, y)


def by_geopandas(source, target, x, y):
    import geopandas
    return geopandas.points_from_xy([x], [y], crs=source).to_crs(target)[0].coords[0]


def by_rasterio(source, target, x, y):
    import rasterio.warp
    with rasterio.Env():
        return [axis[0] for axis in rasterio.warp.transform(source, target, [x], [y])]


def by_fiona(source, target, x, y):
    import fiona.transform
    with fiona.Env():
        return [axis[0] for axis in fiona.transform.transform(source, target, [x], [y])]


def by_pyogrio(source, target, x, y):
    """It only transforms through a data source that asks for it."""
    import pyogrio.raw
    with tempfile.TemporaryDirectory() as folder:
        with open(f"{folder}/point.csv", "w") as table, open(f"{folder}/point.vrt", "w") as view:
            table.write(f'id,WKT\n1,"POINT ({x} {y})"\n')
            view.write(f"""<OGRVRTDataSource><OGRVRTWarpedLayer><OGRVRTLayer name="point">
                <SrcDataSource>{folder}/point.csv</SrcDataSource><LayerSRS>{source}</LayerSRS></OGRVRTLayer>
                <TargetSRS>{target}</TargetSRS></OGRVRTWarpedLayer></OGRVRTDataSource>""")
        return struct.unpack("<dd", pyogrio.raw.read(f"{folder}/point.vrt")[2][0][5:])


def by_osgeo(source, target, x, y):
    from osgeo import osr
    osr.UseExceptions()
    systems = osr.SpatialReference(), osr.SpatialReference()
    for system, code in zip(systems, (source, target)):
        system.SetFromUserInput(code)
        system.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return osr.CoordinateTransformation(*systems).TransformPoint(x, y)[:2]


def answers(names, cases):
    return {name: [globals()[f"by_{name}"](source, target, *point) for source, target, point in cases]
            for name in names}


def main(when, *names):
    cases = json.load(sys.stdin)
    found = {}
    if when == "after_use":
        found["before"] = answers(names, cases)
    if when != "never":
        importlib.import_module("proj_ign").activate()
    found["main"] = answers(names, cases)
    with ThreadPoolExecutor(1) as pool:
        found["thread"] = pool.submit(answers, names, cases).result()
    json.dump(found, sys.stdout)


if __name__ == "__main__":
    main(*sys.argv[1:])
