#!/usr/bin/env python3
"""Times `proj-ign migrate` beside a loop of `identify` and ogr2ogr, and checks that its memory does not grow."""
import argparse
import shutil
import sys
import tempfile
from pathlib import Path

from grids import Cost, run

LAYERS = 1000
LEAST_GAIN = 10
# The layer that is ten times as large may take this much more memory and still count as flat.
FLAT = 1.1
LOOP = """for f in "$1"/*.shp; do
  srs=$("$0" identify "$f") && "$0" run -- ogr2ogr -s_srs "$srs" -t_srs EPSG:2154 "$2/${f##*/}" "$f" || exit 1
done"""


def write_parcels(path: Path, count: int) -> None:
    """Polygons of 21 vertices, with two attributes, in Lambert II étendu."""
    table = path.with_suffix(".csv")
    with open(table, "w") as file:
        file.write("id,name,WKT\n")
        for number in range(count):
            x, y = 500_000 + number % 1000 * 50, 2_200_000 + number // 1000 * 50
            ring = [(x + step * 2, y + step % 2) for step in range(18)] + [(x + 34, y - 30), (x, y - 30), (x, y)]
            file.write(f'{number},parcel {number},"POLYGON (({",".join(f"{e} {n}" for e, n in ring)}))"\n')
    run("ogr2ogr", "-a_srs", "EPSG:27572", "-nlt", "POLYGON", "-oo", "KEEP_GEOM_COLUMNS=NO", path, table)
    table.unlink()


def migrate(proj_ign: Path, source: Path) -> Cost:
    destination = source.with_name("migrated")
    cost = run(proj_ign, "migrate", source, destination, "--to", "EPSG:2154")
    shutil.rmtree(destination)
    return cost


def small_layers(proj_ign: Path, folder: Path, looped: int) -> bool:
    write_parcels(folder / "small.shp", 20)
    for name, count in ("all", LAYERS), ("some", looped), ("looped", 0):
        (folder / name).mkdir()
        for number in range(count):
            for part in folder.glob("small.*"):
                shutil.copy(part, folder / name / f"{number}{part.suffix}")
    migrate(proj_ign, folder / "small.shp")  # patches the database
    ours = migrate(proj_ign, folder / "all")
    loop = run("sh", "-c", LOOP, proj_ign, folder / "some", folder / "looped")
    wall, cpu = loop.wall * LAYERS / looped, loop.cpu * LAYERS / looped
    print(f"{LAYERS} small shapefiles: migrate {ours.wall:.1f} s ({ours.cpu:.1f} s of CPU); the loop, timed on "
          f"{looped}, {wall:.0f} s ({cpu:.0f} s); {wall / ours.wall:.0f} times as fast ({cpu / ours.cpu:.0f} in CPU)")
    return wall / ours.wall >= LEAST_GAIN


def large_layer(proj_ign: Path, folder: Path, extension: str, count: int) -> bool:
    tenth, whole = folder / f"tenth.{extension}", folder / f"whole.{extension}"
    write_parcels(tenth, count // 10)
    write_parcels(whole, count)
    rounds = [(migrate(proj_ign, whole),
               run(proj_ign, "run", "--", "ogr2ogr", "-t_srs", "EPSG:2154", folder / f"{turn}.{extension}", whole))
              for turn in range(2)]
    ours, gdal = min(pair[0] for pair in rounds), min(pair[1] for pair in rounds)
    less = migrate(proj_ign, tenth)
    print(f"{count} polygons in .{extension}: migrate {ours.wall:.1f} s ({ours.cpu:.1f} s of CPU); ogr2ogr "
          f"{gdal.wall:.1f} s ({gdal.cpu:.1f} s); {ours.megabytes:.0f} MB, and {less.megabytes:.0f} MB for a tenth")
    return ours.wall <= gdal.wall and ours.megabytes <= FLAT * less.megabytes


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("proj_ign", type=Path, help="PREFIX/bin/proj-ign")
    parser.add_argument("--looped", type=int, default=50, help="how many of the small layers the loop is timed on")
    parser.add_argument("--polygons", type=int, default=300_000, help="in the large layer")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        met = [small_layers(options.proj_ign, Path(name), options.looped)]
        met += [large_layer(options.proj_ign, Path(name), extension, options.polygons) for extension in ("shp", "gpkg")]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
