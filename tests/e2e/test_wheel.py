"""The package proj_ign, installed by pip, and what `run`, `env` and `doctor` do for packages with their own PROJ."""
import ast
import json
import shutil
import sqlite3
import string
import struct
import sys
from contextlib import closing
from pathlib import Path

import pytest

from client_cases import BREST, PLANE, RUN, circe
from harness import PREFIX, SOURCE, User
from wheels import DATA_IN_WHEEL, PYTHONS, Environment

CLIENT = Path(__file__).with_name("python_client.py")
CASES = [BREST._replace(source="IGNF:LAMBE", target="EPSG:9794"), PLANE["Brest to GPS"], PLANE["La Reunion"]]
RIGHT = [circe(case) for case in CASES]
UNDER_ENV = ["sh", "-c", 'eval "$(proj-ign env)" && exec "$@"', "sh"]
REUNION = "pyproj.Transformer.from_crs(3727, 2975).transform(151943.16, 77580.37)"


@pytest.fixture(scope="module")
def analyst(tmp_path_factory):
    return User(tmp_path_factory.mktemp("l'été à moi"))


@pytest.fixture(scope="module", params=[(python, layout) for python in PYTHONS for layout in ("shared", "wheels")],
                ids=" ".join)
def venv(request, tmp_path_factory):
    python, layout = request.param
    folder = tmp_path_factory.mktemp("venv") / "données 2"
    environment = Environment(folder, python)
    for name in environment.packages if layout == "wheels" else ():
        environment.lay_out_as_wheel(name)
    yield environment
    shutil.rmtree(folder)


@pytest.fixture
def small(tmp_path):
    """With pyproj alone as a wheel."""
    environment = Environment(tmp_path / "venv", "system")
    environment.lay_out_as_wheel("pyproj")
    environment.own_database = environment.site / "pyproj" / DATA_IN_WHEEL["pyproj"] / "proj.db"
    return environment


def check(user, venv, when, wrapper=()):
    names = ["geopandas", *venv.packages]
    done = user.run(*wrapper, venv.python, CLIENT, when, *names, input=json.dumps([case[:3] for case in CASES]),
                    env={} if wrapper else venv.env)
    found = json.loads(done.stdout)
    assert found["main"] == found["thread"] == dict.fromkeys(names, RIGHT)
    # pyogrio tries PROJ_DATA as it is imported, before it can be switched.
    assert [line for line in done.stderr.splitlines()
            if "proj" in line.lower() and not (wrapper and "ERROR 1: PROJ: proj_create_from_database" in line)] == []
    return found


def test_activate_before_the_imports(analyst, venv):
    check(analyst, venv, "first")


def test_activate_after_stock_answers(analyst, venv):
    assert all(points[-1] != RIGHT[-1] for points in check(analyst, venv, "after_use")["before"].values())


def test_env_serves_each_package_whatever_its_proj(analyst, venv):
    check(analyst, venv, "never", UNDER_ENV)


def test_the_wheel_is_typed_and_needs_nothing(small):
    [metadata] = small.site.glob("proj_ign-*.dist-info/METADATA")
    assert "Requires-Dist" not in metadata.read_text() and (small.site / "proj_ign/py.typed").exists()


def alter(database, sql):
    with closing(sqlite3.connect(database)) as connection:
        connection.executescript(sql)


def too_new(file):
    alter(file, "UPDATE metadata SET value = 99 WHERE key = 'DATABASE.LAYOUT.VERSION.MINOR'")


@pytest.mark.parametrize("spoil, reason", [
    (lambda file: file.write_bytes(b""), "not a PROJ database"),
    (lambda file: file.write_text("a text file\n" * 100), "not a PROJ database"),
    (lambda file: file.write_bytes(file.read_bytes()[:3_000_000]), "damaged"),
    (too_new, "of layout 1.99, cannot be patched"),
], ids=["empty", "text", "cut short", "too new"])
def test_a_bad_database_is_named_and_nothing_is_kept(user, small, spoil, reason):
    spoil(small.own_database)
    message = user.run(small.python, "-c", "import pyproj, proj_ign; proj_ign.activate()", status=1).stderr
    assert f"ActivationError: {small.own_database}" in message and reason in message
    assert not list(user.home.glob(".cache/proj-ign/*"))


def test_a_package_that_cannot_be_switched_says_so_and_still_works(analyst, small):
    too_new(small.own_database)
    stock = analyst.run(small.python, "-c", f"import pyproj; print({REUNION})").stdout
    done = analyst.run(small.python, "-c", f"""if True:
        import proj_ign
        proj_ign.activate()
        try:
            import pyproj
        except proj_ign.ActivationError:
            print("raised")
        import pyproj
        print({REUNION})""")
    assert done.stdout == "raised\n" + stock and "does NOT give IGN's answers" in done.stderr
    done = analyst.run(*RUN["portable"], small.python, "-c", f"import pyproj; print({REUNION})")
    assert done.stdout == stock and done.stderr.count("pyproj does NOT give IGN's answers") == 1
    report = analyst.proj_ign("doctor", env={"PATH": f"{small.python.parent}:/usr/bin"}, status=1).stdout
    assert all(f"WRONG  {name} in {small.python}," in report for name in ("pyproj", "geopandas"))
    assert all(f"ok     {name} in {small.python}," in report for name in ("rasterio", "fiona", "osgeo"))


def test_a_missing_grid_is_refused(user, small):
    (small.site / "proj_ign/data/grids/proj_ign_raf20.tif").unlink()
    message = user.run(small.python, "-c", "import proj_ign; proj_ign.activate()", status=1).stderr
    assert "proj_ign_raf20.tif is missing or damaged. Install proj-ign again." in message


def test_a_cut_copy_is_made_again_and_a_home_is_not_needed(user, small):
    script = f"import pyproj, proj_ign; assert proj_ign.activate() == proj_ign.activate(); print(*{REUNION})"

    def answer(**env):
        return [float(word) for word in user.run(small.python, "-c", script, env=env).stdout.split()]

    assert answer() == RIGHT[-1]
    [copy] = user.home.glob(".cache/proj-ign/*/proj.db")
    copy.write_bytes(copy.read_bytes()[:1_000_000])
    assert answer() == RIGHT[-1]
    assert answer(HOME=str(copy)) == RIGHT[-1]


def test_installed_grids_are_seen(surveyor, analyst, small):
    script = ("import pyproj, proj_ign; proj_ign.activate()\n"
              "print(pyproj.Transformer.from_crs('EPSG:4965', 'EPSG:2154+9389').transform(48.85, 2.35, 100)[2])")
    assert float(surveyor.run(small.python, "-c", script).stdout) == pytest.approx(55.652, abs=0.001)
    assert analyst.run(small.python, "-c", script).stdout == "inf\n"


def test_run_keeps_the_users_sitecustomize_and_path(user):
    (user.home / "own").mkdir()
    (user.home / "own/sitecustomize.py").write_text("print('mine')\nMINE = 7\n")
    script = "import sitecustomize, sys; print(sitecustomize.MINE, 'ctypes' in sys.modules)"
    done = user.run(*RUN["module"], *RUN["module"], sys.executable, "-c", script, env={"PYTHONPATH": "own"})
    assert (done.stdout, done.stderr) == ("mine\n7 False\n", "")


@pytest.mark.parametrize("python", PYTHONS)
def test_python_writes_nothing_in_the_installation(user, python):
    def snapshot():
        return {file: (file.lstat().st_size, file.lstat().st_mtime_ns) for file in (prefix, *prefix.rglob("*"))}

    # A copy, less any bytecode that an earlier test left.
    prefix = shutil.copytree(PREFIX, user.home / "prefix", symlinks=True,
                             ignore=shutil.ignore_patterns("__pycache__", "tests"))
    environment = Environment(user.home / "venv", python)
    user.env.update(environment.env, PATH=f"{prefix}/bin:{environment.python.parent}:/usr/bin:/bin")
    before = snapshot()
    for name, wrapper in {"under_run": ["proj-ign", "run", "--"], "under_env": UNDER_ENV}.items():
        (user.home / f"{name}.py").write_text(f"import pyproj, proj_ign; print(proj_ign.__file__)\nprint(*{REUNION})")
        origin, answer = user.run(*wrapper, "python3", "-c", f"import {name}").stdout.splitlines()
        assert prefix in Path(origin).parents and [float(word) for word in answer.split()] == RIGHT[-1]
        assert list(user.home.glob(f"__pycache__/{name}.*.pyc")), "the user's own modules are cached as usual"
        assert f"pyproj in {environment.python}" in user.run(*wrapper, "proj-ign", "doctor", status=None).stdout
    assert f"pyproj in {environment.python}" in user.run("proj-ign", "doctor", status=None).stdout
    assert snapshot() == before


def test_the_imports_of_a_windows_program(user):
    """pip carries one. Its sections are laid out as Windows would load them."""
    pip = pytest.importorskip("pip")
    programs = list(Path(pip.__file__).parent.glob("_vendor/distlib/t64.exe"))
    programs += PYTHONS["newest"].parents[1].glob("lib/python3*/site-packages/pip/_vendor/distlib/t64.exe")
    if not programs:
        pytest.skip("no pip with its Windows launchers")
    file = programs[0].read_bytes()
    [header] = struct.unpack_from("<I", file, 0x3C)
    sections, optional_size = struct.unpack_from("<H12xH", file, header + 6)
    image = bytearray(file[:1024].ljust(1 << 20, b"\0"))
    for section in range(sections):
        address, size, start = struct.unpack_from("<III", file, header + 24 + optional_size + 40 * section + 12)
        image[address:address + size] = file[start:start + size]
    script = ("import ctypes, sys; from proj_ign.libraries import imported_names\n"
              "image = ctypes.create_string_buffer(sys.stdin.buffer.read())\n"
              "print(imported_names(ctypes.addressof(image)))")
    done = user.run(sys.executable, "-B", "-c", script, input=bytes(image),
                    env={"PYTHONPATH": str(PREFIX / "share/proj-ign/python.zip")})
    assert done.stdout == b"[b'KERNEL32.dll', b'SHLWAPI.dll']\n"


def test_the_plugins_french_is_complete():
    def names(sentence):
        return {name for _, name, _, _ in string.Formatter().parse(sentence)} - {None}

    calls = [node for file in SOURCE.glob("python/*/*.py") for node in ast.walk(ast.parse(file.read_text()))
             if isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("tr", "ActivationError")]
    sentences = {call.args[0].value for call in calls if isinstance(call.args[0], ast.Constant)}
    french = json.loads((SOURCE / "python/proj_ign_qgis/fr.json").read_text())
    assert sentences == set(french) and all(names(sentence) == names(french[sentence]) for sentence in french)
