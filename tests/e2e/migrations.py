"""Runs `migrate` from the folder `old` to the folder `new`, and makes the same layer in every format."""
import json
import math
import sqlite3
from contextlib import closing

from osgeo import ogr

from archive import checksums, read_layer, system_of
from client_cases import BREST, BREST_MIF

DRIVERS = {"shp": "ESRI Shapefile", "gpkg": "GPKG", "sqlite": "SQLite", "geojson": "GeoJSON", "gml": "GML",
           "mif": "MapInfo File", "tab": "MapInfo File", "fgb": "FlatGeobuf"}
FORMATS = list(DRIVERS)
EDITED = ["shp", "gpkg", "sqlite", "geojson", "gml", "mif"]
DATABASES = ["gpkg", "sqlite"]
DATASET_OPTIONS = {"sqlite": ["SPATIALITE=YES", "INIT_WITH_EPSG=NO"], "gml": ["FORMAT=GML3.2"]}
LAYER_OPTIONS = {"sqlite": ["LAUNDER=NO"], "tab": ["BOUNDS=0,1000000,2000000,3000000"], "fgb": ["SPATIAL_INDEX=NO"]}
OWN_FILES = {"migration.html", "migration.csv", ".migration-ledger"}
# Circé's table and a MapInfo table as wide as France are both rounded to the millimetre, on each axis.
TOLERANCE = 0.0015
AT_BREST = "%s %s" % BREST.given
MIF_SYSTEM = BREST_MIF[:BREST_MIF.index("Columns")]
KML = ('<kml xmlns="http://www.opengis.net/kml/2.2"><Document>%s<Placemark><name>Chamonix</name>'
       '<Point><coordinates>6.87,45.92</coordinates></Point></Placemark></Document></kml>')


class Record(dict):
    """What --json prints."""

    def rows(self, file):
        rows = [entry for entry in self["entries"] if entry["file"] == file]
        assert rows, f"{file} has no row"
        return rows

    def row(self, file, layer=None):
        (row,) = [entry for entry in self.rows(file) if layer in (None, entry["layer"])]
        return row

    def notes(self, file):
        return " ".join(note for row in self.rows(file) for note in row["notes"] or [])

    def losses(self, file):
        return {loss["code"]: loss["text"] for row in self.rows(file) for loss in row["losses"] or []}

    def refusal(self, file, layer=None):
        """The code and the sentence of a file that is left out."""
        row = self.row(file, layer)
        assert row["status"] == "left out", row
        return row["reason"]["code"], row["reason"]["text"]

    def is_whole(self, file):
        statuses = {row["status"] for row in self.rows(file)}
        return "converted" in statuses and "left out" not in statuses and not self.losses(file)


def run_migrate(user, folder, *options, to="EPSG:2154", **settings):
    return user.proj_ign("migrate", folder / "old", folder / "new", "--to", to, *options, **settings)


def migrate(user, folder, *options, **settings):
    done = run_migrate(user, folder, "--json", *options, **settings)
    assert done.returncode in (0, 1), done.stderr
    record = Record(json.loads(done.stdout))
    assert record["complete"] is (done.returncode == 0)
    return record


def results(folder):
    """The checksums of the destination's files, less the record and the ledger."""
    return {name: value for name, value in checksums(folder / "new").items() if name not in OWN_FILES}


def is_at(path, places, layer=None):
    vertices = read_layer(path, layer)[2]
    return max(math.dist(vertex[:2], place) for vertex, place in zip(vertices, places, strict=True)) < TOLERANCE


def put(path, content):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content if isinstance(content, bytes) else content.encode())


def write(path, geometries, fields=None, rows=None, code="EPSG:27572", name=None, options=(), ids=None):
    """A layer in the format of the path's extension. `fields` gives each name a type, a width and a precision."""
    kind = path.suffix[1:]
    path.parent.mkdir(parents=True, exist_ok=True)
    driver = ogr.GetDriverByName(DRIVERS[kind])
    dataset = ogr.Open(str(path), 1) if name and path.exists() else driver.CreateDataSource(
        str(path), DATASET_OPTIONS.get(kind, []))
    shapes = [ogr.CreateGeometryFromWkt(text) for text in geometries]
    layer = dataset.CreateLayer(name or path.stem, system_of(code), shapes[0].GetGeometryType(),
                                [*options, *LAYER_OPTIONS.get(kind, [])])
    for field, (field_type, width, precision) in (fields or {"nom": (ogr.OFTString, 20, 0)}).items():
        definition = ogr.FieldDefn(field, field_type)
        definition.SetWidth(width)
        definition.SetPrecision(precision)
        layer.CreateField(definition)
    layer.StartTransaction()
    for index, shape in enumerate(shapes):
        feature = ogr.Feature(layer.GetLayerDefn())
        for column, value in enumerate(rows[index] if rows else ["saved"]):
            feature[column] = value
        feature.SetFID(ids[index] if ids else -1)
        feature.SetGeometry(shape)
        layer.CreateFeature(feature)
    layer.CommitTransaction()


def gml(*features, prologue="", attributes=""):
    members = "".join(f"<gml:featureMember>{feature}</gml:featureMember>\n" for feature in features)
    return (f'<?xml version="1.0"?>\n{prologue}<gml:FeatureCollection xmlns:gml="http://www.opengis.net/gml/3.2" '
            f'xmlns:a="urn:example:a" xmlns:xlink="http://www.w3.org/1999/xlink" gml:id="all"{attributes}>\n'
            f'{members}</gml:FeatureCollection>\n')


def gml_feature(content="", position=AT_BREST, code="EPSG:27572", name="b1"):
    return (f'<a:Borne gml:id="{name}">{content}<a:position><gml:Point srsName="{code}"><gml:pos>{position}</gml:pos>'
            '</gml:Point></a:position></a:Borne>')


GEOJSON_CRS = '"crs":{"type":"name","properties":{"name":"urn:ogc:def:crs:EPSG::27572"}}'


def geojson_feature(properties="{}", position="%s,%s" % BREST.given):
    return '{"type":"Feature","properties":%s,"geometry":{"type":"Point","coordinates":[%s]}}' % (properties, position)


def geojson(*features, crs=GEOJSON_CRS):
    return '{"type":"FeatureCollection",%s,"features":[\n%s]}\n' % (crs, ",\n".join(features))


def write_mif(path, objects, rows="1\n", columns=("n Integer",)):
    put(path, f'{MIF_SYSTEM}Columns {len(columns)}\n' + "".join(f"  {each}\n" for each in columns) + "Data\n" + objects)
    put(path.with_suffix(".mid"), rows)


def write_edigeo(folder, code, first, second):
    """A lot with a boundary stone F1, a cross F2, and the association of the two."""
    def record(words):
        name, _, value = words.partition("=")
        return f"{name:5}{len(value):02}:{value}\r\n"

    corners = f"CM1CC=+{first[0] - 1000:.2f};+{first[1] - 1000:.2f}; CM2CC=+{second[0]:.2f};+{first[1] + 1000:.2f};"
    files = {
        "T.THF": "RTYSA=GTS RIDSA=S RTYSA=GTL LONSA=LOT GNNSA=SE GONSA=SE QANSA=SE DINSA=SE SCNSA=SE GDNSA=S1",
        "LOTSE.GEN": f"RTYSA=DEG RIDSA=E {corners}",
        "LOTSE.GEO": f"RTYSA=GEO RIDSA=G RELSA={code}",
        "LOTSE.QAL": "",
        "LOTSE.DIC": "RTYSA=DID RIDSA=D1 LABSA=BORNE_id RTYSA=DID RIDSA=D2 LABSA=CROIX_id",
        "LOTSE.SCD": """RTYSA=OBJ RIDSA=BORNE_id DIPCP=LOT;SE;DID;D1 KNDSA=PCT AACSN=0
            RTYSA=OBJ RIDSA=CROIX_id DIPCP=LOT;SE;DID;D2 KNDSA=PCT AACSN=0 RTYSA=ASS RIDSA=CROIX_BORNE""",
        "LOTS1.VEC": f"""RTYSA=PNO RIDSA=N1 CORCC=+{first[0]};+{first[1]};
            RTYSA=PNO RIDSA=N2 CORCC=+{second[0]};+{second[1]};
            RTYSA=FEA RIDSA=F1 SCPCP=LOT;SE;OBJ;BORNE_id RTYSA=FEA RIDSA=F2 SCPCP=LOT;SE;OBJ;CROIX_id
            RTYSA=LNK RIDSA=L1 FTPCP=LOT;S1;FEA;F1 FTPCP=LOT;S1;PNO;N1
            RTYSA=LNK RIDSA=L2 FTPCP=LOT;S1;FEA;F2 FTPCP=LOT;S1;PNO;N2
            RTYSA=LNK RIDSA=L3 SCPCP=LOT;SE;ASS;CROIX_BORNE FTPCP=LOT;S1;FEA;F2 FTPCP=LOT;S1;FEA;F1"""}
    for name, words in files.items():
        put(folder / name, "".join(map(record, [f"BOMT={name}", "CSET=IRV", *words.split(), "EOMT="])))


def query(path, statement):
    with closing(sqlite3.connect(f"file:{path}?mode=ro&immutable=1", uri=True)) as database:
        return database.execute(statement).fetchall()


def execute(path, script):
    with closing(sqlite3.connect(path)) as database:
        database.executescript(script)
