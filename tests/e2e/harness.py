"""Runs the installed product and real PROJ clients as a user would."""
import csv
import os
import subprocess
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2]
DATA = SOURCE / "tests/data"
BUILD = Path(os.environ.get("PROJ_IGN_BUILD", SOURCE / "build/dev"))
PREFIX = Path(os.environ.get("PROJ_IGN_PREFIX", BUILD / "stage"))
PROJ_IGN = PREFIX / "bin/proj-ign"
MODULE = PREFIX / "lib/proj-ign/libproj_ign.so"
REFERENCE = Path(os.environ.get("PROJ_IGN_REFERENCE", SOURCE.parent / "shared"))
OTHERS = Path(os.environ.get("PROJ_IGN_OTHER_PROJS", Path.home() / ".cache/proj-ign-tests"))
# Where `identify` and `migrate` are to take GDAL and its libraries, if not from the system.
OTHER_GDAL = OTHERS / "python-newest/lib" if os.environ.get("PROJ_IGN_NEWEST_GDAL") else None


class User:
    """Someone with a home folder of their own, and so their own cache and installed grids."""

    def __init__(self, home):
        self.home = Path(home)
        self.env = {"HOME": str(home), "PATH": f"{PREFIX / 'bin'}:/usr/bin:/bin", "LC_ALL": "C.UTF-8",
                    "PROJ_NETWORK": "OFF"}

    def run(self, *command, input=None, status=0, env=None, **options):
        """Runs a command and checks its exit status, unless that is None. Bytes in give bytes out."""
        options.setdefault("text", not isinstance(input, bytes))
        options.setdefault("cwd", self.home)
        done = subprocess.run([str(word) for word in command], input="" if input is None and options["text"] else input,
                              capture_output=True, env={**self.env, **(env or {})}, timeout=600, **options)
        assert status is None or done.returncode == status, f"{command}: status {done.returncode}\n{done.stderr}"
        return done

    def proj_ign(self, *arguments, **options):
        if OTHER_GDAL and arguments[0] in ("identify", "migrate"):
            options["env"] = {"PROJ_IGN_GDAL": str(OTHER_GDAL / "libgdal.so"), "LD_LIBRARY_PATH": str(OTHER_GDAL),
                              **options.get("env", {})}
        return self.run(PROJ_IGN, *arguments, **options)


def read_table(path):
    """The rows of a tab-separated table, less its # comments."""
    with open(path, encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader((line for line in file if not line.startswith("#")), delimiter="\t"))
    assert rows, path
    return rows
