"""Switches the running QGIS to a patched copy of its proj.db, and back.

This leans on the internals of QGIS and GDAL, so each step is followed by a known point.
"""
from __future__ import annotations

import math
import os
import shutil
import subprocess
from concurrent.futures import ThreadPoolExecutor
from ctypes import c_void_p
from importlib import import_module
from pathlib import Path
from typing import Callable, Sequence

from qgis.core import (QgsApplication, QgsCoordinateReferenceSystem, QgsCoordinateTransform,
                       QgsCoordinateTransformContext, QgsCsException, QgsProjUtils)
from qgis.PyQt.QtCore import QThreadPool

from .folder import copy_grids, link_files
from .proj_ign import ActivationError, hook, packages
from .proj_ign.bundle import KnownPoint
from .proj_ign.database import unwritable
from .proj_ign.libraries import Library, for_environment
from .proj_ign.stock import OWN_DATA, STOCK_DATABASE, USER_DATA, Stock, find_stock

# QgsProjContext::get(), as GCC and Clang name it, then Microsoft's compiler.
THREAD_CONTEXT = ("_ZN14QgsProjContext3getEv", "?get@QgsProjContext@@SAPEAUpj_ctx@@XZ")


def forget_transformations() -> None:
    QgsCoordinateTransform.invalidateCache()
    QgsCoordinateReferenceSystem.invalidateCache()


def end_idle_threads(milliseconds: int = 10) -> bool:
    """Each has a context with the old database open. False if one of them is still at work after that time."""
    manager = QgsApplication.taskManager()
    pools = [QThreadPool.globalInstance(), *([manager.threadPool()] if hasattr(manager, "threadPool") else [])]
    all_ended = all([pool.waitForDone(milliseconds) for pool in pools])
    if all_ended:
        forget_transformations()
    return all_ended


def answer_of_qgis(point: KnownPoint) -> Sequence[float]:
    systems = map(QgsCoordinateReferenceSystem, (point.source, point.target))
    try:
        found = QgsCoordinateTransform(*systems, QgsCoordinateTransformContext()).transform(*point.given)
    except QgsCsException:
        return math.inf, math.inf
    return found.x(), found.y()


def check_programs(point: KnownPoint) -> None:
    """Processing runs GDAL's algorithms as programs."""
    program = shutil.which("gdaltransform")
    if program is None:
        return
    done = subprocess.run([program, "-s_srs", point.source, "-t_srs", point.target, "-output_xy"], timeout=60,
                          input="%r %r\n" % point.given, capture_output=True, text=True, errors="replace",
                          creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0))
    try:
        point.check(program, [float(word) for word in done.stdout.split()])
    except (ValueError, ActivationError):
        raise ActivationError(
            "{program} cannot use the patched database in {folder}. Check that it is the GDAL of this QGIS, "
            "and try a profile whose path has no accents.", program=program, folder=os.environ["PROJ_DATA"]) from None


class Switch:
    def __init__(self, on_package_failure: Callable[[str, Exception], None]) -> None:
        self.on_package_failure = on_package_failure
        # Not the profile's proj/, where a copy would outlive the plugin and an upgrade of QGIS.
        self.cache = Path(QgsApplication.qgisSettingsDirPath(), "proj-ign").absolute()
        self.switchboard = packages.Switchboard(self.cache)
        self.core = Library(import_module("qgis._core"))
        self.variables: dict[str, str | None] = {}  # as they were
        self.folders: list[Path] = []  # likewise

    def on(self) -> None:
        """Leaves QGIS as it was if it raises. end_idle_threads() comes next."""
        import_module("osgeo")
        current = [Path(folder) for folder in QgsProjUtils.searchPaths()]
        stock = find_stock("QGIS", current, [], self.core.data_folders())
        folders = self.switchboard.search_path(stock)
        self.database = folders[0] / "proj.db"
        try:
            copy_grids(self.switchboard.bundle.grids().values(), folders[0])
        except OSError as error:
            raise unwritable(self.cache, error) from None
        try:
            self.set_variables(folders[0], stock)
            check_programs(self.switchboard.bundle.telling_point)
            self.folders = current
            self.use(folders)
            self.check_qgis()
            # GDAL comes last, as its older releases cannot switch back.
            self.switchboard.prepare("osgeo", stock)()
        except Exception:
            self.off()
            raise
        for name in packages.imported():
            if name != "osgeo":
                self.switch_package(name)
        hook.install(self.switch_package)

    def off(self) -> bool:
        """False if GDAL or a running task keeps IGN's answers until QGIS is closed."""
        hook.uninstall()
        for name, value in self.variables.items():
            if value is None:
                os.environ.pop(name, None)
            else:
                os.environ[name] = value
        self.variables = {}
        if not self.folders:
            return True
        # A new context of GDAL starts as a copy of the default one, which pyproj may set too.
        self.use(self.folders)
        is_complete = all([packages.switch_back(name) for name in packages.imported()])
        self.use(self.folders)
        self.folders = []
        # There is no later chance, so the map is given the time to finish drawing.
        return end_idle_threads(3000) and is_complete

    def check(self) -> None:
        self.check_qgis()
        self.switchboard.prove(packages.package_named("osgeo"))

    def check_qgis(self) -> None:
        bundle = self.switchboard.bundle
        for point in bundle.points[0], bundle.telling_point:
            point.check("QGIS", answer_of_qgis(point))
        # The map is drawn, and tasks are run, in other threads.
        with ThreadPoolExecutor(1, "proj-ign") as thread:
            bundle.telling_point.check("QGIS", thread.submit(answer_of_qgis, bundle.telling_point).result())

    def set_variables(self, folder: Path, stock: Stock) -> None:
        folders = [folder] if link_files(stock.folders, folder) else [folder, *stock.folders]
        path = os.pathsep.join(map(for_environment, folders))
        variables = {"PROJ_DATA": path, "PROJ_LIB": path, OWN_DATA: path, STOCK_DATABASE: str(stock.database),
                     USER_DATA: os.pathsep.join(map(str, stock.folders))}
        self.variables = {name: os.environ.get(name) for name in variables}
        os.environ.update(variables)

    def use(self, folders: Sequence[Path]) -> None:
        for context in None, self.core.function(THREAD_CONTEXT, c_void_p)():
            self.core.reopen_context(context, folders)
        forget_transformations()

    def switch_package(self, name: str) -> None:
        """For the scripts and the other plugins that use pyproj, rasterio and the like."""
        try:
            self.switchboard.switch(name)
        except Exception as error:
            self.on_package_failure(name, error)
