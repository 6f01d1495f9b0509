"""Virtual environments with our wheel, whose other packages are the Python's own or are laid out as wheels are."""
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from harness import PREFIX
from installations import OTHERS

PYTHONS = {"system": Path(sys.executable), "newest": OTHERS / "python-newest/bin/python"}
DATA_IN_WHEEL = {"pyproj": "proj_dir/share/proj", "rasterio": "proj_data", "fiona": "proj_data", "pyogrio": "proj_data",
                 "osgeo": "data/proj"}

WITH_PROJ = ("libproj.", "libgdal.", "libgeotiff.", "libspatialite.")


def output(*command):
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout.strip()


class Environment:
    def __init__(self, folder, name):
        base = PYTHONS[name]
        if not base.exists():
            pytest.skip(f"no {base}: scripts/test installs it where micromamba is present")
        self.database = base.parents[1] / "share/proj/proj.db"
        output(base, "-m", "venv", "--without-pip", "--system-site-packages", folder)
        # As conda activates it. Without that, its PROJ finds no data.
        self.env = {} if name == "system" else {"PROJ_DATA": str(self.database.parent)}
        self.python = folder / "bin/python3"
        [wheel] = PREFIX.glob("share/proj-ign/proj_ign-*-py3-none-any.whl")
        output(self.python, "-m", "pip", "install", "--isolated", "--no-index", wheel)
        self.site = Path(output(self.python, "-c", "import sysconfig; print(sysconfig.get_path('purelib'))"))
        found = output(self.python, "-c", "import importlib.util as u, sys\n"
                       "for spec in filter(None, map(u.find_spec, sys.argv[1:])): print(spec.origin)", *DATA_IN_WHEEL)
        self.packages = {Path(file).parent.name: Path(file).parent for file in found.splitlines()}

    def lay_out_as_wheel(self, name):
        """As auditwheel does: the package gets its own GDAL and PROJ under new names, and its own proj.db."""
        package = shutil.copytree(self.packages[name], self.site / name)
        (package / DATA_IN_WHEEL[name]).mkdir(parents=True)
        shutil.copy(self.database, package / DATA_IN_WHEEL[name])
        libraries = self.site / f"{name}.libs"
        libraries.mkdir()
        lines = [line.split() for line in output("ldd", *self.packages[name].glob("_*.so")).splitlines()]
        needed = {line[0]: Path(line[2]) for line in lines if line[0].startswith(WITH_PROJ)}
        renamed = {old: old.replace(".so", f"-{name}.so") for old in needed}
        for old, file in needed.items():
            shutil.copy(file, libraries / renamed[old])
            output("patchelf", "--set-soname", renamed[old], libraries / renamed[old])
        path = ":".join(map(str, [libraries, *{file.resolve().parent for file in needed.values()}]))
        for file in [*package.glob("*.so"), *libraries.iterdir()]:
            output("patchelf", *(word for pair in renamed.items() for word in ("--replace-needed", *pair)), file)
            output("patchelf", "--set-rpath", path, file)
