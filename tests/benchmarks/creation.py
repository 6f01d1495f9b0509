"""Time to create a transformation, beside stock PROJ's: creation.py PREFIX [PROJ_PREFIX]

Each pair is created once in a new process, as cs2cs does, and the best of three runs counts.
"""
import json
import os
import statistics
import sys
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "e2e"))
from harness import DATA, User, read_table  # noqa: E402
from installations import Installation  # noqa: E402
from proj_client import Proj  # noqa: E402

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


def measure(library):
    Proj(library)
    times = ([seconds(library, *pair) for _ in range(3)] for pair in json.load(sys.stdin))
    json.dump([None if None in runs else min(runs) for runs in times], sys.stdout)


def main(prefix, proj_prefix="/usr"):
    proj, user = Installation(Path(proj_prefix)), User(Path.home())
    circe = sorted({(row["source_epsg"], row["target_epsg"]) for row in read_table(DATA / "circe.tsv")
                    if row["source_epsg"] and row["target_epsg"]})
    for title, pairs in ("common French", COMMON), ("foreign", FOREIGN), ("Circé's", circe):
        stock, ours = (json.loads(user.run(*wrapper, sys.executable, __file__, "--measure", proj.library,
                                           input=json.dumps(pairs), env=proj.env).stdout)
                       for wrapper in ([], [Path(prefix).resolve() / "bin/proj-ign", "run", "--"]))
        rows = sorted((new / old, old, new, pair) for old, new, pair in zip(stock, ours, pairs) if old and new)
        print(f"{len(rows)} {title} pairs: {sum(row[2] for row in rows) / sum(row[1] for row in rows):.2f} times stock "
              f"in all, median {statistics.median(row[0] for row in rows):.2f}, "
              f"{sum(row[0] > 1.5 for row in rows)} above 1.5")
        for ratio, old, new, pair in rows:
            if ratio > 1.5 or pairs is COMMON:
                print(f"  {' to '.join(pair):28} {old * 1000:6.0f} ms {new * 1000:6.0f} ms {ratio:6.2f}", flush=True)


if __name__ == "__main__":
    if sys.argv[1] == "--measure":
        measure(sys.argv[2])
    else:
        main(*sys.argv[1:])
