"""The heights of a list, and its report. Expected values are Circé's, or follow from the offsets that IGN publishes."""
import re

import lxml.html
import pytest

PARIS = "652301.56;6861302.73"
# Circé takes 100 m above the ellipsoid there to this altitude.
ALTITUDE = "56.2045"
# IGN: EVRF2000 is IGN69 less 0.486 m.
TO_EVRF = ["--from", "2154+5720", "--to", "2154+5730", "--resolution", "0.001"]


def transform(user, *arguments, **options):
    return user.proj_ign("transform", *arguments, **options)


def answers(done):
    return [line.split("  ")[1].split() for line in done.stderr.splitlines() if line.startswith("  --")]


def last_cells(done):
    return [line.split(";", 3)[3] for line in done.stdout.splitlines()]


@pytest.mark.parametrize("headings", ["Z;Radier", "Z;FE", "Z TN;Z radier", "cote_tampon;cote fil d'eau", "TN;Radier",
                                      "Altitude;ZFE"])
def test_every_column_of_altitudes_is_converted(regular, headings):
    done = transform(regular, *TO_EVRF,
                     input=f"n;X;Y;{headings};profondeur radier;diamètre\nR1;{PARIS};21.25;19.1;2.15;20.5\n")
    assert last_cells(done) == [f"{headings};profondeur radier;diamètre", "20.764;18.614;2.15;20.5"]
    assert "1 point converted" in done.stderr


def test_each_point_of_a_row_has_its_own_altitudes(regular):
    text = f"X_amont;Y_amont;X_aval;Y_aval;TN_amont;FE_amont;FE_aval\n{PARIS};{PARIS};21;19;18\n{PARIS};;;21;19;\n"
    lines = transform(regular, *TO_EVRF, input=text).stdout.splitlines()
    assert [line.split(";")[4:] for line in lines[1:]] == [["20.514", "18.514", "17.514"], ["20.514", "18.514", ""]]


@pytest.mark.parametrize("heading, value, converted", [("Rad.", "19.1", "18.614"), ("Radier", "2", "1.514")])
def test_a_column_that_may_hold_altitudes_is_asked_about(regular, heading, value, converted):
    text = f"n;X;Y;Z;{heading}\nR1;{PARIS};21.25;{value}\n"
    both, one = answers(transform(regular, *TO_EVRF, input=text, status=1))
    assert last_cells(transform(regular, *TO_EVRF, *both, input=text))[1] == f"20.764;{converted}"
    done = transform(regular, *TO_EVRF, *one, input=text)
    assert last_cells(done)[1] == f"20.764;{value}" and f"({heading}) are left" in done.stderr


def test_appended_heights_do_not_repeat_the_position(regular):
    lines = transform(regular, *TO_EVRF, "--append", input=f"X;Y;Z;FE\n{PARIS};21;19\n;;;n/a\n").stdout.splitlines()
    assert [len(line.split(";")) for line in lines] == [8, 8, 8]
    assert lines[1].endswith(";20.514;18.514")


@pytest.mark.parametrize("marker", ["-999", "-999.000", "-9999", "-99999", "9999", "-32768", "-999.99", "", "n/a", "-"])
def test_a_marker_stays(regular, marker):
    text = f"n;X;Y;Z\nA;{PARIS};21\nB;{PARIS};{marker}\nC;{PARIS};-2\n"
    assert last_cells(transform(regular, *TO_EVRF, input=text))[1:] == ["20.514", marker, "-2.486"]


def test_an_altitude_without_a_position_is_refused(regular):
    assert ":3: " in transform(regular, *TO_EVRF, input=f"n;X;Y;Z\nA;{PARIS};21\nB;;;22\n", status=1).stderr


@pytest.mark.parametrize("source, place, heading, target, offered", [
    ("2154", PARIS, "Z", "2154+5621", ["5720", "5719", "5621", "h"]),
    ("2154", PARIS, "Z", "2154+5719", ["5720", "5719", "h"]),
    ("2154", PARIS, "Altitude NGF", "2154+5720", ["5720", "5719"]),
    ("27572", "600123.45;2428456.78", "Z", "2154+5720", ["5720", "5719"]),
    ("4171", "8.74;41.92", "Z", "2154+5721", ["5721", "5719", "h"]),
    ("2975", "338767.16;7690355.57", "Z", "2975+h", ["5758", "h"]),
])
def test_the_answers_offered_are_those_that_make_sense(regular, source, place, heading, target, offered):
    done = transform(regular, "--from", source, "--to", target, input=f"X;Y;{heading}\n{place};100\n", status=1)
    assert [re.split("[+:]", words[1])[-1] for words in answers(done)] == offered
    assert ("ellipsoid" in done.stderr) == ("h" in offered)


@pytest.mark.parametrize("source, heading", [("27572+h", "Z"), ("27572", "h ellipsoïdale")])
def test_a_gnss_height_is_never_taken_above_an_old_ellipsoid(regular, source, heading):
    text = f"X;Y;{heading}\n600123.45;2428456.78;100\n"
    done = transform(regular, "--from", source, "--to", "2154+5720", input=text, status=1)
    assert done.stdout == "" and "GNSS" in done.stderr
    assert transform(regular, "--from", source, "--to", "2154", input=text).stdout.endswith(";100\n")


def test_the_answer_that_trusts_the_source_keeps_the_heights(regular):
    options, text = ["--from", "2154+h", "--to", "2154+5720"], f"nom;X;Y;Z;epsg\nA;{PARIS};100;3949\n"
    trusting = answers(transform(regular, *options, input=text, status=1))[-1]
    assert last_cells(transform(regular, *options, *trusting, input=text))[1] == f"{ALTITUDE};2154"


def test_angles_with_a_decimal_comma_give_it_to_the_height(regular):
    text = "n;Latitude;Longitude;h ellipsoïdale\nST1;48°51'00,00000\"N;2°21'00,00000\"E;100,000\n"
    assert last_cells(transform(regular, "--from", "4965", "--to", "2154+5720", input=text))[1] == "56,2045"


LILLE = "n;X;Y;{}\nR1;651500,00;326500,00;21,250\n"


@pytest.mark.parametrize("text", [LILLE.format("Altitude Lallemand"), LILLE.format("Z NGF orthométrique"),
                                  "Altitudes NGF Lallemand\n" + LILLE.format("Z"),
                                  LILLE.format("Z;Système alti").replace("250", "250;Lallemand")])
def test_altitudes_that_the_file_names_are_compared_with_the_source(regular, text):
    done = transform(regular, "--from", "27561+5720", "--to", "CC50+IGN69", input=text, status=1)
    assert done.stdout == "" and answers(done)[0] == ["--from", "EPSG:27561+5719"]


@pytest.mark.parametrize("source", ["27561", "27561+5719"])
def test_lallemand_at_lille(surveyor, source):
    text = LILLE.format("Altitude Lallemand;Radier").replace("250", "250;19,100")
    done = transform(surveyor, "--from", source, "--to", "CC50+IGN69", input=text)
    assert last_cells(done) == ["altitude_ngfign69;Radier", "21,8441;19,6941"]


def report_of(user, tmp_path, text, *options):
    transform(user, *options, "--report", tmp_path / "r.html", input=text)
    page = lxml.html.parse(str(tmp_path / "r.html")).getroot()
    rows = [[cell.text_content().strip() for cell in row] for row in page.xpath("//table[@class='numbers']//tr")]
    return page.body.text_content(), rows


def test_the_report_lists_each_point_before_and_after(regular, tmp_path):
    text, rows = report_of(regular, tmp_path, "code;X;Y;nom\n12;328377.2990;1746826.9366;<b>B1\n", "--from", "27572",
                           "--to", "2154", "--title", "Bornage <i>", "--job", "2027-014")
    assert rows[1] == ["<b>B1", "328377.2990", "1746826.9366", "374298.7090", "6183064.7386", "20 / 50 cm"]
    assert text.strip().startswith("Bornage <i>") and "2027-014" in text and "Signature" in text


@pytest.mark.parametrize("options, line, words", [
    ("--from 4965 --to 2154+5720", "2.35 48.85 100", ["RGF93 v1 geographic (EPSG:4965)", ALTITUDE, "RAF20"]),
    ("--from 3727 --to 2975", "179020.8910 60638.7845", ["Gauss-Laborde", "rotation of"]),
    ("--from 4230 --to 4326", "4.35 50.85", ["ED50 to WGS 84"]),
    ("--from 9989 --to 2154 --epoch 2024", "1 45 100", ["each year"])])
def test_the_report_is_in_a_surveyors_words(regular, tmp_path, options, line, words):
    text, _ = report_of(regular, tmp_path, line, *options.split())
    assert all(word in text for word in words) and not re.search(r"\+(proj|inv|grid|step)", text), text


def test_the_report_says_how_many_points_it_lists(regular, tmp_path):
    text, rows = report_of(regular, tmp_path, f"{PARIS}\n" * 1200, "--from", "2154", "--to", "cc")
    assert len(rows) == 1001 and "first 1000 points of 1200" in text
