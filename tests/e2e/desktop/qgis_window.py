"""Run by `qgis --code`: does what job.json asks in the real window, as a user would, and writes seen.json."""
import json
import os
import shutil
import time
import traceback
from pathlib import Path

import processing
import pyplugin_installer
import qgis.utils
from osgeo import gdal, osr
from qgis.core import (QgsApplication, QgsCoordinateReferenceSystem, QgsCoordinateTransform,
                       QgsCoordinateTransformContext, QgsFeature, QgsGeometry, QgsLayerDefinition, QgsPointXY,
                       QgsProject, QgsRasterLayer, QgsRectangle, QgsSettings, QgsTask, QgsVectorLayer)
from qgis.PyQt.QtCore import QEventLoop, QTimer
from qgis.PyQt.QtGui import QColor
from qgis.PyQt.QtWidgets import QPushButton, QToolButton

iface = qgis.utils.iface
project = QgsProject.instance()
job = json.loads(Path("job.json").read_text())
seen = {}
PLUGIN = "proj_ign_qgis"
WORLD = "/resources/data/world_map.gpkg|layername=countries"
System = QgsCoordinateReferenceSystem


def wait(seconds=0.2, until=lambda: True):
    end = time.monotonic() + 120
    while True:
        loop = QEventLoop()
        QTimer.singleShot(int(seconds * 1000), loop.quit)
        loop.exec()
        if until():
            return
        assert time.monotonic() < end, "waited in vain"


def indicator():
    button = iface.mainWindow().findChild(QToolButton, "proj_ign_indicator")
    return button and button.text()


def settle():
    wait(until=lambda: indicator() not in ("IGN: waiting", "IGN : en attente") and not iface.mapCanvas().isDrawing())


def items():
    return [item for item in iface.messageBar().items() if item.title() == "proj-ign"]


def texts():
    return [item.text() for item in items()]


def picture(name):
    settle()
    iface.mainWindow().grab().save(f"{name}.png")


def on_canvas(layer):
    return list(iface.mapCanvas().mapSettings().layerToMapCoordinates(
        layer, next(layer.getFeatures()).geometry().asPoint()))


def show(layer, target):
    project.addMapLayer(layer)
    wait()
    project.setCrs(System(target))
    settle()


def drawn(layer, expected):
    """Where the map's own threads draw the point, in a view 34 cm high."""
    canvas = iface.mapCanvas()
    layer.renderer().symbol().setColor(QColor("#ff00ff"))
    canvas.setExtent(QgsRectangle(*(axis + half for half in (-0.17, 0.17) for axis in expected)))
    canvas.refreshAllLayers()
    wait(0.5, lambda: not canvas.isDrawing())
    canvas.saveAsImage("canvas.png")
    red, green, blue = gdal.Open("canvas.png").ReadAsArray()[:3]
    rows, columns = ((red > 200) & (green < 80) & (blue > 200)).nonzero()
    if len(rows) == 0:
        return None
    view = canvas.mapSettings().visibleExtent()
    return [view.xMinimum() + view.width() * (columns.mean() + 0.5) / red.shape[1],
            view.yMaximum() - view.height() * (rows.mean() + 0.5) / red.shape[0]]


def in_a_task(source, target, point):
    found = []
    task = QgsTask.fromFunction("point", lambda _: found.append(list(
        QgsCoordinateTransform(System(source), System(target), QgsCoordinateTransformContext()).transform(*point))))
    QgsApplication.taskManager().addTask(task)
    wait(until=lambda: found and QgsApplication.taskManager().countActiveTasks() == 0)
    return found[0]


def by_osr(source, target, point):
    systems = osr.SpatialReference(), osr.SpatialReference()
    for system, code in zip(systems, (source, target)):
        system.SetFromUserInput(code)
    return osr.CoordinateTransformation(*systems).TransformPoint(*point)[:2]


def by_pyproj(source, target, point):
    """Imported late, as by a script."""
    import pyproj
    return pyproj.Transformer.from_crs(source, target).transform(*point)


def warped(source, target, point):
    """The middle of a raster a centimetre wide."""
    raster = gdal.GetDriverByName("GTiff").Create("small.tif", 100, 100)
    raster.SetGeoTransform([point[0] - 0.005, 0.0001, 0, point[1] + 0.005, 0, -0.0001])
    raster = None
    made = processing.run("gdal:warpreproject", {
        "INPUT": os.path.abspath("small.tif"), "SOURCE_CRS": source, "TARGET_CRS": target,
        "OUTPUT": "TEMPORARY_OUTPUT"})
    raster = gdal.Open(made["OUTPUT"])
    return gdal.ApplyGeoTransform(raster.GetGeoTransform(), raster.RasterXSize / 2, raster.RasterYSize / 2)


def layer_of(source, point):
    layer = QgsVectorLayer(f"Point?crs={source}", source, "memory")
    feature = QgsFeature()
    feature.setGeometry(QgsGeometry.fromPointXY(QgsPointXY(*point)))
    layer.dataProvider().addFeatures([feature])
    layer.updateExtents()
    return layer


def every_way(layer, source, target, point, expected):
    reprojected = processing.run("native:reprojectlayer", {"INPUT": layer, "TARGET_CRS": target, "OUTPUT": "memory:"})
    return {"canvas": on_canvas(layer), "drawn": drawn(layer, expected), "task": in_a_task(source, target, point),
            "reproject": list(next(reprojected["OUTPUT"].getFeatures()).geometry().asPoint()),
            "warp": warped(source, target, point), "osr": by_osr(source, target, point)}


def each_case():
    found = []
    for case in job["cases"]:
        project.removeAllMapLayers()
        layer = layer_of(case[0], case[2])
        show(layer, case[1])
        found.append(every_way(layer, *case))
    return found, layer


def install():
    QgsSettings().setValue("Plugins/showInstallFromZipWarning", False)
    pyplugin_installer.instance().installFromZipFile(job["zip"])
    settle()


def old_definitions():
    found = {}
    for name, (file, target) in job["layers"].items():
        iface.messageBar().clearWidgets()
        project.clear()
        layer = QgsVectorLayer(file, name)
        before = layer.crs().toWkt()
        show(layer, target)
        found[name] = {"code": layer.crs().authid(), "messages": texts(), "changed": layer.crs().toWkt() != before}
        try:
            found[name]["point"] = on_canvas(layer)
        except Exception as error:
            found[name]["point"] = repr(error)
        if name == job["undone"]:
            backdrop = QgsVectorLayer(QgsApplication.pkgDataPath() + WORLD, "world_map")
            project.addMapLayer(backdrop, False)
            project.layerTreeRoot().addLayer(backdrop)
            iface.mapCanvas().setExtent(QgsRectangle(0, 6000e3, 1300e3, 7200e3))
            iface.mapCanvas().refresh()
            wait(1)
            picture("old-definition")
            items()[0].findChild(QPushButton).click()
            seen["undone"] = layer.crs().toWkt() == before
            project.write("undone.qgs")
            project.read("undone.qgs")
            wait()
            seen["undo lasts"] = project.mapLayersByName(name)[0].crs().toWkt() == before
    return found


def saved_operation():
    source, target, point, _ = job["cases"][0]
    project.clear()
    layer = layer_of(source, point)
    show(layer, target)
    context = project.transformContext()
    context.addCoordinateOperation(System(source), System(target), job["operation"])
    project.setTransformContext(context)
    project.write("saved.qgs")
    project.clear()
    iface.messageBar().clearWidgets()
    project.read("saved.qgs")
    picture("saved-operation")
    seen["operation"] = texts()
    items()[0].findChild(QPushButton).click()
    seen["operations left"] = len(project.transformContext().coordinateOperations())


def state():
    """The message in view comes first."""
    wait(0.15)
    return {"indicator": indicator(), "messages": texts(),
            "buttons": [[button.text() for button in item.findChildren(QPushButton)] for item in items()]}


def press(button):
    items()[0].findChildren(QPushButton)[button].click()


def opened(file, name, system=None):
    layer = (QgsRasterLayer if file.endswith(".tif") else QgsVectorLayer)(file, name)
    assert layer.isValid(), file
    if system:
        layer.setCrs(System(system))
    return layer


def reopen(file):
    project.write(file)
    project.clear()
    project.read(file)


def old_project():
    """A project is saved, and then its files are converted."""
    found = {}
    project.clear()
    shutil.copytree(job["archive"]["old"], "archive", dirs_exist_ok=True)
    project.addMapLayers([opened(os.path.abspath(f"archive/{file}"), Path(file).stem)
                          for file in job["archive"]["files"]])
    wait()
    project.setCrs(System("EPSG:27572"))
    project.write("old.qgs")
    project.clear()
    shutil.copytree(job["archive"]["new"], "archive", dirs_exist_ok=True)
    iface.messageBar().clearWidgets()
    project.read("old.qgs")
    found["opened"] = {**state(), "dirty": project.isDirty()}
    project.clear()
    found["closed"] = state()
    project.read("old.qgs")
    picture("contradiction")
    iface.messageBar().clearWidgets()
    iface.mainWindow().findChild(QToolButton, "proj_ign_indicator").click()
    found["clicked"] = state()
    iface.messageBar().clearWidgets()
    [valves] = project.mapLayersByName("vannes")
    valves.startEditing()
    found["editing"] = state()
    valves.rollBack()
    project.setDirty(False)
    press(0)
    found["repaired"] = {**state(), "dirty": project.isDirty(), "project": project.crs().authid(),
                         "codes": {layer.name(): layer.crs().authid() for layer in project.mapLayers().values()},
                         "canvas": on_canvas(valves), "drawn": drawn(valves, job["archive"]["place"])}
    return found


def overrides():
    """Layers that are given another CRS than their file's."""
    project.clear()
    project.addMapLayers([opened(file, name, system) for name, (file, system) in job["agreed"].items()])
    found = {"agreed": state()}
    for name, (file, system) in job["overrides"].items():
        project.clear()
        iface.messageBar().clearWidgets()
        layer = project.addMapLayer(opened(file, name, system))
        found[name] = state()
        if items():
            press(0)
            found[name].update(code=layer.crs().authid(), after=state())

    project.clear()
    layer = project.addMapLayer(opened(job["overrides"]["both fit"][0], "kept", job["overrides"]["both fit"][1]))
    wait()
    press(1)
    reopen("kept.qgs")
    found["kept"] = state()
    project.mapLayersByName("kept")[0].setCrs(System("EPSG:27563"))
    found["changed again"] = state()
    return found


def other_ways_in():
    found = {}
    project.clear()
    file, wrong = os.path.abspath("archive/vannes.shp"), System("EPSG:27572")
    layer = project.addMapLayer(opened(file, "vannes"))
    wait()
    layer.setCrs(wrong)
    found["set"] = state()
    QgsLayerDefinition.exportLayerDefinition("vannes.qlr", project.layerTreeRoot().children())
    project.removeMapLayer(layer)
    found["removed"] = state()
    QgsLayerDefinition.loadLayerDefinition("vannes.qlr", project, project.layerTreeRoot())
    found["qlr"] = state()

    project.clear()
    lost = project.addMapLayer(QgsVectorLayer("lost.shp", "vannes"))
    lost.setCrs(wrong)
    found["lost"] = state()
    lost.setDataSource(file, "vannes", "ogr")
    lost.setCrs(wrong)
    found["source"] = state()

    lost.startEditing()
    feature = QgsFeature(lost.fields())
    feature.setGeometry(QgsGeometry.fromPointXY(QgsPointXY(*job["archive"]["place"])))
    lost.addFeature(feature)
    wait()
    press(0)
    found["unsaved"] = state()
    lost.rollBack()
    project.clear()
    found["closed"] = state()
    return found


def first_time():
    seen["stock"], layer = each_case()
    install()
    seen["indicator"] = indicator()
    seen["layer already open"] = every_way(layer, *job["cases"][-1])
    seen["switched"], _ = each_case()
    seen["layers"] = old_definitions()
    saved_operation()
    seen["old project"] = old_project()
    seen["overrides"] = overrides()
    seen["ways in"] = other_ways_in()


def next_time():
    settle()
    seen["modified at the start"] = project.isDirty()
    seen["indicator"] = indicator()
    seen["switched"], _ = each_case()
    seen["layers"] = old_definitions()
    seen["old project"] = old_project()
    seen["pyproj"] = by_pyproj(*job["cases"][-1][:3])
    pyplugin_installer.instance().uninstallPlugin(PLUGIN, quiet=True)
    wait()
    seen["pyproj after"] = by_pyproj(*job["cases"][-1][:3])
    seen["removed"], _ = each_case()
    seen["left"] = indicator(), texts(), [name for name in os.environ if name.startswith("PROJ_IGN")]


def refused():
    install()
    picture("not-active")
    seen["indicator"], seen["messages"] = indicator(), texts()
    seen["stock"], _ = each_case()
    # Once the cause is cured, a click is enough, even while a task is running.
    os.remove(job["obstacle"])
    busy = [True]
    task = QgsTask.fromFunction("busy", lambda _: [time.sleep(0.05) for _ in iter(lambda: bool(busy), False)])
    QgsApplication.taskManager().addTask(task)
    wait(0.5)
    iface.mainWindow().findChild(QToolButton, "proj_ign_indicator").click()
    seen["while busy"] = indicator()
    busy.clear()
    settle()
    seen["cured"] = indicator()
    seen["switched"], _ = each_case()


def main():
    try:
        iface.mainWindow().resize(1270, 640)
        iface.messageBar().clearWidgets()
        globals()[job["scenario"]]()
    except Exception:
        seen["error"] = traceback.format_exc()
    Path("seen.json").write_text(json.dumps(seen))
    project.setDirty(False)
    project.clear()
    iface.actionExit().trigger()


def record(*error):
    """In place of QGIS's dialog, which would wait for ever."""
    seen["error"] = "".join(traceback.format_exception(*error[:3]))


def logged(text, tag, level):
    """The plugin logs the exceptions that it keeps from the user."""
    if tag == "proj-ign" and "Error(" in text:
        seen["error"] = text


qgis.utils.showException = record
QgsApplication.messageLog().messageReceived.connect(logged)
QTimer.singleShot(0, main)
