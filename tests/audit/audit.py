#!/usr/bin/python3
"""Holds every French system of a stock proj.db against the rulings, with and without the module (docs/testing.md).

The exit status is 1 if it finds a fault that exceptions.tsv does not list.
"""
import argparse
import contextlib
import csv
import json
import math
import os
import random
import re
import shutil
import sqlite3
import subprocess
import sys
import tempfile
from collections import defaultdict, namedtuple
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from cases import Cases, depends_on_grids
from judge import TOLERANCE, distance, failed
from systems import Catalogue

HERE = Path(__file__).resolve().parent
# `stated` is the accuracy of the operation that gave the answer. A ballpark states none.
Fault = namedtuple("Fault", "pair way kind place error stated", defaults=[0])
# No excuse holds for these.
INEXCUSABLE = {"unconverted", "stall", "silent"}
# Nor for an error above the stated accuracy. These give no coordinate, or a better one than they should.
NO_ERROR = "refused", "finer than its ruling"


def label(case):
    return " -> ".join(end["code"] + ("" if end["spelling"] == "code" else f" ({end['spelling']})")
                       for end in (case["source"], case["target"]))


def mains(case):
    return case["source"]["main"], case["target"]["main"]


def judged(command, env, cases):
    """The verdict on each case, or None where the judge ran out of time or memory, or crashed."""
    verdicts = []
    while len(verdicts) < len(cases):
        lines = "".join(json.dumps(case) + "\n" for case in cases[len(verdicts):])
        done = subprocess.run(command, env=env, input=lines, text=True, capture_output=True)
        if done.returncode > 0:
            sys.exit(done.stderr)
        verdicts += [json.loads(line) for line in done.stdout.splitlines()] + [None] * (done.returncode != 0)
    return verdicts


def differences(with_module, without):
    for name, other in without["answers"].items():
        one = with_module["answers"].get(name)
        if one is None or other is None or failed(one, other):
            error = 0 if one == other else math.inf
        else:
            error = max(distance(one, other), abs(one[2] - other[2]))
        if error > TOLERANCE:
            yield "per point", "other answer with the module", name, error


def copy_with_indexes(stock, copy):
    """The same rows, in which PROJ 9.9 plans nine times faster."""
    for file in stock.iterdir():
        if file.name != "proj.db":
            (copy / file.name).symlink_to(file)
    with contextlib.closing(sqlite3.connect(shutil.copyfile(stock / "proj.db", copy / "proj.db"))) as database:
        database.executescript((HERE.parents[1] / "sql/derive/indexes.sql").read_text(encoding="utf-8"))


class Audit:
    def __init__(self, proj_ign, prefix, library, env):
        self.proj_ign, self.library, self.stock = proj_ign, library, prefix / "share/proj"
        self.env = {**env, "PROJ_DATA": str(self.stock), "PROJ_LIB": str(self.stock)}

    def run(self, cases):
        with tempfile.TemporaryDirectory() as stock:
            copy_with_indexes(Path(self.env["PROJ_DATA"]), Path(stock))
            yield from self.run_against(stock, cases)

    def run_against(self, stock, cases):
        judge = ["--", sys.executable, "-B", HERE / "judge.py", self.library, stock, self.proj_ign]
        cores = len(os.sched_getaffinity(0))
        subprocess.run([self.proj_ign, "run", "--", "true"], env=self.env, check=True)

        def share(part):
            without = judged([self.proj_ign, "run", "--portable", *judge], self.env, part)
            return zip(part, judged([self.proj_ign, "run", *judge, "--answers"], self.env, part), without)
        # Neighbours share the judge's reference transformations.
        cases = sorted(cases, key=lambda case: (sorted(mains(case)), mains(case)))
        size = min(200, len(cases) // cores + 1)
        with ThreadPoolExecutor(cores) as pool:
            for part in pool.map(share, (cases[i:i + size] for i in range(0, len(cases), size))):
                for case, with_module, without in part:
                    found = [("any", "stall", "", math.inf)] if None in (with_module, without) else [
                        *without["faults"], *differences(with_module, without)]
                    yield from (Fault(label(case), *fault) for fault in found)

    def with_more_grids(self, folder, ign_files):
        """For a user who has installed IGN's files, and who has PROJ-data's French grids too."""
        self.env = {**self.env, "XDG_DATA_HOME": str(folder), "PROJ_DATA": str(folder / "stock")}
        subprocess.run([self.proj_ign, "grid", "install", *ign_files], env=self.env, check=True, capture_output=True)
        (folder / "stock").mkdir()
        for file in self.stock.iterdir():
            (folder / "stock" / file.name).symlink_to(file)
        grids = Path(self.proj_ign).resolve().parents[1] / "share/proj-ign/grids"
        with open(grids / "catalogue.tsv", encoding="utf-8") as file:
            for row in csv.DictReader((line for line in file if not line.startswith("#")), delimiter="\t"):
                if row["bundled_from"].endswith(".tif"):
                    (folder / "stock" / row["bundled_from"]).symlink_to(grids / f"proj_ign_{row['name']}.tif")
        return self


def excuses():
    with open(HERE / "exceptions.tsv", encoding="utf-8") as file:
        return list(csv.DictReader((line for line in file if not line.startswith("#")), delimiter="\t",
                                   quoting=csv.QUOTE_NONE))


def is_excused(fault, rows):
    pairs = fault.pair, " -> ".join(reversed(fault.pair.split(" -> ")))
    keeps_its_word = fault.kind.startswith(NO_ERROR) or fault.error <= fault.stated
    return fault.kind not in INEXCUSABLE and keeps_its_word and any(
        any(re.fullmatch(row["pair"], pair) for pair in pairs) and re.fullmatch(row["way"], fault.way) and
        re.fullmatch(row["fault"], fault.kind) and fault.error <= float(row["metres"]) for row in rows)


def audit(proj_ign, prefix, library, env, ign_files=(), sample=None, only=""):
    """The number of cases tried, and the faults that have no excuse."""
    cases = [case for case in Cases(Catalogue(prefix / "share/proj/proj.db")).all() if re.search(only, label(case))]
    if sample and sample < len(cases):
        cases = [cases[i] for i in sorted(random.Random(2154).sample(range(len(cases)), sample))]
    faults = list(Audit(proj_ign, prefix, library, env).run(cases))
    if ign_files:
        again = [case for case in cases if depends_on_grids(case)]
        with tempfile.TemporaryDirectory() as folder:
            more = Audit(proj_ign, prefix, library, env).with_more_grids(Path(folder), ign_files).run(again)
            faults += [fault._replace(way=fault.way + ", with more grids") for fault in more]
    release = subprocess.run(prefix / "bin/cs2cs", text=True, capture_output=True).stderr.split()[1].rstrip(",")
    rows = [row for row in excuses() if re.fullmatch(row["proj"], release)]
    return len(cases), [fault for fault in faults if not is_excused(fault, rows)]


def summary(faults):
    worst = defaultdict(list)
    for fault in faults:
        worst[fault.kind, fault.pair].append(fault)
    for (kind, pair), group in sorted(worst.items()):
        fault = max(group, key=lambda fault: fault.error)
        ways = "; ".join(sorted({each.way for each in group}))
        yield f"{kind}\t{pair}\t{fault.place}\t{fault.error:.4f}\t{fault.stated:g}\t{ways}"


def main():
    sys.path.insert(0, str(HERE.parent / "e2e"))
    from harness import PROJ_IGN, REFERENCE
    from installations import installation

    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("proj", nargs="*", default=["system", "8.2.1", "9.4.1", "newest"])
    parser.add_argument("--sample", type=int, help="try this many pairs, always the same ones")
    parser.add_argument("--only", default="", help="try the pairs that this regular expression finds")
    options = parser.parse_args()
    ign_files = sorted(REFERENCE.glob("ign/circe-grids/*/*.tac"))
    if not ign_files:
        print("No reference folder: only the bundled grids are tried.")
    clean = True
    with tempfile.TemporaryDirectory() as home:
        for name in options.proj:
            proj = installation(name)
            count, faults = audit(PROJ_IGN, proj.prefix, proj.library, {"HOME": home, "PATH": "/usr/bin:/bin"},
                                  ign_files, options.sample, options.only)
            print(*summary(faults), f"PROJ {name}: {count} pairs, {len(faults)} faults", sep="\n", flush=True)
            clean &= not faults
    return 0 if clean else 1


if __name__ == "__main__":
    sys.exit(main())
