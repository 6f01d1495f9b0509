"""Zips are converted inside, and stay zips. Python's zipfile and GDAL read the results."""
import io
import struct
import zipfile
from unittest import mock

import numpy
import pytest

from archive import NEW, OLD, checksums, points, write_raster
from client_cases import BREST
from migrations import is_at, migrate, put, results, run_migrate, write

LIST = "nom;X;Y\nBrest;%s;%s\n" % BREST.given
DATE = (1998, 7, 12, 21, 0, 0)


class Small(int):
    """An offset that zipfile does not write in Zip64's form."""

    def __gt__(self, limit):
        return False


def zipped(members, comment=b""):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.comment = comment
        for name, content in members.items() if isinstance(members, dict) else members:
            archive.writestr(zipfile.ZipInfo(name, DATE), content, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def members_of(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        assert archive.testzip() is None
        return {name: archive.read(name) for name in archive.namelist()}


@pytest.fixture
def layer(tmp_path):
    write(tmp_path / "made/bornes.shp", points())
    return {f"Données/{path.name}": path.read_bytes() for path in sorted((tmp_path / "made").iterdir())}


def test_a_zip_stays_a_zip(regular, tmp_path, layer):
    write_raster(tmp_path / "made/é.jpg", numpy.ones((3, 8, 8), "uint8"), BREST.given, driver="JPEG")
    image = {name: (tmp_path / "made" / name).read_bytes() for name in ("é.jpg", "é.jpg.aux.xml")}
    others = {"vide/": b"", "lisezmoi.txt": b"Archive"}
    put(tmp_path / "old/lot/a.zip", zipped(others | layer | image, b"lot 4"))
    source = checksums(tmp_path / "old")
    record = migrate(regular, tmp_path)
    result = tmp_path / "new/lot/a.zip"
    assert list(results(tmp_path)) == ["lot/a.zip"] and checksums(tmp_path / "old") == source
    assert is_at(f"/vsizip/{result}/Données/bornes.shp", NEW)
    members = members_of(result.read_bytes())
    assert list(members) == [*others, *layer, "é.tif"] and members.items() >= others.items()
    with zipfile.ZipFile(result) as archive:
        assert archive.comment == b"lot 4" and {member.date_time for member in archive.infolist()} == {DATE}
    assert record.is_whole("lot/a.zip") and record.row("lot/a.zip/Données/bornes.shp")["features_after"] == len(OLD)
    assert "already done" in run_migrate(regular, tmp_path).stderr
    assert "already done" not in run_migrate(regular, tmp_path, to="EPSG:4171").stderr


@pytest.mark.parametrize("members", [{}, {"notes.txt": b"rien"}])
def test_a_zip_without_coordinates_is_copied(regular, tmp_path, members):
    put(tmp_path / "old/a.zip", zipped(members))
    assert migrate(regular, tmp_path).row("a.zip")["status"] == "copied"
    assert results(tmp_path) == checksums(tmp_path / "old")


def test_a_member_is_left_out_as_a_file_is(regular, tmp_path, layer):
    put(tmp_path / "old/a.zip", zipped(layer | {"leve.csv": LIST, "a.bak": "x"}))
    put(tmp_path / "old/b.zip", zipped({"leve.csv": LIST}))
    record = migrate(regular, tmp_path, "--exclude", "*.bak", status=1)
    assert record.refusal("a.zip/leve.csv")[0] == "no_system" and record.refusal("b.zip") and record["warnings"] == []
    assert list(results(tmp_path)) == ["a.zip"]
    assert list(members_of((tmp_path / "new/a.zip").read_bytes())) == list(layer)
    migrate(regular, tmp_path, "--assume", "?.zip/*.csv=27572")
    assert b"147078.3356" in members_of((tmp_path / "new/a.zip").read_bytes())["leve.csv"]


def test_a_dry_run_writes_nothing(regular, tmp_path, layer):
    put(tmp_path / "old/a.zip", zipped(layer))
    assert "a.zip/Données/bornes.shp: would go from" in run_migrate(regular, tmp_path, "--dry-run").stdout
    assert not (tmp_path / "new").exists()


@pytest.mark.parametrize("depth", [2, 3, 4])
def test_zips_inside_zips(regular, tmp_path, depth):
    content, name = LIST, "leve.csv"
    for _ in range(depth):
        content, name = zipped({name: content}), "a.zip"
    put(tmp_path / "old/a.zip", content)
    record = migrate(regular, tmp_path, "--assume", "27572", status=int(depth > 3))
    if depth > 3:
        assert record.refusal("/".join(["a.zip"] * depth))[0] == "limit" and not results(tmp_path)
        return
    content = (tmp_path / "new/a.zip").read_bytes()
    for _ in range(depth):
        (content,) = members_of(content).values()
    assert b"147078.3356;6836175.3334" in content


@pytest.mark.parametrize("name", ["../a.csv", "b/../../../../../a.csv", "..\\a.csv", "C:\\a.csv", "/a.csv"])
def test_no_member_leaves_its_folder(regular, tmp_path, name):
    put(tmp_path / "old/a.zip", zipped({name: LIST}))
    assert "outside its folder" in migrate(regular, tmp_path, status=1).refusal("a.zip")[1]
    assert not list(tmp_path.rglob("a.csv"))


def test_a_link_in_a_zip_is_not_followed(regular, tmp_path):
    put(tmp_path / "secret.csv", LIST)
    link = zipfile.ZipInfo("a.csv")
    link.external_attr = 0o120777 << 16
    (tmp_path / "old").mkdir()
    with zipfile.ZipFile(tmp_path / "old/a.zip", "w") as archive:
        archive.writestr(link, str(tmp_path / "secret.csv"))
    assert migrate(regular, tmp_path, "--assume", "27572").row("a.zip/a.csv")["status"] == "copied"


def with_size(content, size):
    """Its directory states this size for its first member."""
    at = content.index(b"PK\1\2") + 24
    return content[:at] + struct.pack("<I", size) + content[at + 4:]


@pytest.mark.filterwarnings("ignore:Duplicate name")
@pytest.mark.parametrize("make, code", [
    (lambda: with_size(zipped({"a.csv": LIST}), 600 << 20), "limit"),
    (lambda: zipped({"a.csv": LIST})[:-30], "damaged"),
    (lambda: with_size(zipped({"a.csv": LIST * 1000}), 40), "damaged"), (lambda: b"not a zip", "damaged"),
    (lambda: zipped([("a.csv", LIST), ("a.csv", LIST)]), "damaged")], ids=["huge", "cut", "lying", "text", "twins"])
def test_bad_zips(regular, tmp_path, make, code):
    put(tmp_path / "old/a.zip", make())
    assert migrate(regular, tmp_path, "--assume", "27572", status=1).refusal("a.zip")[0] == code
    assert not results(tmp_path)


def test_zips_as_other_programs_make_them(regular, tmp_path):
    """Zip64's sizes, the names of a French Windows, and the hidden files of macOS."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive, mock.patch("zipfile.ZIP64_LIMIT", 10):
        archive.writestr("lev?.csv", LIST)
        archive.writestr("__MACOSX/._a.shp", b"\0\5\x16\7" + bytes(100))
        for member in archive.infolist():
            member.header_offset = Small(member.header_offset)
    put(tmp_path / "old/a.zip", buffer.getvalue().replace(b"lev?", "levé".encode("cp850")))
    assert migrate(regular, tmp_path, "--assume", "levé.csv=27572").is_whole("a.zip/levé.csv")
    members = members_of((tmp_path / "new/a.zip").read_bytes())
    assert b"147078.3356" in members["levé.csv"] and len(members["__MACOSX/._a.shp"]) == 104


def test_another_method_of_packing(regular, tmp_path):
    (tmp_path / "old").mkdir()
    with zipfile.ZipFile(tmp_path / "old/a.zip", "w", zipfile.ZIP_BZIP2) as archive:
        archive.writestr("a.csv", LIST)
    assert "Deflate" in migrate(regular, tmp_path, status=1).refusal("a.zip")[1]
