"""`migrate` changes the coordinates and nothing else: what surrounds them in each format is kept."""
import json
import math
import re
import struct

import pytest
import shapefile
from lxml import etree
from osgeo import ogr

from archive import NEW, OLD, checksums, points, read_layer, system_of, write_layer
from client_cases import BREST, CHAMONIX, circe
from migrations import (AT_BREST, DATABASES, FORMATS, GEOJSON_CRS, TOLERANCE, execute, geojson, geojson_feature, gml,
                        gml_feature, is_at, migrate, put, query, results, write, write_edigeo, write_mif)

FIRST = "%s %s" % OLD[0]
# How far the map turns at Brest, in degrees: the difference between the convergences of the two projections.
TURN = 0.7256078 * (-4.48 - 3) - 0.7289686 * (-4.48 - 2.3372292)


def numbers(text):
    return [float(word) for word in re.findall(r"-?\d+\.?\d*", text)]


@pytest.mark.parametrize("direction", [1, -1], ids=["as the standard asks", "the other way round"])
def test_the_rings_of_a_3d_building_keep_their_order_and_their_direction(regular, tmp_path, direction):
    walls = [(0, 0, 50), (0, 100, 51), (100, 100, 53), (100, 0, 50), (0, 0, 50)][::direction]
    yard = [(30, 30, 48), (70, 30, 48), (70, 70, 49), (30, 70, 48), (30, 30, 48)][::direction]
    write(tmp_path / "old/a.shp", points())
    with shapefile.Writer(str(tmp_path / "old/a"), shapefile.POLYGONZ) as writer:
        writer.field("n", "N")
        writer.record(1)
        writer.polyz([[[BREST.given[0] + x, BREST.given[1] + y, z] for x, y, z in ring] for ring in (walls, yard)])
    migrate(regular, tmp_path)
    with shapefile.Reader(str(tmp_path / "new/a")) as reader:
        shape = reader.shape(0)
    assert list(shape.parts) == [0, 5] and list(shape.z) == [z for _, _, z in walls + yard]
    assert shape.points[0] == circe(BREST)
    areas = [shapefile.signed_area(shape.points[start:start + 5]) for start in shape.parts]
    assert areas == pytest.approx([-10000 * direction, 1600 * direction], rel=0.005)


def test_gml_keeps_its_links_its_codes_and_all_its_geometries(regular, tmp_path):
    content = ('<a:statut xlink:href="urn:example:en-service"/><a:profondeur uom="cm">80</a:profondeur>'
               '<a:commune>01004</a:commune><a:classe>005</a:classe><!-- vu sur place --><a:nom>Eau &amp; gaz</a:nom>'
               f'<a:contour><gml:LineString srsName="EPSG:27572"><gml:posList>{AT_BREST} {FIRST}</gml:posList>'
               '</gml:LineString></a:contour>')
    link = '<a:Jonction gml:id="j1"><a:conteneur xlink:href="#b1"/></a:Jonction>'
    put(tmp_path / "old/a.gml", gml(gml_feature(content), link))
    migrate(regular, tmp_path)
    assert set(results(tmp_path)) == {"a.gml"}
    old, new = (etree.parse(str(tmp_path / side / "a.gml")) for side in ("old", "new"))
    assert numbers(new.findtext(".//{*}posList")) == pytest.approx([*BREST.expected, *NEW[0]], abs=TOLERANCE)
    assert numbers(new.findtext(".//{*}pos")) == circe(BREST)
    assert [name.endswith("2154") for name in new.xpath("//@srsName")] == [True, True]
    for tree in old, new:
        etree.strip_attributes(tree, "srsName")
        for element in tree.iter("{*}pos", "{*}posList"):
            element.text = None
    assert etree.tostring(new) == etree.tostring(old)


def test_each_geometry_of_a_gml_is_read_in_its_own_system(regular, tmp_path):
    centre = next(index for index, (_, y) in enumerate(OLD) if 2_100_000 < y < 2_300_000)
    put(tmp_path / "old/a.gml", gml(
        gml_feature(), gml_feature("", f"{OLD[centre][0]} {OLD[centre][1] - 2_000_000:.3f}", "EPSG:27562", "b2"),
        gml_feature("", "45.92 6.87", "urn:ogc:def:crs:EPSG::4171", "b3")))
    record = migrate(regular, tmp_path, "--assume", "EPSG:27561")
    assert sorted(row["source_crs"]["code"] for row in record.rows("a.gml")) == ["EPSG:27562", "EPSG:27572",
                                                                                 "EPSG:4171"]
    positions = " ".join(each.text for each in etree.parse(str(tmp_path / "new/a.gml")).iter("{*}pos"))
    assert numbers(positions) == pytest.approx([*BREST.expected, *NEW[centre], *CHAMONIX.expected[:2]], abs=TOLERANCE)


def test_a_gml_is_left_out_whole_if_one_of_its_systems_fails(regular, tmp_path):
    put(tmp_path / "old/a.gml", gml(gml_feature(), gml_feature("", "530000 180000", "EPSG:27700", "b2")))
    rows = migrate(regular, tmp_path, "--assume", "EPSG:27572", status=1).rows("a.gml")
    assert [row["status"] for row in rows] == ["left out", "left out"] and not results(tmp_path)
    assert "doubtful_system" in [row["reason"]["code"] for row in rows]


@pytest.mark.parametrize("name", ["a.geojson", "a.json", "a.geojsonl"])
def test_geojson_keeps_the_type_of_each_value(regular, tmp_path, name):
    values = [{"dep": 75, "num": 12, "lignes": "[1,2]", "abri": True, "ref": 12345678901234567890},
              {"dep": "2A", "num": "12 bis", "lignes": '{"a":1}', "abri": "?", "ref": 1},
              {"dep": "2B", "num": "3-5", "lignes": [1, 2], "abri": None, "ref": 1.0}]
    features = [geojson_feature(json.dumps(each)) for each in values]
    sequence = name.endswith("l")
    put(tmp_path / "old" / name, "".join(f"{{{GEOJSON_CRS},{each[1:]}\n" for each in features) if sequence
        else geojson(*features))
    record = migrate(regular, tmp_path)
    text = (tmp_path / "new" / name).read_text()
    new = [json.loads(line) for line in text.splitlines()] if sequence else json.loads(text)["features"]
    assert repr([each["properties"] for each in new]) == repr(values)
    assert [each["geometry"]["coordinates"] for each in new] == [circe(BREST)] * 3
    assert text.count("EPSG::2154") == (3 if sequence else 1) and bool(record.row(name)["warnings"]) == sequence


MODEL = """
    ALTER TABLE a ADD code VARCHAR(10); ALTER TABLE a ADD prix DECIMAL(10,2); ALTER TABLE a ADD nb BIGINT;
    ALTER TABLE a ADD vu TIMESTAMP; ALTER TABLE a ADD num INTEGER;
    UPDATE a SET code = 'AB12', prix = 3.25, nb = 5000000000, vu = '2020-01-02 03:04:05', num = '12 bis';
    CREATE TABLE visite (id INTEGER PRIMARY KEY, puits INTEGER REFERENCES a (fid) ON DELETE CASCADE,
                         etat TEXT CHECK (etat IN ('bon', 'mauvais')), niveau NUMERIC(10,2));
    INSERT INTO visite VALUES (1, 1, 'bon', 12.5), (2, 1, 'mauvais', 3);
    CREATE INDEX par_etat ON visite (etat);
    CREATE TABLE param (cle TEXT PRIMARY KEY, valeur TEXT); INSERT INTO param VALUES ('commune', '01004');
    CREATE VIEW detail AS SELECT puits, niveau FROM visite;
    CREATE VIEW bilan AS SELECT puits, sum(niveau) AS total FROM visite GROUP BY 1;
    CREATE TABLE suivi (quoi TEXT);
    CREATE TRIGGER suivre_les_puits AFTER UPDATE ON a BEGIN INSERT INTO suivi VALUES ('moved'); END;"""
EXTENSIONS = """
    CREATE TABLE gpkg_data_columns (table_name TEXT, column_name TEXT, name TEXT, title TEXT, description TEXT,
                                    mime_type TEXT, constraint_name TEXT);
    INSERT INTO gpkg_data_columns VALUES ('a', 'nom', 'Alias', 'Titre', 'Commentaire', NULL, NULL);
    CREATE TABLE liens (base_id INTEGER NOT NULL, related_id INTEGER NOT NULL); INSERT INTO liens VALUES (1, 2);
    CREATE TABLE gpkgext_relations (id INTEGER PRIMARY KEY, base_table_name TEXT, base_primary_column TEXT,
        related_table_name TEXT, related_primary_column TEXT, relation_name TEXT, mapping_table_name TEXT);
    INSERT INTO gpkgext_relations VALUES (1, 'a', 'fid', 'visite', 'id', 'attributes', 'liens');
    CREATE TABLE IF NOT EXISTS gpkg_metadata (id INTEGER PRIMARY KEY, md_scope TEXT, md_standard_uri TEXT,
                                              mime_type TEXT, metadata TEXT);
    INSERT INTO gpkg_metadata VALUES (50, 'dataset', 'http://mrcc.com/qgis.dtd', 'text/xml', '<qgis/>');
    INSERT INTO gpkg_contents (table_name, data_type) VALUES ('visite', 'attributes');"""


@pytest.mark.parametrize("kind", DATABASES)
def test_a_database_keeps_its_model_and_its_values(regular, tmp_path, kind):
    old, new = tmp_path / f"old/a.{kind}", tmp_path / f"new/a.{kind}"
    write(old, points(), options=["FID=fid", "SPATIAL_INDEX=NO"])
    execute(old, MODEL + (EXTENSIONS if kind == "gpkg" else ""))
    record = migrate(regular, tmp_path)
    assert set(results(tmp_path)) == {new.name} and is_at(new, NEW, "a")
    schema = "SELECT type, name, sql FROM sqlite_master"
    assert set(query(new, schema)) >= set(query(old, schema))
    tables = ["visite", "param", "detail", "bilan", "suivi", "(SELECT fid, nom, code, prix, nb, vu, num FROM a)"]
    if kind == "gpkg":
        tables += ["gpkg_data_columns", "liens", "gpkgext_relations", "gpkg_metadata"]
    for table in tables:
        assert repr(query(new, f"SELECT * FROM {table}")) == repr(query(old, f"SELECT * FROM {table}")), table
    assert query(new, "PRAGMA integrity_check") == [("ok",)] and not query(new, "PRAGMA foreign_key_check")
    assert "suivre_les_puits" in record.notes(old.name)


@pytest.mark.parametrize("kind", DATABASES)
def test_a_layer_that_fails_stays_in_its_database_under_its_own_system(regular, tmp_path, kind):
    old, new = tmp_path / f"old/a.{kind}", tmp_path / f"new/a.{kind}"
    write(old, points(OLD + [(0, 0)]), name="stray")
    write(old, points(), name="good")
    record = migrate(regular, tmp_path, status=1)
    assert record.row(old.name, "good")["status"] == "converted" and is_at(new, NEW, "good")
    assert record.refusal(old.name, "stray")[0] == "outside_area"
    assert [loss["code"] for loss in record.row(old.name, "stray")["losses"]] == ["layer_not_converted"]
    assert read_layer(new, "stray") == read_layer(old, "stray")
    dataset = ogr.Open(str(new))
    assert {layer.GetName(): layer.GetSpatialRef().GetAuthorityCode(None) for layer in dataset} == {
        "stray": "27572", "good": "2154"}


def test_a_mif_keeps_its_column_types_and_its_styles(regular, tmp_path):
    clauses = ['Symbol ("arbre.bmp",255,12,0)', "Pen (2,14,255)", "Smooth", "Brush (5,255)"]
    write_mif(tmp_path / "old/a.mif", f"""Point {AT_BREST}\n {clauses[0]}
Pline 3\n95650 2398670\n95660 2398680\n95670 2398670\n {clauses[1]}\n {clauses[2]}
Region 1\n4\n95650 2398670\n95660 2398680\n95670 2398670\n95650 2398670\n {clauses[3]}\n Center {AT_BREST}
""", "T\t1\nF\t2\nT\t3\n", ["ouvert Logical", "n Smallint"])
    migrate(regular, tmp_path)
    text = (tmp_path / "new/a.mif").read_text()
    assert [each for each in ["ouvert Logical", "n Smallint", *clauses] if each not in text] == []
    assert numbers(text.partition("Center")[2]) == circe(BREST)
    assert (tmp_path / "new/a.mid").read_bytes() == (tmp_path / "old/a.mid").read_bytes()


@pytest.mark.parametrize("drawn, before_angle", [
    (f'Point {AT_BREST}\n Symbol (65,255,12,"Wingdings",256,30)\n', '(65,255,12,"Wingdings",256,'),
    (f'Text "Mairie"\n {AT_BREST} 95675.15 2398682.67\n Font ("Arial",0,0,0)\n Angle 30\n', "Angle")],
    ids=["symbol", "text"])
def test_what_is_drawn_at_an_angle_turns_with_the_map(regular, tmp_path, drawn, before_angle):
    write_mif(tmp_path / "old/a.mif", drawn)
    migrate(regular, tmp_path)
    angle = numbers((tmp_path / "new/a.mif").read_text().partition(before_angle)[2])
    assert angle == [pytest.approx(30 + TURN, abs=0.06)]


def test_a_collection_of_a_mif_stays_one_object(regular, tmp_path):
    write_mif(tmp_path / "old/a.mif", f"Collection 2\nPline 2\n{AT_BREST}\n{FIRST}\n Pen (1,2,0)\n"
                                      f"Multipoint 2\n{FIRST}\n{AT_BREST}\n Symbol (35,0,12)\n")
    row = migrate(regular, tmp_path).row("a.mif")
    assert row["features_before"] == row["features_after"] == len(read_layer(tmp_path / "new/a.mif")[1]) == 1
    assert is_at(tmp_path / "new/a.mif", [BREST.expected, NEW[0], NEW[0], BREST.expected])


def test_an_ellipse_that_cannot_turn_is_a_loss(regular, tmp_path):
    write_mif(tmp_path / "old/a.mif", f"Ellipse {AT_BREST} 95855.15 2398692.67\n")
    assert list(migrate(regular, tmp_path, status=1).losses("a.mif")) == ["shape_changed"]
    assert math.dist(read_layer(tmp_path / "new/a.mif")[2][0][:2], BREST.expected) < 210


def test_a_tab_keeps_its_column_types_and_its_deleted_rows(regular, tmp_path):
    old, new = tmp_path / "old/a.tab", tmp_path / "new/a.tab"
    write(old, points(), {"ouvert": (ogr.OFTString, 1, 0), "n": (ogr.OFTString, 2, 0)},
          [("T", chr(index + 1)) for index in range(len(OLD))])
    dataset = ogr.Open(str(old), 1)
    for deleted in 2, len(OLD):
        dataset.GetLayer(0).DeleteFeature(deleted)
    del dataset
    # GDAL cannot create these two types, which are stored in one byte and in two.
    put(old, old.read_text().replace("Char (1)", "Logical").replace("Char (2)", "Smallint"))
    table = bytearray(old.with_suffix(".dat").read_bytes())
    table[32 + 11] = ord("L")
    put(old.with_suffix(".dat"), bytes(table))
    migrate(regular, tmp_path)
    assert re.search(r"ouvert Logical ;\s+n Smallint ;", new.read_text())
    assert new.with_suffix(".dat").read_bytes() == table
    kept = [1, *range(3, len(OLD))]
    dataset = ogr.Open(str(new))
    assert [(feature.GetFID(), feature["n"]) for feature in dataset.GetLayer(0)] == list(zip(kept, kept))
    assert is_at(new, [NEW[number - 1] for number in kept])


def test_an_arc_of_a_tab_is_a_loss(regular, tmp_path):
    write(tmp_path / "old/a.tab", ["LINESTRING (95600 2398600, 95700 2398700)"])
    # GDAL cannot write an arc: one replaces the line, which is the only object of its block.
    objects = bytearray((tmp_path / "old/a.map").read_bytes())
    (start,) = struct.unpack("<i", (tmp_path / "old/a.id").read_bytes())
    box = struct.unpack_from("<4i", objects, 0x110)
    arc = struct.pack("<Bi2h8iB", 0x0B, 1, 0, 900, *box, *box, 1)
    objects[start:start + len(arc)] = arc
    struct.pack_into("<h", objects, start - 18, len(arc))
    put(tmp_path / "old/a.map", bytes(objects))
    assert len(read_layer(tmp_path / "old/a.tab")[2]) > 10
    record = migrate(regular, tmp_path, status=1)
    assert list(record.losses("a.tab")) == ["shape_changed"]
    vertices = read_layer(tmp_path / "new" / record.row("a.tab")["output"])[2]
    assert len(vertices) > 10 and math.dist(vertices[0][:2], BREST.expected) < 100


def test_a_tab_with_texts_becomes_a_geopackage(regular, tmp_path):
    write_layer(tmp_path / "old/a.tab", points([BREST.given]), driver="MapInfo File", style='LABEL(t:"Mairie",s:5g)')
    assert migrate(regular, tmp_path, status=None).row("a.tab")["output"] == "a.gpkg"
    assert "Mairie" in read_layer(tmp_path / "new/a.gpkg")[1][0]["OGR_STYLE"]


@pytest.mark.parametrize("kind", FORMATS)
def test_names_in_capitals_are_kept(regular, tmp_path, kind):
    write(tmp_path / f"old/bornes.{kind}", points())
    for path in list(tmp_path.glob("old/*")):
        path.rename(path.with_name(path.name.upper()))
    migrate(regular, tmp_path)
    assert set(results(tmp_path)) == set(checksums(tmp_path / "old"))
    assert is_at(tmp_path / "new" / f"bornes.{kind}".upper(), NEW)


def test_the_associations_of_an_edigeo_lot_become_tables(regular, tmp_path):
    write_edigeo(tmp_path / "old", "LAMBE", BREST.given, OLD[0])
    migrate(regular, tmp_path)
    new = tmp_path / "new/T.gpkg"
    assert query(new, "SELECT from_rid, to_rid FROM CROIX_BORNE") == [("F2", "F1")]
    assert query(new, "SELECT c.OBJECT_RID, b.OBJECT_RID FROM CROIX_id c, BORNE_id b") == [("F2", "F1")]
    assert is_at(new, [BREST.expected], "BORNE_id") and is_at(new, NEW[:1], "CROIX_id")


def test_an_edigeo_lot_that_is_in_the_target_system_is_copied(regular, tmp_path):
    write_edigeo(tmp_path / "old", "LAMB93", BREST.expected, NEW[0])
    assert {row["status"] for row in migrate(regular, tmp_path)["entries"]} == {"copied"}
    assert results(tmp_path) == checksums(tmp_path / "old")


@pytest.mark.parametrize("kind", ["gpkg", "sqlite", "geojson", "gml", "fgb"])
def test_the_heights_of_a_3d_system_become_altitudes(regular, tmp_path, kind):
    write(tmp_path / f"old/a.{kind}", ["POINT Z (%s %s %s)" % CHAMONIX.given], code=CHAMONIX.source)
    output = migrate(regular, tmp_path, to="EPSG:2154+5720").row(f"a.{kind}")["output"]
    assert read_layer(tmp_path / "new" / output)[2][0][:3] == circe(CHAMONIX)


@pytest.mark.parametrize("kind", ["gpkg", "sqlite", "geojson", "gml", "fgb"])
def test_another_realisation_of_rgf93_is_another_system(regular, tmp_path, kind):
    write(tmp_path / f"old/a.{kind}", points([BREST.expected]), code="EPSG:9793")
    row = migrate(regular, tmp_path, to="EPSG:9794").row(f"a.{kind}")
    assert row["status"] == "converted"
    dataset = ogr.Open(str(tmp_path / "new" / row["output"]))
    assert dataset.GetLayer(0).GetSpatialRef().GetName() == system_of("EPSG:9794").GetName()
    assert 0.001 < math.dist(read_layer(tmp_path / "new" / row["output"])[2][0][:2], BREST.expected) < 0.01
