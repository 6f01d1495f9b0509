"""Run by the build: writes the wheel, the QGIS plugin's zip, and the archive that `run` gives to Python.

usage: pack.py VERSION BUILD_FOLDER SHARE_FOLDER
"""
from __future__ import annotations

import base64
import hashlib
import json
import sys
import zipfile
from pathlib import Path
from typing import Dict, Iterable

HERE = Path(__file__).resolve().parent
Files = Dict[str, bytes]


def read(files: Iterable[Path], folder: Path) -> Files:
    return {file.relative_to(folder).as_posix(): file.read_bytes() for file in files}


def under(folder: str, files: Files) -> Files:
    return {f"{folder}/{name}": content for name, content in files.items()}


def write_zip(path: Path, files: Files, method: int = zipfile.ZIP_DEFLATED) -> None:
    """The same files give the same bytes."""
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, content, method)


def wheel(package: Files, version: str, licence: Files) -> Files:
    folder = f"proj_ign-{version}.dist-info"
    metadata = ["Metadata-Version: 2.1", "Name: proj-ign", f"Version: {version}",
                "Summary: IGN's coordinate transformations for pyproj, GeoPandas, rasterio, Fiona, pyogrio and osgeo",
                "License: MIT for the code, Licence Ouverte for the grids", "Requires-Python: >=3.9",
                "Classifier: Typing :: Typed", "Classifier: Topic :: Scientific/Engineering :: GIS",
                "Description-Content-Type: text/markdown", "", (HERE.parent / "docs/pyproj.md").read_text("utf-8")]
    files = {**under("proj_ign", package), **under(folder, {
        **licence, "METADATA": "\n".join(metadata).encode(),
        "WHEEL": b"Wheel-Version: 1.0\nGenerator: proj-ign\nRoot-Is-Purelib: true\nTag: py3-none-any\n"})}
    record = [f"{name},sha256={base64.urlsafe_b64encode(hashlib.sha256(content).digest()).decode().rstrip('=')},"
              f"{len(content)}\n" for name, content in files.items()]
    return {**files, f"{folder}/RECORD": "".join([*record, f"{folder}/RECORD,,\n"]).encode()}


def main(version: str, build: Path, share: Path) -> None:
    code = read([*sorted(HERE.glob("proj_ign/*.py")), HERE / "proj_ign/py.typed"], HERE / "proj_ign")
    data = read([share / "registry.sql", *sorted(share.glob("grids/proj_ign_*"))], share)
    credits = read([share / "grids/README.md", share / "grids/catalogue.tsv"], share)
    licence = read([HERE.parent / "LICENSE"], HERE.parent)

    def package_with_data_in(folder: str) -> Files:
        contents = {"version": version, "folder": folder, "sizes": {name: len(data[name]) for name in data},
                    "known_points": json.loads((build / "known_points.json").read_bytes())}
        return {**code, "contents.json": json.dumps(contents).encode()}

    # Python caches bytecode beside the modules of a folder, before they can ask it not to. It never writes to an
    # archive. This one is not compressed, so that no Python needs zlib to start.
    write_zip(share / "python.zip", {**read(sorted(HERE.glob("site/*.py")), HERE / "site"),
                                     **under("proj_ign", package_with_data_in("../.."))}, zipfile.ZIP_STORED)

    package = {**package_with_data_in("data"), **under("data", {**data, **credits})}
    write_zip(share / f"proj_ign-{version}-py3-none-any.whl", wheel(package, version, licence))
    plugin = HERE / "proj_ign_qgis"
    write_zip(share / "proj-ign-qgis.zip", under(plugin.name, {
        **read(sorted(file for file in plugin.iterdir() if file.suffix in (".py", ".svg", ".json")), plugin),
        **read([build / "metadata.txt", build / "systems.json"], build), **licence, **under("proj_ign", package)}))


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]), Path(sys.argv[3]))
