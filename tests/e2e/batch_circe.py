"""Runs Circé's tables through arrays, for test_batch.py: batch_circe.py library|pyproj IGNF|EPSG TABLE...

Prints each case that is more than 1 mm off, or that the library left to PROJ, then how many cases there were.
"""
import sys
from collections import defaultdict

import numpy as np

from batch_library import DONE, Library
from circe_codes import ends_of
from harness import PREFIX, read_table

TOLERANCE = 0.001


def cases(tables, authority):
    found = defaultdict(list)
    for row in (row for table in tables for row in read_table(table)):
        codes = ends_of(row, authority)
        epochs = {row.get("source_epoch"), row.get("target_epoch")} - {None, ""}
        if codes and len(epochs) < 2:  # a PROJ point has one epoch
            found[(*codes, row["units"])].append({**row, "epoch": min(epochs, default="inf")})
    return found


def metres_off(got, expected, unit):
    error = got - expected
    if "lonlat" in unit:
        degrees = 0.9 if "grad" in unit else 1
        error[:, :2] *= 111200 * degrees
        error[:, 0] *= np.cos(np.radians(expected[:, 1] * degrees))
    if unit == "XYZ_m":
        return np.linalg.norm(error, axis=1).max()
    return np.max([np.hypot(error[:, 0], error[:, 1]), abs(error[:, 2]) * ("+" in unit)])


def through_pyproj(source, target, points, epochs, three_d):
    import pyproj
    systems = [pyproj.CRS(text) for text in (source, target)]
    if three_d:
        systems = [system.to_3d() for system in systems]
    transformer = pyproj.Transformer.from_crs(*systems, always_xy=True)
    return np.array(transformer.transform(*points.T, epochs)[:3]).T


def main(way, authority, *tables):
    library = Library(PREFIX) if way == "library" else None
    found = cases(tables, authority)
    for (source, target, units), rows in found.items():
        points, expected = (np.array([[float(row[axis + end] or 0) for axis in "xyz"] for row in rows]) for end in "12")
        epochs = np.array([float(row["epoch"]) for row in rows])
        three_d = "+" in units or "XYZ" in units
        if library:
            got, status, _ = library.transform(source, target, points, epochs, three_d)
            if set(status) != {DONE} and "LAEA" not in source + target:
                print(f"{source} to {target} ({units}): not by the vector path")
        else:
            got = through_pyproj(source, target, points, epochs, three_d)
        error = metres_off(got, expected, units.split(">")[1])
        if not error <= TOLERANCE:
            print(f"{source} to {target} ({units}): {error:.4f} m")
    print(len(found))


if __name__ == "__main__":
    main(*sys.argv[1:])
