"""A table is converted on evidence, and what it says of its system counts. Expected values were printed by Circé."""
import json
import re

import pytest

from migrations import migrate, put, run_migrate

X, Y, NEW_X, NEW_Y = "95655.15", "2398672.67", "147078.3356", "6836175.3334"
BREST, NEW_BREST = f"{X};{Y}", f"{NEW_X};{NEW_Y}"
OLD_TO_NEW = ["--from", "27572", "--to", "2154"]
OTHER_QUANTITIES = {
    "volumes.csv": "annee;volume_produit_m3;volume_facture_m3\n2017;482310;331200\n2018;478950;329875\n",
    "abonnes.csv": "abonne;nom;index_2018;index_2019\n1000;A;470000;320000\n1001;B;470313;320431\n",
    "budget.csv": "poste;Montant HT;Montant TTC\nA;472550,47;2021068,02\nB;472650,10;2021168,99\n",
    "par_an.csv": "commune;2018;2019\nA;472550.47;2021068.02\nB;472650.10;2021168.99\n",
    "fusion.csv": "nom,total_x,total_y\nA,472550.47,2021068.02\n",
    "regions.csv": "produit;ventes Est;ventes Nord\nA;472550;2021068\n",
    "stop_times.txt": "trip_id,arrival_time,departure_time,stop_id\n45,07:00:00,07:00:00,A\n45,07:05:00,07:05:00,B\n"}
NOT_LISTS = {
    **OTHER_QUANTITIES,
    "lisezmoi.txt": "Archive du syndicat.\nLe réservoir est vers 472550.47 2021068.02 dans le bois.\nVoir le plan.\n",
    "notes.txt": "Production et facturation 482310 331200 pour cette année\n",
    "courbe.csv": "x;y\n1;1\n2;4\n3;9\n"}
UNSURE = {"inconnu.csv": "ref;alpha;beta\nA;472550.47;2021068.02\n",
          "entiers.txt": "A;470000;320000\nB;470313;320431\n",
          "annees.txt": "2017;482310.5;331200.25\n2018;478950.5;329875.75\n"}


def transform(user, *arguments, **options):
    return user.proj_ign("transform", *arguments, **options)


def migrated(user, folder, files, *options, **settings):
    for name, text in files.items():
        put(folder / "old" / name, text)
    return migrate(user, folder, *options, status=None, **settings)


@pytest.mark.parametrize("options", [("--near", "24"), ("--assume", "27563"), ("--assume", "27572"), ()])
def test_other_quantities_and_prose_are_copied(regular, tmp_path, options):
    record = migrated(regular, tmp_path, NOT_LISTS, *options, to="CC45")
    assert {name: record.row(name)["status"] for name in NOT_LISTS} == dict.fromkeys(NOT_LISTS, "copied")
    assert {name: (tmp_path / "new" / name).read_text() for name in NOT_LISTS} == NOT_LISTS


@pytest.mark.parametrize("name", OTHER_QUANTITIES)
@pytest.mark.parametrize("source", ["27563", "27572", "4171"])
def test_transform_finds_no_points_in_other_quantities(regular, name, source):
    assert transform(regular, "--from", source, "--to", "2154", input=OTHER_QUANTITIES[name], status=1).stdout == ""


def test_numbers_that_only_fit_are_left_out_by_migrate(regular, tmp_path):
    record = migrated(regular, tmp_path, UNSURE, "--near", "24")
    assert all("nothing says" in record.refusal(name)[1] for name in UNSURE)


@pytest.mark.parametrize("header, options", [("ref;alpha;beta", []), ("ref;volume;index", ["--columns", "2,3"])])
def test_transform_converts_what_it_is_pointed_at(regular, header, options):
    assert transform(regular, *OLD_TO_NEW, *options,
                     input=f"{header}\nA;{BREST}\n").stdout == f"{header}\nA;{NEW_BREST}\n"


LISTS = {**{f"leve.{extension}": f"nom;X;Y\nBrest;{BREST}\n" for extension in ("csv", "dat", "prn", "geo", "lst")},
         "sans_extension": f"B1 {X} {Y} 56.2\n",
         "nord.csv": f"B1,{Y},{X},56.204,BORNE\n",
         "compteurs.csv": f"compteur;index_2019;X_compteur;Y_compteur\n470000;320000;{BREST}\n",
         "trous.csv": f"nom;X;Y\nà localiser;;\nBrest;{BREST}\nB;n/a;n/a\nTotal\n",
         "tard.csv": "nom;tel;X;Y\n" + "a;0298123456;;\n" * 30000 + f"Brest;;{BREST}\n",
         "tres_tard.txt": "note\n" * 1500 + f"nom;X;Y\nBrest;{BREST}\n"}


def test_a_list_is_converted_whatever_its_name_and_wherever_its_points_start(regular, tmp_path):
    record = migrated(regular, tmp_path, LISTS, "--assume", "27572")
    for name, text in LISTS.items():
        expected = text.replace(X, "147078.33").replace(Y, "6836175.33")
        for result in ((tmp_path / "new" / name).read_text(),
                       transform(regular, *OLD_TO_NEW, tmp_path / "old" / name).stdout):
            assert re.sub(r"(147078\.33)[56]\d|(6836175\.33)3\d", r"\1\2", result) == expected, name
        assert record.row(name)["extent"] == pytest.approx([-4.48, 48.39] * 2, abs=0.01)
        assert regular.proj_ign("identify", tmp_path / "old" / name, "--near", "29").stdout == "EPSG:27572\n"
    assert "3 rows without a position" in record.notes("trous.csv")


@pytest.mark.parametrize("text", [f"nom;X;Y\nBrest;{BREST}\n", "nom;lon;lat\nBrest;-4.48;48.39\n",
                                  "nom;X;Y\n" + f"A;{NEW_BREST}\n" * 2000 + f"Brest;{BREST}\n"])
def test_a_list_is_checked_against_the_target_too(regular, tmp_path, text):
    assert migrated(regular, tmp_path, {"a.csv": text}, "--assume", "2154").refusal("a.csv")[0] == "outside_area"


def test_a_list_does_not_take_the_system_of_a_shapefile(regular, tmp_path):
    put(tmp_path / "new.csv", f"nom;X;Y\nBrest;{NEW_X};{NEW_Y}\n")
    put(tmp_path / "old/leve.csv", f"nom;X;Y\nBrest;{BREST}\n")
    regular.run("ogr2ogr", "-a_srs", "EPSG:2154", "-oo", "X_POSSIBLE_NAMES=X", "-oo", "Y_POSSIBLE_NAMES=Y",
                tmp_path / "old/leve.shp", tmp_path / "new.csv")
    migrate(regular, tmp_path, "--near", "29")
    assert NEW_BREST in (tmp_path / "new/leve.csv").read_text()
    assert regular.proj_ign("identify", tmp_path / "old/leve.csv", status=1).stdout == ""


@pytest.mark.parametrize("text", ["1,200000.00,750000.00,35.2\n2,200010.00,750010.00,35.3\n",
                                  "1,200000.00,750000.00,35.2\n", "3,200000,750000\n4,200010,750025\n5,200031,750030\n",
                                  "101,200000.00,750000.00\n205,200010.00,750010.00\n"])
def test_the_number_of_a_point_is_no_coordinate(regular, text):
    done = transform(regular, "--from", "27563", "--to", "2154", input=text, status=1)
    assert "--columns 3,2" in done.stderr
    assert [line.split(",")[0] for line in done.stdout.split()] == [line.split(",")[0] for line in text.split()]


def test_the_nodes_of_a_grid_may_count(regular):
    text = "".join(f"{95655 + i} 2398672 5{i}.5\n" for i in range(5))
    assert "5 points converted" in transform(regular, *OLD_TO_NEW, input=text).stderr


@pytest.mark.parametrize("text",
                         ["nom;X;Y\n", "nom;X;Y\nA;;\n", f"Point 1: {X} / {Y} / ici\nPoint 2: {X} / {Y} / là\n"])
def test_a_run_that_converts_no_point_fails(regular, text):
    transform(regular, *OLD_TO_NEW, input=text, status=1)


@pytest.mark.parametrize("text, source, offered", [
    ("nom;X_LAMBERT3;Y_LAMBERT3\nP;503641.21;248714.32\n", "27562", "--from EPSG:27563"),
    ("nom;X L III;Y L III\nP;503641.21;248714.32\n", "27562", "--from EPSG:27563"),
    ("nom;X_27563;Y_27563\nP;503641.21;248714.32\n", "27562", "--from EPSG:27563"),
    ("nom;X_ED50;Y_ED50\nP;452000;5411000\n", "32631", "--from EPSG:23031"),
    ("nom;lon_NTF;lat_NTF\nP;2.35;48.85\n", "4326", "--from EPSG:4275"),
    ("Levé en Lambert III\nnom;X;Y\nP;503641.21;248714.32\n", "27562", "--from EPSG:27563"),
    ("# NTF Lambert zone III Sud\nP 503641.21 248714.32\n", "27562", "--from EPSG:27563"),
    ("nom;X;Y;remarque\nP;503641.21;248714.32;Lambert 3\n", "27562", "--from-column 4"),
    ("nom;X_L3;Y_L3;a;b\nP;503641.21;248714.32;503651.21;248724.32\n", "27562", "--from EPSG:27563"),
])
def test_a_system_that_the_file_names_is_compared_with_the_source(regular, text, source, offered):
    done = transform(regular, "--from", source, "--to", "2154", input=text, status=1)
    assert done.stdout == "" and offered in done.stderr


def test_a_named_system_is_a_definition(regular, tmp_path):
    files = {"entete.csv": f"nom;X_L2E;Y_L2E\nBrest;{BREST}\n", "titre.txt": f"Lambert 2\nBrest;{BREST}\n",
             "cellule.csv": f"nom;X;Y;epsg\nBrest;{BREST};27572\n"}
    assert migrated(regular, tmp_path, files, "--assume", "27562")["complete"]
    for name in files:
        assert NEW_BREST in (tmp_path / "new" / name).read_text()
        assert regular.proj_ign("identify", tmp_path / "new" / name).stdout == "EPSG:2154\n"
        assert NEW_BREST in transform(regular, "--to", "2154", tmp_path / "old" / name).stdout


def test_a_named_system_that_the_numbers_do_not_fit_is_doubtful(regular, tmp_path):
    record = migrated(regular, tmp_path, {"a.csv": f"X_L93;Y_L93\n{BREST}\n"}, "--assume", "27572")
    assert record.refusal("a.csv")[0] == "doubtful_system"


@pytest.mark.parametrize("before, after", [
    ("X_2019;Y_2019\n$\n", "X_2019;Y_2019\n$\n"),
    ("X_L2E_2019;Y_L2E_2019;Z_L2E\n$;0\n", "X_2019_EPSG2154;Y_2019_EPSG2154;Z_EPSG2154\n$;0\n"),
    ("Levé de M. Lambert, en Lambert II étendu (2019)\n$\n", "Levé de M. Lambert, en RGF93 Lambert-93 (2019)\n$\n"),
    ("X;Y;CS name\n$;NTF (Paris) / Lambert zone II + NGF-IGN69 height\n",
     "X;Y;CS name\n$;RGF93 Lambert-93 + NGF-IGN69 height\n"),
    ("X;Y;a;srid\n$;EPSG:27572;27572\n$;;\n", "X;Y;a;srid\n$;EPSG:2154;2154\n$;;\n"),
])
def test_what_names_the_source_then_names_the_target(regular, before, after):
    assert transform(regular, *OLD_TO_NEW, input=before.replace("$", BREST)).stdout == after.replace("$", NEW_BREST)


def test_the_numbers_settle_an_ambiguous_name(regular, tmp_path):
    text = f"nom;X;Y\nBrest;{BREST}\n"
    done = transform(regular, "--from", "Lambert 2", "--to", "2154", input=text)
    assert NEW_BREST in done.stdout and "EPSG:27572" in done.stderr
    for y, code in ("145225", "EPSG:27563"), ("3145225", "EPSG:27573"):
        facts = transform(regular, "--from", "Lambert 3+IGN69", "--to", "2154", "--json", input=f"527000 {y}").stdout
        assert json.loads(facts)["passages"][0]["from"] == f"{code}+IGNF:IGN69"
    transform(regular, "--from", "UTM 31", "--to", "2154", input="452000 5411000", status=2)
    assert migrated(regular, tmp_path, {"a.csv": text}, "--assume", "Lambert 2").is_whole("a.csv")


@pytest.mark.parametrize("line, says",
                         [("2.2103 48.5124", True), ("2.35 48.85", False), ("2°21'03\"E 48°51'24\"N", False)])
def test_the_run_says_how_it_took_angles_that_could_be_packed(regular, line, says):
    assert ("packed-dms" in transform(regular, "--from", "4171", "--to", "2154", input=line).stderr) == says


HEAD = "id;X;Y;a;b;epsg\n" + f"P;{BREST};;;\n" * 1200


def test_a_geometry_that_first_appears_late_is_converted(regular):
    done = transform(regular, *OLD_TO_NEW, input=HEAD + f"Q;{BREST};POINT ({X} {Y});;\nR;;;;POINT ({X} {Y});\n")
    assert X not in done.stdout and done.stdout.count(f"POINT ({NEW_X} {NEW_Y})") == 2


@pytest.mark.parametrize("head, row", [
    *((HEAD, row) for row in (f"Q;{BREST};{BREST};", f"Q;{BREST};{Y};{X};", f"Q;;;{BREST};", f"Q,{X},{Y}",
                              f"Q;{BREST};{X} {Y};;", f"Q;{BREST};;;27563")),
    (f"{BREST}\n" * 1201, f"{BREST}{';' * 1100}{BREST}"),
    ("id;X;Y;a;b\n" + f"P;{BREST};0;0\n" * 1200, f"Q;{BREST};{BREST}")])
def test_a_later_row_is_held_to_the_layout(regular, head, row):
    done = transform(regular, *OLD_TO_NEW, input=f"{head}{row}\n", status=1)
    assert ":1202: " in done.stderr and "1 line refused" in done.stderr


def test_to_cc_takes_the_zone_of_the_points(regular):
    for text, source, zone in (BREST, "27572", "CC48"), ("1.44 43.6", "4171", "CC44"), ("1574000 2267000", "CC43",
                                                                                        "CC43"):
        done = transform(regular, "--from", source, "--to", "cc", input=text)
        assert done.stdout == transform(regular, "--from", source, "--to", zone, input=text).stdout
        assert zone in done.stderr


def test_no_message_names_an_option_that_its_command_lacks(regular, tmp_path):
    files = {"km.csv": f"X;Y\n{BREST}\n95.655;2398.672\n", "swapped.csv": f"X;Y\n{BREST}\n{Y};{X}\n",
             "two.csv": f"X;Y;a;b\n{BREST};{BREST}\n", "packed.csv": "lon_wgs84;lat_wgs84\n2.2103;48.5124\n",
             "systems.csv": f"X;Y;epsg\n{BREST};27572\n{NEW_BREST};2154\n", **UNSURE}
    for name, text in files.items():
        put(tmp_path / "old" / name, text)
    said = {"migrate": run_migrate(regular, tmp_path, "--assume", "27572", status=1).stderr
            + (tmp_path / "new/migration.csv").read_text(),
            "identify": regular.proj_ign("identify", tmp_path / "old/two.csv", status=1).stderr,
            "transform": transform(regular, "--from", tmp_path / "old/two.csv", "--to", "2154", status=1).stderr}
    for command, text in said.items():
        options = regular.proj_ign(command, "--help").stdout
        assert [word for word in re.findall(r"--[a-z-]+", text) if word not in options] == []


def test_a_footer_names_the_system(regular):
    text = f"nom;X;Y\nBrest;{BREST}\nSystème : %s;;\n"
    assert "Lambert-93;;" in transform(regular, *OLD_TO_NEW, input=text % "Lambert II étendu").stdout
    assert transform(regular, *OLD_TO_NEW, input=text % "Lambert III", status=1).stdout == ""
    assert transform(regular, *OLD_TO_NEW, input=f"nom;X;Y\nBrest;{BREST}\nBorne NTF;;\n").stdout.endswith("NTF;;\n")
    late = "nom;X;Y\n" + f"Brest;{BREST}\n" * 20000 + "Lambert III;;\n"
    assert "'Lambert III;;' is not" in transform(regular, *OLD_TO_NEW, input=late, status=1).stderr


@pytest.mark.parametrize("heading", ["Lambert", "Zone Lambert"])
def test_a_column_of_lambert_zones(regular, heading):
    text = f"nom;X;Y;{heading}\nA;512345,12;188456,23;II\nB;512355,12;288466,23;III\n"
    assert "names another system" in transform(regular, "--from", "27562", "--to", "2154", input=text, status=1).stderr


@pytest.mark.parametrize("cell", ["https://example.org/?lat=48.85&lon=2.35", "x=2.5 y=45"])
@pytest.mark.parametrize("rows_above", [0, 20000])
def test_links_and_sizes_stay(regular, cell, rows_above):
    text = "nom;lon;lat;divers\n" + "A;2.37;48.87;\n" * rows_above + f"B;2.37;48.87;{cell}\n"
    assert transform(regular, "--from", "4171", "--to", "2154", input=text).stdout.endswith(f";{cell}\n")


@pytest.mark.parametrize("above", [f"Station S1 : X={X} Y={Y};;\n", f"X station;{X};\nY station;{Y};\n"])
def test_a_station_above_the_table_is_a_loss(regular, above):
    done = transform(regular, *OLD_TO_NEW, input=f"{above}nom;X;Y\nA;{BREST}\nB;{BREST}\nC;{BREST}\n", status=1)
    assert done.stdout.startswith(above) and NEW_BREST in done.stdout and "left as they are" in done.stderr


def test_cards_are_left_out_by_migrate(regular, tmp_path):
    record = migrated(regular, tmp_path, {"a.txt": "Borne 1\nX = 95 655,15 m\nY = 2 398 672,67 m\n"}, "--near", "29")
    assert "an X above a Y" in record.refusal("a.txt")[1]


@pytest.mark.parametrize("text", ["B1 X=652301.56 Y=6861302.73 Z=35.20 Fe=33.10\n",
                                  "nom;X;Y;Z;Obs\nB1;652301.56;6861302.73;35.20;radier Z=33.10\n"])
def test_a_height_among_words_is_a_loss(regular, text):
    done = transform(regular, "--from", "2154+5720", "--to", "2154+h", input=text, status=1)
    assert "=33.10" in done.stdout and "35.20" not in done.stdout and "among its words" in done.stderr


def test_the_headings_of_charging_points(regular, tmp_path):
    text = "nom;Xlongitude;Ylatitude;nbre_pdc\nA;6.92641;43.59413;2\n"
    assert migrated(regular, tmp_path, {"a.csv": text}, "--assume", "4171").is_whole("a.csv")
    assert (tmp_path / "new/a.csv").read_text().startswith("nom;X;Y;nbre_pdc\n")
