#!/usr/bin/env python3
"""Rewrites the bundled grids from PROJ-data. README.md has the command."""
import argparse
import struct
import sqlite3
import subprocess
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
COLUMNS, ROWS = 156, 111
GR3D_HEADER = """\
 GR3D  002024 024 20370201
 GR3D1   -5.5000  10.0000  41.0000  52.0000    .1000    .1000
 GR3D2 INTERPOLATION BILINEAIRE
 GR3D3 PREC CM 01:5 02:10 03:20 04:50 99>100
"""
# The accuracy that ntf_r93.gsb gives each precision code, in centimetres.
CODES = {5: 1, 10: 2, 20: 3, 50: 4, 200: 99}
CENTIMETRES_PER_SECOND = 3088


def translations(tiff: Path) -> list[tuple[float, ...]]:
    """TX, TY and TZ of each node, from the north-west corner eastwards."""
    with tempfile.TemporaryDirectory() as folder:
        raw = Path(folder) / "raw"
        subprocess.run(["gdal_translate", "-q", "-of", "ENVI", "-co", "INTERLEAVE=BIP", tiff, raw], check=True)
        return list(struct.iter_unpack("=3f", raw.read_bytes()))


def precision_codes(ntv2: Path) -> list[int]:
    """The code of each node, from the south-east corner westwards."""
    nodes = struct.iter_unpack("<4f", ntv2.read_bytes()[22 * 16:-16])
    return [CODES[round(latitude_accuracy * CENTIMETRES_PER_SECOND)] for _, _, latitude_accuracy, _ in nodes]


def gr3df97a(tiff: Path, ntv2: Path) -> str:
    shifts, codes = translations(tiff), precision_codes(ntv2)
    lines = [GR3D_HEADER]
    for column in range(COLUMNS):
        for row in range(ROWS):
            x, y, z = shifts[(ROWS - 1 - row) * COLUMNS + column]
            code = codes[row * COLUMNS + COLUMNS - 1 - column]
            longitude = f"{(column - 55) / 10:15.9f}".replace(" 0.", "  .").replace("-0.", " -.")  # as IGN writes it
            lines.append(f"00002{longitude}{41 + row / 10:15.9f}{x:10.3f}{y:10.3f}{z:10.3f}  {code:02}\n")
    return "".join(lines)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("proj_ign", help="the proj-ign program")
    parser.add_argument("proj_data", type=Path, help="the folder of PROJ-data's fr_ign_* and nc_dittt_* files")
    parser.add_argument("ntf_r93", type=Path, help="ntf_r93.gsb, little-endian")
    arguments = parser.parse_args()
    catalogue = sqlite3.connect(":memory:")
    catalogue.row_factory = sqlite3.Row
    catalogue.executescript((HERE.parent / "sql/grids.sql").read_text(encoding="utf-8"))
    for grid in catalogue.execute("SELECT name, bundled_from FROM ign_grid WHERE bundled_from IS NOT NULL"):
        tiff = arguments.proj_data / grid["bundled_from"]
        if grid["name"] == "gr3df97a":
            (HERE / "gr3df97a.txt").write_text(gr3df97a(tiff, arguments.ntf_r93), encoding="ascii")
        else:
            subprocess.run([arguments.proj_ign, "grid", "convert", tiff, HERE / f"{grid['name']}.igngrid"], check=True)


if __name__ == "__main__":
    main()
