#!/usr/bin/python3
"""Times every way of transforming points beside stock PROJ, and prints the table of docs/speed.md.

The exit status is 1 if a ratio misses its goal. Results are checked against stock PROJ's before they count.
"""
import argparse
import os
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Points = NDArray[np.float64]

COUNT = 1_000_000
FEW = 50_000  # for the ways that go one point at a time, whose cost per point does not depend on the count
MEGABYTES = 100  # the most that `proj-ign transform` may take

EXACT = ("+proj=pipeline +step +inv +proj=lcc +lat_1=46.8 +lat_0=46.8 +k_0=0.99987742 +x_0=600000 +y_0=2200000 "
         "+ellps=clrk80ign +pm=paris +step +proj=push +v_3 +step +proj=cart +ellps=clrk80ign "
         "+step +proj=xyzgridshift +grids=gr3df97a.tif +grid_ref=output_crs +ellps=GRS80 +step +inv +proj=cart "
         "+ellps=GRS80 +step +proj=pop +v_3 +step +proj=lcc +lat_0=46.5 +lon_0=3 +lat_1=49 +lat_2=44 +x_0=700000 "
         "+y_0=6600000 +ellps=GRS80")

PYPROJ = """
import sys, time, numpy, pyproj
x, y, z = numpy.fromfile(sys.argv[3]).reshape(3, -1)
transformer = pyproj.Transformer.from_crs(*sys.argv[1:3])
best, first = 1e9, time.perf_counter()
while time.perf_counter() - first < 0.3:
    start = time.perf_counter()
    results = transformer.transform(x, y)
    best = min(best, time.perf_counter() - start)
numpy.array([*results, 0 * z]).tofile(sys.argv[4])
print(best * 1e9 / len(x))
"""


@dataclass(frozen=True)
class Route:
    source: str
    target: str
    low: tuple[float, float]
    high: tuple[float, float]
    # How far stock PROJ's own route may be from IGN's, in the target's units.
    tolerance: float = 0.01


FORWARD = Route("EPSG:27572", "EPSG:2154", (100e3, 1720e3), (1100e3, 2660e3))
BACK = Route("EPSG:2154", "EPSG:27572", (150e3, 6150e3), (1150e3, 7090e3))
OVERSEAS = Route("EPSG:2970", "EPSG:5490", (630e3, 1760e3), (700e3, 1825e3), 3)
TO_GPS = Route("EPSG:27572", "EPSG:4326", FORWARD.low, FORWARD.high, 1e-4)
ED50 = Route("EPSG:23031", "EPSG:2154", (300e3, 4800e3), (700e3, 5500e3), 10)
ISLANDS = Route("EPSG:4559", "EPSG:5490", OVERSEAS.low, OVERSEAS.high, 1)
ALTITUDE = Route("EPSG:2154+5720", "EPSG:4965", (150e3, 6170e3), (1050e3, 7090e3))


@dataclass
class Timing:
    measure: Callable[[], tuple[float, Points]]
    tolerance: float
    best: float = float("inf")  # nanoseconds per point
    results: Points = field(default_factory=lambda: np.zeros(0))


class Bench:
    def __init__(self, stage: Path, folder: Path) -> None:
        self.stage, self.folder = stage, folder
        self.proj_ign = stage / "bin/proj-ign"
        self.timings: list[Timing] = []
        self.instruction_set = ""
        self.megabytes = 0.0
        # Stock PROJ gets its grids in the layouts that it reads fastest, in a user folder of its own.
        grids, user = stage / "share/proj-ign/grids", folder / "stock/proj"
        user.mkdir(parents=True)
        (user / "ntf_r93.gsb").symlink_to(grids / "ntf_r93.gsb")
        (user / "gr3df97a.tif").symlink_to(grids / "proj_ign_gr3df97a.tif")
        for name in "RAF09", "RAF18", "RAF18b", "RAF20":
            (user / f"fr_ign_{name}.tif").symlink_to(grids / "proj_ign_raf20.tif")
        self.ours = {"PATH": os.environ["PATH"], "HOME": str(folder), "PROJ_NETWORK": "OFF"}
        self.stock = {**self.ours, "XDG_DATA_HOME": str(user.parent)}

    def points(self, route: Route) -> Path:
        path = self.folder / f"{route.source}.points"
        if not path.exists():
            points = np.random.default_rng(1997).uniform((*route.low, 0), (*route.high, 2000), (COUNT, 3))
            points.round(3).T.tofile(path)
        return path

    def add(self, route: Route, measure: Callable[[], tuple[float, Points]]) -> Timing:
        self.timings.append(Timing(measure, route.tolerance))
        return self.timings[-1]

    def program(self, route: Route, command: list[object], env: dict[str, str]) -> Timing:
        """A program that times itself, and writes its results to the file named last."""
        def measure() -> tuple[float, Points]:
            words = subprocess.run([*map(str, command), self.folder / "results"], env=env, check=True, text=True,
                                   stdout=subprocess.PIPE).stdout.split()
            if env is self.ours and len(words) > 1:
                self.instruction_set = words[1]
            return float(words[0]), np.fromfile(self.folder / "results").reshape(3, -1)[:, :FEW].copy()
        return self.add(route, measure)

    def probe(self, way: str, route: Route, count: int = COUNT) -> list[object]:
        return [self.stage / "tests/speed_probe", way, route.source, route.target, self.points(route), count]

    def under_run(self, command: list[object], *flags: str) -> list[object]:
        return [self.proj_ign, "run", *flags, "--", *command]

    def whole_process(self, command: list[object], env: dict[str, str]) -> Timing:
        """A command that turns the file of FORWARD's points, named last, into text on its standard output."""
        lines, output = self.folder / "points.txt", self.folder / "output.txt"
        if not lines.exists():
            np.savetxt(lines, np.fromfile(self.points(FORWARD)).reshape(3, -1)[:2].T, "%.3f")

        def measure() -> tuple[float, Points]:
            # GNU time starts the command from a small process, so that the peak memory is the command's own.
            words = ["time", "-f", "%M", "-o", self.folder / "memory", *command, lines]
            with open(output, "wb") as file:
                start = time.perf_counter()
                subprocess.run(list(map(str, words)), env=env, check=True, stdout=file, stderr=subprocess.DEVNULL)
                seconds = time.perf_counter() - start
            if env is self.ours:
                self.megabytes = max(self.megabytes, int((self.folder / "memory").read_text()) / 1024)
            results = np.loadtxt(output, usecols=(0, 1), max_rows=FEW).T
            return seconds * 1e9 / COUNT, np.vstack([results, np.zeros(FEW)])
        return self.add(FORWARD, measure)

    def take_turns(self, rounds: int) -> None:
        for _ in range(rounds):
            for timing in self.timings:
                nanoseconds, timing.results = timing.measure()
                timing.best = min(timing.best, nanoseconds)


@dataclass(frozen=True)
class Row:
    label: str
    ours: Timing
    stock: Timing
    goal: float | None = None
    transforms: bool = True


def plan(bench: Bench) -> list[Row]:
    def stock(route: Route) -> Timing:
        return bench.program(route, bench.probe("proj_trans", route, FEW), bench.stock)

    def library(route: Route, way: str = "batch", env: dict[str, str] = bench.ours) -> Timing:
        return bench.program(route, bench.probe(way, route), env)

    def without_module(label: str, route: Route) -> Row:
        command = bench.under_run(bench.probe("proj_trans", route, FEW), "--portable")
        return Row(f"Without the module, {label}", bench.program(route, command, bench.ours), stock(route), 0.5)

    codes = FORWARD.source, FORWARD.target
    pyproj: list[object] = [sys.executable, "-c", PYPROJ, *codes, bench.points(FORWARD)]
    exact = bench.probe("proj_trans", FORWARD, FEW)
    exact[2:4] = EXACT, ""
    ntv2, one_core = stock(FORWARD), library(FORWARD)
    return [
        Row("Library, one core", one_core, ntv2, 40),
        Row("Library, two cores, against one", library(FORWARD, "batch2"), one_core, 1.8),
        Row("Library, one core, no wider than AVX2", library(FORWARD, env={**bench.ours, "PROJ_IGN_VECTOR": "avx2"}),
            ntv2),
        Row("Library, against stock's exact route", one_core, bench.program(FORWARD, exact, bench.stock)),
        Row("Library, Lambert-93 to Lambert II étendu", library(BACK), stock(BACK), 10),
        Row("Library, UTM to UTM in Guadeloupe", library(OVERSEAS), stock(OVERSEAS), 10),
        Row("Library, Lambert-93 with an altitude to RGF93", library(ALTITUDE), stock(ALTITUDE), 10),
        Row("Unmodified pyproj, arrays", bench.program(FORWARD, bench.under_run(pyproj), bench.ours),
            bench.program(FORWARD, pyproj, bench.stock), 20),
        Row("Unmodified `proj_trans`, one point at a time",
            bench.program(FORWARD, bench.under_run(bench.probe("proj_trans", FORWARD, FEW)), bench.ours), ntv2, 4),
        without_module("Lambert II étendu to Lambert-93", FORWARD),
        without_module("Lambert-93 to Lambert II étendu", BACK),
        without_module("Lambert II étendu to WGS 84", TO_GPS),
        without_module("ED50 UTM to Lambert-93", ED50),
        without_module("UTM to UTM in Guadeloupe", OVERSEAS),
        without_module("RRAF to RGAF09", ISLANDS),
        without_module("Lambert-93 with an altitude to RGF93", ALTITUDE),
        Row("`proj-ign transform` against `cs2cs`, whole process",
            bench.whole_process([bench.proj_ign, "transform", "--from", codes[0], "--to", codes[1]], bench.ours),
            bench.whole_process(["cs2cs", "-f", "%.3f", *codes], bench.stock), 20),
        Row("The limit: only copying the arrays", library(FORWARD, "copy"), ntv2, transforms=False),
    ]


def check_results(row: Row) -> None:
    error = np.abs(row.ours.results - row.stock.results).max()
    if row.transforms and not error <= row.ours.tolerance:
        sys.exit(f"{row.label}: results differ by {error}, so the times mean nothing")


def machine() -> str:
    name = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    return f"{name[1] if name else os.uname().machine}, {len(os.sched_getaffinity(0))} cores"


def report(bench: Bench, rows: list[Row]) -> bool:
    print("| Way | ns per point | Baseline, ns per point | Ratio | Goal |\n|---|---:|---:|---:|---:|")
    missed = bench.megabytes >= MEGABYTES
    for row in rows:
        ratio = row.stock.best / row.ours.best
        short = row.goal is not None and ratio < row.goal
        missed |= short
        print(f"| {row.label} | {row.ours.best:.1f} | {row.stock.best:.1f} | {ratio:.{2 if ratio < 10 else 0}f} | "
              f"{row.goal or ''}{' (missed)' * short} |")
    release = subprocess.run("cs2cs", text=True, capture_output=True).stderr.split(",")[0].removeprefix("Rel. ")
    print(f"\n`proj-ign transform` took {bench.megabytes:.0f} MB at most. "
          f"Measured on {machine()}, with {bench.instruction_set} and PROJ {release}.")
    return not missed


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, nargs="?", default=Path(__file__).parents[2] / "build/dev",
                        help="a folder built with the dev preset")
    parser.add_argument("--rounds", type=int, default=5, help="each figure is the best of this many (default 5)")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(options.build.resolve() / "stage", Path(folder))
        rows = plan(bench)
        bench.take_turns(options.rounds)
    for row in rows:
        check_results(row)
    return 0 if report(bench, rows) else 1


if __name__ == "__main__":
    sys.exit(main())
