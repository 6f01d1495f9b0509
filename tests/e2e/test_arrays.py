"""Unmodified clients: fused pipelines and the module's array calls keep PROJ's own behaviour, in every PROJ."""
import json
import math
import sys
from pathlib import Path

import pytest

from harness import PREFIX

CLIENT = Path(__file__).with_name("arrays_client.py")
PRELOAD = {"LD_PRELOAD": str(PREFIX / "lib/proj-ign/libproj_ign.so")}
OTHERS = Path.home() / ".cache/proj-ign-tests"


def library_and_data(version):
    if version == "system":
        return "libproj.so", "/usr/share/proj"
    prefix = OTHERS / f"proj-{version}"
    if not prefix.is_dir():
        pytest.skip(f"no PROJ {version}: see docs/testing.md")
    return prefix / "lib/libproj.so", prefix / "share/proj"


@pytest.fixture(params=["system", "8.2.1", "9.4.1", "newest"])
def proj(request):
    return library_and_data(request.param)


def results(user, proj, **env):
    return json.loads(user.run(sys.executable, CLIENT, "print", *proj, env={**PRELOAD, **env}).stdout)


def test_array_calls_leave_what_proj_leaves(regular, proj):
    regular.run(sys.executable, CLIENT, "check", *proj, env=PRELOAD)


def test_each_of_two_libraries_gets_its_own_calls(regular):
    regular.run(sys.executable, CLIENT, "check", *library_and_data("newest"), *library_and_data("8.2.1"), env=PRELOAD)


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
def test_a_slower_instruction_set_can_be_asked_for(regular, instruction_set):
    proj = library_and_data("system")
    regular.run(sys.executable, CLIENT, "check", *proj, env={**PRELOAD, "PROJ_IGN_VECTOR": instruction_set})
