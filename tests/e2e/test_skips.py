"""A skipped test shows as skipped, except in CI, where it fails."""
import shutil
import sys
from pathlib import Path

import pytest

HERE = Path(__file__).parent
SKIPS = {
    "in a test": "def test(): pytest.skip('absent')",
    "in a fixture": "@pytest.fixture\ndef tool(): pytest.skip('absent')\ndef test(tool): pass",
    "by a mark": "@pytest.mark.skip(reason='absent')\ndef test(): pass",
    "of a file": "pytest.importorskip('absent')",
}


def run_pytest(user, text, status, **env):
    shutil.copy(HERE / "conftest.py", user.home)
    (user.home / "test_it.py").write_text(f"import pytest\n{text}\n")
    (user.home / "test_other.py").write_text("def test(): pass\n")
    return user.run(sys.executable, "-B", "-m", "pytest", "-q", env={"PYTHONPATH": str(HERE), **env},
                    status=status).stdout


@pytest.mark.parametrize("kind", SKIPS)
def test_a_skip_fails_in_ci_alone(user, kind):
    assert "1 skipped" in run_pytest(user, SKIPS[kind], 0)
    report = run_pytest(user, SKIPS[kind], 2 if kind == "of a file" else 1, CI="true")
    assert "no test may be skipped in CI" in report and "absent" in report


def test_an_expected_failure_is_no_skip(user):
    assert "1 xfailed" in run_pytest(user, "@pytest.mark.xfail\ndef test(): assert False", 0, CI="true")
