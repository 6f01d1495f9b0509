#!/usr/bin/python3
"""Times unmodified pyproj, ogr2ogr and gdalwarp under `proj-ign run` and on stock PROJ, side by side.

The exit status is 1 if pyproj is less than 10 times as fast on a pair.
"""
import argparse
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from speed import ALTITUDE, BACK, ED50, FORWARD, ISLANDS, OVERSEAS, PYPROJ, TO_GPS, Bench, Route

LAMBERT_93 = BACK.low, BACK.high
PAIRS = [FORWARD, BACK, TO_GPS, ED50, OVERSEAS, ISLANDS, ALTITUDE,
         Route("EPSG:3949", "EPSG:2154", (1.3e6, 8.1e6), (2e6, 8.3e6)),
         Route("EPSG:2154", "EPSG:4326", *LAMBERT_93),
         Route("EPSG:2154", "EPSG:3857", *LAMBERT_93),
         Route("EPSG:2154", "EPSG:3035", *LAMBERT_93),
         Route("EPSG:2975", "EPSG:4326", (310e3, 7630e3), (380e3, 7690e3))]
GOAL = 10


def seconds(command, env, rounds):
    def once():
        start = time.perf_counter()
        subprocess.run(list(map(str, command)), env=env, check=True, stdout=subprocess.DEVNULL)
        return time.perf_counter() - start
    return min(once() for _ in range(rounds))


def pyproj_ratios(bench, rounds):
    rows = []
    for route in PAIRS:
        command = [sys.executable, "-c", PYPROJ, route.source, route.target, bench.points(route)]
        rows.append((route, bench.program(route, bench.under_run(command), bench.ours),
                     bench.program(route, command, bench.stock)))
    bench.take_turns(rounds)
    for route, ours, stock in rows:
        print(f"| pyproj, {route.source} to {route.target} | {ours.best:.0f} ns | {stock.best:.0f} ns | "
              f"{stock.best / ours.best:.1f} |", flush=True)
    return [stock.best / ours.best for _, ours, stock in rows]


def gdal_ratios(bench, rounds):
    lines, image, folder = bench.folder / "lines.gpkg", bench.folder / "image.tif", bench.folder
    vertices = np.fromfile(bench.points(FORWARD)).reshape(3, -1)[:2].T.reshape(-1, 100, 2)
    (folder / "lines.csv").write_text("id,WKT\n" + "".join(
        '1,"LINESTRING (' + ",".join(f"{x} {y}" for x, y in line) + ')"\n' for line in vertices))
    subprocess.run(["ogr2ogr", "-a_srs", FORWARD.source, "-select", "id", lines, folder / "lines.csv"], check=True)
    subprocess.run(["gdal_create", "-outsize", "1000", "1000", "-burn", "1", "-a_srs", FORWARD.source, "-a_ullr",
                    "600000", "2401000", "601000", "2400000", image], check=True)
    vector = ["ogr2ogr", "-overwrite", "-lco", "SPATIAL_INDEX=NO", folder / "out.gpkg", lines]
    for label, command, copy in [
            ("ogr2ogr, a million vertices", vector, vector),
            ("gdalwarp -et 0, a million pixels", ["gdalwarp", "-overwrite", "-et", "0", image, folder / "out.tif"],
             ["gdal_translate", image, folder / "out.tif"])]:
        command = [*command, "-t_srs", FORWARD.target]
        ours, stock = seconds(bench.under_run(command), bench.ours, rounds), seconds(command, bench.stock, rounds)
        print(f"| {label} | {ours:.2f} s | {stock:.2f} s | {stock / ours:.1f} |")
        limit = seconds(copy, bench.stock, rounds)
        print(f"| The limit: a plain copy | {limit:.2f} s | {stock:.2f} s | {stock / limit:.1f} |")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, nargs="?", default=Path(__file__).parents[2] / "build/dev")
    parser.add_argument("--rounds", type=int, default=3)
    options = parser.parse_args()
    print("| Client | With proj-ign | Stock PROJ | Ratio |\n|---|---:|---:|---:|")
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(options.build.resolve() / "stage", Path(folder))
        ratios = pyproj_ratios(bench, options.rounds)
        gdal_ratios(bench, options.rounds)
    return 0 if min(ratios) >= GOAL else 1


if __name__ == "__main__":
    sys.exit(main())
