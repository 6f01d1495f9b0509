"""An operation outlives the context that made it, as when GDAL hands it from one thread to the next."""
import os
import sys
from pathlib import Path

import pytest

from client_cases import BREST, CHAMONIX, circe, with_and_without_module

HERE = Path(__file__).parent
VALGRIND = ["valgrind", "-q", "--error-exitcode=9"]


def numbers(line):
    return [float(word) for word in line.split()]


@with_and_without_module
def test_no_freed_memory_is_touched(regular, run, tmp_path):
    regular.run("cc", HERE / "assign_context.c", "-lproj", "-o", tmp_path / "client")
    lines = regular.run(*run, *VALGRIND, tmp_path / "client", *BREST[:2], *BREST.given, 0,
                        *CHAMONIX[:2], 45.92, 6.87, 1100, *CHAMONIX[:2], 41.92, 8.74, 0).stdout.splitlines()
    assert numbers(lines[0])[:2] == circe(BREST) and numbers(lines[1]) == circe(CHAMONIX) and "inf" in lines[2]


@with_and_without_module
@pytest.mark.parametrize("case, point", [(BREST, (*BREST.given, 0)), (CHAMONIX, (45.92, 6.87, 1100))])
def test_gdal_on_short_lived_threads(regular, run, case, point):
    """Under valgrind too with PROJ_IGN_FULL_SWEEP=1, less Python's own use of unset bytes."""
    checker = [*VALGRIND, "--undef-value-errors=no"] if os.environ.get("PROJ_IGN_FULL_SWEEP") else []
    lines = regular.run(*run, *checker, sys.executable, HERE / "gdal_threads.py", *case[:2], *point,
                        env={"PYTHONMALLOC": "malloc"}).stdout.splitlines()
    assert [numbers(line)[:len(case.expected)] for line in lines] == [circe(case)] * 4
