"""`run` and `env`: what they pass on, what they leave alone, and their cache."""
import hashlib
import shutil
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from client_cases import STOCK_MISSES, circe
from harness import MODULE, PREFIX, PROJ_IGN
from installations import MODES, with_and_without_module, installation, on

REUNION = STOCK_MISSES["La Reunion"]
CS2CS = ["cs2cs", "-f", "%.4f", REUNION.source, REUNION.target]
POINT = "%s %s\n" % REUNION.given


def is_right(done):
    return [float(word) for word in done.stdout.split()[:2]] == circe(REUNION)


def test_stock_proj_misses_the_point_used_here(regular):
    assert not is_right(regular.run(*CS2CS, input=POINT))


@pytest.mark.parametrize("script, status", [("exit 0", 0), ("exit 42", 42), ("kill -TERM $$", -signal.SIGTERM)])
def test_the_exit_status_is_the_programs(regular, script, status):
    regular.proj_ign("run", "--", "sh", "-c", script, status=status)


def test_a_program_without_proj_is_not_disturbed(regular):
    words = ["--help", "a b", "", "--", "--portable", "[x,y]", "$HOME"]
    done = regular.proj_ign("run", "printf", "<%s>", *words)
    assert (done.stdout, done.stderr) == ("".join(f"<{word}>" for word in words), "")


def test_a_program_that_cannot_run(regular):
    assert "no-such-program" in regular.proj_ign("run", "--", "no-such-program", status=127).stderr
    assert "needs a program" in regular.proj_ign("run", status=2).stderr


def test_the_module_needs_libc_alone_and_exports_only_what_it_interposes(user):
    needed = [line.split("[")[1] for line in user.run("readelf", "-d", MODULE).stdout.splitlines() if "NEEDED" in line]
    assert needed and all(name.startswith(("libc.", "libm.", "ld-")) for name in needed)
    exported = user.run("nm", "-D", "--defined-only", "--format=just-symbols", MODULE).stdout.split()
    assert exported == ["proj_create", "proj_create_argv", "proj_create_crs_to_crs", "proj_create_crs_to_crs_from_pj",
                        "proj_create_operations", "proj_list_operations", "proj_trans_array", "proj_trans_generic"]


@on("8.2.1", "newest")
def test_two_libraries_in_one_process(regular, proj):
    script = """if True:
        import ctypes, sys
        for path in sys.argv[1:] * 2:
            library = ctypes.CDLL(path)
            library.proj_create.restype = ctypes.c_void_p
            for definition in (b"+proj=pipeline +step +proj=cart +step +proj=ign_gr3d", b"+proj=utm +zone=31"):
                made = library.proj_create(None, definition)
                assert made
                library.proj_destroy(ctypes.c_void_p(made))"""
    regular.proj_ign("run", "--", sys.executable, "-c", script, proj.library, installation("system").library)


def test_an_unknown_layout_is_refused_and_its_own_operations_go_on(regular, tmp_path):
    source = Path(__file__).with_name("foreign_proj.c")
    regular.run("cc", "-shared", "-fPIC", source, "-o", tmp_path / "libproj.so")
    regular.run("cc", "-DPROGRAM", source, tmp_path / "libproj.so", "-o", tmp_path / "client")
    done = regular.proj_ign("run", "--", tmp_path / "client")
    assert done.stdout == "noop made, ign_gr3d refused\n"
    assert "private layout" in done.stderr and "--portable" in done.stderr


@with_and_without_module
def test_env_does_what_run_does_however_often(regular, mode):
    enter = f'eval "$(proj-ign env {" ".join(MODES[mode])})"'
    script = f'{enter}; once=$(env); {enter}; test "$once" = "$(env)" && "$@"'
    assert is_right(regular.run("sh", "-c", script, "sh", *CS2CS, input=POINT))


def test_run_inside_run_may_leave_the_module_out(regular):
    inner = [PROJ_IGN, "run", "--portable", "--"]
    assert is_right(regular.proj_ign("run", "--", *inner, *CS2CS, input=POINT))
    assert regular.proj_ign("run", "--", *inner, "printenv", "LD_PRELOAD").stdout.strip() == ""


def test_the_users_own_files_stay_in_sight(regular, proj, tmp_path):
    (tmp_path / "mine").write_text("<shift> +proj=affine +xoff=7 <>\n")
    done = regular.proj_ign("run", "--", "cct", "-d", "0", "+init=mine:shift", input="1 2 3 4\n",
                            env={"PROJ_DATA": f"{tmp_path}:{proj.database.parent}"})
    assert done.stdout.split()[0] == "8"


def test_first_runs_may_race_and_leave_the_system_alone(user, proj):
    before = hashlib.sha256(proj.database.read_bytes()).digest()
    with ThreadPoolExecutor(4) as pool:
        assert all(pool.map(lambda _: is_right(user.proj_ign("run", "--", *CS2CS, input=POINT)), range(4)))
    assert [path.name for path in user.home.rglob("*") if path.is_file() and not path.is_symlink()] == ["proj.db"]
    assert hashlib.sha256(proj.database.read_bytes()).digest() == before


def test_a_killed_patch_or_a_cut_copy_is_made_again(user):
    with pytest.raises(subprocess.TimeoutExpired):
        subprocess.run([PROJ_IGN, "env"], env=user.env, timeout=0.05, capture_output=True)
    assert is_right(user.proj_ign("run", "--", *CS2CS, input=POINT))
    [copy] = user.home.rglob("db-*/proj.db")
    copy.write_bytes(copy.read_bytes()[:1000000])
    assert is_right(user.proj_ign("run", "--", *CS2CS, input=POINT))


@with_and_without_module
def test_a_prefix_may_be_moved_anywhere(user, mode):
    moved = shutil.copytree(PREFIX, user.home / "l'été à moi", symlinks=True) / "bin/proj-ign"
    assert is_right(user.run(moved, "run", *MODES[mode], "--", *CS2CS, input=POINT))
    exports = user.run(moved, "env", *MODES[mode]).stdout
    assert str(PREFIX) not in exports
    assert is_right(user.run("sh", "-c", exports + '"$@"', "sh", *CS2CS, input=POINT))


@pytest.mark.parametrize("command", [
    "", "run", "env", "doctor", "list", "db", "db patch", "db sql", "transform", "identify", "migrate", "grid",
    "grid convert",
    "grid info", "grid check", "grid install", "grid diff", "grid plot"])
def test_help_has_an_example(regular, command):
    assert "Example:" in regular.proj_ign(*command.split(), "--help").stdout
    regular.proj_ign(*command.split(), "--no-such-flag", status=2)
