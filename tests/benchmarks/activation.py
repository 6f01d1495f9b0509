"""What a warm proj_ign.activate() adds to the import of each package, laid out as a wheel.

usage: activation.py [system | newest]
"""
import statistics
import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "e2e"))
from harness import User  # noqa: E402
from wheels import Environment  # noqa: E402

SCRIPT = """
import importlib, sys, time
start = time.process_time()
importlib.import_module(sys.argv[1])
middle = time.process_time()
import proj_ign
print(len(proj_ign.activate()), middle - start, time.process_time() - middle)"""


def main(python="system"):
    with tempfile.TemporaryDirectory() as home:
        user, venv = User(home), Environment(Path(home, "venv"), python)
        for name in venv.packages:
            venv.lay_out_as_wheel(name)
        print("package   switched  import, ms  activate(), ms of processor time  ratio")
        for name in venv.packages:
            runs = [user.run(venv.python, "-c", SCRIPT, name, env=venv.env).stdout.split() for _ in range(6)][1:]
            count, imported, activated = (statistics.median(map(float, column)) for column in zip(*runs))
            print(f"{name:10}{count:8.0f}{imported * 1e3:12.0f}{activated * 1e3:34.0f}{activated / imported:7.2f}")


if __name__ == "__main__":
    main(*sys.argv[1:])
