"""`transform` on files as users have them. Expected coordinates were printed by Circé 5.5.0."""
import csv
import hashlib
import html.parser
import json
import os
import pty
import resource
import select
import signal
import subprocess

import pytest

from harness import PREFIX, PROJ_IGN

OLD_TO_NEW = ["--from", "EPSG:27572", "--to", "EPSG:2154"]
X, Y, NEW_X, NEW_Y = "600123.45", "2428456.78", "651440.2262", "6861805.2445"
TABLE = f"Levé n° 12\r\nnom;Y;X;alt\r\n\"Église;\n1\";{Y};{X};0.0\r\n".replace(".", ",")
BLOCKS = """* two systems
--sourceCRS=NTFPG.AUTHORITATIVE --sourceFormat=ILPV.METERS.GONS
1
A\t1\t52\t7
--sourceCRS=NTFG.UNDEFINED --sourceFormat=PL.METERS.DMS
1
46.48 3.1414025
"""


def transform(user, *arguments, **options):
    return user.proj_ign("transform", *arguments, **options)


def converted(text):
    for old, new in (X, NEW_X), (Y, NEW_Y):
        text = text.replace(old, new).replace(old.replace(".", ","), new.replace(".", ","))
    return text


@pytest.mark.parametrize("source, target, options, line, expected", [
    ("Lambert 2 étendu", "lambert93", "", "95655.15 2398672.67", "147078.3356 6836175.3334"),
    ("NTFLAMB2E", "wgs84", "--resolution 0.01", "95655.15 2398672.67", "-4.47999993 48.39000000"),
    ("EPSG:4171", "EPSG:2154", "", "48d23'24\"N 4d28'48\"O", "147078.3305 6836175.3338"),
    ("EPSG:4171", "2154", "--format ILP.METERS.DMS", "7 -4.2848 48.2324", "7 147078.3305 6836175.3338"),
    ("EPSG:2154", "RGF93", "--to-unit dms --resolution 1", "147078.3305 6836175.3338", "4°28'48.00\"W 48°23'24.00\"N"),
    ("EPSG:4807", "EPSG:27572", "", "52 1", "668698.6896 2200393.3253"),
    ("EPSG:27572", "EPSG:4807", "--resolution 0.01", "668698.6896 2200393.3253", "1.00000000 52.00000000"),
    ("EPSG:4965", "EPSG:5698", "", "45.92 6.87 1100", "999826.0572 6542938.6320 1047.1026"),
    ("RGF93v2b", "RGF93LAMB93.IGN69", "", "4402475.0663 106195.1930 4601230.5229",
     "575792.2235 6595543.8558 2021.1969"),
    ("EPSG:2154+5720", "l93+h", "", "575664.9553 6296036.6349 278.4203", "575664.9553 6296036.6349 327.2123"),
    ("EPSG:9989", "EPSG:2154", "--epoch 2024.6751", "1 45 100", "542417.4490 6435414.1182 99.9921"),
    ("EPSG:9988", "EPSG:7789", "--to-epoch 2010 --epoch-column 4", "3902207.8530 -5020064.9166 500923.7036 2025.5",
     "3902207.9142 -5020064.8856 500923.5168 2010.0000"),
    ("EPSG:27572", "EPSG:2154", "--precision", "328377.2990;1746826.9366", "374298.7090;6183064.7386;20 / 50 cm;"),
    ("EPSG:3727", "RGR92 UTM 40S", "--precision", "179020.8910;60638.7845", "365999.5466;7673673.7222;5 / 10 cm;"),
    ("EPSG:4171+5720", "EPSG:4171+5621", "--precision --resolution 0.001", "5.72049117;49.25889217;1198.1669",
     "5.720491170;49.258892170;1197.683;;< 1 cm"),
])
def test_points(regular, source, target, options, line, expected):
    assert transform(regular, "--from", source, "--to", target, *options.split(), input=line).stdout == expected


def test_factors(regular):
    done = transform(regular, "--from", "4171", "--to", "2154", "--factors", input="5.8860216004 44.8331186102")
    convergence, alteration = map(float, done.stdout.split()[2:])
    assert (round(convergence, 6), round(alteration, 1)) == (-2.094120, -521.9)
    # UTM's scale on its central meridian is 0.9996 by definition.
    done = transform(regular, "--from", "4326", "--to", "32631", "--factors", input="3 45")
    assert done.stdout.split()[2:] == ["0.0000000", "-400.00"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_a_file_keeps_its_encoding_and_its_other_cells(regular, encoding):
    assert transform(regular, *OLD_TO_NEW, input=TABLE.encode(encoding)).stdout == converted(TABLE).encode(encoding)


def test_a_name_may_start_as_a_comment_does(regular):
    comments = f"* old;{X};{Y}\n*****\n*see 12;3\n"
    points = f"nom;x;y\n**A**;{X};{Y}\n#2;{X};{Y}\n"
    assert transform(regular, *OLD_TO_NEW, input=points + comments).stdout == converted(points) + comments


def test_tabs_with_a_few_runs_and_spaces(regular):
    lines = [f"\tP{i}\t{X}\t{Y}\n" for i in range(300)]
    lines[101], lines[202] = f"\tA\t{X} {Y}\n", f"\tB\t{X}\t\t{Y}\n"
    assert transform(regular, *OLD_TO_NEW, input="".join(lines)).stdout == converted("".join(lines))


@pytest.mark.parametrize("target", ["EPSG:4275", "EPSG:4807", "EPSG:4230", "EPSG:4326", "EPSG:4258", "IGNF:WGS84G"])
def test_the_far_ends_of_france_are_in_every_route(regular, target):
    ouessant_bonifacio_dunkerque = "-5.13 48.46\n9.16 41.39\n2.53 51.08\n"
    for source in "EPSG:27572", "EPSG:2154", "EPSG:4230":
        points = transform(regular, "--from", "IGNF:NTFG", "--to", source, input=ouessant_bonifacio_dunkerque).stdout
        assert "3 points converted" in transform(regular, "--from", source, "--to", target, input=points).stderr


def test_circes_blocks_each_have_their_own_system(regular):
    assert "leave out --from" in transform(regular, *OLD_TO_NEW, input=BLOCKS, status=1).stderr
    lines = transform(regular, "--to", "EPSG:27572", "--resolution", "0.001", input=BLOCKS).stdout.splitlines()
    assert lines[1:4] == ["--sourceCRS=EPSG:27572 --sourceFormat=IENV.METERS.", "1", "A\t668698.690\t2200393.325\t7"]
    assert lines[4:] == ["--sourceCRS=EPSG:27572 --sourceFormat=NE.METERS.", "1", "2200393.325 668698.690"]


def test_a_system_may_come_from_a_file(regular, tmp_path):
    (tmp_path / "a.prj").write_text("+proj=lcc +lat_1=46.8 +lat_0=46.8 +k_0=0.99987742 +x_0=600000 +y_0=2200000 "
                                    "+ellps=clrk80ign +pm=paris")
    done = transform(regular, "--from", tmp_path / "a.prj", "--to", "l93", input=f"{X} {Y}")
    assert done.stdout == f"{NEW_X} {NEW_Y}"


def test_a_long_file_comes_out_in_order_with_its_bad_lines_numbered(regular):
    lines = [f"P{i};{X};{Y if i % 25000 != 7 else 'n/a'}\n" for i in range(100000)]
    done = transform(regular, *OLD_TO_NEW, input="".join(lines), status=1)
    assert done.stdout == "".join(f"P{i};*{X};*n/a\n" if "n/a" in line else converted(line)
                                  for i, line in enumerate(lines))
    numbers = [line.split(":")[2] for line in done.stderr.splitlines() if "'n/a'" in line]
    assert numbers == ["8", "25008", "50008", "75008"]
    assert "gr3df97a" in done.stderr and "accuracy: 0.05 m" in done.stderr and "99996 points converted" in done.stderr


@pytest.mark.parametrize("source, target, line, cause", [
    ("EPSG:27572", "EPSG:2154", "600123.45 428456.78", "EPSG:27562"),
    ("EPSG:2154", "EPSG:4326", "1417000 4188000", "CC45"),
    ("EPSG:27572", "EPSG:2154", "6000 24010", "--from-unit hm"),
    ("EPSG:9781", "EPSG:9794+5720", "41.92 8.74 100", "outside NGF-IGN69"),
    ("EPSG:4275", "EPSG:4326", "-6 48", "outside the grid"),
    ("EPSG:4171", "EPSG:3949", "2.35 45.1", "outside RGF93 CC49"),
    ("EPSG:4171", "EPSG:2154", "2°75'E 48°N", "60 or more minutes"),
    ("EPSG:4965", "EPSG:5698", "2.35 48.85 123456", "not a height"),
])
def test_a_refused_point_gets_no_coordinates(regular, source, target, line, cause):
    done = transform(regular, "--from", source, "--to", target, input=line, status=1)
    assert done.stdout.split() == ["*" + cell for cell in line.split()]
    assert any(":1: " in said and cause in said for said in done.stderr.splitlines()), done.stderr


@pytest.mark.parametrize("options, text, status, cause", [
    ("--from lambret93 --to 4326", "1 2", 2, "EPSG:2154"),
    ("--from lambert2 --to 4326", "1 2", 2, "EPSG:27562"),
    ("--from 9989 --to 2154", "1 45 100", 2, "need an epoch"),
    ("--from 4171 --to 2154 --epoch 2020", "1 45", 2, "only ITRF"),
    ("--from 4171 --to 3035 --factors", "1 45", 2, "not conformal"),
    ("--from 27572 --to 2154+5720", f"{X} {Y} 35", 1, "which system its altitudes are in"),
    ("--from 2154 --to 2154+5720", f"{NEW_X} {NEW_Y} 35", 1, "could be altitudes"),
    ("--from 4171 --to 2154+5720", "lon;lat;niveau\n1;45;100", 1, "no column holds the heights"),
    ("--from 2154+5720 --to 2154+5719", f"{NEW_X} {NEW_Y} 50", 1, "grid install"),
    ("--from 27572 --to 2975", f"{X} {Y}", 1, "RGR92"),
    ("--from 4171 --to 2154", "1 45.5 3.2", 1, "more than one way"),
    ("--from 4171 --to 2154", "", 1, "no points"),
])
def test_a_request_that_cannot_be_met_writes_nothing(regular, options, text, status, cause):
    done = transform(regular, *options.split(), input=text, status=status)
    assert done.stdout == "" and cause in done.stderr


def test_the_input_is_never_overwritten(regular, tmp_path):
    source = tmp_path / "in.txt"
    source.write_text(f"{X} {Y}\n")
    os.link(source, tmp_path / "link.txt")
    for option in "-o", "--report":
        transform(regular, *OLD_TO_NEW, source, option, tmp_path / "link.txt", status=2)
    regular.run("sh", "-c", f"proj-ign transform {' '.join(OLD_TO_NEW)} <in.txt >>in.txt", cwd=tmp_path, status=2)
    assert source.read_text() == f"{X} {Y}\n"


def test_a_failure_leaves_the_old_output(regular, tmp_path):
    def limit_size():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (100000, 100000))

    output = tmp_path / "out.txt"
    output.write_text("old")
    good = f"{X} {Y}\n" * 20000
    done = transform(regular, *OLD_TO_NEW, "-o", output, input=good + "x" * 3000000, status=1)
    assert ":20001: the line is longer" in done.stderr
    done = transform(regular, *OLD_TO_NEW, "-o", output, input=good, preexec_fn=limit_size, status=1)
    assert "cannot write" in done.stderr
    with subprocess.Popen([PROJ_IGN, "transform", *OLD_TO_NEW, "-o", output], env=regular.env, stdin=subprocess.PIPE,
                          stderr=subprocess.DEVNULL) as process:
        process.stdin.write(good.encode() * 5)  # far more than a pipe holds, so it is under way
        process.stdin.flush()
        process.kill()
    assert os.listdir(tmp_path) == ["out.txt"] and output.read_text() == "old"


def test_a_stream_flows_and_shows_its_progress_on_a_terminal(regular):
    terminal, side = pty.openpty()
    with subprocess.Popen([PROJ_IGN, "transform", *OLD_TO_NEW], env=regular.env, stdin=subprocess.PIPE,
                          stdout=subprocess.PIPE, stderr=side) as process:
        os.set_blocking(terminal, False)
        shown = b""
        while b" lines" not in shown.partition(b"\x1b[K")[2]:
            process.stdin.write(f"{X} {Y}\n".encode() * 1100)
            process.stdin.flush()
            assert process.stdout.read(1100 * 25) == f"{NEW_X} {NEW_Y}\n".encode() * 1100
            try:
                shown += os.read(terminal, 4096)
            except BlockingIOError:
                pass
    os.close(terminal)
    os.close(side)


def test_the_report_keeps_cells_as_text(regular, tmp_path):
    hostile = "<script>alert(1)</script>"
    transform(regular, *OLD_TO_NEW, "--report", tmp_path / "r.html", status=1,
              input=f"X {hostile};Y {hostile}\n{X};{Y}\n{hostile};2\n")
    page = html.parser.HTMLParser()
    tags, texts = [], []
    page.handle_starttag = lambda tag, _: tags.append(tag)
    page.handle_data = texts.append
    page.feed((tmp_path / "r.html").read_text())
    assert "script" not in tags and "svg" in tags and f"{hostile};2\n" in texts
    checksum = hashlib.sha256((PREFIX / "share/proj-ign/grids/gr3df97a.igngrid").read_bytes()).hexdigest()
    assert all(fact in "".join(texts) for fact in [checksum, "1 point converted", "EPSG:27572", "latitude 46.8°"])


@pytest.mark.parametrize("name, source, target, columns, twins, tolerance, empty", [
    ("safran_lambert2e_hectometres.csv", 27572, 4275, (0, 1), (3, 2), 1e-4, 0),
    ("toulouse_adresses_cc43.csv", 3943, 4171, (7, 8), (9, 10), 1e-6, 0),
    ("sncf_gares_lambert93.csv", 4171, 2154, (13, 14), (11, 12), 0.01, 8),
])
def test_real_files_meet_their_second_pair(regular, reference, name, source, target, columns, twins, tolerance, empty):
    done = transform(regular, "--from", source, "--to", target, reference / "ign/user-files" / name)
    rows = list(csv.reader(done.stdout.splitlines(), delimiter=";"))[1:]
    placed = [row for row in rows if row[twins[0]]]
    assert len(rows) == 199 and len(rows) - len(placed) == empty
    assert (f"{empty} rows without a position" in done.stderr) == (empty > 0)
    for row in placed:
        found, expected = ([float(row[i].replace(",", ".")) for i in pair] for pair in (columns, twins))
        assert found == pytest.approx(expected, abs=tolerance)


@pytest.mark.parametrize("name, source, said", [
    ("arcep_sites_mobiles_lambert93.csv", "--from=2154", ["easting in column 2", "199 points"]),
    ("ign_reperes_geodesiques.csv", "--from=4326", ["longitude in column 3", "200 points"]),
    ("pau_verre_quoted_decimal_comma.csv", "--from=4326", ["longitude in column 5", "199 points"]),
    ("comp3d_coordL93.cor", "--from=2154", ["easting in column 3,", "height in column 5", "151 points"]),
    ("circe_FR_blocks.txt", "--resolution=0.001", ["in grads", "packed degrees", "geocentric"]),
])
def test_other_real_files(regular, reference, name, source, said):
    done = transform(regular, source, "--to", "EPSG:27572", reference / "ign/user-files" / name)
    assert all(words in done.stderr for words in said), done.stderr


@pytest.mark.parametrize("place", ["4.35 50.85", "9.18 48.78", "-3.7 40.4"])
def test_a_foreign_point_gets_what_cs2cs_gives(regular, place):
    theirs = regular.run("cs2cs", "-r", "-s", "-f", "%.10f", "EPSG:4230", "EPSG:4326", input=place).stdout
    assert transform(regular, "--from", "4230", "--to", "4326", input=place).stdout.split() == theirs.split()[:2]


def test_a_site_projection_on_a_french_datum(regular):
    site = ('PROJCS["Site",GEOGCS["RGF93",DATUM["Reseau_Geodesique_Francais_1993_v2b",SPHEROID["GRS 1980",6378137,'
            '298.257222101]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]],'
            'PROJECTION["Transverse_Mercator"],PARAMETER["scale_factor",1],'
            'PARAMETER["latitude_of_origin",48.39],PARAMETER["central_meridian",-4.48],'
            'PARAMETER["false_easting",5000],PARAMETER["false_northing",20000],UNIT["metre",1]]')
    done = transform(regular, "--from", "27572", "--to", site, "--resolution", "0.001", input="95655.15 2398672.67")
    assert done.stdout == "5000.005 20000.000"


def test_a_height_is_converted_towards_a_frame_that_has_heights(regular):
    plain, with_h = (transform(regular, "--from", "IGNF:RGTAAF07G+h", "--to", "IGNF:PGP50G" + suffix,
                               input="140 -66.66 50").stdout for suffix in ("", "+h"))
    assert plain == with_h and abs(float(plain.split()[2]) - 50) > 40


def test_json_gives_the_points_and_the_refusals(regular):
    facts = json.loads(transform(regular, *OLD_TO_NEW, "--json", input=f"{X} {Y}\n1 2\n", status=1).stdout)
    assert (facts["converted"], facts["refused"], facts["refusals"][0]["line"]) == (1, 1, 2)
    assert facts["points"][0]["x"] == pytest.approx(float(NEW_X), abs=1e-4)


def test_output_to_a_descriptor_appends(regular, tmp_path):
    (tmp_path / "f").write_text("old\n")
    regular.run("sh", "-c", f"proj-ign transform {' '.join(OLD_TO_NEW)} -o /dev/stdout >>f", cwd=tmp_path,
                input=f"{X} {Y}\n")
    assert (tmp_path / "f").read_text() == f"old\n{NEW_X} {NEW_Y}\n"


def test_each_point_typed_is_answered_at_once(regular):
    terminal, side = pty.openpty()
    with subprocess.Popen([PROJ_IGN, "transform", *OLD_TO_NEW], env=regular.env, stdin=side, stdout=subprocess.PIPE,
                          stderr=subprocess.DEVNULL) as process:
        for _ in range(2):
            os.write(terminal, f"{X} {Y}\n".encode())
            assert select.select([process.stdout], [], [], 60)[0]
            assert process.stdout.readline() == f"{NEW_X} {NEW_Y}\n".encode()
        os.write(terminal, b"\x04")
    assert process.returncode == 0


@pytest.mark.parametrize("first, second", [("xlsx", "ods"), ("ods", "xlsx")])
def test_a_workbook_keeps_the_types_of_its_cells(regular, tmp_path, first, second):
    (tmp_path / "in.csv").write_text(f"code,X,Y,note,day,n\n007,{X},{Y},=1+1,2020-03-14,3\n")
    (tmp_path / "in.csvt").write_text("String,Real,Real,String,Date,Integer\n")
    regular.run("ogr2ogr", tmp_path / f"in.{first}", tmp_path / "in.csv")
    done = transform(regular, *OLD_TO_NEW, tmp_path / f"in.{first}", "-o", tmp_path / f"out.{second}")
    listing = regular.run("ogrinfo", "-al", "-q", tmp_path / f"out.{second}").stdout
    for cell in ["code (String) = 007", f"X (Real) = {NEW_X}", f"Y (Real) = {NEW_Y}", "note (String) = =1+1",
                 "day (Date) = 2020/03/14", ") = 3\n"]:
        assert cell in listing
    assert "formulas" in done.stderr


def test_text_becomes_a_workbook_when_the_output_is_named_so(regular, tmp_path):
    transform(regular, *OLD_TO_NEW, "-o", tmp_path / "res.xlsx", input=f"id;X;Y\n012;{X};{Y}\n")
    listing = regular.run("ogrinfo", "-al", "-q", tmp_path / "res.xlsx").stdout
    assert "id (String) = 012" in listing and f"X (Real) = {NEW_X}" in listing


def test_a_layer_is_sent_to_migrate(regular):
    done = transform(regular, *OLD_TO_NEW, input='<?xml version="1.0"?>\n<gpx><wpt lat="48" lon="2"/></gpx>', status=1)
    assert "proj-ign migrate" in done.stderr
