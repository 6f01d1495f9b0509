#!/usr/bin/env python3
"""Times `proj-ign migrate` beside stock ogr2ogr and a plain copy, and checks how its time and its memory grow."""
import argparse
import math
import shutil
import sqlite3
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import closing
from pathlib import Path
from random import Random
from typing import NamedTuple

from grids import Cost, run

LOOP_GOAL = 10
# Ten times the features may take this much more memory, and ten times the files or the layers this much more time.
FLAT, LINEAR = 1.1, 12
LOOP = """for f in "$1"/*.shp; do
  srs=$("$0" identify "$f") && "$0" run -- ogr2ogr -s_srs "$srs" -t_srs EPSG:2154 "$2/${f##*/}" "$f" || exit 1
done"""
MIF_HEADER = """Version 300
Charset "Neutral"
Delimiter ","
CoordSys Earth Projection 3, 1002, "m", 0, 46.8, 45.898918964419, 47.696014502038, 600000, 2200000
Columns 3
  id Integer
  name Char(20)
  value Float
Data

"""


class Parcel(NamedTuple):
    number: int
    name: str
    value: float
    ring: str  # as in WKT


def parcels(count: int) -> Iterator[Parcel]:
    """Polygons of 21 vertices in Lambert II étendu. They are streamed, since a child's peak memory starts at ours."""
    random = Random(1)
    outlines = [[(math.sin(step * math.pi / 10) * reach, math.cos(step * math.pi / 10) * reach)
                 for step in range(20) for reach in [random.uniform(12, 22)]] for _ in range(97)]
    for number in range(count):
        x, y = 500_000 + number % 500 * 50 + random.random(), 2_200_000 + number // 500 * 50 + random.random()
        ring = ["%.3f %.3f" % (x + east, y + north) for east, north in outlines[number % 97]]
        yield Parcel(number, f"parcel {number}", round(random.uniform(0, 900), 2), ",".join(ring + ring[:1]))


def from_table(path: Path, columns: str, types: str, rows: Iterator[str], *options: str) -> None:
    with tempfile.TemporaryDirectory(dir=path.parent) as folder:
        table = Path(folder) / "layer.csv"
        table.with_suffix(".csvt").write_text(types)
        with open(table, "w") as file:
            file.write(columns + "\n")
            file.writelines(rows)
        run("ogr2ogr", "-a_srs", "EPSG:27572", *options, path, table)


def write_with_gdal(path: Path, count: int, stray: bool = False) -> None:
    """A `stray` layer ends with a feature that is far from France."""
    def rows() -> Iterator[str]:
        yield from (f'{each.number},{each.name},{each.value},"POLYGON (({each.ring}))"\n' for each in parcels(count))
        yield from ['0,stray,0,"POLYGON ((6e6 9e6,6e6 9000010,6000010 9e6,6e6 9e6))"\n'] * stray

    from_table(path, "id,name,value,WKT", "Integer,String(20),Real(10.2),String", rows(),
               "-nlt", "POLYGON", "-oo", "KEEP_GEOM_COLUMNS=NO")


def write_points(path: Path, count: int) -> None:
    random = Random(1)
    rows = (f"{number},{random.uniform(5e5, 5.3e5):.3f},{random.uniform(2.2e6, 2.23e6):.3f}\n"
            for number in range(count))
    from_table(path, "id,X,Y", "Integer,Real(12.3),Real(12.3)", rows,
               "-nlt", "POINT", "-oo", "X_POSSIBLE_NAMES=X", "-oo", "Y_POSSIBLE_NAMES=Y")


def write_geojson(path: Path, count: int) -> None:
    with open(path, "w") as file:
        file.write('{"type": "FeatureCollection",\n'
                   '"crs": {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::27572"}},\n"features": [')
        for number, name, value, ring in parcels(count):
            file.write("," * bool(number) + '\n{"type": "Feature", "properties": {"id": %d, "name": "%s", "value": %s},'
                       ' "geometry": {"type": "Polygon", "coordinates": [[[%s]]]}}'
                       % (number, name, value, ring.replace(",", "],[").replace(" ", ", ")))
        file.write("\n]}\n")


def write_mif(path: Path, count: int) -> None:
    with open(path, "w") as mif, open(path.with_suffix(".mid"), "w") as mid:
        mif.write(MIF_HEADER)
        for number, name, value, ring in parcels(count):
            mif.write("Region 1\n  21\n" + ring.replace(",", "\n") + "\n    Pen (1,2,0)\n    Brush (1,0,16777215)\n")
            mid.write(f'{number},"{name}",{value}\n')


def write_files(path: Path, count: int) -> None:
    """Small shapefiles, side by side."""
    write_with_gdal(path, 20)
    for part in list(path.parent.iterdir()):
        for number in range(1, count):
            shutil.copy(part, part.with_stem(str(number)))


def write_layers(path: Path, count: int) -> None:
    """One GeoPackage of small layers, each with its index and its triggers. Every other one cannot be converted."""
    stray = path.with_stem("stray")
    write_with_gdal(stray, 20, stray=True)
    write_with_gdal(path, 20)
    with closing(sqlite3.connect(path)) as database, database:
        database.execute("ATTACH ? AS stray", [str(stray)])
        schema = database.execute("SELECT type, name, sql FROM sqlite_master WHERE name IN ('layer', "
                                  "'rtree_layer_geom') OR type = 'trigger' AND tbl_name = 'layer' "
                                  "ORDER BY type").fetchall()
        for number in range(1, count):
            name, model = f"layer{number}", "stray" if number % 2 else "main"
            for kind, table, sql in schema:
                database.execute(sql.replace("layer", name))
                if kind == "table":
                    database.execute(f"INSERT INTO {table.replace('layer', name)} SELECT * FROM {model}.{table}")
            for table in "gpkg_contents", "gpkg_geometry_columns", "gpkg_extensions", "gpkg_ogr_contents":
                row = database.execute(f"SELECT * FROM {model}.{table} WHERE table_name = 'layer'").fetchone()
                database.execute(f"INSERT INTO {table} VALUES ({','.join('?' * len(row))})",
                                 [name if value == "layer" else value for value in row])
    stray.unlink()


class Input(NamedTuple):
    title: str
    suffix: str
    write: Callable[[Path, int], None]
    goal: int = 0  # times as fast as ogr2ogr


LARGE = {"shp": Input("shapefile", ".shp", write_with_gdal, 5),
         "gpkg": Input("GeoPackage", ".gpkg", write_with_gdal, 6),
         "gml": Input("GML", ".gml", write_with_gdal, 6),
         "geojson": Input("GeoJSON", ".geojson", write_geojson, 10),
         "mif": Input("MIF", ".mif", write_mif, 10),
         "points": Input("shapefile of points with X and Y fields", ".shp", write_points)}
MANY = {"files": Input("shapefiles in one folder", ".shp", write_files),
        "layers": Input("layers in one GeoPackage, half of them failing", ".gpkg", write_layers)}


class Bench(NamedTuple):
    proj_ign: Path
    inputs: Path
    scratch: Path

    def source(self, name: str, count: int) -> Path:
        """The folder of an input, which is made unless an earlier run has left it."""
        folder, kind = self.inputs / f"{name}-{count}", (LARGE | MANY)[name]
        if not folder.exists():
            unfinished = Path(tempfile.mkdtemp(dir=self.scratch))
            kind.write(unfinished / f"layer{kind.suffix}", count)
            unfinished.rename(folder)
        return folder

    @property
    def output(self) -> Path:
        return self.scratch / "output"

    def time(self, *command: object) -> Cost:
        self.output.mkdir()
        cost = run(*command)
        shutil.rmtree(self.output)
        return cost

    def migrate(self, source: Path, failing: bool = False) -> Cost:
        expecting = ["sh", "-c", '"$@"; test $? = 1', "sh"] * failing
        return self.time(*expecting, self.proj_ign, "migrate", source, self.output, "--to", "EPSG:2154")


def verdict(met: bool) -> str:
    return "" if met else " **missed**"


def large_layer(bench: Bench, name: str, count: int) -> bool:
    title, suffix, _, goal = LARGE[name]
    source, tenth, file = bench.source(name, count), bench.source(name, count // 10), f"layer{suffix}"
    less = min(bench.migrate(tenth) for _ in range(2))
    ours, copies, theirs = [], [], []
    for turn in range(3):
        ours.append(bench.migrate(source))
        copies.append(bench.time("cp", "-r", "--reflink=never", source, bench.output))
        if turn < 2:
            theirs.append(bench.time("ogr2ogr", "-t_srs", "EPSG:2154", bench.output / file, source / file))
    best, copy, gdal = min(ours), min(copies), min(theirs)
    fast, flat = gdal.wall >= goal * best.wall, best.megabytes <= FLAT * less.megabytes
    size = sum(part.stat().st_size for part in source.iterdir()) / 1e6
    print(f"| {title} | {size:.0f} MB | {best.wall:.2f} s ({best.cpu:.2f} s) | {gdal.wall:.1f} s | "
          f"{gdal.wall / best.wall:.1f}{verdict(fast)} | {goal or ''} | {copy.wall:.2f} s | "
          f"{best.wall / copy.wall:.1f} | {best.megabytes:.0f} MB ({less.megabytes:.0f} MB){verdict(flat)} |")
    return fast and flat


def growth(bench: Bench, name: str, count: int) -> bool:
    sources = bench.source(name, count // 10), bench.source(name, count)
    rounds = [[bench.migrate(source, failing=name == "layers").wall for source in sources] for _ in range(2)]
    few, many = min(pair[0] for pair in rounds), min(pair[1] for pair in rounds)
    print(f"| {MANY[name].title} | {few:.2f} s | {many:.2f} s | {many / few:.1f}{verdict(many <= LINEAR * few)} |")
    return many <= LINEAR * few


def against_loop(bench: Bench, count: int, looped: int) -> bool:
    ours = min(bench.migrate(bench.source("files", count)) for _ in range(2))
    loop = bench.time("sh", "-c", LOOP, bench.proj_ign, bench.source("files", looped), bench.output)
    wall, cpu = loop.wall * count / looped, loop.cpu * count / looped
    met = wall >= LOOP_GOAL * ours.wall
    print(f"\n{count} small shapefiles: migrate {ours.wall:.1f} s ({ours.cpu:.1f} s of CPU); a loop of `identify` and "
          f"ogr2ogr, timed on {looped}, {wall:.0f} s ({cpu:.0f} s); {wall / ours.wall:.0f} times as fast "
          f"({cpu / ours.cpu:.0f} in CPU){verdict(met)}")
    return met


def measure(bench: Bench, options: argparse.Namespace) -> bool:
    chosen, met = options.only or [*LARGE, *MANY, "loop"], []
    if large := [name for name in LARGE if name in chosen]:
        print(f"| {options.polygons} features | size | `migrate` (CPU) | ogr2ogr | times as fast | goal | copy | "
              "times the copy | memory (for a tenth) |\n|---" + "|---:" * 8 + "|")
        met += [large_layer(bench, name, options.polygons) for name in large]
    if many := [name for name in MANY if name in chosen]:
        print(f"\n| `migrate` | {options.layers // 10} | {options.layers} | times as long (at most {LINEAR}) |\n"
              "|---|---:|---:|---:|")
        met += [growth(bench, name, options.layers) for name in many]
    if "loop" in chosen:
        met.append(against_loop(bench, options.layers, options.looped))
    return all(met)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("proj_ign", type=Path, help="PREFIX/bin/proj-ign")
    parser.add_argument("--polygons", type=int, default=200_000, help="in each large layer")
    parser.add_argument("--layers", type=int, default=2000, help="how many small files, and layers in one GeoPackage")
    parser.add_argument("--looped", type=int, default=50, help="how many small files the loop is timed on")
    parser.add_argument("--folder", type=Path, help="where the inputs are kept, for the next run")
    parser.add_argument("--only", action="append", choices=[*LARGE, *MANY, "loop"], help="one part; can be repeated")
    options = parser.parse_args()
    if options.folder:
        options.folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=options.folder) as scratch:
        return 0 if measure(Bench(options.proj_ign, options.folder or Path(scratch), Path(scratch)), options) else 1


if __name__ == "__main__":
    sys.exit(main())
