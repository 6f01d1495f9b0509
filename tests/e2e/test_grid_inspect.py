"""proj-ign grid info, check, diff and plot"""
import base64
import json
import re
import struct
from pathlib import Path
from xml.etree import ElementTree

import pytest
from osgeo import gdal

from grid_files import BUNDLED, GR3DF97A, NTF_R93, NTV2_HEADER, SAMPLES, edited, grid, info, largest_and_rms

SVG = "{http://www.w3.org/2000/svg}"
GEOID = SAMPLES / "geoid.tac"


@pytest.fixture
def mangled(user):
    """ntf_r93.gsb after a transfer in text mode."""
    clean = NTF_R93.read_bytes()
    path = user.home / "mangled.gsb"
    path.write_bytes(clean[:NTV2_HEADER] + clean[NTV2_HEADER:].replace(b"\r", b"\n"))
    return path


@pytest.mark.parametrize("command", ["convert", "info", "check", "diff", "plot", "install"])
def test_help_has_an_example_and_no_argument_is_bad_usage(user, command):
    assert f"Example:\n  proj-ign grid {command} " in grid(user, command, "--help").stdout
    assert "required" in grid(user, command, status=2).stderr


def test_info_gives_the_header_of_nt111(user):
    found = info(user, NTF_R93)
    assert (found["format"], found["byte_order"], found["version"]) == ("NTv2", "little-endian", "IGN07_01")
    assert (found["source"]["name"], found["target"]["semi_major_axis"]) == ("NTF", 6378137)
    expected = {"name": "FRANCE", "created": "31/10/07", "west": -5.5, "south": 41, "east": 10, "north": 52,
                "longitude_step": 0.1, "columns": 156, "rows": 111}
    assert {key: found["grids"][0][key] for key in expected} == expected
    assert "\nformat: NTv2\n" in grid(user, "info", NTF_R93).stdout


def test_info_goes_by_content_and_on_past_a_bad_file(user):
    (user.home / "geoid.gsb").write_bytes(GEOID.read_bytes())
    done = grid(user, "info", "--json", "geoid.gsb", "absent", BUNDLED / "ggker08v2.igngrid", status=1)
    assert [(file["kind"], file["interpolation"]) for file in json.loads(done.stdout)] == [
        ("vertical offsets", "bilinear"), ("vertical offsets", "spline on 4 x 4 nodes")]
    assert "absent: cannot open" in done.stderr


def test_info_at_gives_the_outputs_of_nt111(user):
    # Midway between the first two nodes that its section 2 prints.
    assert info(user, NTF_R93, "--at", "9.95,41")["nt111"] == pytest.approx({
        "dlon": -1.287461 / 3600, "dlat": 0.3792245 / 3600, "siglon": 0.085577 / 3600, "siglat": 0.064833 / 3600,
        "longitude": 9.95 - 1.287461 / 3600, "latitude": 41 + 0.3792245 / 3600}, abs=1e-10)


def test_info_at_gives_values_and_precision(user):
    found = info(user, GEOID, "--at", "-1.2,44.1")
    assert found["value"] == pytest.approx(43.5 + 0.125 * 1.2 - 0.25 * 0.2 + 0.013 * 1.2 * 0.2)
    assert found["precision"] == {"code": 2, "class": "5 to 10 cm"}
    assert info(user, SAMPLES / "nested.gsa", "--at", "1.5,45.5")["grid"] == "TOWN"
    assert "give the longitude first" in grid(user, "info", GR3DF97A, "--at", "48.85,2.35", status=1).stderr
    assert "no data around" in grid(user, "info", BUNDLED / "rar07.igngrid", "--at", "55.15,-21.49", status=1).stderr
    assert "LON,LAT" in grid(user, "info", GEOID, "--at", "2,35,48,85", status=2).stderr


def test_check_finds_nothing_in_the_bundled_grids(user):
    files = [GR3DF97A, NTF_R93, *BUNDLED.glob("*.igngrid"), *BUNDLED.glob("*.tif")]
    # The build derives the others for PROJ's own steps, with edges and nestings that are there on purpose.
    names = {line.split("\t")[0] for line in (BUNDLED / "catalogue.tsv").read_text().splitlines()}
    files = [path for path in files if path.stem.removeprefix("proj_ign_") in names]
    assert len(files) > 100
    assert grid(user, "check", *files).stdout.splitlines() == [f"{path}: sound, 0 warnings" for path in files]


def test_check_passes_the_grids_of_other_agencies_with_warnings(user):
    files = [Path("/usr/share/proj") / name for name in ("BETA2007.gsb", "CHENYX06a.gsb", "nzgd2kgrid0005.gsb")]
    output = grid(user, "check", *files).stdout
    assert "nzgd2kgrid0005.gsb: record 19904: warning: junk after END" in output and "spike" not in output


def test_check_lists_every_fault_with_what_was_found_and_expected(user):
    lines = GR3DF97A.read_text().splitlines()
    lines[100] = lines[100][:35] + "       NaN" + lines[100][45:]
    assert "2.600000000   41.400000000  -167.710" in lines[8999]
    lines[8999] = lines[8999].replace("-167.710", "-176.710")
    del lines[5000]
    (user.home / "bad.txt").write_text("\n".join(lines))
    output = grid(user, "check", "bad.txt", GEOID, status=1).stdout.splitlines()
    assert output[:2] == ["bad.txt:101: error: bad value: found 'NaN', expected a finite number",
                          "bad.txt:5001: error: missing or misplaced node: found 1 W 41.2 N, expected 1 W 41.1 N"]
    assert output[2].startswith("bad.txt: node at 2.6 E 41.4 N: error: a spike in the X translation: "
                                "found -176.71 m, expected about -167.7")
    assert output[3:] == ["bad.txt: NOT sound, 3 errors, 0 warnings", f"{GEOID}: sound, 0 warnings"]


def test_check_knows_a_published_grid_to_the_millimetre(user):
    edited(GR3DF97A, user.home / "gr3df97a.txt", b"-167.710", b"-167.711")
    assert "warning: named like gr3df97a, but without its published" in grid(user, "check", "gr3df97a.txt").stdout


def test_check_counts_a_missing_file_and_a_bad_xml(user):
    (user.home / "g.tac").write_bytes(GEOID.read_bytes())
    (user.home / "g.xml").write_text("<GRID_HEADER><VALUE_UNK>none</VALUE_UNK></GRID_HEADER>")
    done = grid(user, "check", "g.tac", "g.xml", "absent", status=1)
    assert done.stdout.splitlines() == [f"{name}: NOT sound, 1 error, 0 warnings" for name in ("g.tac", "absent")]
    assert "g.xml: bad VALUE_UNK" in done.stderr


def test_line_end_damage_is_flagged_and_located(user, mangled):
    assert "error: shifts damaged by a conversion of line ends" in grid(user, "check", mangled, status=1).stdout
    assert "warning: " in grid(user, "convert", mangled, "out.tif").stderr
    output = grid(user, "diff", NTF_R93, mangled).stdout
    # 3 / 64 of a second, where a second of longitude is 23.37 m.
    assert output.startswith("largest 1095.5") and " mm at 2 E 41 N," in output


def test_diff_crosses_formats_and_steps(user):
    output = grid(user, "diff", GEOID, SAMPLES / "three_line.txt").stdout
    assert output.startswith("largest 0.00 mm, RMS 0.00 mm\n0 of 12")
    grid(user, "convert", GEOID, "fine.gtx", "--step", "0.05")
    higher = edited(GEOID, user.home / "higher.tac", b" 0. ", b" 0.012 ")
    output = grid(user, "diff", "fine.gtx", higher).stdout
    assert largest_and_rms(output) == (12, 12) and "(up 12.00)" in output
    for pair in (GR3DF97A, NTF_R93), (NTF_R93, BUNDLED / "proj_ign_gr3df97a.tif"):
        largest, rms = largest_and_rms(grid(user, "diff", *pair).stdout)
        assert 3.2 < largest < 3.5 and 0.28 < rms < 0.35


def test_diff_agrees_with_gdal_on_raf18_and_raf20(user):
    files = [BUNDLED / f"proj_ign_{name}.tif" for name in ("raf18", "raf20")]
    first, second = (gdal.Open(str(path)).ReadAsArray() for path in files)
    gaps = abs(second - first) * 1000
    row, column = divmod(gaps.argmax(), 421)
    output = grid(user, "diff", *files).stdout
    assert largest_and_rms(output) == pytest.approx((gaps.max(), (gaps**2).mean()**0.5), rel=0.03)
    assert f"largest {gaps.max():.1f}0 mm at {column / 30 - 5.5:g} E {51.5 - row / 40:g} N" in output


def test_diff_says_what_it_cannot_compare(user):
    assert "heights cannot be compared" in grid(user, "diff", GEOID, NTF_R93, status=2).stderr
    assert "no point in common" in grid(user, "diff", GEOID, BUNDLED / "rar07.igngrid", status=1).stderr
    assert "different ellipsoids" in grid(user, "diff", NTF_R93, SAMPLES / "nested.gsa").stderr
    holed = edited(GEOID, user.home / "holed.tac", b"43.5000", b"9999")
    assert re.search(r"only one of the files has values over 16\.[67]", grid(user, "diff", GEOID, holed).stdout)


class Map:
    """A plot in SVG, read as a person would: by its graticule and its legend."""

    def __init__(self, user, *arguments):
        grid(user, "plot", *arguments, "-o", "map.svg")
        root = ElementTree.parse(user.home / "map.svg").getroot()
        self.labels = {text.text: (float(text.get("x")), float(text.get("y"))) for text in root.iter(SVG + "text")}
        self.swatches = {rect.get("fill"): float(rect.get("y")) for rect in root.iter(SVG + "rect") if rect.get("y")}
        self.image = root.find(SVG + "image")
        png = base64.b64decode(self.image.get("{http://www.w3.org/1999/xlink}href").split(",")[1], validate=True)
        (user.home / "image.png").write_bytes(png)
        self.pixels = gdal.Open(str(user.home / "image.png")).ReadAsArray()

    def class_at(self, meridian, parallel):
        x = int(self.labels[meridian][0]) - int(self.image.get("x"))
        y = int(self.labels[parallel][1]) - 4 - int(self.image.get("y"))
        swatch = self.swatches["rgb({},{},{})".format(*self.pixels[:, min(y, self.pixels.shape[1] - 1), x])]
        return next(text for text, (x, y) in self.labels.items() if y == swatch + 14 and x > self.pixels.shape[2])


def test_plot_shows_shifts_precision_and_differences(user, mangled):
    shifts = Map(user, NTF_R93)
    assert "metres" in shifts.labels and shifts.class_at("2°E", "49°N") == "50 to 55"
    heights = Map(user, BUNDLED / "rar07.igngrid")
    assert heights.class_at("55.2°E", "21.4°S") == "no data"
    for source, land, sea in (GR3DF97A, "under 5 cm", "over 1 m"), (NTF_R93, "up to 5", "up to 200"):
        precision = Map(user, source, "--precision")
        assert (precision.class_at("2°E", "47°N"), precision.class_at("4°W", "45°N")) == (land, sea)
    damage = Map(user, NTF_R93, mangled)
    assert "millimetres" in damage.labels and damage.class_at("8°E", "50°N") == "0 to 2"
    assert damage.class_at("2°E", "41°N") in ("500 to 1000", "1000 to 2000")
    lower = edited(GEOID, user.home / "lower.tac", b" 0. ", b" -0.012 ")
    assert Map(user, GEOID, lower).class_at("1.2°W", "44.5°N") == "-20 to -10"


def test_plot_writes_a_png_with_its_title(user):
    grid(user, "plot", GR3DF97A, "-o", "map.PNG")
    png = (user.home / "map.PNG").read_bytes()
    assert png.startswith(b"\x89PNG") and struct.unpack_from(">2I", png, 16) == (880, 740)
    assert gdal.Open(str(user.home / "map.PNG")).ReadAsArray()[0, :35].min() < 100


def test_plot_says_what_it_cannot_draw(user):
    assert ".png or .svg" in grid(user, "plot", GEOID, "-o", "map.jpg", status=2).stderr
    assert "one file" in grid(user, "plot", GEOID, GEOID, "--precision", "-o", "a.png", status=2).stderr
    bare = SAMPLES / "three_line.txt"
    assert "neither precision codes" in grid(user, "plot", bare, "--precision", "-o", "a.png", status=1).stderr
    assert not list(user.home.iterdir())


def test_a_title_stays_text_in_svg_and_json(user):
    title = '</text><script>"\\&amp;</script>'
    source = edited(GEOID, user.home / "<a>.tac", "Géoïde d'essai".encode(), title.encode() + b"\x00\x1b\xe9")
    assert info(user, source)["title"] == title + " é"
    assert f"<a>.tac: {title} é" in Map(user, source).labels
    grid(user, "plot", source, "-o", "map.png")
