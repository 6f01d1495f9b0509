import pytest

from harness import REFERENCE, User
from installations import installation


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
