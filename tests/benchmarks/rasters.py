#!/usr/bin/env python3
"""Times `proj-ign migrate` on rasters, beside stock gdalwarp's approximate warp and a plain copy."""
import argparse
import math
import shutil
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

from grids import Cost, run
from migrate import FLAT, verdict

# It runs apart, since a child's peak memory starts at ours.
WRITER = """
import sys, numpy
from osgeo import gdal, osr
path, side, size, bands, count, *options = sys.argv[1:]
side, size, bands, count = int(side), float(size), int(bands), int(count)
kind, random = gdal.GDT_Byte if bands == 3 else gdal.GDT_Float32, numpy.random.default_rng(1)
for sheet in range(count * count):
    left, top = sheet % count * side, sheet // count * side
    raster = gdal.GetDriverByName("GTiff").Create(f"{path}/{sheet}.tif", side, side, bands, kind, options)
    raster.SetGeoTransform([500000 + left * size, size, 0, 2300000 - top * size, 0, -size])
    raster.SetProjection(osr.GetUserInputAsWKT("EPSG:27572"))
    for row in range(0, side, 512):
        rows, columns = numpy.mgrid[top + row:top + min(row + 512, side), left:left + side].astype("float32")
        values = 120 + 60 * numpy.sin(rows / 90) * numpy.cos(columns / 70) + 8 * random.random(rows.shape, "float32")
        raster.WriteArray(numpy.stack([values] * bands), 0, row)
    raster.FlushCache()
"""


class Input(NamedTuple):
    title: str
    size: float  # of a pixel, in metres
    bands: int
    goal: float  # times gdalwarp's time
    sheets: int = 1  # along each side
    options: tuple[str, ...] = ()

    def write(self, folder: Path, side: int) -> Path:
        folder.mkdir()
        run("/usr/bin/python3", "-c", WRITER, folder, side // self.sheets, self.size, self.bands, self.sheets,
            *self.options)
        return folder


INPUTS = [Input("Orthophoto, 20 cm", 0.2, 3, 1), Input("The same in 25 sheets", 0.2, 3, 1, 5),
          Input("The same, in tiles with DEFLATE", 0.2, 3, 1, options=("TILED=YES", "COMPRESS=DEFLATE")),
          Input("Elevation model, 1 m", 1, 1, 1.5), Input("Elevation model, 25 m", 25, 1, 1.5)]


def measure(proj_ign: Path, kind: Input, side: int, scratch: Path) -> bool:
    output = scratch / "output"

    def time(*command: object) -> Cost:
        output.mkdir()
        cost = run(*command)
        shutil.rmtree(output)
        return cost

    source = kind.write(scratch / "source", side)
    options = [word for option in kind.options for word in ("-co", option)]
    loop = 'from=$1 to=$2; shift 2; for f in "$from"/*; do gdalwarp -q "$@" "$f" "$to/${f##*/}" || exit 1; done'
    method = "cubic" if kind.bands == 3 else "bilinear"
    rounds = [(time(proj_ign, "migrate", source, output, "--to", "EPSG:2154"),
               time("sh", "-c", loop, "sh", source, output, "-t_srs", "EPSG:2154", "-r", method, *options),
               time("cp", "-r", "--reflink=never", source, output)) for _ in range(3)]
    ours, theirs, copy = (min(costs) for costs in zip(*rounds))
    shutil.rmtree(source)
    sheets = 1 if kind.sheets == 1 else round(kind.sheets * math.sqrt(10))
    # At 25 m, ten times the pixels would leave France.
    larger = kind._replace(size=min(kind.size, 10), sheets=sheets).write(scratch / "source",
                                                                         round(side * math.sqrt(10)))
    more = time(proj_ign, "migrate", larger, output, "--to", "EPSG:2154")
    shutil.rmtree(larger)
    fast, flat = ours.wall <= kind.goal * theirs.wall, more.megabytes <= FLAT * ours.megabytes
    print(f"| {kind.title} | {ours.wall:.2f} s | {theirs.wall:.2f} s | {ours.wall / theirs.wall:.2f}{verdict(fast)} | "
          f"{kind.goal} | {copy.wall:.2f} s | {ours.megabytes:.0f} MB ({more.megabytes:.0f} MB){verdict(flat)} |")
    return fast and flat


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("proj_ign", type=Path, help="PREFIX/bin/proj-ign")
    parser.add_argument("--side", type=int, default=5000, help="in pixels")
    options = parser.parse_args()
    print("| Raster | `migrate` | gdalwarp | Ratio | Goal | Copy | Memory (for ten times the pixels) |")
    print("|---" + "|---:" * 6 + "|")
    with tempfile.TemporaryDirectory() as scratch:
        return 0 if all([measure(options.proj_ign, kind, options.side, Path(scratch)) for kind in INPUTS]) else 1


if __name__ == "__main__":
    sys.exit(main())
