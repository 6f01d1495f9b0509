"""The command in French: which variables ask for it, what changes, and what must not."""
import importlib.util
import re
import shutil

import pytest

from harness import PROJ_IGN, SOURCE

FRENCH = {"LC_ALL": "fr_FR.UTF-8"}
CONVERT = ["transform", "--from", "EPSG:27572", "--to", "lambert93"]
POINTS = "nom;X;Y;Z\nB12;600123,45;2428456,78;35,2\nB13;x;2428456,78;35,2\n"
GRID = SOURCE / "grids/gr3df97a.txt"
ENGLISH_WORDS = re.compile(r"(?<![-\w])(the|and|of|with|is|not|from|Usage|Subcommands|REQUIRED|geographic|geocentric|"
                           r"stereographic|tide|height)(?![-\w])")


@pytest.fixture(scope="module")
def catalogue():
    spec = importlib.util.spec_from_file_location("catalogue", SOURCE / "po/catalogue.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def test_every_message_has_its_french(catalogue):
    assert catalogue.faults(catalogue.merged(SOURCE)) == []


@pytest.mark.parametrize("file, code", [
    ("tools/lib/new.cpp", 'auto a = tr("a new " "sentence");'),
    ("plugin/new.h", 'auto a = trn("{count} new", "{count} news", n);'),
    ("tools/web/src/new.ts", 'const a: string = tr("a new sentence");')])
def test_the_check_fails_on_a_message_without_french(catalogue, tmp_path, capsys, file, code):
    shutil.copytree(SOURCE / "po", tmp_path / "po")
    (tmp_path / file).parent.mkdir(parents=True)
    (tmp_path / file).write_text(code + "\n")
    assert catalogue.main(["check"], tmp_path) == 1
    assert "no French" in capsys.readouterr().err


def test_the_check_fails_on_french_with_other_names(catalogue):
    assert catalogue.faults('msgid ""\nmsgstr ""\n\nmsgid "no {file}"\nmsgstr "pas de {fichier}"\n')


@pytest.mark.parametrize("variables, is_french", [
    ({"LANG": "fr_FR.UTF-8"}, True), ({"LANG": "fr"}, True), ({"LC_MESSAGES": "fr_CA@euro", "LANG": "en_GB"}, True),
    ({"LANGUAGE": "br:fr:en", "LANG": "C.UTF-8"}, True), ({"LANGUAGE": "en:fr", "LANG": "fr_FR"}, False),
    ({"LC_ALL": "C", "LANGUAGE": "fr", "LANG": "fr_FR"}, False), ({"LC_ALL": "en_US", "LANG": "fr_FR"}, False),
    ({"LANG": "fry_NL"}, False), ({"LANG": "de_DE"}, False), ({"LC_NUMERIC": "fr_FR"}, False)])
def test_the_locale_variables_choose_without_an_installed_locale(regular, variables, is_french):
    said = regular.proj_ign(*CONVERT, input=POINTS, env={"LC_ALL": "", **variables}, status=1).stderr
    assert ("1 point transformé, 1 ligne rejetée" if is_french else "1 point converted, 1 line refused") in said


def test_plurals_are_french(regular):
    assert "2 points transformés" in regular.proj_ign(*CONVERT, input="600123.4 2428456.7\n" * 2, env=FRENCH).stderr
    assert "conforme, 0 avertissement\n" in regular.proj_ign("grid", "check", GRID, env=FRENCH).stdout


def test_every_help_is_french(regular):
    waiting, seen = [[]], 0
    while waiting:
        words = waiting.pop()
        text = regular.proj_ign(*words, "--help", env=FRENCH).stdout
        prose = re.split(r"\nExemple", text)[0]
        assert not ENGLISH_WORDS.search(prose), text
        waiting += [[*words, name] for name in re.findall(r"^  (\w+)", prose.partition("Sous-commandes")[2], re.M)]
        seen += 1
    assert seen > 15


@pytest.mark.parametrize("words, status, expected", [
    (["list"], 0, "RGF93 v2b géographiques"),
    (["list", "reunion", "géographiques"], 0, "RGR92 géographiques"),
    (["grid", "info", SOURCE / "tests/tools/grids/samples/nested.gsa"], 0, "pas en longitude"),
    (["transform"], 2, "--to est obligatoire (voir --help)"),
    ([*CONVERT, "--order", "z"], 2, "z ne fait pas partie de"),
    ([*CONVERT, "--what"], 2, "argument inattendu"),
    ([*CONVERT, "absent.csv"], 1, "ouverture impossible : Aucun fichier"),
    (["grid", "info", SOURCE / "setup.cfg"], 1, "ce n'est pas une grille")])
def test_messages_are_french(regular, words, status, expected):
    done = regular.proj_ign(*words, env=FRENCH, status=status)
    assert expected in done.stdout + done.stderr
    assert not ENGLISH_WORDS.search(done.stdout + done.stderr)


def test_a_part_that_is_loaded_later_speaks_french_too(user):
    (user.home / "cut.tif").write_bytes(b"II*\0" + bytes(20))
    assert "TIFF endommagé" in user.proj_ign("grid", "info", "cut.tif", env=FRENCH, status=1).stderr


def test_the_report_is_french(user):
    user.proj_ign(*CONVERT, "--report", "report.html", input=POINTS, env=FRENCH, status=1)
    report = (user.home / "report.html").read_text()
    for words in "Repère de référence", "Lignes rejetées", "indépendant de l'IGN":
        assert words in report


@pytest.mark.parametrize("words", [
    [*CONVERT, "--append", "--precision", "--factors"], [*CONVERT, "--json"], [*CONVERT, "--json", "--columns", "9"],
    ["grid", "info", "--json", GRID], ["identify", "--json", SOURCE / "tests/data/definitions/rraf_1991_old.prj"]])
def test_data_json_and_statuses_do_not_change(regular, words):
    english, french = (regular.proj_ign(*words, input=POINTS, env=env, status=None) for env in ({}, FRENCH))
    assert english.stdout and (french.stdout, french.returncode) == (english.stdout, english.returncode)


@pytest.mark.parametrize("name", ["out.gsb", "out.tif"])
def test_grids_do_not_change(user, name):
    user.proj_ign("grid", "convert", GRID, name)
    english = (user.home / name).read_bytes()
    user.proj_ign("grid", "convert", GRID, name, env=FRENCH)
    assert (user.home / name).read_bytes() == english


def test_the_module_stays_in_english(regular):
    done = regular.run(PROJ_IGN, "run", "--", "cct", "+proj=ign_height", f"+grid={SOURCE / 'setup.cfg'}",
                       input="2 47 0\n", env=FRENCH, status=None)
    assert "not a grid in a known format" in done.stdout + done.stderr
