"""The module under a libproj that binds its own calls, as Ubuntu's does."""
import struct

import pytest

import test_circe
import test_operations
import test_recognition
from harness import User
from installations import installation

DYNSYM, FUNCTION, PROTECTED = 11, 2, 3


def with_protected_functions(library):
    """A copy of a 64-bit ELF library, whose calls to its own functions can no longer be interposed."""
    image = bytearray(library.read_bytes())
    sections, = struct.unpack_from("<Q", image, 0x28)
    size, count = struct.unpack_from("<HH", image, 0x3A)
    for header in range(sections, sections + size * count, size):
        kind, start, length = struct.unpack_from("<4xI16xQQ", image, header)
        for symbol in range(start, start + length, 24) if kind == DYNSYM else ():
            info, section = struct.unpack_from("<4xBxH", image, symbol)
            if info & 15 == FUNCTION and section != 0:
                image[symbol + 5] = PROTECTED
    return image


@pytest.fixture(scope="module")
def libraries(tmp_path_factory):
    folder = tmp_path_factory.mktemp("libraries")
    library = installation("system").library.resolve()
    (folder / ".".join(library.name.split(".")[:3])).write_bytes(with_protected_functions(library))
    return folder


@pytest.fixture(scope="module")
def ubuntu_user(tmp_path_factory, libraries):
    user = User(tmp_path_factory.mktemp("ubuntu"))
    user.env["LD_LIBRARY_PATH"] = str(libraries)
    return user


def test_the_copy_never_asks_the_module_for_its_list(ubuntu_user):
    bindings = ubuntu_user.proj_ign("run", "cct", "+proj=noop", env={"LD_DEBUG": "bindings"}).stderr.splitlines()
    assert any("`proj_create" in line and "libproj_ign" in line.partition(" to ")[2] for line in bindings)
    assert not any("proj_list_operations" in line and "libproj_ign" in line.partition(" to ")[2] and
                   "libproj.so" in line.partition(" to ")[0] for line in bindings)


@pytest.mark.parametrize("test", [
    test_operations.test_the_figures_of_the_gie_file, test_operations.test_cct_gives_alg0063,
    test_operations.test_a_missing_grid_fails_each_point_and_names_the_cure,
    test_recognition.test_each_spelling_gets_circes_answer], ids=lambda test: test.__name__)
def test_as_elsewhere(ubuntu_user, proj, test):
    test(ubuntu_user, proj)


def test_bad_parameters_are_named(ubuntu_user, proj):
    for definition, said in [("+proj=ign_helmert +tx=1", "unknown parameter +tx"),
                             ("+proj=pipeline +step +proj=noop +step +proj=ign_gr3d +outside", "needs a value")]:
        test_operations.test_a_bad_parameter_is_named(ubuntu_user, proj, definition, said)


def test_python_clients(ubuntu_user):
    test_recognition.test_pyproj_keeps_its_axes_and_units(ubuntu_user)
    test_recognition.test_other_definitions_keep_stock_projs_answer(ubuntu_user)


def test_a_tagged_step_is_replaced_by_our_own(ubuntu_user):
    """Only our operation names the file that the user should install."""
    done = ubuntu_user.proj_ign("run", "cs2cs", "EPSG:9794+5720", "EPSG:9794+5719", input="652301 6861302 50\n")
    assert "corrON_v1-0_IGN69.tac" in done.stderr


def test_circes_tables(tmp_path, libraries, reference, proj):
    user = User(tmp_path)
    user.env["LD_LIBRARY_PATH"] = str(libraries)
    user.proj_ign("grid", "install", *sorted(reference.glob("ign/circe-grids/*/*.tac")))
    test_circe.test_the_whole_tables_through_cs2cs(user, reference, proj, "module", "epsg")
