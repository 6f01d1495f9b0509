#!/usr/bin/env python3
"""Times `proj-ign transform` beside cs2cs on several kinds of file, and checks that its memory does not grow."""
import argparse
import random
import sys
import tempfile
from pathlib import Path

from grids import Cost, run

MILLION = 1_000_000
LAMBERT = "--from", "EPSG:27572", "--to", "EPSG:2154"
# The largest file may take this much more memory than the smallest and still count as flat.
FLAT = 1.1
MAX_MEGABYTES = 100
KINDS = {
    "x y": "{x:.3f} {y:.3f}\n",
    "id;x;y;z, decimal comma, CRLF": "P{i};{x:.3f};{y:.3f};{z:.2f}\r\n",
    "every cell quoted": '"P{i}","{x:.3f}","{y:.3f}","{z:.2f}"\n',
}


def write_points(path: Path, line: str, millions: int = 1) -> None:
    """Scattered over France. It is written in parts, since a child's peak memory starts from its parent's."""
    with open(path, "w", newline="") as file:
        for part in range(100 * millions):
            numbers = random.Random(part)
            text = "".join(line.format(i=i, x=numbers.uniform(2e5, 9e5), y=numbers.uniform(1.9e6, 2.5e6),
                                       z=numbers.uniform(0, 900)) for i in range(MILLION // 100))
            file.write(text.replace(".", ",") if ";" in line else text)


def best(rounds: int, *command: object) -> Cost:
    return min(run(*command) for _ in range(rounds))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("proj_ign", type=Path, help="PREFIX/bin/proj-ign")
    proj_ign = parser.parse_args().proj_ign
    with tempfile.TemporaryDirectory() as folder:
        points = Path(folder) / "points.txt"
        write_points(points, KINDS["x y"])
        cs2cs = best(3, "cs2cs", "-f", "%.4f", "EPSG:27572", "EPSG:2154", points)
        print(f"cs2cs on a million lines of x y: {cs2cs.wall:.2f} s")
        for kind, line in KINDS.items():
            write_points(points, line)
            cost = best(10, proj_ign, "transform", *LAMBERT, points)
            print(f"{kind}: {cost.wall * 1000:.0f} ms, {cs2cs.wall / cost.wall:.1f} times as fast")

        peaks = []
        for millions in 1, 3, 10:
            write_points(points, KINDS["x y"], millions)
            cost = best(2, proj_ign, "transform", *LAMBERT, points, "-o", Path(folder) / "out.txt",
                        "--report", Path(folder) / "report.html")
            print(f"{millions} million lines, to a file and with a report: {cost.wall:.2f} s, {cost.megabytes:.1f} MB")
            peaks.append(cost.megabytes)
    return 0 if max(peaks) < min(FLAT * peaks[0], MAX_MEGABYTES) else 1


if __name__ == "__main__":
    sys.exit(main())
