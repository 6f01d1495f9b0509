"""The code that gets into PROJ, built by the asan preset, inside real clients."""
import subprocess
import sys
from pathlib import Path

import pytest

from client_cases import BREST
from harness import BUILD, User
from installations import installation
from test_arrays import paths
from test_own_binding import libraries  # noqa: F401
from test_recognition import SPELLINGS

HERE = Path(__file__).parent
MODULE = BUILD.parent / "asan/stage/lib/proj-ign/libproj_ign.so"


@pytest.fixture(scope="module", params=["as it is", "binding its own calls"])
def run(request, tmp_path_factory, libraries):  # noqa: F811
    if not MODULE.exists():
        pytest.skip("the asan preset is not built")
    user = User(tmp_path_factory.mktemp("sanitized"))
    runtime = subprocess.check_output(["c++", "-print-file-name=libasan.so"], text=True).strip()
    variables = [f"LD_PRELOAD={runtime} {MODULE}", "ASAN_OPTIONS=detect_leaks=0"]
    variables += [f"LD_LIBRARY_PATH={libraries}"] * (request.param != "as it is")
    return lambda *command, **options: user.proj_ign("run", "--portable", "--", "env", *variables, *command, **options)


def test_operations(run):
    assert "0 tests failed" in run("gie", HERE / "operations.gie").stdout


def test_recognition(run):
    for text in SPELLINGS.values():
        done = run("gdaltransform", "-s_srs", text, "-t_srs", BREST.target, input="%s %s\n" % BREST.given * 3)
        assert [float(word) for word in done.stdout.split()[-3:-1]] == pytest.approx(BREST.expected, abs=0.001)


@pytest.mark.parametrize("run", ["as it is"], indirect=True)
def test_arrays(run):
    run(sys.executable, HERE / "arrays_client.py", "check", *paths(installation("system")))
