#!/usr/bin/env python3
"""Times `proj-ign grid` against gdal_translate, and on grids of up to ten times the largest French one."""
import argparse
import math
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

LARGEST_REAL_GRID = 1201 * 501  # New Caledonia's Ranc08
SCALES = 1, 3, 10
# Per node, the largest grid may cost this much more than the smallest and still count as linear.
LINEAR = 1.3


class Cost(NamedTuple):
    wall: float
    cpu: float
    megabytes: float


def run(*command: object) -> Cost:
    start = time.perf_counter()
    process = subprocess.Popen([str(word) for word in command], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode != 0:
        raise subprocess.CalledProcessError(process.returncode, process.args)
    return Cost(time.perf_counter() - start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)


def against_gdal(proj_ign: Path, folder: Path) -> bool:
    grids = proj_ign.resolve().parents[1] / "share/proj-ign/grids"
    rounds = [(run(proj_ign, "grid", "convert", grids / "gr3df97a.txt", folder / "ours.gsb").wall,
               run("gdal_translate", grids / "ntf_r93.gsb", folder / "copy.tif").wall) for _ in range(30)]
    ours, gdal = min(pair[0] for pair in rounds), min(pair[1] for pair in rounds)
    print(f"gr3df97a.txt to ntf_r93.gsb: {ours * 1000:.0f} ms; gdal_translate copying ntf_r93.gsb: "
          f"{gdal * 1000:.0f} ms; ratio {ours / gdal:.2f} (best of {len(rounds)}, in turns)\n")
    return ours < gdal


def write_grids(folder: Path, side: int) -> None:
    """A smooth GR3D file and a smooth geoid, written a column at a time to keep this process small."""
    step = 0.004
    span = (side - 1) * step
    limits = f"0 {span:.3f} 40 {40 + span:.3f} {step} {step}"
    waves = [math.sin(row * step * 3) for row in range(side)]
    with open(folder / "gr3d.txt", "w") as gr3d, open(folder / "geoid.tac", "w") as geoid:
        gr3d.write(f"GR3D 002024\nGR3D1 {limits}\n")
        geoid.write(f"{limits} 1 0 1 1 0.\n")
        for column, across in enumerate(waves):
            gr3d.writelines(f"{column * step:.3f} {40 + row * step:.3f} {up - 168:.3f} {across - 60:.3f} "
                            f"{320 + up * across:.3f} 01\n" for row, up in enumerate(waves))
            geoid.writelines(f"{45 + up * across:.4f} 01\n" for up in waves)


def scaling(proj_ign: Path, folder: Path) -> bool:
    jobs = ["convert gr3d.txt out.gsb", "convert out.gsb out.gsa", "convert out.gsa back.gsb",
            "convert geoid.tac out.tif", "check gr3d.txt", "diff geoid.tac out.tif"]
    costs: dict[str, list[Cost]] = {job: [] for job in jobs}
    for scale in SCALES:
        write_grids(folder, math.isqrt(scale * LARGEST_REAL_GRID) + 1)
        for job in jobs:
            command, *files = job.split()
            costs[job].append(min((run(proj_ign, "grid", command, *(folder / name for name in files))
                                   for _ in range(3)), key=lambda cost: cost.cpu))
    print("| `proj-ign grid` |", *(f"{scale * LARGEST_REAL_GRID / 1e6:.1f} million nodes |" for scale in SCALES),
          "growth per node: time, memory |")
    print("|---" * (len(SCALES) + 2) + "|")
    linear = True
    for job, row in costs.items():
        growth = row[-1].cpu / row[0].cpu / SCALES[-1], row[-1].megabytes / row[0].megabytes / SCALES[-1]
        print(f"| `{job}` |", *(f"{cost.cpu:.2f} s, {cost.megabytes:.0f} MB |" for cost in row),
              f"{growth[0]:.2f}, {growth[1]:.2f} |")
        linear = linear and max(growth) <= LINEAR
    return linear


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("proj_ign", type=Path, help="the proj-ign program")
    proj_ign = parser.parse_args().proj_ign
    with tempfile.TemporaryDirectory() as folder:
        met = [against_gdal(proj_ign, Path(folder)), scaling(proj_ign, Path(folder))]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
