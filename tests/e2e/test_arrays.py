"""Unmodified clients: fused pipelines and the module's array calls keep PROJ's own behaviour, in every PROJ."""
import json
import math
import sys
from pathlib import Path

import pytest

from harness import MODULE
from installations import installation, on_every_proj

CLIENT = Path(__file__).with_name("arrays_client.py")
PRELOAD = {"LD_PRELOAD": str(MODULE)}


def paths(proj):
    return proj.library, proj.database.parent


def results(user, proj, **env):
    return json.loads(user.run(sys.executable, CLIENT, "print", *paths(proj), env={**PRELOAD, **env}).stdout)


@on_every_proj
def test_array_calls_leave_what_proj_leaves(regular, proj):
    regular.run(sys.executable, CLIENT, "check", *paths(proj), env=PRELOAD)


def test_each_of_two_libraries_gets_its_own_calls(regular):
    regular.run(sys.executable, CLIENT, "check", *paths(installation("newest")), *paths(installation("8.2.1")),
                env=PRELOAD)


@on_every_proj
def test_fused_pipelines_agree_with_their_steps_and_leave_other_countries_alone(regular, proj):
    fused, stepwise = results(regular, proj), results(regular, proj, PROJ_IGN_VECTOR="off")
    for name in stepwise:
        for ours, stock in zip(fused[name], stepwise[name], strict=True):
            assert ours == stock or abs(ours - stock) < 1e-5 or (math.isnan(ours) and math.isnan(stock)), name
    assert math.inf in stepwise["grid"] and math.inf in stepwise["height"]
    # The kernels round otherwise than PROJ does, which shows where they ran.
    changed = {name for name in stepwise if json.dumps(fused[name]) != json.dumps(stepwise[name])}
    assert changed == {"grid", "height", "epochs", "stock steps", "candidates"}


@pytest.mark.parametrize("instruction_set", ["avx2", "sse4", "scalar"])
def test_a_slower_instruction_set_can_be_asked_for(regular, proj, instruction_set):
    regular.run(sys.executable, CLIENT, "check", *paths(proj), env={**PRELOAD, "PROJ_IGN_VECTOR": instruction_set})
