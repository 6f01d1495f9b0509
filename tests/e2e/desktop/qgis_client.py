"""Headless QGIS. Reads cases as JSON, prints their reprojected layers, and draws a map into the picture named."""
import json
import sys

from qgis.core import (QgsApplication, QgsCoordinateReferenceSystem, QgsCoordinateTransform,
                       QgsCoordinateTransformContext, QgsDatumTransform, QgsFeature, QgsFillSymbol, QgsGeometry,
                       QgsMapRendererParallelJob, QgsMapSettings, QgsPoint, QgsRectangle, QgsVectorFileWriter,
                       QgsVectorLayer)
from qgis.PyQt.QtCore import QSize

WORLD = "/resources/data/world_map.gpkg|layername=countries"


def layer_of(geometry, kind, crs):
    layer = QgsVectorLayer(f"{kind}?crs={crs}", "layer", "memory")
    feature = QgsFeature()
    feature.setGeometry(geometry)
    layer.dataProvider().addFeatures([feature])
    return layer


def saved_in_another_system(source, target, point, chosen):
    """`chosen` is part of an operation's name, which stands for a choice in the project's properties."""
    systems = QgsCoordinateReferenceSystem(source), QgsCoordinateReferenceSystem(target)
    context = QgsCoordinateTransformContext()
    if chosen:
        operation, = (offer for offer in QgsDatumTransform.operations(*systems) if chosen in offer.name)
        context.addCoordinateOperation(*systems, operation.proj)
    options = QgsVectorFileWriter.SaveVectorOptions()
    options.ct = QgsCoordinateTransform(*systems, context)
    layer = layer_of(QgsGeometry(QgsPoint(*point)), "Point", source)
    QgsVectorFileWriter.writeAsVectorFormatV3(layer, "saved.gpkg", context, options)
    feature, = QgsVectorLayer("saved.gpkg").getFeatures()
    return list(feature.geometry().asPoint())


def draw(picture):
    """Land in blue, over a Europe-wide Lambert-93 square in red, in Lambert II étendu at 15 km a pixel."""
    square = QgsGeometry.fromRect(QgsRectangle(-800e3, 5100e3, 2700e3, 8600e3)).densifyByDistance(50e3)
    layers = [QgsVectorLayer(QgsApplication.pkgDataPath() + WORLD), layer_of(square, "Polygon", "EPSG:2154")]
    for layer, colour in zip(layers, ("0,0,255,128", "255,0,0")):
        layer.renderer().setSymbol(QgsFillSymbol.createSimple({"color": colour, "outline_style": "no"}))
    settings = QgsMapSettings()
    settings.setLayers(layers)
    settings.setDestinationCrs(QgsCoordinateReferenceSystem("EPSG:27572"))
    settings.setExtent(QgsRectangle(-2400e3, -800e3, 3600e3, 5200e3))
    settings.setOutputSize(QSize(400, 400))
    settings.setFlag(QgsMapSettings.Antialiasing, False)
    job = QgsMapRendererParallelJob(settings)
    job.start()
    job.waitForFinished()
    job.renderedImage().save(picture)


if __name__ == "__main__":
    application = QgsApplication([], False)
    application.initQgis()
    json.dump([saved_in_another_system(*case) for case in json.load(sys.stdin)], sys.stdout)
    draw(sys.argv[1])
    application.exitQgis()
