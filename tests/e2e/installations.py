"""The PROJ installations under test: the system's, and conda-forge's in $PROJ_IGN_OTHER_PROJS."""
import json
import math
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import pytest

from harness import OTHERS, PROJ_IGN

MODES = {"module": [], "portable": ["--portable"]}


@dataclass(frozen=True)
class Installation:
    prefix: Path

    def __post_init__(self):
        if not self.database.exists():
            pytest.skip(f"no PROJ in {self.prefix}: scripts/test installs it where micromamba is present")

    @property
    def is_system(self):
        return self.prefix == Path("/usr")

    @property
    def database(self):
        return self.prefix / "share/proj/proj.db"

    @property
    def library(self):
        if not self.is_system:
            return self.prefix / "lib/libproj.so"
        folder = subprocess.check_output(["pkg-config", "--variable=libdir", "proj"], text=True)
        return Path(folder.strip(), "libproj.so")

    @property
    def env(self):
        """As when its environment has been activated."""
        data = str(self.database.parent)
        return {"PATH": f"{self.prefix / 'bin'}:/usr/bin:/bin", "PROJ_DATA": data, "PROJ_LIB": data}

    def program(self, name):
        return self.prefix / "bin" / name

    def transform(self, user, mode, jobs, proj_ign=PROJ_IGN):
        """Runs the jobs of proj_client.py, under `run` unless the mode is "stock"."""
        wrapper = [] if mode == "stock" else [proj_ign, "run", *MODES[mode], "--"]
        client = [sys.executable, Path(__file__).with_name("proj_client.py"), self.library]
        return json.loads(user.run(*wrapper, *client, input=json.dumps(jobs), env=self.env).stdout)

    def unknown(self, user, codes):
        """Those that name no CRS under `run`."""
        found = self.transform(user, "module", [{"source": code, "target": None, "points": []} for code in codes])
        return [code for code, result in zip(codes, found) if result is None]


def installation(name):
    return Installation(Path("/usr") if name == "system" else OTHERS / f"proj-{name}")


def on(*names):
    """Runs a test with `proj` set to each of these installations."""
    return pytest.mark.parametrize("proj", names, indirect=True)


on_every_proj = on("system", "8.2.1", "9.4.1", "newest")
with_and_without_module = pytest.mark.parametrize("mode", MODES)


def job(source, target, *points, **options):
    return {"source": source, "target": target, "points": points, **options}


def gap(found, expected):
    """Metres between two points, over the coordinates of `expected`. Small numbers are degrees or grads."""
    if found is None:
        return math.inf
    deltas = [a - b for a, b in zip(found, expected)]
    if max(abs(expected[0]), abs(expected[1])) <= 200:
        deltas[0] *= 111200 * math.cos(math.radians(expected[1]))
        deltas[1] *= 111200
    return max(math.hypot(*deltas[:2]), *map(abs, deltas[2:]), 0)
