"""What CPack makes works wherever it is unpacked."""
import hashlib

import pytest

from client_cases import BREST, circe
from grid_files import NTF_R93_SHA256
from harness import BUILD, SOURCE


def package(user, generator, pattern):
    user.run("cpack", "--config", BUILD / "CPackConfig.cmake", "-G", generator, "-B", user.home / "packages")
    [made] = (user.home / "packages").glob(pattern)
    return made


def check_the_main_job(user, prefix):
    proj_ign = prefix / "bin/proj-ign"
    done = user.run(proj_ign, "run", "--", "cs2cs", "-f", "%.4f", "IGNF:LAMBE", "EPSG:2154",
                    input="%s %s\n" % BREST.given)
    assert [float(word) for word in done.stdout.split()[:2]] == circe(BREST)
    user.run(proj_ign, "grid", "convert", prefix / "share/proj-ign/grids/gr3df97a.txt", "ntf_r93.gsb")
    assert hashlib.sha256((user.home / "ntf_r93.gsb").read_bytes()).hexdigest() == NTF_R93_SHA256
    for name in "proj_ign-*-py3-none-any.whl", "proj-ign-qgis.zip", "python.zip":
        assert list(prefix.glob(f"share/proj-ign/{name}")), name
    for file in prefix.rglob("*"):
        assert not file.is_file() or not any(bytes(folder) in file.read_bytes() for folder in (BUILD, SOURCE)), file


def test_the_deb(user):
    if user.run("sh", "-c", "command -v dpkg-deb", status=None).returncode:
        pytest.skip("not Debian")
    deb = package(user, "DEB", "proj-ign_*.deb")
    needs = user.run("dpkg-deb", "--field", deb, "Depends").stdout
    assert all(name in needs for name in ("proj-bin", "libproj", "libgdal", "libcairo", "libsqlite3"))
    user.run("dpkg-deb", "--extract", deb, "root")
    check_the_main_job(user, user.home / "root/usr")


def test_the_tarball(user):
    user.run("tar", "xf", package(user, "TGZ", "proj-ign-*.tar.gz"))
    check_the_main_job(user, next(user.home.glob("proj-ign-*")))
