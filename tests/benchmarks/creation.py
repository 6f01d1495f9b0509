"""Time to create a transformation, beside stock PROJ's: creation.py PREFIX [PROJ_PREFIX]

Each pair is created once in a new process, as cs2cs does, in turns with stock PROJ; the best of three counts.
A busy host can slow any three runs, so a pair that misses the goal gets up to 21 on each side.
"""
import json
import os
import statistics
import subprocess
import sys
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "e2e"))
from harness import DATA, User, read_table  # noqa: E402
from installations import Installation  # noqa: E402
from proj_client import Proj  # noqa: E402

GOAL = 1.5
COMMON = [("27572", "2154"), ("2154", "27572"), ("27572", "4326"), ("27572", "3857"), ("2154", "4326"),
          ("4326", "2154"), ("23030", "2154"), ("23030", "4326"), ("4965", "5698"), ("9781", "9794+5720"),
          ("3727", "2975"), ("2970", "5490")]
FOREIGN = [("4326", "3857"), ("4326", "32631"), ("4267", "4269"), ("27700", "4326"), ("31467", "25832"),
           ("4230", "4258"), ("4979", "4326+3855"), ("28992", "4326")]


def seconds(library, source, target):
    """Processor time in a child, whose PROJ has loaded but has nothing in its caches."""
    reading, writing = os.pipe()
    if os.fork() == 0:
        start = time.process_time()
        made = Proj(library).run(f"EPSG:{source}", f"EPSG:{target}", []) is not None
        os.write(writing, json.dumps(time.process_time() - start if made else None).encode())
        os._exit(0)
    os.close(writing)
    os.wait()
    with open(reading) as answer:
        return json.load(answer)


def serve(library):
    Proj(library)
    for line in sys.stdin:
        print(json.dumps(seconds(library, *line.split())), flush=True)


def best_in_turns(servers, pair):
    def ask(server):
        print(*pair, file=server.stdin, flush=True)
        return json.loads(server.stdout.readline())
    rounds = []
    while True:
        rounds += [[ask(server) for server in servers] for _ in range(3)]
        stock, ours = (None if None in runs else min(runs) for runs in zip(*rounds))
        if not (stock and ours) or ours <= GOAL * stock or len(rounds) == 21:
            return stock, ours


def main(prefix, proj_prefix="/usr"):
    proj = Installation(Path(proj_prefix))
    servers = [subprocess.Popen([*wrapper, sys.executable, __file__, "--serve", proj.library], text=True,
                                env={**User(Path.home()).env, **proj.env}, stdin=subprocess.PIPE,
                                stdout=subprocess.PIPE)
               for wrapper in ([], [Path(prefix, "bin/proj-ign"), "run", "--"])]
    circe = sorted({(row["source_epsg"], row["target_epsg"]) for row in read_table(DATA / "circe.tsv")
                    if row["source_epsg"] and row["target_epsg"]})
    for title, pairs in ("common French", COMMON), ("foreign", FOREIGN), ("Circé's", circe):
        stock, ours = zip(*(best_in_turns(servers, pair) for pair in pairs))
        rows = sorted((new / old, old, new, pair) for old, new, pair in zip(stock, ours, pairs) if old and new)
        print(f"{len(rows)} {title} pairs: {sum(row[2] for row in rows) / sum(row[1] for row in rows):.2f} times stock "
              f"in all, median {statistics.median(row[0] for row in rows):.2f}, "
              f"{sum(row[0] > GOAL for row in rows)} above {GOAL}")
        for ratio, old, new, pair in rows:
            if ratio > GOAL or pairs is COMMON:
                print(f"  {' to '.join(pair):28} {old * 1000:6.0f} ms {new * 1000:6.0f} ms {ratio:6.2f}", flush=True)


if __name__ == "__main__":
    if sys.argv[1] == "--serve":
        serve(sys.argv[2])
    else:
        main(*sys.argv[1:])
