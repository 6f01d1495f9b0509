"""Every pair of systems gives Circé's answer, under IGN's ids and under EPSG's codes."""
import os
import re
import sys

import pytest

from circe_codes import ends_of
from harness import DATA, PROJ_IGN, read_table
from installations import MODES, gap, with_and_without_module, job, on, on_every_proj

TABLES = "FR,ANT,GUY,KER,MAY,REU,SPM,TA,FR-dense,ITRF"
# Their grids are in no package, so users install them.
NOT_BUNDLED = {"LALLEMAND", "EVRF2019_z", "EVRF2019_m", "EGM2008", "PETRELS52", "GUAD88SB", "GUAD88SM"}


def misses(user, proj, mode, rows, codes):
    rows = [row for row in rows if ends_of(row, codes.upper())]
    assert len(rows) > 30
    jobs = []
    for row in rows:
        epoch = row["source_epoch"] or row["target_epoch"]
        point = [float(row[axis + "1"] or 0) for axis in "xyz"] + ([float(epoch)] if epoch else [])
        jobs.append(job(*ends_of(row, codes.upper()), point, promote=bool(re.search(r"\+|XYZ", row["units"]))))
    found = []
    for row, asked, result in zip(rows, jobs, proj.transform(user, mode, jobs)):
        error = gap(result and result[0], [float(row[axis + "2"]) for axis in "xyz" if row[axis + "2"]])
        if error > 0.001:
            found.append(f"{asked}: {error:.4f} m")
    return found


@on_every_proj
@with_and_without_module
@pytest.mark.parametrize("codes", ["ignf", "epsg"])
def test_a_point_of_each_pair_with_the_bundled_grids(regular, proj, mode, codes):
    """Every pair on the system's PROJ with the module; elsewhere one in five, unless PROJ_IGN_FULL_SWEEP=1."""
    rows = [row for row in read_table(DATA / "circe.tsv")
            if not NOT_BUNDLED & {row["source_vertical"], row["target_vertical"]}]
    everything = os.environ.get("PROJ_IGN_FULL_SWEEP") or (proj.is_system and mode == "module")
    assert not misses(regular, proj, mode, rows[::1 if everything else 5], codes)


@on("system", "newest")
@with_and_without_module
@pytest.mark.parametrize("codes", ["ignf", "epsg"])
def test_the_whole_tables_through_cs2cs(surveyor, reference, proj, mode, codes):
    folder = reference / "reference/circe"
    report = surveyor.run(sys.executable, folder / "compare.py", folder, "--codes", codes, "--tables", TABLES, "--",
                          PROJ_IGN, "run", *MODES[mode], "--", env=proj.env, status=None).stdout
    assert re.fullmatch(r"(\d+) of \1 cases within 1 mm", report.splitlines()[-1]), report
