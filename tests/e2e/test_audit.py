"""A seeded sample of the audit (tests/audit), which docs/testing.md says how to run whole."""
import sys

from harness import PROJ_IGN, REFERENCE, SOURCE
from installations import on_every_proj

sys.path.insert(0, str(SOURCE / "tests/audit"))
import audit  # noqa: E402


@on_every_proj
def test_a_sample_is_clean(regular, proj):
    ign_files = sorted(REFERENCE.glob("ign/circe-grids/*/*.tac")) if proj.is_system else []
    count, faults = audit.audit(PROJ_IGN, proj.prefix, proj.library, regular.env, ign_files,
                                sample=400 if proj.is_system else 120)
    assert count >= 120 and not list(audit.summary(faults))


@on_every_proj
def test_an_area_of_interest_is_refused_where_european_altitudes_have_no_grid(regular, proj):
    count, faults = audit.audit(PROJ_IGN, proj.prefix, proj.library, regular.env,
                                only=r"^EPSG:4171\+EPSG:(9389|5730) -> .*\+EPSG:(5730|9390)$")
    assert count and not list(audit.summary(faults))


def test_no_row_excuses_an_error_above_the_stated_accuracy():
    row = {"pair": ".*", "way": ".*", "fault": ".*", "metres": "inf"}
    excused = [audit.is_excused(audit.Fault("A -> B", "per point", kind, "Brest", error, stated), [row])
               for kind, error, stated in [("other position", 1, 2), ("other position", 3, 2), ("other height", 0.1, 0),
                                           ("unconverted", 0, 2)]]
    assert excused == [True, False, False, False]


def test_it_finds_the_faults_of_stock_proj(regular, proj, tmp_path):
    idle = tmp_path / "proj-ign"
    idle.write_text('#!/bin/sh\n[ "$1" = run ] || exit 1\nwhile [ "$1" != -- ]; do shift; done; shift; exec "$@"\n')
    idle.chmod(0o755)
    _, faults = audit.audit(idle, proj.prefix, proj.library, regular.env, sample=60)
    assert {"unconverted", "other position"} <= {fault.kind for fault in faults}
