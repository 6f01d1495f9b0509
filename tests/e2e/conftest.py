import os

import pytest

from harness import OTHER_GDAL, REFERENCE, User
from installations import installation


def refuse_skip(report):
    """CI has all that the tests need, so a skip there is a check that was lost. An expected failure is no skip."""
    if os.environ.get("CI") == "true" and report.skipped and not hasattr(report, "wasxfail"):
        file, line, reason = report.longrepr
        report.outcome, report.longrepr = "failed", f"{file}:{line}: no test may be skipped in CI. {reason}"


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_makereport():
    refuse_skip((yield).get_result())


@pytest.hookimpl(hookwrapper=True)
def pytest_make_collect_report():
    refuse_skip((yield).get_result())


@pytest.fixture(scope="session", autouse=True)
def other_gdal():
    if OTHER_GDAL and not (OTHER_GDAL / "libgdal.so").exists():
        pytest.skip(f"no GDAL in {OTHER_GDAL}: scripts/test installs it where micromamba is present")


@pytest.fixture
def user(tmp_path):
    """A new user, at home in tmp_path."""
    return User(tmp_path)


@pytest.fixture(scope="session")
def regular(tmp_path_factory):
    """A user with the bundled grids alone, whose cache stays warm from test to test."""
    return User(tmp_path_factory.mktemp("regular"))


@pytest.fixture(scope="session")
def reference():
    """The folder of IGN's files and Circé's tables."""
    if not (REFERENCE / "ign").is_dir():
        pytest.skip("no reference folder: see docs/testing.md")
    return REFERENCE


@pytest.fixture(scope="session")
def surveyor(tmp_path_factory, reference):
    """A user who has installed all of IGN's own grids."""
    user = User(tmp_path_factory.mktemp("surveyor"))
    user.proj_ign("grid", "install", *sorted(reference.glob("ign/circe-grids/*/*.tac")))
    return user


@pytest.fixture
def proj(request):
    """An installation of PROJ: the system's, unless installations.on() names others."""
    return installation(getattr(request, "param", "system"))
