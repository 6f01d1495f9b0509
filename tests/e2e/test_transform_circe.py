"""`transform` against Circé's tables: coordinates, precision classes, changes of epoch and factors."""
import itertools
import math
import os
from concurrent.futures import ThreadPoolExecutor

import pytest

from harness import read_table

TABLES = ["FR", "FR-dense", "ANT", "GUY", "KER", "MAY", "REU", "SPM", "TA", "ITRF"]
CASE = ["territory", "source", "target", "source_vertical", "target_vertical", "units", "source_epoch", "target_epoch"]
TOLERANCE = 0.001  # metres
# Each case is a process, so by default one in five is run, and the dense table.
STRIDE = 1 if os.environ.get("PROJ_IGN_FULL_SWEEP") else 5
METRES = {"lonlat_deg": 111320, "lonlat_grad_Paris": 100188}


def crs(row, end, units):
    heights = row[f"{end}_vertical"] or ("h" if units.endswith("+h") else "")
    return f"IGNF:{row[end]}" + (f"+{heights}" if heights else "")


def faults_in_case(user, rows):
    first = rows[0]
    source_units, target_units = first["units"].split(">")
    arguments = ["--from", crs(first, "source", source_units), "--to", crs(first, "target", target_units)]
    for option, column in ("--epoch", "source_epoch"), ("--to-epoch", "target_epoch"):
        if first.get(column) and (option == "--epoch" or first[column] != first["source_epoch"]):
            arguments += [option, first[column]]
    inputs = ["x1", "y1", "z1"] if first["z1"] else ["x1", "y1"]
    text = "".join(";".join(row[name] for name in inputs) + "\n" for row in rows)
    done = user.proj_ign("transform", *arguments, "--precision", input=text, status=None)
    if done.returncode != 0:
        return [f"{arguments}: {done.stderr[:1000]}"]

    faults = []
    scale = METRES.get(target_units.split("+")[0])
    for row, line in zip(rows, done.stdout.splitlines(), strict=True):
        *numbers, horizontal, vertical = line.split(";")
        gaps = [float(found) - float(row[name]) for found, name in zip(numbers, ["x2", "y2", "z2"]) if row[name]]
        assert len(gaps) == (3 if row["z2"] else 2)
        if scale:
            gaps[0] *= scale * math.cos(float(row["y2"]) * scale / 6378137)
            gaps[1] *= scale
        classes = row["precision"], row["precision_vertical"]
        if math.hypot(*gaps) > TOLERANCE or (horizontal, vertical) != classes:
            faults.append(f"{arguments}: {line}, not {[row[name] for name in list(row)[10:16]]}")
    return faults[:1]


def in_parallel(check, user, groups):
    with ThreadPoolExecutor(2) as pool:
        return [fault for faults in pool.map(lambda rows: check(user, rows), groups) for fault in faults]


def grouped(rows, columns):
    def key(row):
        return [row.get(column, "") for column in columns]
    return [list(group) for _, group in itertools.groupby(sorted(rows, key=key), key)]


@pytest.mark.parametrize("table", TABLES)
def test_coordinates_and_classes(surveyor, reference, table):
    cases = grouped(read_table(reference / f"reference/circe/{table}.tsv"), CASE)
    faults = in_parallel(faults_in_case, surveyor, cases if table == "FR-dense" else cases[::STRIDE])
    assert not faults, "\n".join(faults)


def faults_in_factors(user, rows):
    text = "".join(f"{row['lon']} {row['lat']}\n" for row in rows)
    done = user.proj_ign("transform", "--from", f"IGNF:{rows[0]['geographic']}", "--to", f"IGNF:{rows[0]['crs']}",
                         "--factors", input=text)
    # Half of Circé's last digit and half of ours. On UTM, Circé's own figures are approximate.
    limits = (1.3e-5, 12.1) if "UTM" in rows[0]["crs"] else (5.5e-7 + 1e-9, 0.055 + 1e-9)
    return [f"{row['crs']}: {line}, not {row['convergence_deg']} {row['linear_alteration_ppm']}"
            for row, line in zip(rows, done.stdout.splitlines(), strict=True)
            if abs(float(line.split()[2]) - float(row["convergence_deg"])) > limits[0]
            or abs(float(line.split()[3]) - float(row["linear_alteration_ppm"])) > limits[1]]


def test_factors(regular, reference):
    projections = grouped(read_table(reference / "reference/circe/factors.tsv"), ["territory", "crs"])
    faults = in_parallel(faults_in_factors, regular, projections[::STRIDE])
    assert not faults, "\n".join(faults)
