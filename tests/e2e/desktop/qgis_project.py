"""Headless QGIS. `make` saves a project over the layers that it is given as JSON, in every form. `read` opens each
project, prints where its parts are in Lambert-93, and draws its map and its layout."""
import json
import os
import sys

from qgis import core
from qgis.core import QgsCoordinateReferenceSystem as System
from qgis.core import QgsLayoutPoint, QgsLayoutSize, QgsPalLayerSettings, QgsPointXY, QgsProject, QgsRectangle
from qgis.gui import QgsMapCanvas
from qgis.PyQt.QtCore import QPointF, QSize, QSizeF
from qgis.PyQt.QtGui import QTextDocument

OLD = "EPSG:27572"


def around(point, east, north):
    return QgsRectangle(point.x() - east, point.y() - north, point.x() + east, point.y() + north)


def move_label(project, layer, point):
    """As the mouse does it."""
    settings = QgsPalLayerSettings()
    settings.fieldName = "nom"
    layer.setLabeling(core.QgsVectorLayerSimpleLabeling(settings))
    layer.setLabelsEnabled(True)
    store = project.auxiliaryStorage().createAuxiliaryLayer(layer.fields().field("nom"), layer)
    layer.setAuxiliaryLayer(store)
    feature = next(layer.getFeatures())
    for key in QgsPalLayerSettings.PositionX, QgsPalLayerSettings.PositionY:
        core.QgsAuxiliaryLayer.createProperty(key, layer)
    row = core.QgsFeature(store.fields())
    row["ASPK"], row["labeling_positionx"], row["labeling_positiony"] = feature["nom"], point.x(), point.y()
    assert store.addFeature(row) and store.save()


def place_label_by_fields(layer):
    settings = QgsPalLayerSettings()
    settings.fieldName = "nom"
    for key, field in (QgsPalLayerSettings.PositionX, "pose_a"), (QgsPalLayerSettings.PositionY, "pose_b"):
        settings.dataDefinedProperties().setProperty(key, core.QgsProperty.fromField(field))
    layer.setLabeling(core.QgsVectorLayerSimpleLabeling(settings))
    layer.setLabelsEnabled(True)


def add_layout(project, point):
    layout = core.QgsPrintLayout(project)
    layout.initializeDefaults()
    layout.setName("Plan")
    for left, system, rotation in (5, "", 0), (150, "EPSG:27561", 30):
        frame = core.QgsLayoutItemMap(layout)
        layout.addLayoutItem(frame)
        frame.setId(system or "own")
        frame.attemptMove(QgsLayoutPoint(left, 20))
        frame.attemptResize(QgsLayoutSize(140, 140))
        frame.setCrs(System(system))
        middle = core.QgsCoordinateTransform(System(OLD), frame.crs(), project).transform(point)
        frame.setExtent(around(middle, 140, 140))
        frame.setMapRotation(rotation)
    picture = core.QgsLayoutItemPicture(layout)
    layout.addLayoutItem(picture)
    picture.setPicturePath(os.path.abspath("old/logo.png"))
    picture.attemptMove(QgsLayoutPoint(5, 170))
    picture.attemptResize(QgsLayoutSize(20, 20))
    project.layoutManager().addLayout(layout)


def make(point, layers):
    project, point = QgsProject.instance(), QgsPointXY(*point)
    project.setCrs(System(OLD))
    context = project.transformContext()
    context.addCoordinateOperation(System(OLD), System("EPSG:32630"), "+proj=noop")
    project.setTransformContext(context)
    for name, (provider, source) in layers.items():
        layer = (core.QgsRasterLayer if provider == "gdal" else core.QgsVectorLayer)(source, name, provider)
        assert layer.isValid(), name
        project.addMapLayer(layer)
    move_label(project, project.mapLayersByName("shp")[0], point)
    place_label_by_fields(project.mapLayersByName("labels")[0])
    add_layout(project, point)
    bookmark = core.QgsBookmark()
    bookmark.setName("Brest")
    bookmark.setExtent(core.QgsReferencedRectangle(around(point, 50, 30), System(OLD)))
    project.bookmarkManager().addBookmark(bookmark)
    note = core.QgsTextAnnotation()
    note.setDocument(QTextDocument("Ici"))
    note.setMapPosition(point)
    note.setMapPositionCrs(System(OLD))
    note.setFrameSizeMm(QSizeF(20, 10))
    note.setFrameOffsetFromReferencePointMm(QPointF(10, -30))
    project.annotationManager().addAnnotation(note)
    project.mainAnnotationLayer().setCrs(System(OLD))
    project.mainAnnotationLayer().addItem(core.QgsAnnotationMarkerItem(core.QgsPoint(point)))
    canvas = QgsMapCanvas()
    canvas.setObjectName("theMapCanvas")
    canvas.setDestinationCrs(System(OLD))
    canvas.setExtent(around(point, 150, 150))
    project.viewSettings().setDefaultViewExtent(core.QgsReferencedRectangle(canvas.extent(), System(OLD)))
    for name in "old/a.qgz", "old/projets/a.qgs":
        assert project.write(os.path.abspath(name))
    assert project.write(f"geopackage:{os.path.abspath('old/a.gpkg')}?projectName=a")
    core.QgsLayerDefinition.exportLayerDefinition(os.path.abspath("old/a.qlr"), project.layerTreeRoot().children())
    project.writeEntryBool("Paths", "/Absolute", True)
    assert project.write(os.path.abspath("old/absolu.qgz"))


def draw(project, canvas, stem):
    settings = core.QgsMapSettings(canvas.mapSettings())
    settings.setLayers(project.layerTreeRoot().layerOrder())
    settings.setOutputSize(QSize(500, 500))
    job = core.QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    job.renderedImage().save(f"{stem}-map.png")
    settings = core.QgsLayoutExporter.ImageExportSettings()
    settings.dpi = 60
    core.QgsLayoutExporter(project.layoutManager().layouts()[0]).exportToImage(f"{stem}-layout.png", settings)


def read(name, stem):
    project = QgsProject.instance()
    project.clear()
    canvas = QgsMapCanvas()
    canvas.setObjectName("theMapCanvas")

    def place(point, system):
        return list(core.QgsCoordinateTransform(system, System("EPSG:2154"), project).transform(QgsPointXY(point)))

    def position_of(layer):
        is_raster = isinstance(layer, core.QgsRasterLayer)
        return layer.extent().center() if is_raster else next(layer.getFeatures()).geometry().vertexAt(0)

    if name.endswith(".qlr"):
        assert core.QgsLayerDefinition.loadLayerDefinition(name, project, project.layerTreeRoot())[0]
    else:
        assert project.read(name)
        canvas.setDestinationCrs(project.crs())  # as the application does
    layers = {layer.name(): layer for layer in project.mapLayers().values()}
    found = {"layers": {name: layer.isValid() and [layer.crs().authid(), place(position_of(layer), layer.crs())]
                        for name, layer in layers.items()}}
    if name.endswith(".qlr"):
        return found
    draw(project, canvas, stem)
    layout, = project.layoutManager().layouts()
    maps = [layout.itemById(name) for name in ("own", "EPSG:27561")]
    bookmark, = project.bookmarkManager().bookmarks()
    drawn = project.mainAnnotationLayer()
    marker, *notes = sorted(drawn.items().values(), key=lambda item: item.type() != "marker")
    # Recent releases turn a note into an item of that layer.
    note, = [(each.calloutAnchor().asPoint(), drawn.crs()) for each in notes] + [
        (each.mapPosition(), each.mapPositionCrs()) for each in project.annotationManager().annotations()]
    moved, placed = (next(layers[name].getFeatures()).attributes()[-2:] for name in ("shp", "labels"))
    view = project.viewSettings().defaultViewExtent()
    parts = {"canvas": (canvas.extent().center(), canvas.mapSettings().destinationCrs()),
             "view": (view.center(), view.crs()),
             **{f"map {frame.id()}": (frame.extent().center(), frame.crs()) for frame in maps},
             "bookmark": (bookmark.extent().center(), bookmark.extent().crs()),
             "note": note, "marker": (marker.geometry(), drawn.crs()),
             "moved label": (QgsPointXY(*moved), layers["shp"].crs()),
             "placed label": (QgsPointXY(*placed), layers["labels"].crs())}
    return found | {"system": project.crs().authid(), "scales": [frame.scale() for frame in maps],
                    "parts": {name: [system.authid(), place(point, system)] for name, (point, system) in parts.items()},
                    "operations": len(project.transformContext().coordinateOperations()),
                    "pictures": [item.picturePath() for item in layout.items() if hasattr(item, "picturePath")]}


application = core.QgsApplication([], True)
application.initQgis()
if sys.argv[1] == "make":
    make(*json.load(sys.stdin))
else:
    print(json.dumps({name: read(name, stem) for name, stem in json.load(sys.stdin).items()}), flush=True)
os._exit(0)
