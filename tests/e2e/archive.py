"""Makes the datasets of an old archive, and reads them back."""
import csv
import hashlib
import struct

from osgeo import gdal, gdal_array, ogr, osr

from harness import DATA, read_table

gdal.UseExceptions()
ogr.UseExceptions()

NT111 = read_table(DATA / "nt111.tsv")
# IGN's 46 points all over France, in Lambert II étendu and as Circé gives them in Lambert-93.
OLD = [(float(row["lambert2e_e"]), float(row["lambert2e_n"])) for row in NT111]
NEW = [(float(row["circe_e"]), float(row["circe_n"])) for row in NT111]
FIELDS = {"nom": ogr.OFTString, "nombre": ogr.OFTInteger, "cote": ogr.OFTReal, "jour": ogr.OFTDate}


def system_of(code):
    if code is None:
        return None
    system = osr.SpatialReference()
    system.SetFromUserInput(code)
    system.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return system


def points(places=OLD):
    return [f"POINT ({x} {y})" for x, y in places]


def write_layer(path, geometries, code="EPSG:27572", driver="ESRI Shapefile", name=None, options=(), style=None):
    path.parent.mkdir(parents=True, exist_ok=True)
    dataset = ogr.Open(str(path), 1) if path.exists() else ogr.GetDriverByName(driver).CreateDataSource(str(path))
    shapes = [text and ogr.CreateGeometryFromWkt(text) for text in geometries]
    layer = dataset.CreateLayer(name or path.stem, system_of(code), shapes[0].GetGeometryType(), list(options))
    for field, kind in FIELDS.items():
        layer.CreateField(ogr.FieldDefn(field, kind))
    for index, shape in enumerate(shapes):
        feature = ogr.Feature(layer.GetLayerDefn())
        for field, value in zip(FIELDS, [f"Pré n° {index}", index, index / 8, "1998/07/12"]):
            feature[field] = value
        feature.SetGeometry(shape)
        feature.SetStyleString(style)
        layer.CreateFeature(feature)


def vertices_of(geometry):
    if geometry is None:
        return []
    own = [geometry.GetPointZM(index) for index in range(geometry.GetPointCount())]
    return own + [vertex for index in range(geometry.GetGeometryCount())
                  for vertex in vertices_of(geometry.GetGeometryRef(index))]


def read_layer(path, name=None):
    """The fields, each feature's values, and all the vertices as x, y, z, m."""
    dataset = ogr.Open(str(path))
    layer = dataset.GetLayerByName(name) if name else dataset.GetLayer(0)
    fields = [(field.name, field.type, field.width, field.precision) for field in layer.schema]
    features = list(layer)
    return fields, [each.items() for each in features], [v for each in features for v in vertices_of(each.geometry())]


def write_raster(path, values, corner, size=1, code="EPSG:27572", driver="GTiff", options=(), nodata=None,
                 palette=None):
    """`values` is an array of bands."""
    path.parent.mkdir(parents=True, exist_ok=True)
    kind = gdal_array.NumericTypeCodeToGDALTypeCode(values.dtype)
    raster = gdal.GetDriverByName("MEM").Create("", values.shape[2], values.shape[1], len(values), kind)
    if corner:
        raster.SetGeoTransform([corner[0], size, 0, corner[1], 0, -size])
        raster.SetSpatialRef(system_of(code))
    for number, band in enumerate(values, 1):
        raster.GetRasterBand(number).WriteArray(band)
        if nodata is not None:
            raster.GetRasterBand(number).SetNoDataValue(nodata)
    if palette:
        table = gdal.ColorTable()
        for index, colour in enumerate(palette):
            table.SetColorEntry(index, colour)
        raster.GetRasterBand(1).SetColorTable(table)
    gdal.GetDriverByName(driver).CreateCopy(str(path), raster, options=list(options))


def write_las(path, place, record_id, content):
    """The header of a LAS 1.2 file, with one record of its system."""
    record = struct.pack("<H16sHH32s", 0, b"LASF_Projection", record_id, len(content), b"") + content
    header = bytearray(227)
    header[:4], header[24:26] = b"LASF", (1, 2)
    struct.pack_into("<HII", header, 94, 227, 227 + len(record), 1)
    struct.pack_into("<4d", header, 179, place[0], place[0], place[1], place[1])
    path.write_bytes(header + record)


def geo_keys(code):
    return 34735, struct.pack("<12H", 1, 1, 0, 2, 1024, 0, 1, 1, 3072, 0, 1, code)


def record_of(folder):
    """The rows of migration.csv, by file, or by file and layer where a file has several."""
    with open(folder / "migration.csv", encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file, delimiter=";"))
    return {row["file"]: row for row in rows} | {(row["file"], row["layer"]): row for row in rows}


def checksums(folder):
    return {str(path.relative_to(folder)): hashlib.sha256(path.read_bytes()).hexdigest()
            for path in folder.rglob("*") if path.is_file()}
